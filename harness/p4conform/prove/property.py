"""A user's claim on the packet that came and on those that left."""

from __future__ import annotations

from functools import partial

from p4conform.prove.attempt import Attempt, Judge, Site
from p4conform.prove.hazards import Hazard
from p4conform.prove.replay import Passage
from p4conform.reference import Reference
from p4conform.symbolic.packet_conditions import Came, Left, PacketCondition
from p4interp.core import tree as c
from p4interp.semantics.hooks import Prover
from p4interp.semantics.outcomes import Outcome
from p4interp.values.scalar import select

PROPERTY = "property"


def check_property(attempt: Attempt) -> None:
    """Raises `ValueError` for a malformed one."""
    text = attempt.life.setting.property
    claim = PacketCondition(text, attempt.run.switch.machine, outputs=True)
    site, sends = Site(PROPERTY, f"a packet breaks `{text}`"), not claim.reads_out
    plane = attempt.run.plane
    if claim.counts and attempt.life.phases[attempt.phase] is None:
        plane.free_replication(may_be_empty=True)
    for path in attempt.paths():
        if claim.counts and plane.before_copies is not None:
            attempt.doubt(site, "`sent` depends on groups or sessions; give them with --entries")
        if path.came is None:
            attempt.doubt(site, "no packet gets to the end of the parser")
        else:
            left = [Left(each.port, each.pieces) for each in path.departures]
            holds = select(path.alive, claim.holds(path.came, left), claim.holds(path.came))
            attempt.refute(site, path.condition & (holds ^ 1), path.asked, partial(_breaking, text))
            if left and not sends:
                readings = plane.state.readings()
                sends = attempt.past.allows(path.condition & path.alive, readings) is not None
    attempt.findings.has_outputs |= sends
    for header, is_emitted in claim.emitted.items():
        attempt.findings.emitted[header] = is_emitted or attempt.findings.emitted.get(header, False)


def _breaking(text: str, reference: Reference, met: list[Hazard]) -> Judge[bool]:
    m = reference.switch.machine
    claim, packets = PacketCondition(text, m, outputs=True), iter(reference.case.script.packets)
    parsed: dict[int, list[object]] = {}

    class Noting(Prover):
        def parsed(self, parser: c.Parser) -> None:
            """Each outcome has a memory of its own."""
            parsed.setdefault(id(m.memory), m.store[:])

    def breaks(port: int, data: bytes, outcome: Outcome) -> bool:
        if id(outcome.memory) not in parsed or (outcome.halted and not outcome.failed):
            return False
        came = Came(port, len(data), parsed[id(outcome.memory)])
        left = [Left(each.port, each.pieces) for each in outcome.outputs]
        return claim.holds(came, left) != 1

    def judge(passages: list[Passage]) -> bool:
        packet = next(packets)
        found = any(breaks(packet.port, packet.data, each.outcome) for each in passages)
        parsed.clear()
        return found

    m.prover = Noting()
    return judge
