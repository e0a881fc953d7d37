"""Which statements the result depends on. The reference tells, by running without each in turn.

The program is compiled once, with a gate on each statement, so a trial costs one run of a packet.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from itertools import takewhile

from p4conform.minimize.execution import CANNOT_RUN, behaviour_of, unspecified
from p4conform.minimize.subject import Subject
from p4conform.reference import Reference
from p4interp.core import tree as core
from p4interp.diagnostics import NOWHERE, Position
from p4interp.semantics.flow import Thunk
from p4interp.semantics.layout import Value
from p4interp.semantics.observers import Coverage
from p4interp.values.scalar import Scalar
from p4stf import Packet

_MOST_STEPS = 1_000_000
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


class Needs:
    def __init__(self, subject: Subject) -> None:
        """The subject must run on the reference."""
        self._watched = subject.watched
        self._gates = gates = _Gates()
        self._reference = Reference(subject.case, undefined=subject.undefined, observer=gates)
        commands = subject.script.commands
        setup = list(takewhile(lambda command: not isinstance(command, Packet), commands))
        for command in setup:
            self._reference.control.configure(command, self._reference.states)
        self._states = self._reference.states
        self._packets = subject.script.packets
        self._is_repeatable = len(setup) + len(self._packets) == len(commands)

    def idle(self, candidates: set[Position], needed: set[Position]) -> set[Position]:
        """Those that ran, and without which the result and what the rest evaluate stay the same."""
        gates = self._gates
        result = self._result()
        values, open_rules = gates.values, unspecified(gates.rules)
        optional = candidates - needed
        latest_first = [each for each in dict.fromkeys(reversed(gates.started)) if each in optional]
        if not self._is_repeatable or len(latest_first) * len(gates.started) > _MOST_STEPS:
            return set()
        kept = [NOWHERE, *needed]
        for position in latest_first:
            gates.closed.add(position)
            if not (
                self._result() == result
                and all(gates.values[each] == values[each] for each in kept)
                and unspecified(gates.rules) <= open_rules
            ):
                gates.closed.remove(position)
                kept.append(position)
        return gates.closed

    def _result(self) -> Hashable:
        """The ports count, so that no target has to send a packet whose port was never set."""
        gates, reference = self._gates, self._reference
        gates.started, gates.values, gates.rules = [], defaultdict(list), set()
        reference.states = self._states
        try:
            for packet in self._packets:
                outcomes = reference.outcomes(packet)
                reference.keep(outcome.memory for outcome in outcomes)
        except CANNOT_RUN:
            return None
        ports = {out.port for one in outcomes for out in one.outputs if isinstance(out.port, int)}
        return behaviour_of(outcomes, self._watched), frozenset(ports)
