from itertools import islice

import pytest

import p4conform
import p4stf
from p4conform.case import Case
from p4conform.generate import Feature, GenerateOptions, generate
from p4conform.oracle.expectations import run_test
from p4conform.oracle.judge import compare, judge
from p4conform.oracle.verdicts import Status, Verdict
from p4conform.reference import Undefined, predict
from p4conform.shipped import corpora_folder
from p4conform.targets.protocol import Accepted, Crashed, Ran, Refused, Response, Stage
from p4stf import Sent

PRELUDE = corpora_folder() / "conformance" / "prelude.h"
ONE_PACKET = "packet 0 01020304"


def case(body, script=ONE_PACKET, local=""):
    source = (
        f'#define NO_PORT\n#include "{PRELUDE}"\n'
        "control Main(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {\n"
        f"{local} apply {{ {body} }} }}\n"
        "V1Switch(ParseData(), NoChecksum(), Main(), Pass(), NoChecksum(), EmitAll()) main;\n"
    )
    return Case("case", source, p4stf.parse(script, "case.stf"))


def ran(*packets, port=0):
    sent = ((Sent(port, bytes.fromhex(each)),) if each else () for each in packets)
    return Ran(tuple(Response(index, each) for index, each in enumerate(sent)))


def test_a_wrong_field_is_a_violation_under_its_name():
    judgement = judge(case("h.data.b = 7;"), ran("01060304"))
    assert (judgement.verdict, judgement.mismatch.fields) == (Verdict.VIOLATION, ("h.data.b",))


@pytest.mark.parametrize(
    ("observed", "fields"),
    [
        (ran(""), ("packet count",)),
        (ran("01020304", port=1), ("port",)),
        (ran("010203"), ("length",)),
    ],
)
def test_other_differences(observed, fields):
    assert judge(case(""), observed).mismatch.fields == fields


def test_an_unspecified_value_that_is_not_zero_is_portability():
    program = case("bit<8> x; h.data.b = x & 0x0F;")
    assert judge(program, ran("01000304")).verdict is Verdict.AGREE
    assert judge(program, ran("01100304")).verdict is Verdict.VIOLATION
    judgement = judge(program, ran("01050304"))
    assert judgement.verdict is Verdict.PORTABILITY
    assert [(o.rule, o.position.line) for o in judgement.origins] == [
        ("unspecified.uninitialized", 4)
    ]
    assert judge(program, ran("01050304"), undefined=Undefined.ZERO).verdict is Verdict.VIOLATION


def test_one_unknown_copied_twice_must_be_one_value():
    program = case("bit<8> x; bit<8> y = x; h.data.a = y; h.data.b = y;")
    assert judge(program, ran("07070304")).verdict is Verdict.PORTABILITY
    assert judge(program, ran("07080304")).verdict is Verdict.VIOLATION
    assert judge(program, ran("07080304"), exact=False).verdict is Verdict.PORTABILITY


def test_two_reads_of_an_uninitialized_variable_may_differ():
    program = case("bit<8> x; h.data.a = x; h.data.b = x;")
    assert judge(program, ran("07080304")).verdict is Verdict.PORTABILITY


def test_a_stored_unknown_is_one_value_across_packets():
    body = "if (h.data.a == 0) { bit<8> x; random(x, 0, 255); r.write(0, x); } r.read(h.data.d, 0);"
    program = case(body, "packet 0 00000000\npacket 0 01000000", "register<bit<8>>(1) r;")
    assert judge(program, ran("00000009", "01000009")).verdict is Verdict.PORTABILITY
    wrong = judge(program, ran("00000009", "0100000A"))
    assert (wrong.verdict, wrong.mismatch.command) == (Verdict.VIOLATION, 1)


def test_only_states_that_explain_the_past_go_on():
    body = "bool coin; r.read(h.data.d, 0); if (coin) { r.write(0, 5); h.data.a = 0xFF; }"
    program = case(body, f"{ONE_PACKET}\n{ONE_PACKET}", "register<bit<8>>(1) r;")
    assert judge(program, ran("FF020300", "01020305")).verdict is Verdict.PORTABILITY
    assert judge(program, ran("01020300", "01020305"), exact=False).verdict is Verdict.VIOLATION


