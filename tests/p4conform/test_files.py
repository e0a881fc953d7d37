import os
from pathlib import Path

import pytest

from p4conform.case import Case
from p4conform.documents import read_document
from p4conform.files import Writer, WriteRefused, write_whole
from p4conform.targets.staging import stage
from p4interp.frontend import SourceOptions, parse_text
from p4interp.syntax.printer import render
from p4interp.syntax.source import decode
from p4stf.parser import decode as decode_script


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_writer_replaces_only_what_it_left():
    a, b = Path("out/a"), Path("out/b")
    Writer("run").write({a: "1", b: "1"})
    Writer("run").write({a: "2"})
    b.write_text("edited")
    for writer, files in [
        (Writer("run"), {a: "3", b: "3"}),
        (Writer("generate"), {a: "3"}),
        (Writer("run", inputs=(Path("out/../out/a"),)), {a: "3"}),
    ]:
        with pytest.raises(WriteRefused, match="would overwrite out/"):
            writer.write(files)
    assert (a.read_text(), b.read_text()) == ("2", "edited")
    Writer("generate", force=True).write({b: "3"})
    assert b.read_text() == "3"


def test_no_write_goes_through_a_link():
    Path("mine").write_text("precious")
    Path("link").symlink_to("mine")
    with pytest.raises(WriteRefused):
        Writer("run").write({Path("link"): "new"})
    write_whole(Path("link"), "new")
    assert (Path("mine").read_text(), Path("link").read_text()) == ("precious", "new")


def test_a_pipe_is_written_to_and_not_replaced():
    os.mkfifo("pipe")
    with open(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_whole(Path("pipe"), "new")
        assert reader.read() == b"new" and Path("pipe").is_fifo()


def test_a_ledger_that_is_a_link_is_not_added_to():
    Path("mine").write_text("precious")
    Path(".p4conform-written").symlink_to("mine")
    with pytest.raises(WriteRefused, match="is a link"):
        Writer("run").write({Path("a"): "new"})
    assert Path("mine").read_text() == "precious"


@pytest.mark.parametrize(
    "directives",
    [
        '#include "names.h"\n#include NAME',
        "#define QUOTED(x) #x\n#include QUOTED(x.h)",
        '#import "x.h"',
        "#include_next <x.h>",
        "#if __has_include(<x.h>)\nconst bit<8> X = 1;\n#endif",
        '#define NAME "HERE/customer/x.h"\n#include NAME',
        '# 1 "HERE/customer/a.p4"\n#include <x.h>',
    ],
)
def test_every_way_to_name_a_file_reaches_a_compiler_and_a_saved_case(directives, tmp_path):
    write_whole(Path("customer/x.h"), "const bit<8> X = 1;\n")
    write_whole(Path("names.h"), "#define NAME <x.h>\n")
    write_whole(Path("a.p4"), directives.replace("HERE", str(tmp_path)) + "\nconst bit<8> Y = X;")
    case = Case.read("a.p4", None, SourceOptions((Path("customer"),)))
    assert f"tree{tmp_path}/customer/x.h" in stage(case).files
    saved = case.write("out")
    assert "customer" not in saved.read_text() and Case.read(saved).checked()


def test_a_program_that_the_preprocessor_refuses_is_saved_whole_too():
    write_whole(Path("lib/x.h"), '#include "x.h"\n#error in x\n')
    write_whole(Path("a.p4"), '#include <x.h>\n#include "absent.h"\n// #include <x.h>\n')
    case = Case.read("a.p4", None, SourceOptions((Path("lib"),), ("KEY=private",))).standalone()
    assert case.options == SourceOptions()
    assert case.source.strip() == '#error in x\n\n\n#include "absent.h"\n// #include <x.h>'


@pytest.mark.parametrize("read", [decode, decode_script])
def test_text_that_is_utf_8_is_never_taken_for_a_code_page(read):
    for text in ("a: \xb0\n", "// \u03a9\nconst bit<8> a = 1;\n", "# coding: latin-1 \xe9\n"):
        assert read(text.encode()) == text
    assert read(b"\xef\xbb\xbf// caf\xe9\n") == "// caf\xe9\n"


@pytest.mark.parametrize(
    ("comment", "encoding"),
    [
        ("\u201cso\u201d\u2026 b: 2", "cp1252"),
        ("\u0452\u0403\u2026 b: 2", "cp1251"),
        ("\xfc\xe0", "cp437"),
    ],
)
def test_yaml_may_be_saved_in_a_code_page(comment, encoding):
    Path("a.yaml").write_text(f"# {comment}\na: 1\n\x1a", encoding)
    assert plain(read_document(Path("a.yaml"), 1)) == {"a": "1"}


SOURCES = {
    "src/main.p4": """\
#include <core.p4>
#include "../lib/once.h" /* first */
#include "../lib/once.h"
#define NAME <guarded.h>
#include NAME
#if 0
#include "private.h"
#endif
const bit<WIDTH> C = A + B;
""",
    "src/private.h": "// private",
    "lib/once.h": '#pragma once\n#include "guarded.h"\nconst bit<8> A = 1;',
    "lib/guarded.h": '#ifndef G\n#define G\n#include "once.h"\nconst bit<8> B = 2;\n#endif\n',
}


def test_a_saved_case_holds_what_its_program_reads_and_no_more():
    for name, text in SOURCES.items():
        write_whole(Path(name), text)
    options = SourceOptions((Path("lib"),), ("KEY=private", "WIDTH=EIGHT", "EIGHT=8"))
    case = Case.read("src/main.p4", None, options)
    saved = case.write("elsewhere/deep")
    assert "private" not in saved.read_text()
    assert render(parse_text(saved.read_text(), str(saved))) == render(
        parse_text(case.source, case.filename, options)
    )


def test_a_saved_case_holds_the_users_own_version_of_a_built_in_file():
    write_whole(Path("lib/v1model.p4"), "#include <core.p4>\nconst bit<8> EXTRA = 1;\n")
    write_whole(Path("a.p4"), "#include <v1model.p4>\nconst bit<8> A = EXTRA;\n")
    saved = Case.read("a.p4", None, SourceOptions((Path("lib"),))).write("out")
    assert "EXTRA = 1;" in saved.read_text() and Case.read(saved).checked()


NESTED = """\
known:
  - id: a
    why: "one\ttab"
    match:
      deep:
        - x: 1
          y: |
            if (a) {
              b;
            }
    link: c
"""


def plain(value):
    if value.is_mapping():
        return {key.text(): plain(item) for key, item in value.pairs()}
    return value.text() if value.items() == [value] else list(map(plain, value.items()))


@pytest.mark.parametrize("width", [2, 4, 8])
def test_tabs_indent_yaml_and_stay_inside_quotes(width):
    lines = [line.replace(": ", ":\t") for line in NESTED.splitlines(keepends=True)]
    depths = [min(12, len(line) - len(line.lstrip())) for line in lines]
    tabbed = [
        "\t" * (n // width) + line[n - n % width :] for n, line in zip(depths, lines, strict=True)
    ]
    Path("a.yaml").write_text("".join(tabbed))
    deep = [{"x": "1", "y": "if (a) {\n  b;\n}\n"}]
    assert plain(read_document(Path("a.yaml"), 1)) == {
        "known": [{"id": "a", "why": "one\ttab", "match": {"deep": deep}, "link": "c"}]
    }
