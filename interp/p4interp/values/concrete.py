"""The concrete domain: each bit is 0, 1 or unknown.

Every operation is sound: whatever the unknown bits are, its result is one of those described. It
forgets how unknown bits are related, so `x ^ x` is unknown too; the symbolic domain knows better.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from p4interp.values.scalar import Open, Operation, Origin, Scalar, ones

_NO_ORIGINS: frozenset[Origin] = frozenset()


@dataclass(frozen=True, slots=True)
class Partial(Open):
    known: int
    """The bits that are 1 for sure."""
    unknown: int
    origins: frozenset[Origin]

    def combine(self, operation: Operation, left: Scalar, right: Scalar) -> Scalar:
        a, a_open, a_origins = parts(left)
        b, b_open, b_origins = parts(right)
        value, unknown = _OPERATIONS[operation](a, a_open, b, b_open)
        return partial(value, unknown, a_origins | b_origins)

    def __lshift__(self, count: int) -> Scalar:
        return Partial(self.known << count, self.unknown << count, self.origins)

    def __rshift__(self, count: int) -> Scalar:
        return partial(self.known >> count, self.unknown >> count, self.origins)

    def select(self, then: Scalar, otherwise: Scalar) -> Scalar:
        a, a_open, a_origins = parts(then)
        b, b_open, b_origins = parts(otherwise)
        return partial(a, a_open | b_open | (a ^ b), self.origins | a_origins | b_origins)

    def digest(self, name: str, function: Callable[[int], int], width: int) -> Scalar:
        return partial(0, ones(width), self.origins)

    def candidates(self) -> Iterator[int]:
        """Every number that it may be, in increasing order."""
        chosen = 0
        while True:
            yield self.known | chosen
            chosen = (chosen - self.unknown) & self.unknown
            if not chosen:
                return

    def __str__(self) -> str:
        digits = range((self.known | self.unknown).bit_length() + 3 >> 2)
        return "0x" + "".join(
            "*" if self.unknown >> 4 * n & 15 else f"{self.known >> 4 * n & 15:x}"
            for n in reversed(digits)
        )


def partial(value: int, unknown: int, origins: frozenset[Origin]) -> Scalar:
    return Partial(value & ~unknown, unknown, origins) if unknown else value


def parts(value: Scalar) -> tuple[int, int, frozenset[Origin]]:
    """The known bits, the unknown bits and their origins."""
    if isinstance(value, int):
        return value, 0, _NO_ORIGINS
    assert isinstance(value, Partial)
    return value.known, value.unknown, value.origins


def may_be(value: Scalar, number: int) -> bool:
    known, unknown, _ = parts(value)
    return number & ~unknown == known


class Concrete:
    def unknown(self, width: int, origin: Origin) -> Scalar:
        return partial(0, ones(width), frozenset((origin,)))


class Zero:
    """Every unknown is zero."""

    def unknown(self, width: int, origin: Origin) -> Scalar:
        return 0


@dataclass(frozen=True, slots=True)
class Filled:
    """Every unknown has the low bits of one number, and no cell keeps stale bits as in `Zero`."""

    bits: int

    def unknown(self, width: int, origin: Origin) -> Scalar:
        return self.bits & ones(width)


def _add(a: int, a_open: int, b: int, b_open: int) -> tuple[int, int]:
    # A carry is unknown where the least and the greatest sum differ.
    least = a + b
    return least, (least + a_open + b_open) ^ least | a_open | b_open


def _subtract(a: int, a_open: int, b: int, b_open: int) -> tuple[int, int]:
    difference = a - b
    return difference, (difference + a_open) ^ (difference - b_open) | a_open | b_open


def _multiply(a: int, a_open: int, b: int, b_open: int) -> tuple[int, int]:
    """Long multiplication, of operands that are not negative."""
    doubt = 0
    for place in range((a | a_open).bit_length()):
        if a_open >> place & 1:
            _, doubt = _add(0, doubt, 0, (b | b_open) << place)
        elif a >> place & 1:
            _, doubt = _add(0, doubt, 0, b_open << place)
    return _add(a * b, 0, 0, doubt)


def _between(least: int, greatest: int) -> tuple[int, int]:
    return least, ones((least ^ greatest).bit_length())


def _divide(a: int, a_open: int, b: int, b_open: int) -> tuple[int, int]:
    if not b_open and b.bit_count() == 1:
        return a // b, a_open // b
    return _between(a // max(b | b_open, 1), (a | a_open) // max(b, 1))


def _modulo(a: int, a_open: int, b: int, b_open: int) -> tuple[int, int]:
    if a | a_open < b:
        return a, a_open
    if not b_open and b.bit_count() == 1:
        return a % b, a_open % b
    return _between(0, min(a | a_open, max(b | b_open, 1) - 1))


def _equal(a: int, a_open: int, b: int, b_open: int) -> tuple[int, int]:
    return (0, 0) if (a ^ b) & ~(a_open | b_open) else (0, 1)


def _less(a: int, a_open: int, b: int, b_open: int) -> tuple[int, int]:
    if a | a_open < b:
        return 1, 0
    return (0, 0) if a >= b | b_open else (0, 1)


_OPERATIONS: dict[Operation, Callable[[int, int, int, int], tuple[int, int]]] = {
    Operation.ADD: _add,
    Operation.SUBTRACT: _subtract,
    Operation.MULTIPLY: _multiply,
    Operation.DIVIDE: _divide,
    Operation.MODULO: _modulo,
    Operation.AND: lambda a, a_open, b, b_open: (a & b, (a | a_open) & (b | b_open) & ~(a & b)),
    Operation.OR: lambda a, a_open, b, b_open: (a | b, (a_open | b_open) & ~(a | b)),
    Operation.XOR: lambda a, a_open, b, b_open: (a ^ b, a_open | b_open),
    Operation.EQUAL: _equal,
    Operation.LESS: _less,
}
