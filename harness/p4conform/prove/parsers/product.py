"""Two parsers that read one packet together, each a whole state at a time.

The one that is behind leaps next. Only the bytes ahead of it are kept, so a configuration does not
depend on how far into the packet it is, and configurations with the same shape can be merged.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from p4conform.prove.parsers.automaton import Automaton
from p4conform.prove.parsers.inlining import inlined
from p4conform.symbolic.world import World, every
from p4interp.core import tree as c
from p4interp.instantiation import Instantiated
from p4interp.semantics.flow import BoundReached, ParserState, Reject, Thunk
from p4interp.semantics.layout import Cell, merge
from p4interp.semantics.merging_flow import MergingFlow, Unreachable, reachable_states
from p4interp.semantics.parsers import value_sets
from p4interp.semantics.pieces import Piece
from p4interp.values.scalar import Scalar, clamped, equal, ones, select
from p4interp.values.symbolic import bounds

ACCEPT, REJECT = -1, -2
LENGTH_BITS = 32
MAX_LEAP_BITS = 4096
_UNKNOWNS_PER_LEAP = 10_000


class Shape(NamedTuple):
    states: tuple[int, ...]
    cursors: tuple[int, ...]
    """In bits from the first byte ahead."""
    counters: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Configuration:
    shape: Shape
    guard: Scalar
    stores: tuple[list[Cell], ...]
    ahead: tuple[Scalar, ...]
    """The bytes that either has looked at and not both have passed."""
    remaining: Scalar
    """The length of the packet from the first of those on."""


class _Stepping(MergingFlow):
    """Hands out the states of the outermost parser, which is the last to be built."""

    states: Sequence[ParserState] = ()
    start = 0

    def state_machine(self, states: Sequence[ParserState], start: int) -> Thunk:
        whole = super().state_machine(states, start)
        self.states, self.start = states, start
        return lambda: None if states is self.states else whole()


class Product:
    def __init__(self, parsers: Sequence[tuple[Instantiated, c.Parser]], world: World) -> None:
        self._world = world
        self._flows = [_Stepping(world.domain, world.solver) for _ in parsers]
        self.automata = [
            Automaton(program, inlined(parser), world.domain, flow)
            for (program, parser), flow in zip(parsers, self._flows, strict=True)
        ]
        self._ahead: list[Scalar] = []
        self._fresh = 0
        self.passed: list[tuple[Scalar, Sequence[Scalar]]] = []
        """The bytes that both have passed, in order, each run of them under its guard."""
        self._ranks, self._counters = [], []
        for automaton, flow in zip(self.automata, self._flows, strict=True):
            flow.tick = world.check_time
            automaton.machine.window = lambda _, offset, width, f=flow: self._window(
                f, offset, width
            )  # type: ignore[misc]
            value_sets(automaton.machine).contains = lambda name, keys: world.function(
                name.rpartition(".")[2], keys, 1
            )
            self._ranks.append(reachable_states(flow.states, flow.start))
            self._counters.append(
                {
                    n: sorted(
                        {
                            c
                            for later in reachable_states(flow.states, n)
                            for c in flow.states[later].counters
                        }
                    )
                    for n in self._ranks[-1]
                }
            )

    @property
    def incomplete(self) -> str:
        return next((flow.incomplete for flow in self._flows if flow.incomplete), "")

    def fresh(self, width: int) -> Scalar:
        self._fresh += 1
        return self._world.domain.variable(f"v{self._fresh}", width)

    def start(self) -> Configuration:
        for automaton in self.automata:
            automaton.machine.flow.guard = 1
            automaton.enter(self._world.port)
            automaton.body()
        stores = tuple(automaton.machine.store[:] for automaton in self.automata)
        shape = Shape(tuple(flow.start for flow in self._flows), (0, 0), ())
        return Configuration(
            shape, 1, stores, (), self._world.domain.variable("bytes", LENGTH_BITS)
        )

    def order(self, shape: Shape) -> tuple[object, ...]:
        """Earlier shapes first, so that ways into a shape tend to be merged before it leaps."""
        ranks = (
            ranks.get(s, len(ranks)) for ranks, s in zip(self._ranks, shape.states, strict=True)
        )
        # An end at which the two plainly disagree settles the question, so it does not wait.
        unlike = len(set(shape.states)) > 1 or len(set(shape.cursors)) > 1
        return not (max(shape.states) < 0 and unlike), sum(ranks), shape

    def merged(self, arrivals: Sequence[Configuration]) -> Configuration:
        count = max(len(each.ahead) for each in arrivals)
        result, *others = (self.with_ahead(each, count) for each in arrivals)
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

    def with_ahead(self, here: Configuration, count: int) -> Configuration:
        more = (self.fresh(8) for _ in range(count - len(here.ahead)))
        return replace(here, ahead=(*here.ahead[:count], *more))

    def leap(self, here: Configuration) -> Iterator[Configuration]:
        """The configurations that one state of the parser behind can lead to."""
        states, cursors, _ = here.shape
        side = min((0, 1), key=lambda n: (states[n] < 0, cursors[n]))
        flow, self._ahead = self._flows[side], list(here.ahead)
        flow.given = [here.guard]
        self._world.domain.count += _UNKNOWNS_PER_LEAP
        endings = [each for some in flow.explore(lambda: self._run(side, here)) for each in some]
        for guard, state, cursor, store in endings:
            if guard != 0 and self._world.solve([guard]) is not None:
                yield self._after(here, side, guard, state, cursor, store)

    def _run(self, side: int, here: Configuration) -> list[tuple[Scalar, int, int, list[Cell]]]:
        automaton, flow = self.automata[side], self._flows[side]
        state, store = flow.states[here.shape.states[side]], automaton.machine.store
        store[: len(here.stores[side])] = here.stores[side]
        automaton.packet_in.load(Piece(0, 0, 0, here.remaining << 3))
        automaton.packet_in.advance(here.shape.cursors[side])
        onward: list[tuple[Scalar, int, int, list[Cell]]] = []
        goes_on: Scalar = 0

        def run() -> None:
            nonlocal goes_on
            following = state.run()
            cursor = _bounded(flow.pick(automaton.packet_in.cursor, MAX_LEAP_BITS))
            for cell in state.counters:
                store[cell] = flow.pick(store[cell], MAX_LEAP_BITS)
            goes_on = flow.guard
            for number in (*state.successors, len(flow.states)):
                named = number if number < len(flow.states) else ACCEPT
                onward.append((goes_on & equal(following, number), named, cursor, store[:]))

        try:
            flow.catching(Reject, run)()
        except Unreachable:
            return []
        path = every(flow.path) & (flow.cut ^ 1)
        rejected = (goes_on ^ 1, REJECT, 0, here.stores[side])
        return [(path & guard, *rest) for guard, *rest in (*onward, rejected)]  # type: ignore[misc]

    def _after(
        self,
        here: Configuration,
        side: int,
        guard: Scalar,
        state: int,
        cursor: int,
        store: list[Cell],
    ) -> Configuration:
        states, cursors, stores = (
            list(here.shape.states),
            list(here.shape.cursors),
            list(here.stores),
        )
        states[side], cursors[side], stores[side] = state, cursor, store[: len(stores[side])]
        stores[side][self.automata[side].packet_in.cursor_cell] = 0
        reading = [n for n in (0, 1) if states[n] != REJECT]
        running = [cursors[n] for n in reading if states[n] != ACCEPT]
        passed = min(running or [cursors[n] for n in reading] or [0]) // 8
        # One that has accepted and been overtaken is just "behind", however far.
        cursors = [max(cursors[n] - 8 * passed, -1) if n in reading else 0 for n in (0, 1)]
        ahead = self.with_ahead(
            replace(here, ahead=tuple(self._ahead)), max(passed, len(self._ahead))
        ).ahead
        self.passed.append((guard, ahead[:passed]))
        counters = (
            bounds(stores[n][cell])[0]
            for n in (0, 1)
            for cell in self._counters[n].get(states[n], ())
        )
        shape = Shape(tuple(states), tuple(cursors), tuple(counters))
        remaining = clamped(here.remaining - passed) & ones(LENGTH_BITS)
        return Configuration(shape, guard, tuple(stores), ahead[passed:], remaining)

    def _window(self, flow: MergingFlow, offset: Scalar, width: int) -> Scalar:
        start = _bounded(flow.pick(offset, MAX_LEAP_BITS))
        end = start + width
        self._ahead += (self.fresh(8) for _ in range(-(-end // 8) - len(self._ahead)))
        bits: Scalar = 0
        for byte in self._ahead[start // 8 : -(-end // 8)]:
            bits = bits << 8 | byte
        return bits >> -end % 8 & ones(width)


def _bounded(bits: int) -> int:
    if bits >= MAX_LEAP_BITS:
        raise BoundReached(f"one parser can get {MAX_LEAP_BITS} bits or more ahead of the other")
    return bits
