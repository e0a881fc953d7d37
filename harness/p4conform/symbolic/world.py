"""What a program meets, as variables: the packet, its port, and the control plane's answers."""

from __future__ import annotations

import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from random import Random

from p4interp.semantics.flow import BoundReached
from p4interp.semantics.merging_flow import PARSER_UNROLLINGS
from p4interp.semantics.pieces import Piece
from p4interp.values.scalar import Operation, Scalar, equal, less, ones, select
from p4interp.values.solver import Model, Solver, Undecided
from p4interp.values.symbolic import Symbolic, Term, bounds

MAX_PACKET_BYTES = 65_535
NEAR_BYTES = 256
"""Reads of these first bytes at a few fixed offsets are exact. Others go through windows."""
_WINDOW_BITS = 1024
_PORT_BITS = 9


class World:
    """Programs that share a world meet the same packet and the same functions."""

    def __init__(self, seconds: float, seed: int | None = None) -> None:
        """With a seed, bits that do not matter come out random and not zero."""
        self.domain = Symbolic()
        self.solver = Solver(effort=0)
        self.unrolling = PARSER_UNROLLINGS[0]
        self._seconds = seconds
        self._deadline = time.process_time() + seconds
        self._random = None if seed is None else Random(seed)
        self._applications: dict[str, dict[tuple[Scalar, ...], tuple[Scalar, Scalar]]] = {}
        self._variables: dict[str, Scalar] = {}
        self._packets: dict[Scalar, int] = {}
        self.port = self.domain.variable("port", _PORT_BITS)
        self.length = self.domain.variable("length", MAX_PACKET_BYTES.bit_length())
        self.packet = Piece(
            self.variable("packet", 8 * NEAR_BYTES), 8 * NEAR_BYTES, 0, self.length << 3
        )
        self.realistic: list[Scalar] = [
            less(self.length, NEAR_BYTES + 1) & less(0, self.length),
            less(self.port, 4),
        ]
        """What a counterexample should satisfy if it can."""

    def deepened(self) -> World:
        """A new world with the rest of this one's budget, in which parsers are unrolled fully."""
        deeper = World(self._seconds)
        deeper._deadline, deeper.unrolling = self._deadline, PARSER_UNROLLINGS[-1]
        return deeper

    def variable(self, name: str, width: int) -> Scalar:
        if name not in self._variables:
            noise = self._random.getrandbits(width) if self._random else 0
            self._variables[name] = self.domain.variable(name, width) ^ noise
        return self._variables[name]

    def function(self, name: str, arguments: Sequence[Scalar], width: int) -> Scalar:
        """Any function: equal arguments give equal results, and nothing more is known."""
        name, key = f"{name}/{len(arguments)}/{width}", tuple(arguments)
        earlier = self._applications.setdefault(name, {})
        if key not in earlier:
            fresh = result = self.variable(f"{name}#{len(earlier)}", width)
            for others, (theirs, _) in reversed(earlier.items()):
                result = select(all_equal(key, others), theirs, result)
            earlier[key] = fresh, result
        return earlier[key][1]

    def arguments(self) -> list[Scalar]:
        """All that any function has been applied to."""
        return [value for keys in self._applications.values() for key in keys for value in key]

    def window(self, packet: Piece, offset: Scalar, width: int) -> tuple[Scalar, bool]:
        """Bits of a packet, and whether they are free of its `bits`.

        Free bits allow every packet and some that cannot exist. So proofs hold for any length,
        and counterexamples have to be replayed.
        """
        few = isinstance(offset, int) or offset.few_values()
        inside = bounds(offset)[1] + width <= packet.size or bounds(packet.end)[1] <= packet.size
        if isinstance(packet.end, int) or (few and inside):
            return packet.window(offset, width), False
        name = f"window {self._packets.setdefault(packet.bits, len(self._packets))}"
        base, skip = offset, 0
        if isinstance(offset, Term) and offset.form is Operation.ADD:
            base, skip = offset.operands
        if not isinstance(skip, int) or not 0 <= skip <= _WINDOW_BITS - width:
            return self.function(name, [offset], width), True
        wide = self.function(name, [base], _WINDOW_BITS)
        return wide >> _WINDOW_BITS - skip - width & ones(width), True

    def spent(self) -> float:
        """The share of the budget."""
        return 1 - (self._deadline - time.process_time()) / self._seconds

    def check_time(self) -> None:
        """Raises `BoundReached` when the budget is spent. It counts processor time."""
        left = self._deadline - time.process_time()
        if left <= 0:
            raise BoundReached(f"the budget of {self._seconds:g} seconds is spent")
        # Z3 counts the time on the clock, which on a busy machine runs ahead of the processor's.
        self.solver.seconds = 4 * left

    def solve(self, conditions: Iterable[Scalar], wishes: Iterable[Scalar] = ()) -> Model | None:
        """A model that grants as many of the wishes as it can, the first first."""
        conditions, wishes = list(conditions), [each for each in wishes if each != 1]
        self.check_time()
        try:
            model = self.solver.solve_truly(conditions)
        except Undecided as error:
            raise BoundReached(f"the solver gave no answer ({error})") from None
        if model is None or all(model[wish] for wish in wishes):
            return model
        with suppress(Undecided, BoundReached):
            self.check_time()
            if granted := self.solver.solve_truly([*conditions, *wishes]):
                return granted
            for wish in wishes:
                self.check_time()
                if (
                    granted := model
                    if model[wish]
                    else self.solver.solve_truly([*conditions, wish])
                ):
                    conditions.append(wish)
                    model = granted
        return model


def all_equal(left: Sequence[Scalar], right: Sequence[Scalar]) -> Scalar:
    return every(equal(a, b) for a, b in zip(left, right, strict=True))


def every(conditions: Iterable[Scalar]) -> Scalar:
    result: Scalar = 1
    for condition in conditions:
        result &= condition
    return result


def some(conditions: Iterable[Scalar]) -> Scalar:
    result: Scalar = 0
    for condition in conditions:
        result |= condition
    return result