@pytest.mark.parametrize(
    ("body", "observed", "verdict"),
    [
        ("", Accepted(), Verdict.AGREE),
        ("", Refused("error: no"), Verdict.REJECTS_VALID),
        ("h.data.a = 16w1;", Refused("error: no"), Verdict.AGREE),
        ("h.data.a = 16w1;", Accepted(), Verdict.ACCEPTS_INVALID),
        ("h.data.a = 16w1;", Crashed(Stage.COMPILER, "Compiler Bug"), Verdict.CRASH),
        ("", Crashed(Stage.SWITCH, "abort"), Verdict.CRASH),
        ("assert(false);", Crashed(Stage.SWITCH, "abort"), Verdict.UNSUPPORTED),
    ],
)
def test_verdicts_without_packets(body, observed, verdict):
    assert judge(case(body), observed).verdict is verdict


def test_a_crash_on_an_invalid_program_says_what_is_wrong_with_it():
    crash = Crashed(Stage.COMPILER, "Compiler Bug")
    assert judge(case("h.data.a = 16w1;"), crash).diagnostic.rule.id == "type.assignment.type"
    assert judge(case(""), crash).diagnostic is None


def test_latitude_applies_only_to_the_target_that_names_it():
    latitude = frozenset({"v1model.latitude.unwritten-port"})
    assert judge(case(""), ran("")).verdict is Verdict.VIOLATION
    assert judge(case(""), ran(""), latitude=latitude).verdict is Verdict.PORTABILITY
    written = case("sm.egress_spec = 0;")
    assert judge(written, ran(""), latitude=latitude).verdict is Verdict.VIOLATION


def test_two_right_targets_that_differ():
    program = case("bit<8> x; h.data.b = x;")
    judgements = {
        name: judge(program, ran(sent)) for name, sent in (("p", "01000304"), ("q", "01090304"))
    }
    assert compare(program, judgements).summary == "packet 1 differs between p and q in h.data.b"


def test_a_test_says_what_it_rests_on():
    body = "bit<8> x; h.data.b = x;"
    assert run_test(case(body, f"{ONE_PACKET}\nexpect 0 01**0304")).unspecified == ()
    (origin,) = run_test(case(body, f"{ONE_PACKET}\nexpect 0 01770304")).unspecified
    assert origin.rule == "unspecified.uninitialized"


def test_a_failed_test_names_the_field():
    result = run_test(case("h.data.c = 9;", f"{ONE_PACKET}\nexpect 0 01020304"))
    assert result.status is Status.FAIL
    assert "h.data.c: expected 0x03, sent 0x09" in result.message


@pytest.mark.parametrize(("expectation", "loose"), [("expect 0 0102", True), ("", False)])
def test_strict_reports_trailing_bytes_and_unexpected_packets(expectation, loose):
    program = case("", f"{ONE_PACKET}\n{expectation}")
    assert (run_test(program).status is Status.PASS) == loose
    assert run_test(program, strict=True).status is Status.FAIL


@pytest.mark.parametrize(("count", "status"), [(1, Status.PASS), (2, Status.FAIL)])
def test_counters_are_checked(count, status):
    script = f"{ONE_PACKET}\nexpect 0 01\ncheck_counter c(2) packets == {count}"
    program = case("c.count(2);", script, "counter(4, CounterType.packets) c;")
    assert run_test(program).status is status


def test_prediction_hides_what_is_unknown():
    script = predict(case("bit<4> x; h.data.b[3:0] = x;"))
    assert p4stf.render(script).splitlines()[-1] == "expect 0 010*0304 $"


def test_the_exact_check_decides_tna_programs_that_loop_on_a_parser_counter():
    options = GenerateOptions(arch="tna", profiles=("tofino",))
    made = (generate(seed, options) for seed in range(400))
    wanted = {Feature.UNSPECIFIED, Feature.PARSER}
    # After a short packet the port is unknown, and may be the one that recirculates.
    cases = (m.case for m in made if m.features & {*wanted, Feature.SHORT_PACKET} == wanted)
    verdicts = [p4conform.diff(case).verdict for case in islice(cases, 4)]
    assert Verdict.PORTABILITY in verdicts
    assert set(verdicts) <= {Verdict.AGREE, Verdict.PORTABILITY}
