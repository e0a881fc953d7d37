"""Pan's published Bloom filter: the reference, the Tofino model and an abstraction agree."""

import re
import runpy
import zlib
from dataclasses import dataclass, replace
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, rule, run_state_machine_as_test

import p4stf
from p4conform.case import Case
from p4conform.reference import Reference
from p4conform.targets import open_target

MODEL = runpy.run_path(str(Path(__file__).with_name("firewall_model.py")))
POLYNOMIALS = (0xEDB88320, 0x82F63B78, 0xD419CC15)  # CRC-32, 32C and 32D, reflected

INSIDE = st.sampled_from([bytes([128, 112, 0, n]) for n in (1, 2)])
OUTSIDE = st.sampled_from([bytes([192, 0, 2, n]) for n in (1, 2, 3)])
STRANGER, NOBODY = bytes([198, 51, 100, 1]), bytes([128, 112, 9, 9])
EIGHTHS = st.integers(0, 8)


def crc(polynomial, remainder=0):
    """Bit by bit, so that the abstraction shares no code with what it checks."""

    def compute(data):
        value = remainder
        for bit in (octet >> n & 1 for octet in data for n in range(8)):
            value = value >> 1 ^ polynomial * (value & 1 ^ bit)
        return value ^ 0xFFFFFFFF

    return compute


@dataclass(frozen=True)
class Firewall:
    case: Case
    slots: int
    clock_bit: int
    edges_in_a_step: int
    first_edge: int = 0
    """Where the program's count of clock edges starts."""

    def abstraction(self):
        half_period = 1 << self.clock_bit
        return MODEL["SlidingBloomFilter"](
            hashes=[crc(each) for each in POLYNOMIALS],
            slots=self.slots,
            half_period=half_period,
            step=2 * half_period * self.edges_in_a_step,
            now=2 * half_period * self.first_edge,
        )

    def edited(self, replacements, **changes):
        source = self.case.source
        for old, new in replacements.items():
            source, count = re.subn(old, new, source)
            assert count, f"the program has no {old}"
        return replace(self, case=replace(self.case, source=source), **changes)


class Traffic(RuleBasedStateMachine):
    """Dense traffic: no gap is longer than a half-period of the clock bit."""

    def __init__(self, firewall):
        super().__init__()
        self.firewall = firewall
        self.filter = firewall.abstraction()
        self.reference = Reference(firewall.case)
        self.commands, self.passed, self.last_out = [], [], {}
        if firewall.first_edge:
            self.configure(p4stf.RegisterWrite("reg_clear_window", 0, firewall.first_edge << 16))

    def configure(self, command):
        self.commands.append(command)
        self.reference.control.configure(command, self.reference.states)

    def send(self, now, source, destination):
        """Whether the reference lets the packet through, which must not depend on the target."""
        self.configure(p4stf.Clock(now))
        frame = bytes(12) + bytes.fromhex("0800 450000140000000040fd0000") + source + destination
        self.commands.append(p4stf.Packet(0, frame))
        outcomes = self.reference.outcomes(self.commands[-1])
        self.reference.keep(each.memory for each in outcomes)
        (sent,) = {tuple(output.data for output in each.outputs) for each in outcomes}
        assert sent in ((), (frame,))
        self.passed.append(bool(sent))
        return bool(sent)

    def after(self, eighths):
        return self.filter.now + self.filter.half_period * eighths // 8

    @rule(inside=INSIDE, outside=OUTSIDE, gap=EIGHTHS)
    def outbound(self, inside, outside, gap):
        now = self.last_out[inside, outside] = self.after(gap)
        self.filter.insert(now, outside + inside)
        assert self.send(now, inside, outside)

    @rule(inside=INSIDE, outside=OUTSIDE, gap=EIGHTHS)
    def inbound(self, inside, outside, gap):
        now = self.after(gap)
        member = self.filter.query(now, outside + inside)
        passed = self.send(now, outside, inside)
        if (inside, outside) in self.last_out:
            recent = now - self.last_out[inside, outside] <= self.filter.window
            assert passed or not recent, "a false negative inside the window"
        assert passed == member, "the abstraction differs"

    @rule(half_periods=st.integers(1, 10))
    def time_passes(self, half_periods):
        for _ in range(half_periods):
            self.inbound(NOBODY, STRANGER, 8)

    @rule()
    def everyone_answers(self):
        for inside, outside in list(self.last_out):
            self.inbound(inside, outside, 0)

    def teardown(self):
        if self.passed:
            case = replace(self.firewall.case, script=p4stf.Script(tuple(self.commands)))
            responses = TOFINO.run(case).responses
            assert [bool(each.sent) for each in responses] == self.passed


TOFINO = open_target("tofino")


def check(firewall, examples):
    firewall.case.checked()  # Parsing raises the recursion limit, which Hypothesis objects to.
    seeded = settings(
        max_examples=examples,
        stateful_step_count=40,
        derandomize=True,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(lambda: Traffic(firewall), settings=seeded)


@pytest.fixture(scope="module")
def published(shared):
    """Pan's program. It decides what to drop but names no port, so one is added."""
    case = Case.read(shared / "suites/tofino/verifiablep4/sbf/stateful.p4")
    firewall = Firewall(case, slots=1 << 18, clock_bit=21, edges_in_a_step=7034)
    return firewall.edited(
        {r"tbl_for_stmt_3\.apply\(\);": r"\g<0> ig_intr_tm_md.ucast_egress_port = 1;"}
    )


def test_the_abstraction_hashes_as_zlib_does():
    assert crc(POLYNOMIALS[0], 0xFFFFFFFF)(b"123456789") == zlib.crc32(b"123456789")


def test_published_across_a_rotation(published):
    check(replace(published, first_edge=2 * 7034 - 5), examples=3)


def test_published_with_small_panes(published):
    def shortened(found):
        steps, is_last = divmod(int(found[1]) + 1, 7034)
        return f"16w{4 * steps - 1 + is_last}"

    small = {
        r"16w(\d{4,5})\b": shortened,
        "bit<18>": "bit<3>",
        r"\[17:0\]": "[2:0]",
        "32w262144": "32w8",
    }
    check(published.edited(small, slots=8, edges_in_a_step=4), examples=4)
