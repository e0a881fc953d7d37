"""The reference, made to slip, finds the way that a faulty target takes."""

from dataclasses import replace

import pytest

from p4conform.minimize.goals import SameFault, up_to_failure
from p4conform.minimize.loop import Budget, Stop, minimize
from p4conform.minimize.passes.slicing import slices
from p4conform.oracle.judge import judge
from p4conform.reference import Reference, Undefined
from p4conform.targets.protocol import Ran, Response, Transcript
from p4stf import Sent

NOISE = "meta.scratch = 3; if (hdr.data.d == 0) { hdr.data.a = 5; } hdr.data.c = 8;"
TABLE = """
    action set(bit<8> value) { hdr.data.a = value; }
    table lookup { key = { hdr.data.b : lpm; } actions = { set; } entries = { 3 &&& 255: set(7); } }
"""


class Misreading:
    """A target that is the reference, on a program in which one text stands for another."""

    name = profile = "misreading"
    latitude = frozenset()

    def __init__(self, right, wrong):
        self.swap, self.runs = (right, wrong), 0

    def run(self, case):
        self.runs += 1
        steps = Reference(replace(case, source=case.source.replace(*self.swap))).steps()
        return Ran(
            tuple(
                Response(index, tuple(Sent(out.port, out.data) for out in outcomes[0].outputs))
                for index, outcomes in steps
            )
        )


@pytest.mark.parametrize(
    ("body", "right", "wrong", "way"),
    [
        ("if (hdr.data.b < 2) { hdr.data.a = 7; }", " < ", " <= ", "< 2) { hdr.data.a = 7; }"),
        ("if (hdr.data.b == 2) { exit; } hdr.data.a = 7;", "exit;", ";", "exit; } hdr.data.a = 7;"),
        ("lookup.apply();", "&&& 255", "&&& 254", "set(bit<8> value) { hdr.data.a = value; }"),
    ],
)
def test_a_slice_keeps_the_way_that_only_the_target_takes(small_case, body, right, wrong, way):
    case = small_case(NOISE + body, locals=TABLE)
    judgement = judge(case, Misreading(right, wrong).run(case))
    subject = up_to_failure(case, judgement, Undefined.ANY)
    subject = subject.judged(judgement, subject.watched)
    text = " ".join(subject.edited(next(slices(subject))).case.source.split())
    assert way in text
    assert "meta.scratch = 3" not in text and "hdr.data.c = 8" not in text


def test_suspects_spare_runs_and_the_result_is_as_small(small_case, monkeypatch):
    noise = "".join(f"if (hdr.data.c != {n}) {{ hdr.data.a = {n}; }}" for n in range(4, 10))
    case = small_case(f"{noise} if (hdr.data.b < 2) {{ hdr.data.a = hdr.data.a + hdr.data.d; }}")

    def reduced():
        target = Misreading(" < ", " <= ")
        goal = SameFault(case, judge(case, target.run(case)), [[target]], Undefined.ANY)
        result = minimize(goal.start(), goal)
        assert result.stop is Stop.FINISHED and " < " in result.best.case.source
        return target.runs, result.best.size.statements

    runs, statements = reduced()
    monkeypatch.setattr("p4conform.minimize.suspects._MOST_STEPS", 0)
    blind_runs, blind_statements = reduced()
    assert runs < blind_runs and statements <= blind_statements


def test_a_slice_that_draws_a_warning_is_no_result_but_the_packets_are_cut(small_case):
    class Warns(Misreading):
        def run(self, case):
            said = () if "= 3;" in case.source else ("[--Wwarn=unused] warning: unused",)
            return replace(super().run(case), transcript=Transcript(said))

    script = "packet 0 00000000\npacket 0 01020304 05060708"
    case = small_case(NOISE + "if (hdr.data.b < 2) { hdr.data.a = 7; }", script)
    target = Warns(" < ", " <= ")
    goal = SameFault(case, judge(case, target.run(case)), [[target]], Undefined.ANY)
    start = goal.start()
    best = minimize(start, goal, budget=Budget(runs=0)).best
    assert "= 3;" not in start.case.source and "= 3;" in best.case.source
    assert [packet.data.hex() for packet in best.script.packets] == ["01020304"]
