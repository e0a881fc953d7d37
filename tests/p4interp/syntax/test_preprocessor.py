import pytest

from p4interp.diagnostics import ProgramError
from p4interp.syntax import tree as t
from p4interp.syntax.parser import parse, parse_file
from p4interp.syntax.preprocessor import preprocess
from p4interp.syntax.printer import render


def output(text, **options):
    return " ".join(token[0] for token in preprocess(text, "a.p4", **options).tokens)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("#define A 1\nA", "1"),
        ("#define A B\n#define B A\nA B", "A B"),
        ("#define F(x) x + F(x)\nF(F(1))", "1 + F ( 1 ) + F ( 1 + F ( 1 ) )"),
        ("#define F (x) x\nF", "( x ) x"),
        ("#define F(x) x\nF + F\n(2)", "F + 2"),
        ("#define F() 1\nF()", "1"),
        ("#define F(a, b) b a\nF((1, 2), )", "( 1 , 2 )"),
        ("#define W(n) n##w0\nW(8)", "8w0"),
        ("#define J(a, b) a ## b\n#define X 1\nJ(X, Y) J(, X) J(,)", "XY 1"),
        (
            '#define S(x) #x\n#define T(x) S(x)\n#define A a.b\nS(A) T(A + "q")',
            r'"A" "a.b + \"q\""',
        ),
        ("#define V(a, ...) a(__VA_ARGS__)\nV(f, 1, 2) V(g)", "f ( 1 , 2 ) g ( )"),
        ("#define V(a, rest...) f(a, ##rest)\nV(1) V(1, 2)", "f ( 1 ) f ( 1 , 2 )"),
        ("#define G F\n#define F(x) x\nG(3)", "3"),
        ("#define F(x) x\nF(\n#if 0\n1\n#else\n2\n#endif\n)", "2"),
        ("#define A 1\n#undef A\nA", "A"),
        ("#define A 1 /* one\ntwo */ + \\\n 2 // three\nA", "1 + 2"),
        ("bi\\\nt bi/**/t", "bit bi t"),
        ("// hidden \\\nstill hidden\nshown", "shown"),
        ('#define A 1\n"A // A"', '"A // A"'),
        ("#if 0\nit's \"open\n#bogus\n#if 1/0\n#endif\n#else\nyes\n#endif", "yes"),
        ("#if 0\na\n#elif 1\nb\n#elif 1\nc\n#else\nd\n#endif", "b"),
        ("\n__LINE__\n#line 40\n__LINE__ __FILE__", '2 40 "a.p4"'),
        ("#define A\n#define HAS defined(A) && !defined B\n#if HAS\ndefined\n#endif", "defined"),
        ("#define A\n#ifdef B\na\n#elifdef A\nb\n#else\nc\n#endif", "b"),
        ("#define A\n#if 0\na\n#elifndef A\nb\n#elifndef B\nc\n#endif", "c"),
        ("  /* c */ # define A 1\n#\n#pragma anything\nA", "1"),
    ],
)
def test_expansion(text, expected):
    assert output(text) == expected


@pytest.mark.parametrize(
    "condition",
    [
        "defined A && defined(A) && !defined B",
        "A == 2 && B == 0",
        "(1 | 2 == 2) == 1",
        "-7 / 2 == -3 && -7 % 2 == -1",
        "010 == 8 && 0x10UL == 16",
        "1 || 1 / 0",
        "0 ? 1 / 0 : 1 ? 2 : 0",
        "~0 == -1 && 1 << 4 >> 2 == 4",
    ],
)
def test_conditions_follow_c(condition):
    assert (
        output(f"#if {condition}\nyes\n#endif\n#if !({condition})\nno\n#endif", defines=["A=2"])
        == "yes"
    )


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("\n#if 1\n", 2, "no #endif"),
        ("#endif", 1, "without #if"),
        ("#if 1\n#else\n#else\n#endif", 3, "after #else"),
        ("#if 1 +\n#endif", 1, "expected a number"),
        ("#if 1 / 0\n#endif", 1, "division by zero"),
        ("#define F(a, a) a", 1, "distinct names"),
        ("#define F(a) a\n\nF(1, 2)", 3, "takes 1 arguments, not 2"),
        ("#define F(a) a\nF(1", 2, "never closed"),
        ("#error no such chip", 1, "no such chip"),
        ("#include <absent.p4>", 1, "cannot find the included file absent.p4"),
        ('#include "/"', 1, "cannot find"),
        ("\n/* open", 2, "comment is never closed"),
    ],
)
def test_faults_name_their_line(text, line, words):
    with pytest.raises(ProgramError, match=words) as raised:
        output(text)
    assert raised.value.diagnostics[0].position.line == line


