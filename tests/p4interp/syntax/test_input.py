"""Files as people save them, and the limits on what a file may hold."""

import pytest

from p4interp.diagnostics import UnsupportedError
from p4interp.frontend import load_text
from p4interp.syntax import limits
from p4interp.syntax.parser import parse, parse_file
from p4interp.syntax.printer import render
from p4interp.syntax.walk import walk

CLEAN = '// café\n#include "pièce jointe.p4"\n#define N \\\n 8\nconst bit<N> x = y;\n'

SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 big-endian": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Latin-1": lambda text: text.encode("latin-1"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace("const ", "const\t").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "DOS end of file": lambda text: text.encode() + b"\x1a",
}


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_a_file_reads_the_same_however_it_is_saved(tmp_path, save):
    def read(encode):
        (tmp_path / "pièce jointe.p4").write_bytes(encode("const bit<8> y = 1; // é\n"))
        (tmp_path / "main.p4").write_bytes(encode(CLEAN))
        program = parse_file(tmp_path / "main.p4")
        return render(program), [node.position for node in walk(program)]

    assert read(save) == read(str.encode)
    assert read(save)[0] == "const bit<8> y = 1;\nconst bit<8> x = y;\n"


NESTED = {
    "parentheses": lambda n: f"const bit x = {'(' * n}1{')' * n};",
    "prefix operators": lambda n: f"const bit x = {'~' * n}1w1;",
    "a chain of operators": lambda n: f"bit f(in bit x) {{ return x{' + x' * n}; }}",
    "a chain of slices": lambda n: f"void f(inout bit x) {{ x{'[0:0]' * n} = 1; }}",
    "blocks": lambda n: f"action f() {'{' * n}{'}' * n}",
    "else if": lambda n: f"action f(bool b) {{ {'if (b) {} else ' * n} {{}} }}",
    "macro arguments": lambda n: f"#define F(x) x\nconst bit x = {'F(' * n}1{')' * n};",
    "a condition": lambda n: f"#if {'(' * (n // 2)}1{')' * (n // 2)}\n#endif",
}


@pytest.mark.parametrize("nested", NESTED.values(), ids=NESTED)
def test_nesting_is_accepted_up_to_its_limit_and_refused_past_it(nested):
    text = nested(limits.NESTING - 10)
    load_text(text, "deep.p4")
    assert parse(render(parse(text))) == parse(text)
    with pytest.raises(UnsupportedError, match="limit of"):
        parse(nested(4 * limits.NESTING))


@pytest.mark.parametrize(
    "text",
    [
        f"typedef {'tuple<' * 600}bit{' >' * 600} T;",
        f"typedef bit{'[1]' * 600} T;",
        f"const bit x = {'(' * 4}x{(' + x' * 400 + ')') * 4};",
    ],
    ids=["tuples", "arrays", "chains of chains"],
)
def test_other_ways_to_nest_are_refused(text):
    with pytest.raises(UnsupportedError, match="nests deeper"):
        parse(text)


def test_a_file_that_includes_itself_is_refused(tmp_path):
    path = tmp_path / "loop.p4"
    path.write_text('#include "loop.p4"\n' * 2)
    with pytest.raises(UnsupportedError, match="include itself"):
        parse_file(path)


def test_includes_that_double_are_refused(tmp_path):
    for level in range(30):
        (tmp_path / f"{level}.p4").write_text(f'#include "{level + 1}.p4"\n' * 2 * (level < 29))
    with pytest.raises(UnsupportedError, match="inclusions"):
        parse_file(tmp_path / "0.p4")


def test_macros_that_double_are_refused():
    tokens = "".join(f"#define M{n + 1} M{n} M{n}\n" for n in range(60)) + "M60"
    with pytest.raises(UnsupportedError, match=r"expands past the limit of .* tokens"):
        parse(tokens)
    characters = f"#define J(a) a##a\n#define D(a) J(a)\n{'D(' * 60}x{')' * 60}"
    with pytest.raises(UnsupportedError, match=r"expands past the limit of .* characters"):
        parse(characters)


def test_a_huge_file_or_literal_is_refused(tmp_path):
    path = tmp_path / "huge.p4"
    path.write_bytes(b" " * (limits.FILE_BYTES + 1))
    with pytest.raises(UnsupportedError, match="8 MiB"):
        parse_file(path)
    with pytest.raises(UnsupportedError, match="digits"):
        parse(f"const int x = {'9' * 5000};")
    with pytest.raises(UnsupportedError, match="tokens"):
        parse(";" * (limits.TOKENS + 1))
