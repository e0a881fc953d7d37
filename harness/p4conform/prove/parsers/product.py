"""Two parsers that read one packet together, each a whole state at a time.

The one that is behind leaps next. Only the bytes ahead of it are kept, so a configuration does not
depend on how far into the packet it is, and configurations with the same shape can be merged.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import NamedTuple

from p4conform.prove.parsers.automaton import Inputs
from p4conform.prove.parsers.stepper import ACCEPT, REJECT, Step, Stepper
from p4conform.symbolic.world import World
from p4interp.core import tree as c
from p4interp.instantiation import Instantiated
from p4interp.semantics.layout import Cell, merge
from p4interp.values.scalar import Scalar, clamped, ones, select
from p4interp.values.symbolic import bounds

LENGTH_BITS = 32


class Shape(NamedTuple):
    states: tuple[int, ...]
    cursors: tuple[int, ...]
    """In bits from the first byte ahead."""
    counters: tuple[int, ...]

    @property
    def is_final(self) -> bool:
        return max(self.states) < 0


@dataclass(frozen=True, slots=True)
class Configuration:
    shape: Shape
    guard: Scalar
    stores: tuple[list[Cell], ...]
    ahead: tuple[Scalar, ...]
    """The bytes that either has looked at and not both have passed."""
    remaining: Scalar
    """The length of the packet from the first of those on."""


class Product:
    def __init__(self, parsers: Sequence[tuple[Instantiated, c.Parser]], world: World) -> None:
        self._world = world
        self._numbers = count(1)
        self._steppers = [Stepper(*parser, world, self.fresh) for parser in parsers]
        self.automata = [each.automaton for each in self._steppers]
        self.passed: list[tuple[Scalar, Sequence[Scalar]]] = []
        """The bytes that both have passed, in order, each run of them under its guard."""
        self.idle: dict[Shape, set[Shape]] = {}
        """The leaps that have passed no byte, while neither parser had rejected."""

    @property
    def incomplete(self) -> str:
        return next((each.flow.incomplete for each in self._steppers if each.flow.incomplete), "")

    def fresh(self, width: int) -> Scalar:
        return self._world.domain.variable(f"v{next(self._numbers)}", width)

    def start(self, inputs: Inputs) -> Configuration:
        for automaton in self.automata:
            automaton.enter(inputs)
        stores = tuple(automaton.machine.store[:] for automaton in self.automata)
        shape = Shape(tuple(each.flow.start for each in self._steppers), (0, 0), ())
        return Configuration(shape, 1, stores, (), inputs.length)

    def order(self, shape: Shape) -> tuple[object, ...]:
        """Earlier shapes first, so that ways into a shape tend to be merged before it leaps."""
        ranks = map(Stepper.rank, self._steppers, shape.states)
        # An end at which the two plainly disagree settles the question, so it does not wait.
        unlike = len(set(shape.states)) > 1 or len(set(shape.cursors)) > 1
        return not (shape.is_final and unlike), sum(ranks), shape

    def merged(self, arrivals: Sequence[Configuration]) -> Configuration:
        most = max(len(each.ahead) for each in arrivals)
        result, *others = (self.with_ahead(each, most) for each in arrivals)
        for other in others:
            when = other.guard
            result = Configuration(
                result.shape,
                when | result.guard,
                tuple(merge(when, a, b) for a, b in zip(other.stores, result.stores, strict=True)),
                tuple(merge(when, list(other.ahead), list(result.ahead))),
                select(when, other.remaining, result.remaining),
            )
        return result

    def with_ahead(self, here: Configuration, size: int) -> Configuration:
        more = (self.fresh(8) for _ in range(size - len(here.ahead)))
        return replace(here, ahead=(*here.ahead[:size], *more))

    def leap(self, here: Configuration) -> Iterator[Configuration]:
        """The configurations that one state of the parser behind can lead to."""
        states, cursors, _ = here.shape
        side = min((0, 1), key=lambda n: (states[n] < 0, cursors[n]))
        ahead = list(here.ahead)
        before = Step(here.guard, states[side], cursors[side], here.stores[side])
        for step in self._steppers[side].steps(before, ahead, here.remaining):
            if step.guard != 0 and self._world.solve([step.guard]) is not None:
                yield self._after(replace(here, ahead=tuple(ahead)), side, step)

    def _after(self, here: Configuration, side: int, step: Step) -> Configuration:
        states, cursors = list(here.shape.states), list(here.shape.cursors)
        stores = list(here.stores)
        guard, states[side], cursors[side], stores[side] = step
        reading = [n for n in (0, 1) if states[n] != REJECT]
        running = [cursors[n] for n in reading if states[n] != ACCEPT]
        passed = max(min(running or [cursors[n] for n in reading] or [0]), 0) // 8
        # One that has accepted and been overtaken is just "behind", however far.
        cursors = [max(cursors[n] - 8 * passed, -1) if n in reading else 0 for n in (0, 1)]
        counters = (
            bounds(store[cell])[0]
            for stepper, state, store in zip(self._steppers, states, stores, strict=True)
            for cell in stepper.counters.get(state, ())
        )
        shape = Shape(tuple(states), tuple(cursors), tuple(counters))
        ahead = self.with_ahead(here, max(passed, len(here.ahead))).ahead
        self.passed.append((guard, ahead[:passed]))
        if not passed and REJECT not in states:
            self.idle.setdefault(here.shape, set()).add(shape)
        remaining = clamped(here.remaining - passed) & ones(LENGTH_BITS)
        return Configuration(shape, guard, tuple(stores), ahead[passed:], remaining)
