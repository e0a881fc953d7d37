"""Loops that go on for as long as unknown values say, and packets that are sent round so.

They are unrolled up to a bound, which finds the runs that end by then. To rule out the longer
ones, a loop is *widened*: each bit that a round can change gets a new variable, until a round
changes no other. What leaves the loop then covers any number of rounds, and perhaps more.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple, TypeVar

from p4conform.oracle.unknowns import Forgetful, Unknowns
from p4interp.arch.passes import Queued, Reentry
from p4interp.semantics import layout
from p4interp.semantics.flow import BoundReached, Halt, ParserState, Thunk, nothing
from p4interp.semantics.hooks import Prover
from p4interp.semantics.layout import Cell, Unset, Value, value_and_mask
from p4interp.semantics.merging_flow import MAX_UNROLLING, MergingFlow
from p4interp.values.scalar import SCALARS, Scalar, equal, ones
from p4interp.values.solver import Model, Solver
from p4interp.values.symbolic import Symbolic, bounds

ENDLESS = "a loop may never end"
"""Why a pass halts where nothing else is new in a widened loop."""
MAX_OPEN_ROUNDS = 4_096
"""Of all the loops of one pass, since those inside one another multiply."""
_EXACT_ROUNDS = 4_096
_WEIGHT_OF_AN_OPEN_ROUND = 256
_EXACT_GROWTHS = 16
"""A carry reaches one more bit in each round. After so many, it is taken to reach them all."""

_T = TypeVar("_T")


class State(NamedTuple):
    """All that a round can change."""

    architecture: Queued
    domain: Unknowns
    arrays: list[Forgetful]


class LoopingFlow(MergingFlow):
    def __init__(self, domain: Symbolic, solver: Solver) -> None:
        super().__init__(domain, solver)
        self.rounds = MAX_UNROLLING
        """That are unrolled, where a loop is not widened."""
        self.widens: State | None = None
        self.has_long_loop = False
        """Whether any is long enough to be widened."""
        self._heads: dict[Hashable, _Head] = {}
        self._open_rounds = 0

    def explore(self, run: Callable[[], _T]) -> Iterator[_T]:
        def afresh() -> _T:
            self._heads, self._open_rounds = {}, 0
            return run()

        return super().explore(afresh)

    def loop(self, iteration: Thunk) -> Thunk:
        return partial(self._enter, [iteration], super().loop(partial(self._round, iteration)))

    def state_machine(self, states: Sequence[ParserState], start: int) -> Thunk:
        watched = [each._replace(run=partial(self._round, each.run)) for each in states]
        bodies = [each.run for each in states]
        return partial(self._enter, bodies, super().state_machine(watched, start))

    def solve_anywhere(self, *conditions: Scalar) -> Model | None:
        """`solve`, whatever the path and the guard. It is charged to no search."""
        kept = self.path, self.guard, self.tick
        self.path, self.guard, self.tick = [], 1, nothing
        try:
            return self.solve(*conditions)
        finally:
            self.path, self.guard, self.tick = kept

    def _enter(self, bodies: list[Thunk], run: Thunk) -> Value:
        for body in self._heads.keys() & bodies:
            self._heads[body].enter()
        return run()

    def _round(self, body: Thunk) -> Value:
        variables = self.widens.architecture.machine.storage.variables() if self.widens else ()
        self.start_round(body, self.store, layout.cell_widths(variables))
        return body()

    def start_round(
        self, loop: Hashable, cells: list[Cell], widths: Iterable[tuple[int, int]]
    ) -> None:
        """The cells are what the round starts from, beside the memory. They may be widened."""
        head = self._heads.get(loop) or self._heads.setdefault(loop, _Head(self))
        if head.is_past_exact_rounds(is_open=cells is not self.store):
            self.has_long_loop = True
            if self.widens and not head.widen(self.widens, cells, dict(widths)):
                self.widens.architecture.halt_reason = ENDLESS
                raise Halt

    def _unroll(self, count: int, most: int, what: str) -> None:
        self._open_rounds += count > 1
        if self._open_rounds > MAX_OPEN_ROUNDS and self.guard != 1:
            self.has_long_loop = True
            raise BoundReached(f"more than {MAX_OPEN_ROUNDS} rounds depend on unknown values")
        super()._unroll(count, MAX_OPEN_ROUNDS if self.widens else min(most, self.rounds), what)


class Circling(Prover):
    """Takes each pass through ingress but the first for a round of a loop."""

    def __init__(self, flow: LoopingFlow) -> None:
        self._flow = flow

    def takes_over(self, reentry: Reentry) -> bool:
        self._flow.has_long_loop, packet = True, reentry.packet
        cells = [reentry.port, packet.bits, *reentry.carried]
        widths = [(1, packet.size), *layout.cell_widths([(reentry.carried_type, 2)])]
        self._flow.start_round((reentry.way, packet._replace(bits=0)), cells, widths)
        reentry.start(cells[0], packet._replace(bits=cells[1]), cells[2:])
        return True


class _Start(NamedTuple):
    """What a round started from."""

    guard: Scalar
    cells: list[Cell]
    arrays: list[dict[int | None, object]]
    emitted: int


class _Head:
    """The start of a loop's body, of a parser's state, or of ingress."""

    def __init__(self, flow: LoopingFlow) -> None:
        self._flow = flow
        self._bits: dict[tuple[int, int], int] = defaultdict(int)
        """That rounds change, by cell: 0 for its value, and 1 for which bits of it are unset."""
        self._growths: Counter[tuple[int, int]] = Counter()
        self._places: dict[Forgetful, set[int | None]] = defaultdict(set)
        self._unset: dict[int, Unset] = {}
        self._weight, self._guard = 0, flow.guard
        self._start: _Start | None = None

    def enter(self) -> None:
        """A loop inside another is widened at once, if it was the last time."""
        self._weight, self._start = _EXACT_ROUNDS if self._start else 0, None

    def is_past_exact_rounds(self, is_open: bool) -> bool:
        is_open |= self._flow.guard is not self._guard
        self._weight += _WEIGHT_OF_AN_OPEN_ROUND if is_open else 1
        self._guard = self._flow.guard
        return self._weight > _EXACT_ROUNDS

    def widen(self, state: State, cells: list[Cell], widths: dict[int, int]) -> bool:
        """False if the last round started from all that this one would."""
        emitted = len(state.architecture.packet_out.pieces) if cells is self._flow.store else 0
        if start := self._start:
            if emitted != start.emitted:
                raise BoundReached("a loop on unknown values emits headers")
            grows = self._grows(state, start, cells, widths)
            if not grows and self._flow.solve(start.guard ^ 1) is None:
                return False
        for cell in dict.fromkeys(cell for (cell, _), bits in self._bits.items() if bits):
            value, mask = (
                _opened(state.domain, each, self._bits[cell, part])
                for part, each in enumerate(value_and_mask(cells[cell]))
            )
            model = cells[cell] if isinstance(cells[cell], Unset) else self._unset.get(cell)
            cells[cell] = replace(model, mask=mask, value=value) if model else value
        for array, places in self._places.items():
            array.forget(places)
        arrays = [each.places() for each in state.arrays]
        self._start = _Start(self._flow.guard, cells[:], arrays, emitted)
        return True

    def _grows(
        self, state: State, start: _Start, cells: list[Cell], widths: dict[int, int]
    ) -> bool:
        before = self._growths.total(), sum(map(len, self._places.values()))
        for cell, (old, new) in enumerate(zip(start.cells, cells, strict=False)):
            if old != new:
                self._unset.update((cell, each) for each in (old, new) if isinstance(each, Unset))
                pairs = zip(value_and_mask(old), value_and_mask(new), strict=True)
                for part, (one, other) in enumerate(pairs):
                    self._add_changed_bits((cell, part), one, other, widths.get(cell, 0))
        for array, then in zip(state.arrays, start.arrays, strict=True):
            if None not in self._places[array]:
                self._places[array] |= {at for at, v in array.places().items() if v != then.get(at)}
        return before != (self._growths.total(), sum(map(len, self._places.values())))

    def _add_changed_bits(self, key: tuple[int, int], old: Cell, new: Cell, width: int) -> None:
        if not isinstance(old, SCALARS) or not isinstance(new, SCALARS):
            raise BoundReached("a loop on unknown values changes a list")
        every_bit = ones(max(width, bounds(old ^ new)[1].bit_length()))
        # Only the guard bounds a cell of no known width. For another it is not worth its cost.
        solve = self._flow.solve_anywhere if width else self._flow.solve
        while (others := (old ^ new) & (every_bit & ~self._bits[key])) != 0:
            if (model := solve(equal(others, 0) ^ 1)) is None:
                return
            bits = self._bits[key] | model[others]
            self._growths[key] += 1
            is_exact = self._growths[key] <= _EXACT_GROWTHS
            self._bits[key] = bits if is_exact else bits | every_bit & -(bits & -bits)


def _opened(domain: Unknowns, value: Scalar, bits: int) -> Scalar:
    """With any values in those bits."""
    others = ones(bounds(value)[1].bit_length()) & ~bits
    return value & others | domain.free(bits.bit_length()) & bits
