"""Whether what a program sends or stores can depend on an unspecified value."""

from __future__ import annotations

from p4conform.prove.attempt import Attempt, outcomes
from p4conform.prove.hazards import Check
from p4conform.prove.outputs import SamePacket, same_bits, same_outputs, same_pieces
from p4conform.prove.results import Conclusion, Result
from p4conform.prove.state import (
    Pair,
    compared_arrays,
    fixed_and_equal,
    leaves_unset,
    same_state,
    stored_cells,
)
from p4conform.symbolic.exploration import Path
from p4conform.symbolic.world import some
from p4interp.diagnostics import NOWHERE
from p4interp.semantics.outcomes import Outcome
from p4interp.values.concrete import Partial, parts
from p4interp.values.scalar import Origin, Scalar

_CLAIM = Check.DETERMINISM.value


def check_determinism(attempt: Attempt, paths: list[Path]) -> None:
    """Run the program again with other unknowns, and ask whether it does anything else."""
    others = paths
    if any(path.unknowns for path in paths):
        attempt.world.domain.start_afresh()
        with attempt.observer.muted():
            others = list(attempt.run.paths(attempt.way))
    for path in paths:
        # The cheap condition only suspects a difference, which a short packet may not show.
        for same_packet, short in ((same_pieces, True), (same_pieces, False), (same_bits, True)):
            differs = some(_differs(attempt, path, other, same_packet) for other in others)
            if (example := attempt.example(path.condition & differs, path.asked, short)) is None:
                break
            script = example.script
            if script and (origin := _varying(outcomes(attempt.reference(script)))):
                message = f"what is sent or stored depends on {origin.rule}"
                attempt.settle(
                    Result(_CLAIM, Conclusion.REFUTED, message, origin.position, (script,))
                )
                return
        else:
            attempt.doubt(_CLAIM, "an output depends on an unknown value")


def _differs(attempt: Attempt, path: Path, other: Path, same_packet: SamePacket) -> Scalar:
    same = same_outputs(attempt.world, path, other, same_packet)
    if len(path.departures) == len(other.departures):
        pairs = [Pair(array, array) for array in compared_arrays(attempt.run.switch).values()]
        same &= (path.alive ^ 1) | same_state(pairs, (path.memory, other.memory), fixed_and_equal)
    return other.condition & (same ^ 1)


def _varying(possible: list[Outcome]) -> Origin | None:
    """Something that leaves the result of a packet open."""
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
    return min(origins, key=lambda origin: (not origin.position.line, origin), default=None)


def _alike(a: Outcome, b: Outcome) -> bool:
    ours, theirs = (sorted((parts(o.port)[0], o.data) for o in each.outputs) for each in (a, b))
    return ours == theirs and bool(a.halted) == bool(b.halted) and a.memory.same_as(b.memory)
