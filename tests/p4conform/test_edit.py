"""What the editing layer knows of a place, and how it changes a tree."""

from dataclasses import replace

import pytest

from p4conform.edit import build
from p4conform.edit.editor import Editor, Overlap
from p4conform.edit.effects import Leaving, effects
from p4conform.edit.flow import following, preceding
from p4conform.edit.operands import is_written, span
from p4conform.edit.scopes import binding, uses, visible
from p4conform.edit.typed import Typed
from p4interp.core.tree import Direction
from p4interp.core.types import Bits, Simple
from p4interp.syntax import tree as t
from p4interp.syntax.print_expressions import expression_text
from p4interp.syntax.printer import render


def spelled(typed, text):
    return [node for node in typed.nodes(t.Expression) if expression_text(node) == text]


def statements(typed):
    (ingress,) = (each for each in typed.nodes(t.Control) if each.name == "Ingr")
    return ingress.body.statements[1:]


def test_the_parts_of_a_macro_have_types_of_their_own(small_case):
    top = "#define BOTH (bit<8>)((bit<16>)hdr.data.a + 300 > 7 ? 4w1 : 4w2)"
    typed = Typed.of(small_case("hdr.data.b = BOTH;", top=top))
    texts = ("(bit<16>)hdr.data.a", "hdr.data.a", "300", "4w1")
    found = [typed.type_of(spelled(typed, text)[0]) for text in texts]
    assert found == [Bits(16), Bits(8), Simple.INTEGER, Bits(4)]
    assert typed.type_in_context(spelled(typed, "300")[0]) == Bits(16)


def test_one_built_node_in_two_places_has_the_type_of_each(small_case):
    typed = Typed.of(small_case("bit<4> x = 0; bit<16> y = 0;"))
    editor, shared = Editor(typed), t.Binary("+", t.Integer(20), t.Integer(1))
    for declaration in statements(typed):
        editor.replace(declaration.initializer, shared)
    edited = Typed(editor.result())
    values = [each.initializer for each in statements(edited)]
    assert [edited.type_in_context(value) for value in values] == [Bits(4), Bits(16)]
    assert [edited.coerced(value).value for value in values] == [5, 21]


def test_a_name_stands_for_the_nearest_declaration_before_it(small_case):
    body = "hdr.data.a = x; bit<8> x = x; { hdr.data.b = x; } hdr.data.c = .x;"
    typed = Typed.of(small_case(body, top="const bit<8> x = 1;"))
    (outer,), (inner,) = typed.nodes(t.Constant), typed.nodes(t.Variable)
    names = [name for name in typed.nodes(t.Name) if name.name == "x"]
    assert [binding(typed, name) for name in names] == [outer, outer, inner, outer]
    assert [use is names[2] for use in uses(typed, inner)] == [True]
    assert {"hdr", "Parse", "mark_to_drop"} <= visible(typed, names[0]).keys()
    assert "Egr" not in visible(typed, names[0])


@pytest.mark.parametrize(
    ("first", "second", "commute"),
    [
        ("hdr.data.a = 1;", "hdr.data.b = hdr.data.c;", True),
        ("hdr.data.a[0:0] = 1;", "hdr.data.b = hdr.data.a;", False),
        ("hdr.s[0].a = 1;", "hdr.data.b = hdr.s[1].a;", True),
        ("hdr.s[meta.scratch].a = 1;", "hdr.data.b = hdr.s[1].a;", False),
        ("hdr.data.a = 1;", "if (hdr.data.isValid()) { }", True),
        ("hdr.data.setInvalid();", "meta.scratch = hdr.data.a;", False),
        ("hdr.u.x.setValid();", "if (hdr.u.y.isValid()) { }", False),
        ("tbl.apply();", "meta.scratch = hdr.data.d;", False),
        ("bump(hdr.data.a);", "bump(hdr.data.b);", True),
        ("bump(hdr.data.a);", "meta.scratch = hdr.data.a;", False),
    ],
)
def test_effects_tell_which_statements_commute(small_case, first, second, commute):
    case = small_case(
        first + second,
        top="void bump(inout bit<8> v) { v = v + 1; }",
        members="data_t[2] s; U u;",
        locals="action set() { hdr.data.d = 1; } table tbl { actions = { set; } }",
    )
    union = "header_union U { data_t x; data_t y; } struct headers_t"
    typed = Typed.of(replace(case, source=case.source.replace("struct headers_t", union)))
    a, b = (effects(typed, statement) for statement in statements(typed))
    assert a.commutes_with(b) == b.commutes_with(a) == commute


