"""Diagnostics, recovery, limits, and what one program must not leave behind for the next."""

import pytest

from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.frontend import SourceOptions, load_text


def diagnostics(text):
    with pytest.raises(ProgramError) as refusal:
        load_text(text, "test.p4")
    return refusal.value.diagnostics


def test_a_message_says_where_what_and_why():
    (found,) = diagnostics("bit<8> f(in bit<8> a, in bit<16> b) {\n    return a + b;\n}")
    assert (
        str(found) == "test.p4:2:12: error: cannot add bit<8> and bit<16> [type.binary.same-width]"
    )
    assert found.hint == "Cast one operand."


def test_a_misspelt_field_gets_a_suggestion():
    (found,) = diagnostics("struct S { bool ready; } void f(out S s) { s.redy = true; }")
    assert found.message == "S has no field redy; did you mean ready?"


def test_checking_goes_on_but_a_refused_declaration_is_reported_once():
    found = diagnostics("""struct S { int n; }
        void f(in S s) {}
        void g() { bool b = 1; b = !b;
                   bit<8> x; x = true; }""")
    assert [each.position.line for each in found] == [1, 3, 4]


def test_a_huge_number_is_not_spelt_out():
    (found,) = diagnostics("const bool b = (bool)(1 << 100000);")
    assert found.message == "cannot cast a number of 100001 bits to bool"


@pytest.mark.parametrize(
    "text",
    [
        "const bit<2000000> x = 0;",
        "const int x = 1 << 4000000000;",
        "const bit<8> x = 4000000000w1[7:0];",
        "const int x = (1 << 1000000) * (1 << 1000000);",
        "header H {} struct S { H[100000] stack; }",
        "struct S { bit<8>[60000][60000] grid; }",
        "struct S0 {}" + "".join(f"struct S{n + 1} {{ S{n} a; S{n} b; }}" for n in range(60)),
        "control c0() { apply {} }"
        + "".join(f"control c{n + 1}() {{ c{n}() a; c{n}() b; apply {{}} }}" for n in range(60))
        + "control B(); package Top(B b); Top(c60()) main;",
    ],
    ids=["width", "shift", "literal", "product", "stack", "cells", "doubling", "instances"],
)
def test_past_a_limit_a_program_is_unsupported(text):
    with pytest.raises(UnsupportedError, match="limit of"):
        load_text(text, "test.p4")


def test_programs_share_their_includes_and_nothing_else():
    first = load_text("#include <core.p4>\nerror { Mine } struct S {}", "a.p4")
    second = load_text("#include <core.p4>\n", "b.p4")
    assert first.declarations[0] is second.declarations[0]
    assert "Mine" in first.errors
    assert "Mine" not in second.errors
    assert "S" not in second.types


def test_rules_of_system_files_do_not_count():
    rules = load_text("#include <v1model.p4>\n", "test.p4").rules
    assert not [rule for rule in rules if rule.startswith("type.")]


def test_repeated_names_can_be_let_through():
    text = '@name("a") action a1() {} @name("a") action a2() {}'
    assert diagnostics(text)[0].rule.id == "type.control-plane.unique"
    assert len(load_text(text, "test.p4", SourceOptions(unique_names=False)).declarations) == 2


@pytest.mark.parametrize(("defines", "chip"), [((), "One"), (("__TARGET_TOFINO__=2",), "Two")])
def test_the_tofino_chip_is_predefined_unless_it_is_given(defines, chip):
    text = """
#if __TARGET_TOFINO__ == 1
#include <tna.p4>
struct One {}
#elif __TARGET_TOFINO__ == 2
#include <t2na.p4>
struct Two {}
#endif
"""
    assert chip in load_text(text, "test.p4", SourceOptions(defines=defines)).types


@pytest.mark.parametrize(
    ("statement", "rule"),
    [
        ('static_assert(n > 0, "{n} is positive");', "type.library.static-assert"),
        ("x = x << n - 1;", "type.shift.amount"),
        ("x[3:0] = x[n - 1+:4];", "type.slice.offset"),
        ("x[3:0] = x[5 - n+:4];", "type.slice.offset"),
        ("x = x / (8 / n);", "type.binary.division"),
        ("bit<8>[4] a; a[n == 0 ? 4 : 0] = x;", "type.index.in-range"),
    ],
)
def test_rules_on_constructor_parameters_apply_to_each_instance(statement, rule):
    text = f"""#include <core.p4>
        control inner(inout bit<8> x)(int n) {{ apply {{ {statement} }} }}
        control middle()(int m) {{ inner(m - 1) i; apply {{}} }}
        control outer() {{ middle(ARGUMENT) m; apply {{}} }}"""
    load_text(text.replace("ARGUMENT", "2"), "test.p4")
    (found,) = diagnostics(text.replace("ARGUMENT", "1"))
    assert (found.rule.id, found.position.line) == (rule, 4)


