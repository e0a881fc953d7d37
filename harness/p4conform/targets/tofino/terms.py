"""Bit-vector terms: the one expression form of the model, from flat program to containers.

Values are unsigned; an operator says whether it reads them as signed. A truth value is one bit.
The constructors fold constants and push slices inward, so that equal wiring has equal terms.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import TypeAlias

from p4interp.diagnostics import NOWHERE, Position
from p4interp.immutable import by_value


class Kind(Enum):
    """Where the bits of a `Var` live."""

    HEADER = auto()
    VALIDITY = auto()
    METADATA = auto()
    """Zero at the start of a pass, unless containers run short."""
    ZEROED = auto()
    """Always zero at the start of a pass."""
    LOCAL = auto()
    """Holds whatever its container held before."""
    SCRATCH = auto()
    """Lives inside one action, and needs no container."""
    PREDICATE = auto()
    """The outcome of a table or a gateway. Later tables of the same stage can see it."""
    ACTION_DATA = auto()
    BUS = auto()
    """What a hash, stateful, meter or random unit hands to the action that used it."""
    CELL = auto()
    CONTAINER = auto()


@dataclass(slots=True, eq=False, repr=False)
class Var:
    name: str
    width: int
    kind: Kind
    position: Position = NOWHERE
    validated_by: Var | None = None
    """For an intrinsic field that starts invalid, the bit that a write to it sets."""

    def __repr__(self) -> str:
        return self.name

    @property
    def whole(self) -> Ref:
        return Ref(self, 0, self.width)


@by_value
class Const:
    value: int
    width: int

    def __str__(self) -> str:
        return hex(self.value) if self.value > 9 else str(self.value)


@by_value
class Ref:
    var: Var
    low: int
    width: int

    @property
    def mask(self) -> int:
        return ones(self.width) << self.low

    def __str__(self) -> str:
        if self.width == self.var.width:
            return self.var.name
        return f"{self.var.name}[{self.low + self.width - 1}:{self.low}]"


@by_value
class Op:
    name: str
    args: tuple[Term, ...]
    width: int
    low: int = 0
    """The first bit of a `slice`."""
    unit: Callable[[int, int], int] | None = None
    """What a `hash` or `math` unit makes of a value and its width."""
    size: int = field(default=1, compare=False)

    def __str__(self) -> str:
        if self.name == "slice":
            return f"{self.args[0]}[{self.low + self.width - 1}:{self.low}]"
        if self.name == "concat":
            return f"{{{' '.join(map(str, self.args))}}}"
        return f"{self.name}({', '.join(map(str, self.args))})"


Term: TypeAlias = Const | Ref | Op
Move: TypeAlias = tuple[Ref, Term]
Masks: TypeAlias = dict[Var, int]

FALSE, TRUE = Const(0, 1), Const(1, 1)
EMPTY = Const(0, 0)
BITWISE = frozenset({"and", "or", "xor", "not"})
COMPARISONS = frozenset({"eq", "lt", "slt"})


def ones(width: int) -> int:
    return (1 << width) - 1


def signed(value: int, width: int) -> int:
    return value - (1 << width) if width and value >> (width - 1) else value


def _clamp(value: int, width: int) -> int:
    return max(-(1 << width >> 1), min(value, ones(width) >> 1))


BINARY: dict[str, Callable[[int, int, int], int]] = {
    "and": lambda a, b, _: a & b,
    "or": lambda a, b, _: a | b,
    "xor": lambda a, b, _: a ^ b,
    "add": lambda a, b, _: a + b,
    "sub": lambda a, b, _: a - b,
    "mul": lambda a, b, _: a * b,
    "div": lambda a, b, _: a // b if b else 0,
    "mod": lambda a, b, _: a % b if b else 0,
    "saddu": lambda a, b, w: min(a + b, ones(w)),
    "ssubu": lambda a, b, _: max(a - b, 0),
    "sadds": lambda a, b, w: _clamp(signed(a, w) + signed(b, w), w),
    "ssubs": lambda a, b, w: _clamp(signed(a, w) - signed(b, w), w),
    "minu": lambda a, b, _: min(a, b),
    "maxu": lambda a, b, _: max(a, b),
    "mins": lambda a, b, w: min(signed(a, w), signed(b, w)),
    "maxs": lambda a, b, w: max(signed(a, w), signed(b, w)),
    "shl": lambda a, b, w: a << min(b, w),
    "shru": lambda a, b, w: a >> min(b, w),
    "shrs": lambda a, b, w: signed(a, w) >> min(b, w),
    "eq": lambda a, b, _: a == b,
    "lt": lambda a, b, _: a < b,
    "slt": lambda a, b, w: signed(a, w) < signed(b, w),
}
"""Each takes its two operands and the width of the first. The caller truncates the result."""


def evaluate(term: Term, values: Mapping[Var, int]) -> int:
    """A variable that `values` lacks is zero."""
    if isinstance(term, Ref):
        return values.get(term.var, 0) >> term.low & (1 << term.width) - 1
    if isinstance(term, Const):
        return term.value
    first = evaluate(term.args[0], values)
    match term.name:
        case "concat":
            for arg in term.args[1:]:
                first = first << arg.width | evaluate(arg, values)
            return first
        case "mux":
            return evaluate(term.args[1 if first else 2], values)
        case "slice":
            result = first >> term.low
        case "not":
            result = ~first
        case "fill":
            result = -first
        case _ if term.unit:
            result = term.unit(first, term.args[0].width)
        case name:
            result = BINARY[name](first, evaluate(term.args[1], values), term.args[0].width)
    return result & (1 << term.width) - 1


def const(value: int, width: int) -> Const:
    return Const(value & ones(width), width)


def size_of(term: Term) -> int:
    return term.size if isinstance(term, Op) else 1


def is_op(term: Term, *names: str) -> bool:
    return isinstance(term, Op) and term.name in names


def _make(
    name: str,
    args: tuple[Term, ...],
    width: int,
    low: int = 0,
    unit: Callable[[int, int], int] | None = None,
) -> Term:
    size, constant = 1, True
    for arg in args:
        size += arg.size if isinstance(arg, Op) else 1
        constant = constant and isinstance(arg, Const)
    made = Op(name, args, width, low, unit, size)
    if constant or not width:
        return Const(evaluate(made, {}) if width else 0, width)
    return made


def unit_result(name: str, unit: Callable[[int, int], int], operand: Term, width: int) -> Term:
    return _make(name, (operand,), width, unit=unit)


def pieces(term: Term) -> Iterator[tuple[int, Term]]:
    """The parts of a concatenation, least significant first, each with its offset."""
    offset = 0
    for piece in reversed(term.args) if isinstance(term, Op) and term.name == "concat" else (term,):
        yield offset, piece
        offset += piece.width


def part(term: Term, low: int, width: int) -> Term:
    if width == term.width:
        return term
    if not width:
        return EMPTY
    if isinstance(term, Ref):
        return Ref(term.var, term.low + low, width)
    if isinstance(term, Const):
        return const(term.value >> low, width)
    name, args = term.name, term.args
    if name == "concat":
        kept = []
        for piece in reversed(args):
            if low < piece.width:
                kept.append(part(piece, low, min(width, piece.width - low)))
                if not (width := width - kept[-1].width):
                    break
            low = max(low - piece.width, 0)
        return kept[0] if len(kept) == 1 else concat(reversed(kept))
    if name == "slice":
        return part(args[0], term.low + low, width)
    if name == "fill":
        return fill(args[0], width)
    if name == "not":
        return invert(part(args[0], low, width))
    if name == "mux":
        return mux(args[0], part(args[1], low, width), part(args[2], low, width))
    if name in BITWISE or (name in ("add", "sub", "mul") and low == 0):
        return binary(name, part(args[0], low, width), part(args[1], low, width))
    return _make("slice", (term,), width, low)


def concat(terms: Iterable[Term]) -> Term:
    """Most significant first."""
    joined: list[Term] = []
    for term in terms:
        for piece in term.args if isinstance(term, Op) and term.name == "concat" else (term,):
            if not piece.width:
                continue
            high = joined[-1] if joined else None
            if isinstance(high, Const) and isinstance(piece, Const):
                joined[-1] = Const(
                    high.value << piece.width | piece.value, high.width + piece.width
                )
            elif (
                isinstance(high, Ref)
                and isinstance(piece, Ref)
                and high.var is piece.var
                and high.low == piece.low + piece.width
            ):
                joined[-1] = Ref(piece.var, piece.low, high.width + piece.width)
            else:
                joined.append(piece)
    if len(joined) < 2:
        return joined[0] if joined else EMPTY
    return _make("concat", tuple(joined), sum(piece.width for piece in joined))


def splice(term: Term, low: int, value: Term) -> Term:
    """`term` with its bits from `low` replaced by `value`."""
    high = low + value.width
    return concat((part(term, high, term.width - high), value, part(term, 0, low)))


def fill(bit: Term, width: int) -> Term:
    return bit if width == 1 else _make("fill", (bit,), width)


def resize(term: Term, width: int, *, sign: bool = False) -> Term:
    extra = width - term.width
    if extra <= 0:
        return part(term, 0, width)
    top = part(term, term.width - 1, 1) if sign and term.width else FALSE
    return concat((fill(top, extra), term))


def padded(term: Term, unit: int = 8) -> Term:
    """With zeros after it, up to a multiple of `unit` bits."""
    return concat((term, Const(0, -term.width % unit)))


def invert(term: Term) -> Term:
    if isinstance(term, Op) and term.name == "not":
        return term.args[0]
    return _make("not", (term,), term.width)


def mux(condition: Term, then: Term, otherwise: Term) -> Term:
    if isinstance(condition, Const):
        return then if condition.value else otherwise
    if isinstance(condition, Op) and condition.name == "not":
        return mux(condition.args[0], otherwise, then)
    if isinstance(then, Op) and then.name == "mux" and then.args[0] == condition:
        then = then.args[1]
    if isinstance(otherwise, Op) and otherwise.name == "mux" and otherwise.args[0] == condition:
        otherwise = otherwise.args[2]
    if then == otherwise:
        return then
    if then.width == 1 and (then, otherwise) in ((TRUE, FALSE), (FALSE, TRUE)):
        return condition if then == TRUE else invert(condition)
    if isinstance(condition, Op) and condition.name in ("lt", "slt"):
        suffix = "u" if condition.name == "lt" else "s"
        if condition.args == (then, otherwise):
            return binary("min" + suffix, then, otherwise)
        if condition.args == (otherwise, then):
            return binary("max" + suffix, then, otherwise)
    return _make("mux", (condition, then, otherwise), then.width)


def binary(name: str, left: Term, right: Term) -> Term:
    if isinstance(left, Const) and name in ("and", "or", "xor", "add", "mul", "eq"):
        left, right = right, left
    if isinstance(right, Const) and not isinstance(left, Const):
        reduced = _with_constant(name, left, right)
        if reduced is not None:
            return reduced
    return _make(name, (left, right), 1 if name in COMPARISONS else left.width)


def _with_constant(name: str, left: Term, right: Const) -> Term | None:
    """Identities, shifts as wiring, and powers of two as shifts and masks."""
    value, width = right.value, left.width
    if name in ("shl", "shru", "shrs"):
        count = min(value, width)
        if name == "shl":
            return concat((part(left, 0, width - count), Const(0, count)))
        if name == "shrs":
            count = min(count, width - 1)
        return resize(part(left, count, width - count), width, sign=name == "shrs")
    if name in ("mul", "div", "mod") and value.bit_count() == 1:
        count = value.bit_length() - 1
        if name == "mod":
            return resize(part(left, 0, count), width)
        return binary("shl" if name == "mul" else "shru", left, Const(count, width))
    if name == "eq" and width == 1:
        return left if value else invert(left)
    if value == 0 and name in ("and", "mul", "or", "xor", "add", "sub"):
        return right if name in ("and", "mul") else left
    if value == ones(width) and name in ("and", "or"):
        return left if name == "and" else right
    return None


def all_of(terms: Iterable[Term]) -> Term:
    result: Term = TRUE
    for term in terms:
        result = binary("and", result, term)
    return result


def any_of(terms: Iterable[Term]) -> Term:
    result: Term = FALSE
    for term in terms:
        result = binary("or", result, term)
    return result
