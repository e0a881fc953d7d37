"""What the checker makes of valid programs."""

import pytest

from p4interp.core import tree as core
from p4interp.core.types import Bits, Simple, TupleType
from p4interp.frontend import load_text


def last(text):
    return load_text("#include <core.p4>\n" + text, "test.p4").declarations[-1]


def returned(type_, expression, before=""):
    (statement,) = last(f"{before} {type_} f() {{ return {expression}; }}").body.statements
    return statement.value


def table(properties, before=""):
    text = f"{before} control c(in bit<8> x) {{ table t {{ {properties} }} apply {{}} }}"
    return last(text).locals[-1]


@pytest.mark.parametrize(
    ("type_", "expression", "value"),
    [
        ("int<8>", "8s0b1010_1010", -86),
        ("int<1>", "1s1", -1),
        ("bit<8>", "-1", 255),
        ("bit<8>", "8w200 * 2", 144),
        ("int<8>", "8s100 |+| 100", 127),
        ("bit<8>", "8w5 |-| 9", 0),
        ("bit<12>", "4w10 ++ -8s1", 0xAFF),
        ("int<12>", "-4s1 ++ 8w0", -256),
        ("bit<8>", "0w0 ++ -8s1", 255),
        ("bit<8>", "8w1 << 0xFFFFFFFFFFFFFFFFFF", 0),
        ("int<8>", "-8s8 >> 0xFFFFFFFFFFFFFFFFFF", -1),
        ("bit<4>", "(-8s2)[7:4]", 15),
        ("bit<16>", "(bit<16>)(bit<8>)-8s1", 255),
        ("bit<8>", "(true ? 4w15 : 1) + 1 ++ 4w3", 3),
        ("bool", "{ 1, 8w2 } == { 4w1, 2 }", True),
        ("bit<8>", "{ 8w1, 8w2 }[1]", 2),
    ],
)
def test_known_values_are_folded(type_, expression, value):
    folded = returned(type_, expression)
    assert (type(folded), str(folded.type), folded.value) == (core.Constant, type_, value)


@pytest.mark.parametrize(
    ("expression", "value"),
    [("(H){#} == (H){#}", True), ("(H){#} == { 0 }", False), ("(S)... == { {#}, 0 }", True)],
)
def test_constant_headers_compare_by_validity_first(expression, value):
    types = "header H { bit<8> f; } struct S { H h; bit<8> n; }"
    assert returned("bool", expression, types).value is value


def test_an_implicit_cast_is_explicit():
    function = last("enum bit<8> E { A = 1 } bit<8> f(in E e) { return e + 1; }")
    addition = function.body.statements[0].value
    assert isinstance(addition.left, core.Cast)
    assert addition.left.type == addition.right.type == Bits(8)


def test_fields_keep_the_order_in_which_they_were_written():
    before = "struct S { bit<8> a; bit<8> b; bool c; } extern bit<8> g();"
    value = returned("S", "{ b = g(), a = g(), ... }", before)
    assert value.order == (1, 0, 2)
    assert value.parts[2].value is False


def test_arguments_come_as_written_and_then_the_defaults():
    before = "extern bool g(in bool a, in bool b = true, in bool c);"
    call = returned("bool", "g(c = false, a = false)", before)
    assert [each.parameter.name for each in call.arguments] == ["c", "a", "b"]
    assert [each.name for each in call.parameters] == ["a", "b", "c"]


def test_type_arguments_are_inferred_from_the_arguments_that_have_a_width():
    call = returned("bit<4>", "g(1, 4w2, { true })", "extern T g<T, U>(in T a, in T b, in U c);")
    assert call.type_arguments == (Bits(4), TupleType((Simple.BOOL,)))
    assert call.arguments[0].value.type == Bits(4)


def test_a_generic_block_takes_its_type_arguments_from_its_package():
    main = last("""
        control any<T>(in T x) { apply {} }
        control Block<T>(in T x);
        package Top<T>(Block<bit<3>> first, Block<T> second = any<T>());
        Top<bool>(any()) main;
    """)
    first, second = (each.value.type for each in main.new.arguments)
    assert (first.arguments, second.arguments) == ((Bits(3),), (Simple.BOOL,))