@pytest.mark.parametrize(
    "text",
    [
        "void inner(inout bit<8> x, int n) { STATEMENT }"
        "void middle(inout bit<8> x, int m) { inner(x, m - 1); }"
        "void outer(inout bit<8> x) { middle(x, ARGUMENT); }",
        "control inner(inout bit<8> x, int n) { apply { STATEMENT } }"
        "control middle(inout bit<8> x)(int m) { apply { inner.apply(x, m - 1); } }"
        "control outer() { middle(ARGUMENT) m; apply {} }",
    ],
    ids=["function", "apply"],
)
@pytest.mark.parametrize(
    ("statement", "rule"),
    [
        ("static_assert(n > 0);", "type.library.static-assert"),
        ("x = x << n - 1;", "type.shift.amount"),
        ("bool b = (bool)(2 - n);", "type.cast.int-to-bool"),
    ],
)
def test_rules_on_directionless_parameters_apply_to_each_call(text, statement, rule):
    text = "#include <core.p4>\n" + text.replace("STATEMENT", statement)
    load_text(text.replace("ARGUMENT", "2"), "test.p4")
    (found,) = diagnostics(text.replace("ARGUMENT", "1"))
    assert found.rule.id == rule


@pytest.mark.parametrize(
    ("text", "wrong", "rule"),
    [
        (
            "void put<T>(packet_out p, in T x) { p.emit(x); }"
            "void again<U>(packet_out p, in U x) { put(p, x); }"
            "void use(packet_out p, in TYPE x) { again(p, x); }",
            "bit<8>",
            "type.library.emit",
        ),
        (
            "parser take<T>(packet_in p, out T x) { state start { p.extract(x); } }"
            "parser use(packet_in p, out TYPE x) { state start { take.apply(p, x); } }",
            "Options",
            "type.library.extract-fixed",
        ),
        (
            "parser peek<T>(packet_in p, out T x) { state start { x = p.lookahead<T>(); } }"
            "parser Any(packet_in p, out TYPE x); package Top(Any p); Top(peek()) main;",
            "Options",
            "type.library.lookahead",
        ),
        (
            "control pair<T>() { apply { T[2] both; } }control use() { pair<TYPE>() p; apply {} }",
            "error",
            "type.nesting.array",
        ),
        ("void keep<T>() { T x; } void use() { keep<TYPE>(); }", "int", "type.variable.type"),
    ],
)
def test_a_generic_body_is_checked_for_each_type_argument(text, wrong, rule):
    text = "#include <core.p4>\nheader Byte { bit<8> b; } header Options { varbit<8> v; }" + text
    load_text(text.replace("TYPE", "Byte"), "test.p4")
    (found,) = diagnostics(text.replace("TYPE", wrong))
    assert found.rule.id == rule


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        (
            "parser p() { state start { bool next; transition next; } state next {} }",
            "type.parser.transition",
        ),
        ("struct s {} parser p() { state start {} state s {} state s {} }", "type.name.unique"),
        ("int one() { return 1; } bit<8> f() { return one(); }", "type.int.known"),
        ("void f(in bool b) { if (b) @likely(9) {} }", "type.annotation.no-body"),
        (
            "extern E { E(); abstract void m(); } E() e = { void m(in bool b = true) {} };",
            "type.abstract.signature",
        ),
        (
            "extern E { E(); abstract void m(); } E() e = { void m() { e.m(); } };",
            "type.abstract.recursion",
        ),
        (
            "extern E { E(); abstract void m(); abstract void n(); }"
            "E() e = { void m() { this.n(); } void n() { m(); } };",
            "type.abstract.recursion",
        ),
    ],
)
def test_a_corner_is_refused_by_its_rule(text, rule):
    (found,) = diagnostics(text)
    assert found.rule.id == rule


@pytest.mark.parametrize(
    ("second", "listed", "accepted"), [("a_0", "", True), ("a_0", "a;", False), ("b", "", False)]
)
def test_only_numbered_copies_in_one_control_share_a_name(second, listed, accepted):
    text = f"""#include <core.p4>
        control c() {{
            @name(".a") action a() {{ }}
            @name(".a") action {second}() {{ }}
            table t {{ actions = {{ a; }} }}
            table u {{ actions = {{ {second}; {listed} }} }}
            apply {{ t.apply(); u.apply(); }}
        }}
        control C(); package Top(C c); Top(c()) main;"""
    if accepted:
        assert load_text(text, "test.p4").departures
    else:
        assert diagnostics(text)[0].rule.id == "type.control-plane.unique"


@pytest.mark.parametrize(
    ("text", "met"),
    [
        ("const bit x = 1;", set()),
        ("#define ONE 1\nconst bit x = ONE;", {"syntax.directive"}),
        ("#define SAME(v) v\nconst bit x = SAME(1);", {"syntax.directive", "syntax.macro"}),
        ("const bit x = 1;\n#include <core.p4>\n", {"syntax.directive", "syntax.include"}),
    ],
)
def test_the_rules_of_the_preprocessor_count_where_it_applies_them(text, met):
    rules = load_text(text, "test.p4").rules
    assert rules & {"syntax.directive", "syntax.macro", "syntax.include"} == met
