from pathlib import Path

import pytest

from p4conform.case import Case
from p4conform.documents import read_document
from p4conform.files import Writer, WriteRefused, write_whole
from p4interp.frontend import SourceOptions, parse_text
from p4interp.syntax.printer import render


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