@pytest.mark.parametrize(
    ("properties", "entries", "priorities"),
    [
        ("", "1: a; 2: a; 3: a;", [3, 2, 1]),
        ("priority_delta = 10;", "1: a; 2: a;", [11, 1]),
        ("largest_priority_wins = false;", "1: a; 2: a;", [1, 2]),
        ("priority_delta = 2;", "priority = 9: 1: a; 2: a; priority = 20: 3: a;", [9, 7, 20]),
    ],
)
def test_priorities_follow_the_specification(properties, entries, priorities):
    text = f"key = {{ x: ternary; }} actions = {{ a; }} {properties} entries = {{ {entries} }}"
    assert [entry.priority for entry in table(text, "action a() {}").entries] == priorities


def test_a_table_without_a_default_gets_no_action():
    checked = table("actions = { a; }", "action a() {}")
    assert [each.action.name for each in checked.actions] == ["a", "NoAction"]
    assert checked.default.index == 1


def test_keys_get_control_plane_names():
    control = last("""
        header H { bit<8> f; }
        control c(in H[2] s) {
            table t {
                key = { s[1].f: exact; s[0].isValid(): exact; s[0].f + 1: exact @name("next"); }
                actions = {}
            }
            apply {}
        }
    """)
    assert [key.name for key in control.locals[0].keys] == ["s[1].f", "s[0].$valid$", "next"]


def test_a_tuple_key_is_evaluated_once_and_taken_apart():
    parser = last("""
        extern tuple<bit<8>, bool> g();
        parser p() { state start { transition select(g()) { (1, true): accept; _: reject; } } }
    """)
    (start,) = parser.states
    assert isinstance(start.statements[0].initializer, core.ExternCall)
    assert [key.type for key in start.transition.keys] == [Bits(8), Simple.BOOL]
    assert start.transition.cases[1].keysets == (None, None)


def test_a_key_takes_the_names_that_its_fields_are_given():
    control = last("""
        struct Inner { bit<8> f; }
        struct Outer { @name("shown") Inner a; @name(".top") Inner b; }
        control c(in Outer m) {
            table t { key = { m.a.f[1 + 2:0]: exact; (bit<4>)m.b.f: exact; } actions = {} }
            apply {}
        }
    """)
    assert [key.name for key in control.locals[0].keys] == ["m.shown.f[3:0]", "top.f"]


def test_the_size_of_a_union_is_that_of_its_largest_member():
    types = """
        header A<T> { T f; bool b; } header B { varbit<64> v; } header_union U { A<bit<8>> a; B b; }
        typedef U[2] Two;
    """
    assert returned("bit<8>", "Two.minSizeInBits()", types).value == 18
    assert returned("bit<8>", "Two.maxSizeInBytes()", types).value == 16


def test_a_state_does_not_hide_a_type():
    parser = last("""
        header ip { bit<8> version; } enum bit<8> udp { PORT = 1 }
        parser p(packet_in packet) {
            state start { transition select(packet.lookahead<ip>().version) { udp.PORT: ip; } }
            state ip { ip seen; packet.extract(seen); transition udp; }
            state udp { transition accept; }
        }
    """)
    assert [state.transition.cases[0].state for state in parser.states] == ["ip", "udp", "accept"]


@pytest.mark.parametrize("arguments", ["E.A, 8w2", "8w2, E.A"])
def test_an_enum_beside_its_underlying_type_is_inferred_as_that(arguments):
    before = "enum bit<8> E { A = 1 } extern bool same<T>(in T a, in T b);"
    assert returned("bool", f"same({arguments})", before).type_arguments == (Bits(8),)


def test_a_property_may_name_an_action():
    assert not table("actions = { NoAction; } on_idle = NoAction;").properties


def test_an_underscore_may_follow_the_width_of_a_literal():
    assert returned("bit<16>", "16w_1_000").value == 1000


def test_a_choice_between_two_enums_is_a_departure():
    text = """enum bit<8> E { A = 1 } enum bit<8> F { B = 2 }
        bit<8> f(in bool b) { return b ? E.A : F.B; }"""
    (departure,) = load_text(text, "test.p4").departures
    assert departure.rule.id == "type.conditional.branches"
