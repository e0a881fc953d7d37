"""From hits to findings, on the Tofino model with seeded faults."""

import pytest

from p4conform.generate import GenerateOptions, generate_case
from p4conform.minimize.subject import Subject
from p4conform.oracle.judge import judge
from p4conform.oracle.verdicts import Verdict
from p4conform.reference import Undefined
from p4conform.rewrite import TRIGGERS
from p4conform.targets import open_target
from p4conform.targets.protocol import Accepted, Crashed, Ran, Response, Stage
from p4conform.triage.hits import judge_targets
from p4conform.triage.inquiry import Inquiry
from p4interp.syntax import tree as t
from p4interp.syntax.parser import parse
from p4interp.syntax.walk import walk
from p4stf import Sent

NOISE = """
    if (hdr.data.d == 9) { hdr.data.c = 1; } else { hdr.data.d = hdr.data.d ^ hdr.data.c; }
    meta.scratch = hdr.data.b | 0x80;
"""
PACKETS = "packet 0 00000000\npacket 0 F0020304\npacket 0 01020309"


class Counted:
    def __init__(self, target):
        self.target, self.runs = target, 0

    def __getattr__(self, name):
        return getattr(self.target, name)

    def run(self, case):
        self.runs += 1
        return self.target.run(case)


class Compiler:
    """A compiler that does with a program's text what a test says."""

    name, profile, latitude = "strict", "full", frozenset()

    def __init__(self, react):
        self.run = lambda case: react(case.source) or Accepted()

    def versions(self):
        return {"strict": "1"}


def faulty(*faults):
    return Counted(open_target(f"tofino:fault={','.join(faults)}"))


@pytest.fixture
def finding_of(found):
    return lambda case, target, **budget: found(case, target, **budget).finding


def assignments(finding):
    return [node for node in walk(parse(finding.case.source)) if isinstance(node, t.Assignment)]


def test_a_wrong_operator_ends_as_one_assignment_and_one_packet(small_case, finding_of):
    case = small_case(f"{NOISE} hdr.data.a = (hdr.data.a |+| meta.scratch) ^ hdr.data.d;", PACKETS)
    finding = finding_of(case, faulty("wrapping-saturation"))
    assert finding.key == "tofino violation: saturation"
    port, wrong = assignments(finding)
    assert (port.target.name, wrong.value.operator) == ("egress_spec", "|+|")
    assert len(finding.case.script.packets) == 1 and len(finding.case.script.packets[0].data) <= 2
    assert finding.evidence.rules[0] == "operator.saturating-add"
    assert finding.original == case and finding.minimized and not finding.flaky


def test_another_hit_is_recognized_with_fewer_runs_and_another_fault_is_not(
    small_case, finding_of, found
):
    target = faulty("wrapping-saturation", "stale-validity")
    first = finding_of(small_case(f"{NOISE} hdr.data.a = hdr.data.a |+| 0x80;", PACKETS), target)
    body = f"{NOISE} meta.scratch |+|= hdr.data.a; if (meta.scratch == 0xFF) hdr.data.b = 5;"
    target.runs = 0
    assert finding_of(small_case(body, PACKETS), target).key == first.key
    in_full, target.runs = target.runs, 0
    again = found(small_case(body, PACKETS), target, seen=[first.key])
    assert (again.key, again.finding) == (first.key, None)
    assert target.runs < in_full
    other = small_case(
        "hdr.data.a = hdr.data.a |+| 1; hdr.more = hdr.data;", members="data_t more;"
    )
    assert found(other, target, seen=[first.key]).key == "tofino violation: aggregate assignment"


@pytest.mark.parametrize(
    ("fault", "key", "bodies"),
    [
        ("wrapping-saturation", "saturation",
         ["hdr.data.a = hdr.data.b |-| hdr.data.c;",
          "hdr.data.a = (bit<8>)((int<8>)hdr.data.b |+| 127);"]),
        ("lost-sign", "sign",
         ["hdr.data.a = (bit<8>)((int<8>)hdr.data.a >> 2);",
          "hdr.data.a = ((int<16>)(int<8>)hdr.data.a)[15:8];"]),
        ("gateway-off-by-one", "<",
         ["if (hdr.data.b < 2) hdr.data.a = 1;", "if (hdr.data.c > 3) hdr.data.a = 1;"]),
        ("stale-validity", "aggregate assignment",
         ["hdr.data = {#};", "data_t kept = hdr.data; hdr.data.setInvalid(); hdr.data = kept;"]),
        ("missed-match-dependency", "stale read in a test",
         ["hdr.data.b = ~hdr.data.c; if (hdr.data.b[7:4] > 3) hdr.data.b = 1;",
          "hdr.data.c = hdr.data.c ^ hdr.data.d; if (hdr.data.c == 7) hdr.data.c = 1;"]),
    ],
)  # fmt: skip
def test_one_fault_has_one_key_through_whatever_it_shows(
    small_case, finding_of, fault, key, bodies
):
    cases = (small_case(body, "packet 0 F002030405") for body in bodies)
    assert {finding_of(case, faulty(fault)).key for case in cases} == {f"tofino violation: {key}"}


