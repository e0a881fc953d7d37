"""What a packet may cause, for the report on one that no run explains."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from itertools import islice

from p4conform.oracle.interleavings import Run, Search
from p4conform.oracle.machinery import Machinery
from p4interp.arch.architecture import Departure
from p4interp.semantics.bitstrings import Piece
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.memory import Memory
from p4interp.semantics.outcomes import Outcome, Output, output_of
from p4interp.values.concrete import partial
from p4interp.values.scalar import Scalar, ones
from p4interp.values.symbolic import Term, evaluate, variables_in

_SHOWN_RUNS = 8


def examples(
    machinery: Machinery, search: Search, arrive: Callable[[], None], memory: Memory
) -> list[Outcome]:
    found = []
    with suppress(BoundReached):
        for run in islice(search.runs(arrive, memory), _SHOWN_RUNS):
            if not run.failed and (values := _leading_to(machinery, run)):
                outputs = (_masked(machinery, each, values) for each in run.sending.departures)
                found.append(Outcome(tuple(outputs), run.memory))
    return found


def _leading_to(machinery: Machinery, run: Run) -> Callable[[Term], int] | None:
    """Values of the unknowns: 0, if those will do."""
    if all(evaluate(run.facts, lambda variable: 0)):
        return lambda variable: 0
    model = machinery.flow.solve_anywhere(*run.facts)
    return model.__getitem__ if model else None


def _masked(machinery: Machinery, departure: Departure, values: Callable[[Term], int]) -> Output:
    """With each open field wholly unknown, and as long as it is for those values."""
    origins = machinery.domain.origins

    def masked(value: Scalar, width: int) -> Scalar:
        if not isinstance(value, Term):
            return value
        used = frozenset(origins[each] for each in variables_in([value]) if each in origins)
        return partial(0, ones(width), used)

    pieces: list[Piece] = []
    for piece in departure.pieces:
        start, end = evaluate([piece.start, piece.end], values)
        if start < end:
            pieces.append(piece._replace(bits=masked(piece.bits, piece.size), start=start, end=end))
    port = departure.port
    return output_of(masked(port, port.width if isinstance(port, Term) else 0), pieces)