def test_an_exit_comes_through_calls_and_a_return_does_not(small_case):
    actions = "action stop() { exit; } action go() { stop(); } action back() { return; }"
    typed = Typed.of(small_case("go(); back(); for (; true;) break;", locals=actions))
    assert [effects(typed, each).leaves for each in statements(typed)] == [
        {Leaving.EXIT},
        set(),
        set(),
    ]


def test_the_direction_of_an_operand_comes_from_its_parameter(small_case):
    top = "void f(in bit<8> x, out bit<8> y, inout bit<4> z) { y = 0; }"
    typed = Typed.of(small_case("f(z = hdr.data.c[3:0], x = hdr.data.a, y = hdr.data.b);", top=top))
    found = [is_written(typed, spelled(typed, f"hdr.data.{name}")[0]) for name in "abc"]
    assert found == [None, Direction.OUT, Direction.INOUT]


@pytest.mark.parametrize(
    ("value", "most"),
    [("hdr.data.a", 255), ("hdr.data.a & 3", 3), ("(bit<8>)hdr.data.a[2:0] + 1", 8),
     ("hdr.data.a + 1", 255), ("hdr.data.a >> 6", 3)],
)  # fmt: skip
def test_the_span_of_a_number(small_case, value, most):
    typed = Typed.of(small_case(f"hdr.data.b = {value};"))
    assert span(typed.coerced(statements(typed)[0].value)) == range(most + 1)


def test_in_a_loop_a_statement_comes_before_and_after_itself(small_case):
    typed = Typed.of(small_case("exit; for (; true;) { return; } hdr.data.a = 1;"))
    first, loop, last = statements(typed)
    (inside,) = typed.nodes(t.Return)
    assert preceding(typed, inside)[:2] == [loop, first]
    assert following(typed, inside) == [loop, last]


def test_statements_spliced_into_a_branch_get_a_block(small_case):
    typed = Typed.of(small_case("bit<8> tmp_0; if (hdr.data.a == 1) exit; else return;"))
    editor, (leave,) = Editor(typed), typed.nodes(t.Exit)
    name = editor.fresh("tmp")
    editor.before(leave, t.Variable(build.type_node(Bits(8)), name))
    assert "== 1) { bit<8> tmp_1; exit; } else" in " ".join(render(editor.result()).split())


def test_a_step_that_touches_an_earlier_one_is_undone(small_case):
    typed = Typed.of(small_case("hdr.data.a = hdr.data.b + 1; exit;"))
    editor, (assignment, leave) = Editor(typed), statements(typed)
    with editor.step():
        editor.replace(assignment.value, t.Integer(7))
    with pytest.raises(Overlap), editor.step():
        editor.replace(leave)
        editor.replace(assignment)
    assert statements(Typed(editor.result())) == (
        t.Assignment(assignment.target, t.Integer(7)),
        leave,
    )


def test_a_key_keeps_its_control_plane_name(small_case):
    table = "table tbl { key = { hdr.data.a : exact; } actions = { NoAction; } }"
    typed = Typed.of(small_case("tbl.apply();", locals=table))
    editor = Editor(typed)
    editor.replace(typed.nodes(t.KeyElement)[0].expression, t.Integer(1, 8))
    assert '8w1: exact @name("hdr.data.a");' in render(editor.result())
