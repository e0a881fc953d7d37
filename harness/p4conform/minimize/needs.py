"""Which statements the result depends on. The reference tells, by running without each in turn.

The program is compiled once, with a gate on each statement, so a trial costs one run of a packet.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from functools import lru_cache
from itertools import takewhile

from p4conform.case import Case
from p4conform.minimize.execution import CANNOT_RUN, behaviour_of, unspecified
from p4conform.reference import Reference, Undefined
from p4interp.core import tree as core
from p4interp.diagnostics import NOWHERE, Position
from p4interp.semantics.flow import Thunk
from p4interp.semantics.layout import Value
from p4interp.semantics.observers import Coverage
from p4interp.values.scalar import Scalar
from p4stf import Packet

_MOST_STEPS = 200_000
"""Trials times the statements that each runs."""


class _Gates(Coverage):
    detailed = True

    def __init__(self) -> None:
        super().__init__(parts=False)
        self.closed: set[Position] = set()
        self.started: list[Position] = []
        self.values: dict[Position, list[int | None]] = defaultdict(list)
        """What each statement evaluates. What a `select` does is under `NOWHERE`."""
        self._running = NOWHERE

    def statement(self, node: core.Statement, run: Thunk) -> Thunk:
        position = node.position

        def gated() -> Value:
            if position in self.closed:
                return None
            self.started.append(position)
            outer, self._running = self._running, position
            try:
                return run()
            finally:
                self._running = outer

        return gated

    def value(self, position: Position, value: Scalar) -> None:
        self.values[self._running].append(value if isinstance(value, int) else None)


@lru_cache(maxsize=4)
def idle_statements(
    case: Case,
    undefined: Undefined,
    watched: frozenset[str],
    candidates: frozenset[Position],
    needed: frozenset[Position],
) -> set[Position]:
    """The candidates that ran, and without which the result and what the rest evaluate stay.

    The case must run on the reference.
    """
    gates, commands, packets = _Gates(), case.script.commands, case.script.packets
    setup = list(takewhile(lambda command: not isinstance(command, Packet), commands))
    if len(setup) + len(packets) < len(commands):
        return set()  # A command between the packets cannot be carried out twice.
    reference = Reference(case, undefined=undefined, observer=gates)
    for command in setup:
        reference.control.configure(command, reference.states)
    states = reference.states

    def result() -> Hashable:
        gates.started, gates.values, gates.rules = [], defaultdict(list), set()
        reference.states = states
        try:
            for packet in packets:
                outcomes = reference.outcomes(packet)
                reference.keep(outcome.memory for outcome in outcomes)
        except CANNOT_RUN:
            return None
        # Not every target sends a packet whose port was never set.
        ports = {out.port for one in outcomes for out in one.outputs if isinstance(out.port, int)}
        return behaviour_of(outcomes, watched), frozenset(ports)

    wanted, values, open_rules = result(), gates.values, unspecified(gates.rules)
    optional = candidates - needed
    latest_first = [each for each in dict.fromkeys(reversed(gates.started)) if each in optional]
    if len(latest_first) * len(gates.started) > _MOST_STEPS:
        return set()
    kept = [NOWHERE, *needed]
    for position in latest_first:
        gates.closed.add(position)
        is_same = result() == wanted and all(gates.values[each] == values[each] for each in kept)
        if not (is_same and unspecified(gates.rules) <= open_rules):
            gates.closed.remove(position)
            kept.append(position)
    return gates.closed
