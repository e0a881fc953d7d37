"""Control flow on values that are not fully known.

The rules never test an open value themselves. They ask the flow, which follows one alternative
and runs the packet again for each of the others. A subclass may run both arms of a branch and
merge their stores instead, and for that it sees every place where a signal is caught.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple, TypeAlias, TypeVar

from p4interp.semantics.layout import Cell, Value, merge
from p4interp.values.concrete import Partial
from p4interp.values.scalar import Open, Origin, Scalar

MAX_PATHS = 2048
"""Alternatives followed for one packet from one state."""
MAX_DECISIONS = 40_000
"""Branches on open values, over all those alternatives."""
MAX_STEPS = 100_000
"""Iterations of one loop, and transitions of one run of a parser."""
MAX_TOTAL_STEPS = 2_000_000
"""Statements in all the iterations of loops and the states of parsers, on one path of a packet."""

Thunk: TypeAlias = Callable[[], Value]
_T = TypeVar("_T")


class BoundReached(Exception):
    """A stated bound was passed, so nothing can be concluded."""


class Endless(BoundReached):
    """The program itself goes on past a bound, and may never end."""


class Signal(Exception):
    """Abrupt completion. What it carries lies in the store."""


class Return(Signal):
    pass


class Break(Signal):
    pass


class Continue(Signal):
    pass


class Exit(Signal):
    pass


class Reject(Signal):
    pass


class Halt(Signal):
    """The switch itself may stop."""


def nothing() -> None:
    pass


def raising(signal: type[Signal]) -> Thunk:
    def run() -> None:
        raise signal

    return run


class ParserState(NamedTuple):
    run: Thunk
    successors: tuple[int, ...]
    counters: tuple[int, ...]
    """The `nextIndex` cells that it indexes stacks by."""


class Flow:
    """Follows the alternatives one at a time, depth first."""

    guard: Scalar = 1
    """The condition under which the current code runs, if paths are merged."""

    def __init__(self, max_paths: int = MAX_PATHS) -> None:
        self.max_paths = max_paths
        self.choices: set[Origin] = set()
        """What left open the decisions on the current path."""
        self.store: list[Cell] = []
        """The machine's."""
        self.forced: Sequence[int] = ()
        """The decisions that each path starts with."""
        self._trail: list[list[int]] = []
        self._steps = 0
        self._depth = 0
        self._decisions = 0

    def explore(self, run: Callable[[], _T]) -> Iterator[_T]:
        """The result of `run` on each path. It must start from the same state each time."""
        trail = self._trail = [[number] for number in self.forced]
        self._decisions = 0
        for _ in range(self.max_paths):
            self._depth = self._steps = 0
            self.choices = set()
            yield run()
            while trail and len(trail[-1]) == 1:
                trail.pop()
            if not trail:
                return
            trail[-1].pop()
        raise BoundReached(f"more than {self.max_paths} paths depend on unknown values")

    @property
    def taken(self) -> tuple[int, ...]:
        """The decisions so far on the current path."""
        return tuple(each[-1] for each in self._trail[: self._depth])

    def spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > MAX_TOTAL_STEPS:
            self._steps = 0
            raise Endless(f"the loops of a packet run more than {MAX_TOTAL_STEPS} statements")

    def candidates(self, value: Open, limit: int) -> list[int]:
        """The numbers that a value may be on this path, with `limit` for all those from it up."""
        assert isinstance(value, Partial)
        found = []
        for number in islice(value.candidates(), self.max_paths + 1):
            found.append(min(number, limit))
            if number >= limit:
                break
        return found

    def assume(self, value: Open, number: int, limit: int) -> None:
        """This path goes on with one of the candidates."""
        assert isinstance(value, Partial)
        self.choices |= value.origins

    def pick(self, value: Scalar, limit: int) -> int:
        """The value as a plain number, or `limit` if it is larger. It forks, and never merges."""
        if isinstance(value, int):
            return min(value, limit)
        self._decisions += 1
        if self._decisions > MAX_DECISIONS:
            raise BoundReached(f"more than {MAX_DECISIONS} branches depend on unknown values")
        if self._depth == len(self._trail):
            self._trail.append(self.candidates(value, limit)[::-1])
        number = self._trail[self._depth][-1]
        self._depth += 1
        self.assume(value, number, limit)
        return number

    def decide(self, condition: Scalar) -> bool:
        """Whether a condition holds. It forks, and never merges."""
        return (condition if isinstance(condition, int) else self.pick(condition, 1)) != 0

    def settle(self, value: Scalar, limit: int = 1) -> Scalar:
        """`pick`, for a caller that can also go on with the value still open."""
        return self.pick(value, limit)

    def branch(self, condition: Scalar, then: Thunk, otherwise: Thunk = nothing) -> Value:
        """The arms may change nothing but the store and the memory."""
        if isinstance(condition, int):
            return then() if condition else otherwise()
        return then() if self.pick(condition, 1) else otherwise()

    def choose(self, condition: Scalar, then: Thunk, otherwise: Thunk) -> Value:
        """`branch` for arms that have no effect, and so need no fork."""
        if isinstance(condition, int):
            return then() if condition else otherwise()
        return merge(condition, then(), otherwise())

    def first(self, cases: Iterable[tuple[Scalar, Thunk]], otherwise: Thunk) -> Value:
        """Run the first case whose condition holds. Later conditions are not evaluated."""
        for condition, body in cases:
            if condition == 1 or (condition != 0 and self.decide(condition)):
                return body()
        return otherwise()

    def catching(self, signal: type[Signal], body: Thunk) -> Thunk:
        """A body that completes normally where it raised the signal."""

        def run() -> None:
            try:  # noqa: SIM105 (a context manager is several times slower)
                body()
            except signal:
                pass

        return run

    def finishing(self, body: Thunk, finish: Callable[[type[Signal] | None], None]) -> Thunk:
        """A body after which `finish` runs, however it ends. A signal then goes on its way."""

        def run() -> None:
            try:
                body()
            except Signal as signal:
                finish(type(signal))
                raise
            finish(None)

        return run

    def loop(self, iteration: Thunk) -> Thunk:
        """Repeat until `Break`."""

        def run() -> None:
            for _ in range(MAX_STEPS):
                iteration()
            raise Endless(f"a loop runs more than {MAX_STEPS} times")

        return self.catching(Break, run)

    def state_machine(self, states: Sequence[ParserState], start: int) -> Thunk:
        """Each state returns the index of the next. The one past the last is `accept`."""
        accept, bodies = len(states), [state.run for state in states]

        def run() -> None:
            current = start
            for _ in range(MAX_STEPS):
                current = bodies[current]()
                if current == accept:
                    return
            raise Endless(f"a parser makes more than {MAX_STEPS} transitions")

        return run
