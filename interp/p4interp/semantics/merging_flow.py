"""Control flow in the symbolic domain that runs both arms of a branch and merges their stores.

`guard` says when the current code runs. An arm that ends with a signal is parked, with its guard
and its store, until the place that catches that signal. Only `pick` and `decide` still fork.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple, TypeVar

from p4interp.semantics.flow import (
    MAX_PATHS,
    MAX_STEPS,
    BoundReached,
    Break,
    ParserState,
    Signal,
    Thunk,
    nothing,
)
from p4interp.semantics.layout import Cell, Value, merge
from p4interp.semantics.symbolic_flow import SymbolicFlow
from p4interp.values.scalar import Scalar, equal
from p4interp.values.solver import Solver
from p4interp.values.symbolic import Symbolic, bounds

MAX_UNROLLING = 512
"""Iterations of a loop that depend on open values."""
PARSER_UNROLLINGS = (3, 64)
"""Visits to a state that fill no stack: at a first try, and at most."""
_CHUNK = 128

_T = TypeVar("_T")


class Unreachable(Signal):
    """No input gets here, so the state is dropped."""


class _State(NamedTuple):
    guard: Scalar
    store: list[Cell]
    value: Value = None
    signal: type[Signal] | None = None
    when: Scalar | None = None
    """A condition simpler than the guard that tells it from the states listed after it."""


class MergingFlow(SymbolicFlow):
    def __init__(self, domain: Symbolic, solver: Solver, max_paths: int = MAX_PATHS) -> None:
        super().__init__(domain, solver, max_paths)
        self._parked: list[_State] = []
        self.unrolling = PARSER_UNROLLINGS[-1]
        self.cut: Scalar = 0
        """The inputs on the current path that were given up at a bound."""
        self.incomplete = ""
        """Why any were, on any path. Nothing is then known for all inputs."""

    def explore(self, run: Callable[[], _T]) -> Iterator[_T]:
        def with_none_parked() -> _T:
            self._parked, self.cut = [], 0
            return run()

        return super().explore(with_none_parked)

    def settle(self, value: Scalar, limit: int = 1) -> Scalar:
        return value

    def branch(self, condition: Scalar, then: Thunk, otherwise: Thunk = nothing) -> Value:
        if isinstance(condition, int):
            return then() if condition else otherwise()
        return self.first([(condition, then)], otherwise)

    def first(self, cases: Iterable[tuple[Scalar, Thunk]], otherwise: Thunk) -> Value:
        entry, mark = self.guard, len(self._parked)
        finished: list[_State] = []
        whole = True
        arms = chain(cases, [(1, otherwise)])
        while True:
            rest = self.guard
            try:
                condition, body = next(arms)
            except Signal as signal:
                self._park(type(signal))
                whole = False
                break
            whole &= self.guard is rest
            taken, rest = self.guard & condition, self.guard & (condition ^ 1)
            if taken == 0:
                continue
            if rest == 0 and whole and not finished:
                return body()
            before = self.store[:]
            self.guard = taken
            state = self._run(body)
            whole &= state is not None and state.guard is taken
            if state is not None:
                finished.append(state._replace(when=condition))
            if rest == 0:
                break
            self.guard, self.store[:] = rest, before
        value = self._resume(finished, mark)
        if whole:
            self.guard = entry
        return value

    def catching(self, signal: type[Signal], body: Thunk) -> Thunk:
        def run() -> None:
            entry, mark = self.guard, len(self._parked)
            state = self._run(body)
            states = self._unpark(mark, signal) + ([state] if state else [])
            self._resume(states, mark)
            if len(self._parked) == mark:
                self.guard = entry

        return run

    def finishing(self, body: Thunk, finish: Callable[[type[Signal] | None], None]) -> Thunk:
        def run() -> None:
            mark = len(self._parked)
            normal = self._run(body)
            for signal in dict.fromkeys(state.signal for state in self._parked[mark:]):
                assert signal is not None
                self._resume(self._unpark(mark, signal), mark)
                finish(signal)
                self._park(signal)
            self._resume([normal] if normal else [], mark)
            finish(None)

        return run

    def loop(self, iteration: Thunk) -> Thunk:
        def run() -> None:
            unrolled = 0
            for _ in range(MAX_STEPS):
                guard = self.guard
                iteration()
                if self.guard is not guard:
                    unrolled += 1
                    self._unroll(unrolled, MAX_UNROLLING, "a `for`")
            raise BoundReached(f"a loop runs more than {MAX_STEPS} times")

        return self.catching(Break, run)

    def state_machine(self, states: Sequence[ParserState], start: int) -> Thunk:
        """Paths meet in a state if they agree on the counters that are still to be used."""
        accept, ranks = len(states), reachable_states(states, start)
        ahead = {number: reachable_states(states, number) for number in ranks}
        counters = {number: counters_of(states, ahead[number]) for number in ranks}
        loops = {n: min(ranks[later] for later in ahead[n] if n in ahead[later]) for n in ranks}

        def point(number: int) -> tuple[int, ...]:
            """Points sort so that, loops aside, all ways into one are known before it runs."""
            filled = [bounds(self.store[cell])[0] for cell in counters[number]]
            return (loops[number], sum(filled), ranks[number], *filled, number)

        def run() -> None:
            mark, visits = len(self._parked), Counter[tuple[int, ...]]()
            waiting = {point(start): [_State(self.guard, self.store[:])]}
            accepted: list[_State] = []
            while waiting:
                here = min(waiting)
                self._resume(waiting.pop(here), mark)
                visits[here] += 1
                state = states[here[-1]]
                after = self._run(partial(self._visit, state.run, visits[here]))
                for number in (*state.successors, accept):
                    if after is None or (guard := after.guard & equal(after.value, number)) == 0:
                        continue
                    arrivals = (
                        accepted if number == accept else waiting.setdefault(point(number), [])
                    )
                    arrivals.append(_State(guard, after.store))
            self._resume(accepted, mark)

        return run

    def _visit(self, state: Thunk, visits: int) -> Value:
        self._unroll(visits, self.unrolling, "a parser")
        return state()

    def _unroll(self, count: int, most: int, what: str) -> None:
        """Steps that no input reaches do no harm, so the solver is asked ever more rarely."""
        if count < 4 or (count.bit_count() > 1 and count <= most):
            return
        if self.solve() is None:
            raise Unreachable
        if count > most:
            self.cut |= self.guard
            self.incomplete = f"{what} can loop more than the {most} times that are unrolled"
            raise Unreachable

    def _run(self, body: Thunk) -> _State | None:
        """The state in which a body completes normally, if it can."""
        try:
            value = body()
        except Signal as signal:
            self._park(type(signal))
            return None
        return _State(self.guard, self.store[:], value)

    def _park(self, signal: type[Signal]) -> None:
        if signal is not Unreachable:
            self._parked.append(_State(self.guard, self.store[:], None, signal))

    def _unpark(self, mark: int, signal: type[Signal]) -> list[_State]:
        recent = self._parked[mark:]
        self._parked[mark:] = [state for state in recent if state.signal is not signal]
        return [state for state in recent if state.signal is signal]

    def _resume(self, states: list[_State], mark: int) -> Value:
        """Go on from the merger of the states. If there are none, go on with a parked signal."""
        if not states:
            if len(self._parked) == mark:
                raise Unreachable
            self.guard, self.store[:], _, signal, _ = self._parked.pop()
            assert signal is not None
            raise signal
        store = self.store
        guard, store[:], value, _, _ = states[-1]
        for state in reversed(states[:-1]):
            when = state.guard if state.when is None else state.when
            guard, value = state.guard | guard, merge(when, state.value, value)
            for start in range(0, len(store), _CHUNK):
                part = slice(start, start + _CHUNK)
                if state.store[part] != store[part]:
                    store[part] = merge(when, state.store[part], store[part])
        self.guard = guard
        return value


def counters_of(states: Sequence[ParserState], numbers: Iterable[int]) -> list[int]:
    return sorted({cell for number in numbers for cell in states[number].counters})


def reachable_states(states: Sequence[ParserState], start: int) -> dict[int, int]:
    """Each with its rank: the reverse of the order in which a depth-first search leaves them."""
    left: list[int] = []
    seen, stack = {start}, [(start, iter(states[start].successors))]
    while stack:
        following = next((each for each in stack[-1][1] if each not in seen), None)
        if following is None:
            left.append(stack.pop()[0])
        else:
            seen.add(following)
            stack.append((following, iter(states[following].successors)))
    return {number: rank for rank, number in enumerate(reversed(left))}
