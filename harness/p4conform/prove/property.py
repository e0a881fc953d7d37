"""A user's claim on the packet that came and on those that left."""

from __future__ import annotations

from functools import partial

from p4conform.prove.attempt import Attempt, Judge, Site
from p4conform.prove.hazards import Hazard, Hazards
from p4conform.prove.replay import Passage
from p4conform.reference import Reference
from p4conform.symbolic.exploration import Exploration
from p4conform.symbolic.packet_conditions import Came, Left, PacketCondition, ParserWatch
from p4conform.symbolic.world import some
from p4interp.semantics.layout import Cell
from p4interp.semantics.machine import Machine
from p4interp.semantics.memory import Memory
from p4interp.semantics.outcomes import Outcome
from p4interp.values.scalar import Scalar, less, minimum, select

PROPERTY = "property"
_NO_OUTPUT = Site(PROPERTY, "no packet leaves, so it says nothing")
_UNREAD = (
    "a copy of the packet as it came can leave, and `out` knows only the headers that a deparser "
    "emits; name its fields with `in`"
)


def check_property(attempt: Attempt) -> None:
    """Raises `ValueError` for a malformed one."""
    text, run = attempt.life.setting.property, attempt.run
    claim, site = _claim(text, run.machine), Site(PROPERTY, f"a packet breaks `{text}`")
    run.wants_parsed = True
    if claim.counts and attempt.life.phases[attempt.phase] is None:
        run.plane.free_replication(may_be_empty=True)
    for path in attempt.paths():
        run.counts_copies |= claim.counts and run.plane.before_copies is not None
        assert path.came is not None
        left = [Left(each.port, each.pieces) for each in path.departures]
        holds = select(path.alive, claim.holds(path.came, left), claim.holds(path.came))
        unread = path.alive & _leaves_unread(claim, path.came, left, run)
        breaks = path.condition & (holds ^ 1) & (unread ^ 1)
        attempt.refute(site, breaks, path.asked, partial(_breaking, text))
        if unread != 0 and attempt.past.allows(path.condition & unread, run.plane.state.readings()):
            attempt.doubt(site, _UNREAD)
        if claim.reads_out:
            attempt.look_for(_NO_OUTPUT, path.condition & path.alive & int(bool(left)))
        for header in sorted(claim.read_in_out):
            lost = Site(PROPERTY, f"no packet leaves with {header}, so its fields say nothing")
            attempt.look_for(lost, path.condition & path.alive & claim.has(header, left))
    attempt.require_implementations()


def _leaves_unread(
    claim: PacketCondition, came: Came, left: list[Left], run: Exploration
) -> Scalar:
    """Whether a header that `out` names may be among bytes that leave just as they came."""
    return some(
        less(piece.start, minimum(piece.end, run.parsed_bits)) & claim.is_missed(header, came, each)
        for header in sorted(claim.named_in_out)
        for each in left
        for piece in each.pieces
        if piece.bits is run.world.packet.bits
    )


def _claim(text: str, m: Machine) -> PacketCondition:
    assert isinstance(m.observer, Hazards)
    m.observer.emits.watch(m)
    return PacketCondition(text, m, outputs=True)


class _Noting(ParserWatch):
    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.stores: dict[Memory, list[Cell]] = {}
        """As the first parser left them. Each outcome has a memory of its own."""

    def is_waiting(self) -> bool:
        return self.machine.memory not in self.stores

    def note_parsed(self) -> None:
        self.stores[self.machine.memory] = self.machine.store[:]


def _breaking(text: str, reference: Reference, met: list[Hazard]) -> Judge[bool]:
    m = reference.switch.machine
    claim, packets = _claim(text, m), iter(reference.case.script.packets)
    m.prover = noting = _Noting(m)

    def breaks(port: int, data: bytes, outcome: Outcome) -> bool:
        if outcome.memory not in noting.stores or (outcome.halted and not outcome.failed):
            return False
        came = Came(port, len(data), noting.stores[outcome.memory])
        left = [Left(each.port, each.pieces) for each in outcome.outputs]
        return claim.holds(came, left) != 1

    def judge(passages: list[Passage]) -> bool:
        packet = next(packets)
        found = any(breaks(packet.port, packet.data, each.outcome) for each in passages)
        noting.stores.clear()
        return found

    return judge
