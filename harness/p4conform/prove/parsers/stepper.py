"""One parser, run a state at a time on bytes that are drawn as it looks at them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from p4conform.prove.parsers.automaton import Automaton
from p4conform.prove.parsers.inlining import inlined
from p4conform.symbolic.world import World, every
from p4interp.core import tree as c
from p4interp.instantiation import Instantiated
from p4interp.semantics.flow import BoundReached, ParserState, Reject, Thunk
from p4interp.semantics.hooks import Prover
from p4interp.semantics.layout import Cell
from p4interp.semantics.merging_flow import MergingFlow, Unreachable, counters_of, reachable_states
from p4interp.semantics.pieces import Piece
from p4interp.values.scalar import Scalar, equal, ones

ACCEPT, REJECT = -1, -2
MAX_LEAP_BITS = 4096


class Step(NamedTuple):
    """Where a parser stands, on the inputs that meet the guard."""

    guard: Scalar
    state: int
    cursor: int
    store: list[Cell]


class _Stepping(MergingFlow):
    """Hands out the states of the outermost parser, which is the last to be built."""

    states: Sequence[ParserState] = ()
    start = 0

    def state_machine(self, states: Sequence[ParserState], start: int) -> Thunk:
        self.states, self.start = states, start
        return super().state_machine(states, start)


class Stepper(Prover):
    def __init__(
        self, program: Instantiated, parser: c.Parser, world: World, fresh: Callable[[int], Scalar]
    ) -> None:
        self._world, self._fresh = world, fresh
        flow = self.flow = _Stepping(world.domain, world.solver)
        flow.tick = world.check_time
        self.automaton = Automaton(program, inlined(parser), world.domain, flow)
        self.automaton.machine.prover = self
        self._ranks = reachable_states(flow.states, flow.start)
        self.counters = {
            number: counters_of(flow.states, reachable_states(flow.states, number))
            for number in self._ranks
        }
        """For each state, the `nextIndex` cells that are still to be used."""
        self._ahead: list[Scalar] = []

    def rank(self, state: int) -> int:
        return self._ranks.get(state, len(self._ranks))

    def steps(self, before: Step, ahead: list[Scalar], length: Scalar) -> list[Step]:
        """Where one state can lead. The bytes that it is the first to look at join `ahead`."""
        self._ahead, self.flow.given = ahead, [before.guard]
        self._world.domain.start_afresh()
        steps = [
            step for some in self.flow.explore(lambda: self._run(before, length)) for step in some
        ]
        self._world.domain.start_afresh()
        return steps

    def _run(self, before: Step, length: Scalar) -> list[Step]:
        flow, packet_in, store = self.flow, self.automaton.packet_in, self.automaton.machine.store
        state, cells = flow.states[before.state], slice(len(before.store))
        store[cells] = before.store
        packet_in.load(Piece(0, 0, 0, length << 3))
        packet_in.advance(before.cursor)
        onward: list[Step] = []
        goes_on: Scalar = 0

        def run() -> None:
            nonlocal goes_on
            following = state.run()
            cursor = self._picked(packet_in.cursor)
            for cell in state.counters:
                store[cell] = self._picked(store[cell])
            goes_on, store[packet_in.cursor_cell] = flow.guard, 0
            for number in (*state.successors, len(flow.states)):
                named = number if number < len(flow.states) else ACCEPT
                onward.append(Step(goes_on & equal(following, number), named, cursor, store[cells]))

        try:
            flow.catching(Reject, run)()
        except Unreachable:
            return []
        path = every(flow.path) & (flow.cut ^ 1)
        rejected = Step(goes_on ^ 1, REJECT, 0, before.store)
        return [step._replace(guard=path & step.guard) for step in (*onward, rejected)]

    def _picked(self, value: Scalar) -> int:
        number = self.flow.pick(value, MAX_LEAP_BITS)
        if number >= MAX_LEAP_BITS:
            raise BoundReached(
                f"one parser can get {MAX_LEAP_BITS} bits or more ahead of the other"
            )
        return number

    def window(self, packet: Piece, offset: Scalar, width: int) -> Scalar:
        start = self._picked(offset)
        end = start + width
        self._ahead += (self._fresh(8) for _ in range(-(-end // 8) - len(self._ahead)))
        bits: Scalar = 0
        for byte in self._ahead[start // 8 : -(-end // 8)]:
            bits = bits << 8 | byte
        return bits >> -end % 8 & ones(width)
