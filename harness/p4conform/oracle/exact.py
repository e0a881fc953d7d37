"""The exact check: whether one choice of all the unknowns explains a whole observation.

Masks allow each unknown bit on its own. This runs the case in the symbolic domain, and so catches
a target that copies one unknown value to two places and sends two values.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

import p4stf
from p4conform.case import Case
from p4conform.control import ControlPlane
from p4conform.reference import MAX_STATES
from p4conform.symbolic.world import every, some
from p4conform.targets.protocol import Response
from p4interp.arch.switch import Switch
from p4interp.semantics.bitstrings import Bitstring, join, of_bytes
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.memory import Memory
from p4interp.semantics.symbolic_flow import SymbolicFlow
from p4interp.values.scalar import Open, Scalar, equal
from p4interp.values.solver import Solver
from p4interp.values.symbolic import Symbolic, evaluate
from p4stf import Sent

_MAX_PERMUTED = 5
_UNPRUNED_DECISIONS = 16


class _State(NamedTuple):
    memory: Memory
    facts: tuple[Scalar, ...]
    """What must hold of the unknowns in the memory, to explain the packets so far."""


class _Unpruned(SymbolicFlow):
    """Most paths are ruled out by what was sent, so the solver is kept for those that are not.

    Impossible paths multiply, as in a loop on a counter, so after a while it is asked anyway.
    """

    def candidates(self, value: Open, limit: int) -> list[int]:
        is_cheap = limit == 1 and self._decisions <= _UNPRUNED_DECISIONS
        return [0, 1] if is_cheap else super().candidates(value, limit)


def first_unexplained(
    case: Case, responses: Sequence[Response], latitude: frozenset[str]
) -> int | None:
    """The first command whose packets no choice explains. Raises `BoundReached`."""
    domain = Symbolic()
    flow = _Unpruned(domain, Solver())
    switch = Switch(case.instantiated(), domain, flow, latitude=latitude)
    control = ControlPlane(switch, case.script.filename)
    sent = {response.command: response.sent for response in responses}
    states = [_State(Memory(), ())]
    for index, command in enumerate(case.script.commands):
        if not isinstance(command, p4stf.Packet):
            control.configure(command, [state.memory for state in states])
        elif index not in sent:
            break
        else:
            before, states = states, []
            for state in before:
                for after in _explanations(switch, flow, state, command, sent[index]):
                    if after.facts or not any(_implies(after, other) for other in states):
                        states.append(after)
                if len(states) > MAX_STATES:
                    raise BoundReached(f"more than {MAX_STATES} states explain the packets so far")
            if not states:
                return index
    return None


def _implies(state: _State, other: _State) -> bool:
    return not other.facts and state.memory.same_as(other.memory)


def _explanations(
    switch: Switch, flow: SymbolicFlow, state: _State, packet: p4stf.Packet, sent: Sequence[Sent]
) -> Iterator[_State]:
    m = switch.machine

    def run() -> Scalar:
        m.memory = state.memory.fork()
        departures = switch.depart(packet.port, of_bytes(packet.data))
        if departures is None or len(departures) != len(sent):
            return 0
        outputs = [(d.port, join(flow, switch.whole_bytes(d.pieces))) for d in departures]
        return _are_sent(outputs, sent)

    flow.given = state.facts
    newest = flow.domain.count
    settled: list[Memory] = []
    for fits in flow.explore(run):
        newest = max(newest, flow.domain.count)
        remembers = _has_terms(list(m.memory.contents().values()))
        if fits == 0 or (not remembers and any(map(m.memory.same_as, settled))):
            continue
        facts = (*flow.path, fits)
        if all(evaluate(facts, lambda variable: 0)) or flow.solve(fits) is not None:
            yield _State(m.memory, facts if remembers else ())
            settled += () if remembers else (m.memory,)
            if not switch.externs:
                break
    flow.domain.count = newest


def _are_sent(outputs: list[tuple[Scalar, Bitstring]], sent: Sequence[Sent]) -> Scalar:
    """In any order: the masks have checked that."""

    def same(output: tuple[Scalar, Bitstring], packet: Sent) -> Scalar:
        port, (bits, width) = output
        if width != 8 * len(packet.data):
            return 0
        return equal(port, packet.port) & equal(bits, int.from_bytes(packet.data))

    pairs = [[same(output, packet) for packet in sent] for output in outputs]
    if len(sent) > _MAX_PERMUTED:
        return every([some(row) for row in pairs])
    orders = permutations(range(len(sent)))
    return some([every([row[n] for row, n in zip(pairs, order, strict=True)]) for order in orders])


def _has_terms(value: object) -> bool:
    if isinstance(value, list | tuple):
        return any(map(_has_terms, value))
    # Whatever is not a plain number may hold a term: a partly unset cell, or a learned entry.
    return not isinstance(value, int | None)
