"""Whether what a program sends or stores can depend on an unspecified value."""

from __future__ import annotations

from functools import partial

from p4conform.prove.attempt import Attempt, Judge, Site
from p4conform.prove.hazards import Check, Hazard
from p4conform.prove.outputs import SamePacket, same_bits, same_outputs, same_pieces
from p4conform.prove.past import Example
from p4conform.prove.replay import Passage
from p4conform.prove.state import Side, agreements, fixed_and_equal, leaves_unset, stored_cells
from p4conform.reference import Reference
from p4conform.symbolic.exploration import Path
from p4conform.symbolic.splices import spare_bits
from p4conform.symbolic.world import every, some
from p4interp.diagnostics import NOWHERE
from p4interp.semantics.outcomes import Outcome
from p4interp.semantics.surroundings import Input, surroundings
from p4interp.values.concrete import Partial, parts
from p4interp.values.scalar import Origin, Scalar, equal, less

_CLAIM = Check.DETERMINISM.value
_SOMEWHERE = Site(_CLAIM, "what is sent or stored depends on an unspecified value")
_Twins = dict[tuple[Scalar, Scalar], set[Site]]
"""Each unknown of one run with that of the other, and all that they stand for on any path."""


def check_determinism(attempt: Attempt) -> None:
    """Run the program twice with other unknowns, and ask whether it does anything else.

    The clock, colours, random numbers and cells that nothing has set all count as unspecified.
    """
    run, m = attempt.run, attempt.run.machine
    around, supply = surroundings(m), surroundings(m).supply
    assert supply is not None
    around.supply = lambda wanted: supply(wanted) if _is_state(wanted) else None
    m.clock, around.records, run.plane.state.leaves_unset = None, True, True
    for _ in attempt.ways():
        others = paths = list(attempt.paths())
        if any(path.unknowns for path in paths):
            attempt.world.domain.start_afresh()
            others = list(attempt.paths())
        twins = _twins(paths, others)
        for path in paths:
            while _refute(attempt, path, others, twins):
                pass
        if race := next((path for path in paths if path.race != 0), None):
            for example in attempt.examples(race.condition & race.race, race.asked):
                if _replays(attempt, example, race):
                    break
        if _SOMEWHERE in attempt.findings.doubts:
            return
    attempt.require_implementations()


def _is_state(wanted: Input) -> bool:
    return wanted.is_setting or wanted.is_latent


def _site(origin: Origin) -> Site:
    return Site(_CLAIM, f"what is sent or stored depends on {origin.rule}", origin.position)


def _twins(paths: list[Path], others: list[Path]) -> _Twins:
    twins: _Twins = {}
    for path, other in zip(paths, others, strict=False):
        for (origin, ours), (_, theirs) in zip(path.unknowns, other.unknowns, strict=False):
            twins.setdefault((ours, theirs), set()).add(_site(origin))
    return twins


def _refute(attempt: Attempt, path: Path, others: list[Path], twins: _Twins) -> bool:
    """Whether it found a new site. The unknowns of those before are the same in both runs."""
    refuted = attempt.findings.refuted
    known = every(equal(*pair) for pair, sites in twins.items() if refuted.keys() >= sites)
    # The cheap condition only suspects a difference, which a short packet may not show.
    for same_packet, short in ((same_pieces, True), (same_pieces, False), (same_bits, True)):
        differs = known & some(_differs(attempt, path, other, same_packet) for other in others)
        suspected = False
        for example in attempt.examples(path.condition & differs, path.asked, short=short):
            suspected = True
            if _replays(attempt, example, path):
                return True
        if not suspected:
            return False
    attempt.doubt(_SOMEWHERE)
    return False


def _replays(attempt: Attempt, example: Example, path: Path) -> bool:
    refuted = attempt.findings.refuted
    judging = partial(_new_sites, set(refuted))
    if found := attempt.replayed(example, path.asked, judging, _is_state):
        refuted |= {site: found[0].refuting(site) for site in found[1]}
    return found is not None


def _differs(attempt: Attempt, path: Path, other: Path, same_packet: SamePacket) -> Scalar:
    same, run = same_outputs(attempt.world, path, other, same_packet), attempt.run
    if len(path.departures) == len(other.departures):
        sides = (Side(run.switch, run.plane.sharing, run.memory, p.memory) for p in (path, other))
        same_state = every(
            holds for _, holds in agreements(next(sides), next(sides), fixed_and_equal)
        )
        same &= (path.alive ^ 1) | same_state
    # The rest of a packet's last byte may hold anything.
    is_padded = some(less(0, spare_bits(each.pieces)) for each in path.departures)
    return other.condition & (same ^ 1 | path.alive & is_padded)


def _new_sites(old: set[Site], reference: Reference, met: list[Hazard]) -> Judge[list[Site]]:
    def judge(passages: list[Passage]) -> list[Site]:
        sites = map(_site, sorted(_varying([each.outcome for each in passages])))
        return [each for each in sites if each not in old]

    return judge


def _varying(possible: list[Outcome]) -> set[Origin]:
    """What leaves the result of a packet open."""
    origins: set[Origin] = set()
    for outcome in possible:
        for output in outcome.outputs:
            origins |= parts(output.port)[2]
            origins.update(origin for span in output.fields for origin in span.origins)
        stored = (each for each in stored_cells(outcome.memory) if isinstance(each, Partial))
        origins.update(origin for each in stored for origin in each.origins)
        origins.update(Origin(each.rule, NOWHERE) for each in leaves_unset(outcome.memory))
    if any(not _alike(each, possible[0]) for each in possible):
        origins.update(origin for outcome in possible for origin in outcome.choices)
    return origins


def _alike(a: Outcome, b: Outcome) -> bool:
    ours, theirs = (sorted((parts(o.port)[0], o.data) for o in each.outputs) for each in (a, b))
    return ours == theirs and bool(a.halted) == bool(b.halted) and a.memory.same_as(b.memory)