def test_a_hit_that_the_clock_cuts_off_says_so(small_case, found):
    case = small_case(f"{NOISE} hdr.data.a = hdr.data.a |+| 0x80;", PACKETS)
    late = found(case, faulty("wrapping-saturation"), seconds=0)
    assert (late.is_late, late.finding.minimized) == (True, False)


def test_it_does_not_slide_to_a_fault_that_shows_elsewhere(small_case, finding_of):
    # Without its guard, the copy of the header would show the second fault.
    body = "hdr.data.a = hdr.data.b |+| 0xFF; if (hdr.data.c == 9) hdr.more = hdr.data;"
    target = faulty("wrapping-saturation", "stale-validity")
    assert "|+|" in finding_of(small_case(body, members="data_t more;"), target).case.source


def test_it_does_not_slide_into_unspecified_behaviour(small_case, finding_of):
    body = "bit<8> x = hdr.data.c; hdr.data.a = hdr.data.b |+| 0xFF; hdr.data.d = x;"
    seen = []
    target = faulty("wrapping-saturation")
    run = target.run
    target.run = lambda case: seen.append(Subject(case).execution.open_rules) or run(case)
    finding_of(small_case(body), target)
    assert set(seen) == {frozenset()}


def test_a_crash_keeps_its_message(small_case, finding_of):
    def react(source):
        if "^" in source and "|" in source:
            return Crashed(Stage.COMPILER, "In file: /src/fold.cpp:7\nCompiler Bug: unknown width")
        if "^" in source:
            return Crashed(Stage.COMPILER, "In file: /src/lower.cpp:9\nCompiler Bug: null body")
        return None

    finding = finding_of(small_case(NOISE), Compiler(react))
    assert finding.key == "strict crash: fold.cpp unknown width"
    assert "^" in finding.case.source and "|" in finding.case.source
    assert not finding.case.script.commands and len(assignments(finding)) <= 2


def test_an_accepted_invalid_program_keeps_breaking_the_same_rule(small_case, finding_of):
    case = small_case(f"{NOISE} hdr.data.a = hdr.data.b + 16w1;")
    finding = finding_of(case, Compiler(lambda source: None))
    assert finding.verdict is Verdict.ACCEPTS_INVALID
    (broken,) = {each.rule.id for each in Subject(finding.case).checked.diagnostics}
    assert finding.key == f"strict accepts-invalid: {broken}"
    assert len(assignments(finding)) == 1


def test_a_hit_that_does_not_come_again_is_flaky(small_case, finding_of):
    answers = iter([Crashed(Stage.COMPILER, "Compiler Bug: sometimes wrong")])
    case = small_case(NOISE)
    finding = finding_of(case, Compiler(lambda source: next(answers, None)))
    assert finding.flaky and finding.case.source == case.source


def test_a_legal_difference_becomes_a_question(small_case, finding_of):
    body = "hdr.data.a = hdr.more.b;"
    members = "data_t more;"
    target = Compiler(lambda source: Ran((Response(0, (Sent(1, bytes([7, 2, 3, 4])),)),)))
    finding = finding_of(small_case(body, members=members), target, runs=0)
    assert finding.verdict is Verdict.PORTABILITY
    assert len({row.does for row in finding.question.behaviours}) == 2
    assert "*" in finding.evidence.allowed[0][0].data


def test_no_budget_keeps_the_program(small_case, finding_of):
    case = small_case("hdr.data.a = hdr.data.b |+| 0xFF;")
    finding = finding_of(case, faulty("wrapping-saturation"), runs=0)
    assert not finding.minimized
    assert parse(finding.case.source) == parse(case.source)


@pytest.mark.slow
def test_a_faulty_p4c_is_shown_in_three_statements_and_one_packet(faulty_bmv2, finding_of):
    target = open_target(faulty_bmv2("xor-becomes-or"))
    cases = (generate_case(seed, GenerateOptions(profiles=("bmv2",))) for seed in range(20))
    findings = (
        finding_of(case, target)
        for case in cases
        if judge(case, target.run(case)).verdict is Verdict.VIOLATION
    )
    finding = next(each for each in findings if "^" in each.key)
    target.close()
    simple = t.Assignment | t.CallStatement | t.If | t.Variable
    assert sum(isinstance(node, simple) for node in walk(parse(finding.case.source))) <= 3
    assert len(finding.case.script.packets) == 1


def test_a_known_trigger_that_a_reduction_has_dropped_does_not_come_back(small_case):
    fault, loop = "hdr.data.a = hdr.data.b |+| 0xFF;", "for (bit<8> i = 0; i < 2; i = i + 1) { }"
    with_loop, without = (Subject(small_case(body)) for body in (fault + loop, fault))
    target = faulty("wrapping-saturation")
    _, (hit,) = judge_targets(with_loop.case, {target.name: target}, Undefined.ANY)
    goal = Inquiry(
        hit, [[target]], Undefined.ANY, [TRIGGERS["loop-outside-action-runs-once"]]
    )._goal
    assert goal.admits(without, with_loop) and goal.admits(with_loop, with_loop)
    assert not goal.admits(with_loop, without)
