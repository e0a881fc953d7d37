import pickle
from dataclasses import FrozenInstanceError

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from p4interp.diagnostics import ProgramError
from p4interp.syntax import tree as t
from p4interp.syntax.excerpt import render_diagnostic
from p4interp.syntax.parser import annotation_body, parse, parse_expression, parse_file
from p4interp.syntax.printer import render
from p4interp.syntax.walk import find, rewrite, walk

A, B, C = map(t.Name, "abc")
T = t.NamedType("T")
BYTE = t.BitType(t.Integer(8))

EVERYTHING = """
#include <core.p4>
error { Odd }
match_kind { fuzzy, }
@a @b(1, (x) "s" >> ) @c[1, 2] @d[k = 1]
@pragma old style
typedef bit<8> byte;
typedef struct S { tuple<bit<8>, int<4>> pair; } Alias;
type bit<(2 + 2)> Nibble;
enum E { x, y, } enum bit<2> F { x = 1 }
header H<X> { X f; varbit<8> v; bit b; }
header_union U { H<byte> h; }
struct Stacks { H<bit<8>>[2] s; list<.byte> l; }
extern Box<X> { Box(); abstract X get<Y>(in Y y = 0); void put(@optional out X x); }
extern Y make<Y>(string s, match_kind k, error e, bool b, int i);
parser P<X>(X x); control Q(); package Top(Q q);
X same<X>(inout X x) { return x; }
action nothing() { ; }
parser p(packet_in b)(int n) {
    value_set<byte>(4) vs; const byte k = 8w0xF_F; byte v;
    state start { if (v == 1) { v = b.lookahead<byte>(); }
        transition select(v, v) { (1 &&& 3, 1 .. 2): next; (vs, _): next; default: reject; } }
    state next { transition accept; } state last { }
}
control inner() { apply { } }
control c(inout Stacks h) {
    Box<byte>() box = { byte get<Y>(in Y y) { this.put(_); return 1; } };
    Box<byte>() boxes[2];
    table t { key = { h.s[0].f: exact @name("f"); } actions = { @tableonly .nothing; nothing(); }
        entries = { const priority = 1: (byte)1: nothing() @x; priority = (2): _: nothing; }
        const default_action = nothing; }
    apply {
        byte type = true ? 1 : -2; S s = { pair = { 1, ... }, ... }; h.s[1] = {#};
        type[3:0] |+|= type[1 +: 4] ++ make<_>(s = "a" ++ "b");
        switch (t.apply().action_run) { nothing: default: { exit; } }
        for (byte i = 0, type = 1; i < 2; i = i + 1, type >>= 1) continue;
        @unroll for (byte i in 0 .. 3) { if (E.x == E.y) break; else inner.apply(); }
    }
}
Top(c()) main;
"""


def test_every_kind_of_node_is_printed_and_parsed_again():
    program = parse(EVERYTHING)
    assert parse(render(program)) == program
    kinds = {
        kind for kind in vars(t).values() if isinstance(kind, type) and issubclass(kind, t.Node)
    }
    assert kinds - set(map(type, walk(program))) == {t.Node, t.Annotated, t.Record, t.BlockType}


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        ("a & b == c", t.Binary("==", t.Binary("&", A, B), C)),
        ("a - b ++ c", t.Binary("++", t.Binary("-", A, B), C)),
        ("a < b > (c)", t.Binary(">", t.Binary("<", A, B), C)),
        ("a<T>(c)", t.Call(A, (t.Argument(C),), (T,))),
        ("a<T<bit<8>>>()", t.Call(A, (), (t.NamedType("T", (BYTE,)),))),
        ("a < T.x", t.Binary("<", A, t.TypeMember(T, "x"))),
        ("(T)-a", t.Cast(T, t.Unary("-", A))),
        ("(b)-a", t.Binary("-", B, A)),
        ("(T.x + a)", t.Binary("+", t.TypeMember(T, "x"), A)),
        ("(bit<8>)a.x >> b", t.Binary(">>", t.Cast(BYTE, t.Member(A, "x")), B)),
        ("(bit<a + b>)c", t.Cast(t.BitType(t.Binary("+", A, B)), C)),
        ("a[b + c +: c]", t.OffsetSlice(A, t.Binary("+", B, C), C)),
        ("16w0377", t.Integer(377, 16)),
        ("8s0b_1010_1010", t.Integer(0xAA, 8, signed=True)),
        ("0x0b1", t.Integer(0xB1)),
        ("0o17", t.Integer(15)),
        (r'"a\\"', t.String(r"a\\")),
    ],
)
def test_expressions(text, tree):
    assert parse_expression(text, ["T"]) == tree


def test_a_variable_hides_a_type_in_its_scope_only():
    (_, action) = parse(
        "struct T {} action f() { { bit T; x = (T) - 1; } x = (T) - 1; }"
    ).declarations
    inner, outer = (node.value for _, node in find(action, t.Assignment))
    assert (type(inner), type(outer)) == (t.Binary, t.Cast)


_LEAVES = st.sampled_from([A, t.Name("b", absolute=True), t.Integer(1), t.TypeMember(T, "x")])


