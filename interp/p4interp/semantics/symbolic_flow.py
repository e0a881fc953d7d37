"""Control flow in the symbolic domain, one path at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from p4interp.semantics.flow import MAX_PATHS, BoundReached, Flow, Thunk, nothing
from p4interp.semantics.layout import Value, merge
from p4interp.values.scalar import Open, Scalar, equal, less, minimum
from p4interp.values.solver import Model, Solver, Undecided
from p4interp.values.symbolic import Symbolic

_T = TypeVar("_T")


class SymbolicFlow(Flow):
    """Follows only the alternatives that the solver finds possible."""

    def __init__(self, domain: Symbolic, solver: Solver, max_paths: int = MAX_PATHS) -> None:
        super().__init__(max_paths)
        self.domain = domain
        self.solver = solver
        self.given: Sequence[Scalar] = ()
        """What holds before each path starts."""
        self.path: list[Scalar] = []
        """What holds on the current path, `given` included."""
        self.tick: Callable[[], None] = nothing
        """Called before each question to the solver. It may raise `BoundReached`."""
        self._picked: dict[tuple[Scalar, Scalar], int] = {}

    def explore(self, run: Callable[[], _T]) -> Iterator[_T]:
        first_unknown = self.domain.count

        def from_the_start() -> _T:
            self.domain.count, self.guard = first_unknown, 1
            self.path, self._picked = list(self.given), {}
            return run()

        return super().explore(from_the_start)

    def solve(self, *conditions: Scalar) -> Model | None:
        """A model of the path, the guard and the conditions. Raises `BoundReached`."""
        self.tick()
        try:
            return self.solver.suppose([*self.path, self.guard, *conditions])
        except Undecided as error:
            self.tick()
            raise BoundReached(f"the solver gave no answer ({error})") from None

    def pick(self, value: Scalar, limit: int) -> int:
        if isinstance(value, int):
            return min(value, limit)
        key = (minimum(value, limit), self.guard)
        if key not in self._picked:
            self._picked[key] = super().pick(value, limit)
        return self._picked[key]

    def candidates(self, value: Open, limit: int) -> list[int]:
        found: list[int] = []
        capped = minimum(value, limit)
        while len(found) <= min(limit, self.max_paths):
            model = self.solve(*(equal(capped, each) ^ 1 for each in found))
            if model is None:
                break
            found.append(model[capped])
        return sorted(found) or [0]

    def assume(self, value: Open, number: int, limit: int) -> None:
        holds = equal(value, number) if number < limit else less(value, limit) ^ 1
        # Where the guard is false the value does not matter. The last candidate takes that part.
        is_last = len(self._trail[self._depth - 1]) == 1
        self.path.append((self.guard ^ 1) | holds if is_last else self.guard & holds)

    def choose(self, condition: Scalar, then: Thunk, otherwise: Thunk) -> Value:
        if isinstance(condition, int):
            return then() if condition else otherwise()
        guard = self.guard
        self.guard = guard & condition
        first = then()
        self.guard = guard & (condition ^ 1)
        second = otherwise()
        self.guard = guard
        return merge(condition, first, second)
