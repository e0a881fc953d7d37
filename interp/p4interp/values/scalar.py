"""Scalars: plain integers, or numbers that a domain knows only in part.

The semantics is written once, with Python's operators and the functions here. A scalar behaves as
an integer of unlimited width in two's complement. At rest it is never negative: an `int<W>` is kept
as its bit pattern, a Boolean as 0 or 1, and an enum or error as its index.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection
from enum import Enum, auto
from typing import NamedTuple, Protocol, TypeAlias

from p4interp.diagnostics import Position

_LENGTH_BITS = 40
UNDETERMINED = -1
"""What the function of a digest gives for a packet of which the data holds only the start."""


class Origin(NamedTuple):
    """The rule and the place that left a value open."""

    rule: str
    position: Position


class Operation(Enum):
    ADD = auto()
    SUBTRACT = auto()
    MULTIPLY = auto()
    DIVIDE = auto()
    MODULO = auto()
    AND = auto()
    OR = auto()
    XOR = auto()
    EQUAL = auto()
    LESS = auto()

    __hash__ = object.__hash__  # Each operation hashes one, and `Enum` would do so in Python.


class Open(ABC):
    """A number that is not fully known. Any operation on it may give a plain `int` again."""

    __slots__ = ()

    @abstractmethod
    def combine(self, operation: Operation, left: Scalar, right: Scalar) -> Scalar:
        """One of the operands is this. Those of a division are not negative; `x / 0` is free."""

    @abstractmethod
    def __lshift__(self, count: int) -> Scalar: ...

    @abstractmethod
    def __rshift__(self, count: int) -> Scalar: ...

    @abstractmethod
    def select(self, then: Scalar, otherwise: Scalar) -> Scalar:
        """With this as the condition."""

    @abstractmethod
    def digest(self, name: str, function: Callable[[int], int], width: int) -> Scalar:
        """A function that is only known on plain integers. Equal names mean equal functions."""

    def few_values(self) -> Collection[int] | None:
        """All that it can be, if those are few and the domain knows them."""
        return None

    def natural(self) -> Scalar:
        """The same number where that is not negative, and any that is not elsewhere."""
        return self & ones(_LENGTH_BITS)

    def __bool__(self) -> bool:
        raise TypeError("an open value has no truth: ask the flow to branch on it")

    def __add__(self, other: Scalar) -> Scalar:
        return self.combine(Operation.ADD, self, other)

    def __sub__(self, other: Scalar) -> Scalar:
        return self.combine(Operation.SUBTRACT, self, other)

    def __rsub__(self, other: Scalar) -> Scalar:
        return self.combine(Operation.SUBTRACT, other, self)

    def __mul__(self, other: Scalar) -> Scalar:
        return self.combine(Operation.MULTIPLY, self, other)

    def __floordiv__(self, other: Scalar) -> Scalar:
        return self.combine(Operation.DIVIDE, self, other)

    def __rfloordiv__(self, other: Scalar) -> Scalar:
        return self.combine(Operation.DIVIDE, other, self)

    def __mod__(self, other: Scalar) -> Scalar:
        return self.combine(Operation.MODULO, self, other)

    def __rmod__(self, other: Scalar) -> Scalar:
        return self.combine(Operation.MODULO, other, self)

    def __and__(self, other: Scalar) -> Scalar:
        return self.combine(Operation.AND, self, other)

    def __or__(self, other: Scalar) -> Scalar:
        return self.combine(Operation.OR, self, other)

    def __xor__(self, other: Scalar) -> Scalar:
        return self.combine(Operation.XOR, self, other)

    __radd__ = __add__
    __rmul__ = __mul__
    __rand__ = __and__
    __ror__ = __or__
    __rxor__ = __xor__


Scalar: TypeAlias = int | Open
SCALARS = (int, Open)
"""For `isinstance`, which is several times slower on a union that is spelled out."""


class Domain(Protocol):
    def unknown(self, width: int, origin: Origin) -> Scalar:
        """A number of that width which the specification leaves open, anew at each call."""


def ones(width: int) -> int:
    return (1 << width) - 1


def equal(left: Scalar, right: Scalar) -> Scalar:
    if not isinstance(left, int):
        return left.combine(Operation.EQUAL, left, right)
    if not isinstance(right, int):
        return right.combine(Operation.EQUAL, left, right)
    return 1 if left == right else 0


def less(left: Scalar, right: Scalar) -> Scalar:
    """Neither operand may be negative."""
    if not isinstance(left, int):
        return left.combine(Operation.LESS, left, right)
    if not isinstance(right, int):
        return right.combine(Operation.LESS, left, right)
    return 1 if left < right else 0


def select(condition: Scalar, then: Scalar, otherwise: Scalar) -> Scalar:
    if isinstance(condition, int):
        return then if condition else otherwise
    return condition.select(then, otherwise)


def minimum(left: Scalar, right: Scalar) -> Scalar:
    return 0 if left == 0 or right == 0 else select(less(left, right), left, right)


def clamped(value: Scalar) -> Scalar:
    """A difference that the caller knows is not negative, on the paths that count."""
    return max(value, 0) if isinstance(value, int) else value.natural()


def signed(bits: Scalar, width: int) -> Scalar:
    """The number that a bit pattern stands for in two's complement."""
    sign = 1 << width >> 1
    return (bits ^ sign) - sign


def shift_left(value: Scalar, count: Scalar, width: int) -> Scalar:
    """The low `width` bits of the result."""
    if isinstance(count, int):
        return (value << count) & ones(width) if count < width else 0
    if counts := count.few_values():
        return by_cases(count, counts, lambda each: shift_left(value, max(each, 0), width))
    for step in range(width.bit_length()):
        value = select((count >> step) & 1, (value << (1 << step)) & ones(width), value)
    return select(less(count, width), value, 0)


def shift_right(value: Scalar, count: Scalar, width: int) -> Scalar:
    """A logical shift of a value of `width` bits."""
    if isinstance(count, int):
        return value >> count if count < width else 0
    if counts := count.few_values():
        return by_cases(count, counts, lambda each: shift_right(value, max(each, 0), width))
    for step in range(width.bit_length()):
        value = select((count >> step) & 1, value >> (1 << step), value)
    return select(less(count, width), value, 0)


def by_cases(value: Open, cases: Collection[int], function: Callable[[int], Scalar]) -> Scalar:
    """A function of a value that is one of a few numbers."""
    first, *others = sorted(cases)
    result = function(first)
    for case in others:
        result = select(equal(value, case), function(case), result)
    return result


def digest(name: str, function: Callable[[int], int], value: Scalar, width: int) -> Scalar:
    """Apply a hash function, whose result has `width` bits."""
    return function(value) if isinstance(value, int) else value.digest(name, function, width)