def test_quotes_look_beside_the_file_and_angles_do_not(tmp_path):
    for folder in ("here", "there"):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "x.p4").write_text(f"#pragma once\nconst int {folder} = 1;")
    main = tmp_path / "here" / "main.p4"
    main.write_text('#include "x.p4"\n#define X <x.p4>\n#include X\n#include "x.p4"')
    first, second = parse_file(main, [tmp_path / "there"]).declarations
    assert (first.name, second.name) == ("here", "there")
    assert second.position[:3] == (str(tmp_path / "there" / "x.p4"), 2, 11)


def test_a_system_file_is_parsed_once_for_each_setting_of_its_macros():
    def included(before):
        return parse(f"{before}\n#include <v1model.p4>").declarations[-1]

    plain, newer = included(""), included("#define V1MODEL_VERSION 20200408")
    assert included("#define UNRELATED 1\nconst int x = 1;").declarations is plain.declarations
    assert any(isinstance(d, t.Typedef) for d in newer.declarations)
    assert not any(isinstance(d, t.Typedef) for d in plain.declarations)
    assert render(newer) == "#define V1MODEL_VERSION 20200408\n#include <v1model.p4>"


def test_a_changed_system_file_is_read_again(tmp_path):
    (tmp_path / "core.p4").write_text('#include "part.p4"')
    for name in ("first", "the_second"):
        (tmp_path / "part.p4").write_text(f"const int {name} = 1;")
        (include,) = parse("#include <core.p4>", include_dirs=[tmp_path]).declarations
        assert include.declarations[0].name == name


def test_a_macro_stands_at_its_use_and_an_argument_at_its_own_place():
    (constant,) = parse("#define PLUS(a) 1 + a\nconst int x = PLUS(\n  y);", "a.p4").declarations
    assert constant.value.left.position[1:3] == (2, 15)
    assert constant.value.right.position[1:3] == (3, 3)


def test_a_line_that_is_no_directive_is_skipped_as_a_departure():
    program = parse("####\n##define A 1\n# one\n#inclde <x>\n#ifdef A\nconst int a = 1;\n#endif")
    assert not program.declarations
    assert [(each.position.line, each.message.split()[0]) for each in program.departures] == [
        (1, "this"),
        (2, "##define"),
        (4, "#inclde"),
    ]


def test_directives_and_macros_work_inside_a_string_of_several_lines():
    text = '#define N 4\n@a("N\n  N // b\n#if 0\nc\n#endif\nhttp://d")  const int x = 1;'
    (constant,) = parse(text).declarations
    assert constant.annotations[0].tokens[0].split() == ['"N', "4", "//", "b", 'http://d"']
    assert constant.position[1:3] == (7, 23)


def test_a_string_that_is_never_closed_is_refused_where_it_opens():
    with pytest.raises(ProgramError, match="never closed") as raised:
        parse('\nconst string s = "open;\nconst int x = 1;')
    assert raised.value.diagnostics[0].position[1:3] == (2, 18)


def test_the_rarer_ways_to_include(tmp_path):
    for folder, more in (("one", "#include_next <x.h>"), ("two", "")):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "x.h").write_text(f"{folder}\n{more}")
    text = "#if __has_include(<x.h>) && !__has_include(<y.h>)\n#import <x.h>\n#import <x.h>\n#endif"
    assert output(text, include_dirs=[tmp_path / "one", tmp_path / "two"]) == "one two"


def test_a_directive_after_a_comment_is_obeyed_as_a_departure():
    program = parse("/* c */ #define A 1\n/* d */\n#define B A\nconst int b = B;")
    assert [each.position.line for each in program.departures] == [1]