def _compounds(inner):
    return st.one_of(
        st.builds(t.Binary, st.sampled_from(list(t.PRECEDENCE)), inner, inner),
        st.builds(t.Unary, st.sampled_from("!~-+"), inner),
        st.builds(t.Conditional, inner, inner, inner),
        st.builds(t.Cast, st.just(T) | st.builds(t.BitType, inner, st.booleans()), inner),
        st.builds(t.Member, inner, st.just("x")),
        st.builds(t.Slice, inner, inner, inner),
        st.builds(t.OffsetSlice, inner, inner, inner),
        st.builds(lambda f, x: t.Call(f, (t.Argument(x),), (BYTE,)), inner, inner),
        st.builds(t.TupleExpression, st.tuples(inner, inner)),
    )


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(st.recursive(_LEAVES, _compounds, max_leaves=8))
def test_printing_an_expression_keeps_its_shape(expression):
    assert parse_expression(render(expression), ["T"]) == expression


def test_the_printer_keeps_an_else_with_its_own_if():
    statement = t.If(A, t.If(B, t.Exit()), t.Return())
    (action,) = parse(f"action f() {{ {render(statement)} }}").declarations
    assert action.body.statements[0].otherwise == t.Return()


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("const bit x = 1\nconst", (2, 1), "expected ';', found 'const'"),
        ("const bit x = 8w0xZ;", (1, 15), "8w0xZ is not an integer literal"),
        ('const string x = "open;', (1, 18), "string is never closed"),
        ("const\u00a0bit x = 1;", (1, 6), "U\\+00A0"),
        ("action f() { f(1).x = 2; }", (1, 14), "only an l-value"),
        ("action f() { if (true) bit x; }", (1, 28), "whole body"),
        ("parser p() { state s { { exit; } } }", (1, 26), "cannot hold"),
        ("bit<8> x;", (1, 8), "a variable can be declared only"),
        ("struct s { bit<8>> x; }", (1, 17), "expected a name"),
        ("header_type h { fields { a : 8; } }", (1, 15), "needs --std p4-14"),
        ("#define N 1\nparser start { return ingress; }", (2, 14), "needs --std p4-14"),
    ],
)
def test_syntax_errors(text, place, words):
    with pytest.raises(ProgramError, match=words) as raised:
        parse(text)
    assert raised.value.diagnostics[0].position[1:3] == place


def test_a_diagnostic_shows_its_line_with_carets(tmp_path):
    path = tmp_path / "a.p4"
    path.write_text("action f() {\n\tx = 1 select; // \x1b[0m\n}")
    with pytest.raises(ProgramError) as raised:
        parse_file(path)
    assert render_diagnostic(raised.value.diagnostics[0]).splitlines() == [
        f"{path}:2:8: error: expected ';', found 'select' [syntax.grammar]",
        "    2 |     x = 1 select; // \ufffd[0m",
        "      |           ^^^^^^",
        '   See "P4 grammar" in the P4_16 specification.',
    ]


def test_a_position_covers_the_text_of_its_node():
    (constant,) = parse("/* a\n */ const int x = (a + b) *\n f(1);", "a.p4").declarations
    assert constant.position[:5] == ("a.p4", 2, 15, 2, 16)
    assert constant.value.position[:5] == ("a.p4", 2, 19, 3, 6)


def test_an_annotation_body_reads_as_expressions():
    (constant,) = parse('@x("a", 1 + 2) const int y = 0;').declarations
    assert annotation_body(constant.annotations[0]) == (t.String("a"), parse_expression("1 + 2"))


def test_a_place_replaces_deletes_and_splices():
    (action,) = parse("action f() { if (a) exit; else return; }").declarations
    ((place, _),) = find(action, t.If)
    assert place.replaced_by(t.Exit(), t.Empty()).body.statements == (t.Exit(), t.Empty())
    ((place, _),) = find(action, t.Return)
    assert place.replaced_by().body.statements == (t.If(A, t.Exit()),)
    assert [type(node) for node in place.ancestors] == [t.If, t.Block, t.Action]
    assert rewrite(action, lambda node: node) is action
    assert "if (b)" in render(rewrite(action, lambda node: B if node == A else node))


def test_nodes_are_frozen_values():
    program = parse(EVERYTHING)
    copy = pickle.loads(pickle.dumps(program))
    assert (copy, hash(copy), copy.position) == (program, hash(program), program.position)
    assert t.Exit() != t.Break()
    with pytest.raises(FrozenInstanceError):
        A.name = "b"


@pytest.mark.parametrize("stride", [25, pytest.param(1, marks=pytest.mark.slow)])
def test_the_suites_are_printed_and_parsed_again(shared, stride):
    suites = shared / "suites"
    folders = [suites / "p4c/p4include", suites / "tofino/include"]
    patterns = (
        "p4c/p4_16_samples/*.p4",
        "tofino/p4c/*.p4",
        "tofino/stf/*.p4",
        "recorded/smith/*.p4",
    )
    paths = sorted(path for pattern in patterns for path in suites.glob(pattern))
    assert len(paths) > 1400
    for path in paths[::stride]:
        program = parse_file(path, folders, ["__TARGET_TOFINO__=1"])
        assert parse(render(program), "again.p4", folders) == program, path
