"""What a program meets, as variables: the packet, its port, and the control plane's answers."""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from random import Random

from p4conform.symbolic.hashes import definition
from p4conform.symbolic.splices import Splices
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.merging_flow import PARSER_UNROLLINGS
from p4interp.semantics.pieces import Piece
from p4interp.values.scalar import Operation, Scalar, equal, less, ones, select
from p4interp.values.solver import Model, Solver, Undecided
from p4interp.values.symbolic import Symbolic, Term, bounds

MAX_PACKET_BYTES = 65_535
PORT_BITS = 32
NEAR_BYTES = 256
"""Reads of these first bytes at a few fixed offsets are exact. Others go through windows."""
_WINDOW_BITS = 1024


@dataclass(frozen=True, slots=True)
class Precision:
    """How closely one attempt at a proof follows the program."""

    unrolling: int = PARSER_UNROLLINGS[0]
    inductive: bool = False
    """A packet that goes back to ingress is not followed. Any packet that comes back is."""
    forgotten: frozenset[str] = frozenset()
    """The registers that may hold anything at each read, once a packet has been copied."""
    copies: int = 1
    """How many each use of any group or session makes. More than one serves only to refute."""


class World:
    """Programs that share a world meet the same packet and the same functions."""

    def __init__(
        self, seconds: float, seed: int | None = None, precision: Precision | None = None
    ) -> None:
        """With a seed, bits that do not matter come out random and not zero."""
        self.precision = precision or Precision()
        self._seconds = seconds
        self._deadline = time.process_time() + seconds
        self.domain = Symbolic()
        self.solver = Solver(effort=0, deadline=self._deadline)
        self.solver.define = definition
        self.splices = Splices()
        self._random = None if seed is None else Random(seed)
        self._applications: dict[str, dict[tuple[Scalar, ...], tuple[Scalar, Scalar]]] = {}
        self._variables: dict[str, Scalar] = {}
        self.port = self.domain.variable("port", PORT_BITS)
        self.length = self.domain.variable("length", MAX_PACKET_BYTES.bit_length())
        self.packet = Piece(
            self.variable("packet", 8 * NEAR_BYTES), 8 * NEAR_BYTES, 0, self.length << 3
        )
        self.realistic: list[Scalar] = [
            less(self.length, NEAR_BYTES + 1) & less(0, self.length),
            less(self.port, 4),
        ]
        """What a counterexample should satisfy if it can."""

    def again(self, precision: Precision) -> World:
        """A new world, with the rest of this one's budget."""
        other = World(self._seconds, precision=precision)
        other._deadline = other.solver.deadline = self._deadline
        return other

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

    def window(self, offset: Scalar, width: int) -> tuple[Scalar, bool]:
        """Bits of the packet, and whether they are free of `packet.bits`.

        Free bits allow every packet and some that cannot exist. So proofs hold for any length,
        and counterexamples have to be replayed.
        """
        few = isinstance(offset, int) or offset.few_values()
        if few and bounds(offset)[1] + width <= self.packet.size:
            return self.packet.window(offset, width), False
        base, skip = offset, 0
        if isinstance(offset, Term) and offset.form is Operation.ADD:
            base, skip = offset.operands
        if not isinstance(skip, int) or not 0 <= skip <= _WINDOW_BITS - width:
            return self.function("window", [offset], width), True
        wide = self.function("window", [base], _WINDOW_BITS)
        return wide >> _WINDOW_BITS - skip - width & ones(width), True

    @contextmanager
    def within(self, share: float) -> Iterator[None]:
        """With only a share of the time that is left. `BoundReached` may then come early."""
        whole, now = self._deadline, time.process_time()
        self._deadline = self.solver.deadline = now + (whole - now) * share
        try:
            yield
        finally:
            self._deadline = self.solver.deadline = whole

    def check_time(self) -> None:
        """Raises `BoundReached` when the budget is spent. It counts processor time."""
        if time.process_time() >= self._deadline:
            raise BoundReached(f"the budget of {self._seconds:g} s is spent")

    def solve(self, conditions: Iterable[Scalar], wishes: Iterable[Scalar] = ()) -> Model | None:
        """A model that grants as many of the wishes as it can, the first first."""
        conditions, wishes = list(conditions), [each for each in wishes if each != 1]
        model = self._solve(conditions)
        if model is None or all(model[wish] for wish in wishes):
            return model
        with suppress(BoundReached):
            if granted := self._solve([*conditions, *wishes]):
                return granted
            for wish in wishes:
                if granted := model if model[wish] else self._solve([*conditions, wish]):
                    conditions.append(wish)
                    model = granted
        return model

    def suppose(self, conditions: Iterable[Scalar]) -> Model | None:
        """A model in which hashes may have any values."""
        with self._asking():
            return self.solver.suppose(conditions)

    def shorten(self, model: Model, conditions: Sequence[Scalar], wishes: Sequence[Scalar]) -> bool:
        """Cut a model's packet, with no loss of a wish that it grants. Whether it is shorter."""
        assert isinstance(self.length, Term)
        before = model[self.length]
        granted = (wish for wish in (*wishes, less(0, self.length)) if model[wish])
        model.lower(self.length, [*conditions, *granted])
        return model[self.length] < before

    def holds_for_all(self, condition: Scalar, variables: Sequence[Term]) -> bool:
        """Whether the other variables can be set so that it holds whatever these are."""
        with self._asking():
            return self.solver.holds_for_all(condition, variables)

    def _solve(self, conditions: list[Scalar]) -> Model | None:
        with self._asking():
            return self.solver.solve_truly(conditions)

    @contextmanager
    def _asking(self) -> Iterator[None]:
        self.check_time()
        try:
            yield
        except Undecided as error:
            self.check_time()
            raise BoundReached(f"the solver gave no answer ({error})") from None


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
