import re
from dataclasses import replace

import pytest

from p4conform.case import Case
from p4conform.oracle.judge import judge
from p4conform.oracle.verdicts import Verdict
from p4conform.prove.passes import ValidatedPasses
from p4conform.prove.results import Conclusion
from p4conform.reference import predict
from p4conform.targets import open_target
from p4conform.targets.dumps import dumped_case

MISCOMPILED = [
    "constant-conditional-loses-width",
    "exit-in-callee-dead-store",
    "stack-expression-swap",
    *(
        pytest.param(name, marks=pytest.mark.slow)
        for name in (
            "assignment-index-after-right-side",
            "exit-slice-argument-copy-out",
            "loop-slice-write-stale",
            "parser-header-reset-on-loop",
            "union-set-invalid-other-member",
        )
    ),
]


@pytest.fixture
def target(p4c):
    opened = ValidatedPasses(open_target("p4c"), "p4c:passes")
    yield opened
    opened.close()


def program(shared, name):
    return Case.read(shared / "suites" / "known-bugs" / name / "program.p4")


@pytest.mark.parametrize("name", MISCOMPILED)
def test_miscompilation_is_found_with_no_packet(name, target, shared):
    case, result = target.with_witness(program(shared, name))
    assert result.conclusion is Conclusion.REFUTED
    assert judge(case, target.run(case)).verdict is Verdict.VIOLATION


@pytest.mark.parametrize("name", ["lpm-wide-key-matches-all", "saved-element-survives-pop"])
def test_right_passes_are_proved(name, target, shared):
    assert target.with_witness(program(shared, name))[1].conclusion is Conclusion.PROVED


def test_entries_reach_a_control_that_is_renamed_for_its_constructor_argument(target, small_case):
    table = "action set(bit<8> v) { hdr.data.a = v; } table t { actions = { set; } }"
    case = small_case("t.apply();", "setdefault t set(v:7)\npacket 0 01020304", locals=table)
    source = re.sub(r"(control Ingr\(.*?\))", r"\1(bit<8> k)", case.source)
    case = replace(case, source=source.replace("Ingr()", "Ingr(1)"))
    assert "Ingr(1)" in case.source
    assert judge(case, target.run(case)).verdict is Verdict.AGREE


def test_a_write_that_the_passes_keep_is_not_lost_at_a_reject(target, small_case):
    top = "parser Idle(inout bit<8> x, in bit<8> y) { state start { transition accept; } }"
    steps = """hdr.data.a = 212; verify(hdr.data.a < 7, error.NoMatch);
        Idle.apply(hdr.data.a, hdr.data.a);"""
    case = small_case("", top=top, parsing=steps)
    assert judge(case, target.run(case)).verdict is Verdict.AGREE


def test_a_log_that_the_passes_lay_out_anew_is_no_difference(target, small_case):
    case = small_case('log_msg("data {}", { hdr.data });')
    assert target.with_witness(case)[1].conclusion is Conclusion.PROVED


def test_registers_of_one_name_are_paired_in_a_control_that_is_renamed(target, small_case):
    top = """control Sub(inout bit<8> x) {
        register<bit<8>>(1) kept;
        apply { bit<8> old; kept.read(old, 0); kept.write(0, x); x = old; } }"""
    body = "one.apply(hdr.data.a); two.apply(hdr.data.b);"
    case = small_case(body, top=top, locals="Sub() one; Sub() two;")
    source = re.sub(r"(control Ingr\(.*?\))", r"\1(bit<8> k)", case.source)
    case = replace(case, source=source.replace("Ingr()", "Ingr(1)"))
    assert target.with_witness(case)[1].conclusion is Conclusion.PROVED


def test_a_loop_whose_body_becomes_an_action_still_gives_it_its_variable(target, small_case):
    case = small_case("for (bit<8> v in (list<bit<8>>){ 3, 4 }) { hdr.data.a = hdr.data.a + v; }")
    assert target.with_witness(case)[1].conclusion is Conclusion.PROVED


def test_a_loop_that_hides_a_variable_of_the_program_is_read_as_it_stands(target, small_case):
    case = small_case(
        "bit<8> i = 5; for (bit<8> i in 8w1 .. 8w2) { hdr.data.a = i; } hdr.data.b = i;"
    )
    for _, source in target.pass_dumps(case)[:3]:
        assert predict(dumped_case(case, source)) == predict(case)
