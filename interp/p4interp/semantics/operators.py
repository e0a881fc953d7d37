"""Operators on scalars."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from p4interp.core import tree as c
from p4interp.core.tree import BinaryOperator as Op
from p4interp.core.types import Bits, ListType, Simple, Type
from p4interp.diagnostics import UnsupportedError
from p4interp.rules import declare
from p4interp.semantics import layout
from p4interp.semantics.equality import compare
from p4interp.semantics.flow import Thunk
from p4interp.semantics.layout import Value
from p4interp.semantics.machine import Machine, compiles, executes
from p4interp.values.scalar import (
    Scalar,
    equal,
    less,
    minimum,
    ones,
    select,
    shift_left,
    shift_right,
)

_UNSIGNED = "Operations on fixed-width bit types (unsigned integers)"
_SIGNED = "Operations on fixed-width signed integers"
_BOOLEANS = "Expressions on Booleans"
_SHIFTS = "A note about shifts"
_MAX_INTEGER_BITS = 1 << 20

_PAST_WIDTH = declare(
    "operator.shift.past-width",
    "A shift by the width or more gives zeros, or ones when a negative value is shifted right.",
    section=_SHIFTS,
).id
DIVISION_BY_ZERO = declare(
    "unspecified.division-by-zero",
    "Division is defined for positive operands only, so a zero divisor gives any value.",
    section="Operations on arbitrary-precision integers",
).id


def mask(type_: Type) -> int:
    """What keeps a result within its type. An `int` has no bounds."""
    return -1 if type_ is Simple.INTEGER else ones(layout.scalar_width(type_))


def sign_bit(type_: Type) -> int:
    """Flipping it turns signed order into unsigned order."""
    return 1 << type_.width >> 1 if isinstance(type_, Bits) and type_.signed else 0


@compiles(c.Binary)
def binary(m: Machine, node: c.Binary) -> Thunk:
    return operate(m, node, m.compile(node.left), m.compile(node.right))


def operate(m: Machine, node: c.Binary, left: Thunk, right: Thunk) -> Thunk:
    rules = _SIGNED_RULES if sign_bit(node.left.type) else _RULES

    def build(operator: Op) -> Thunk:
        return rules[operator](m, replace(node, operator=operator), left, right)

    return (
        m.observer.operation(node, build)
        if m.observer
        else rules[node.operator](m, node, left, right)
    )


@executes("operator.add", section=_UNSIGNED)
def add(m: Machine, node: c.Binary, a: Thunk, b: Thunk) -> Thunk:
    """A sum wraps around."""
    keep = mask(node.type)
    return lambda: (a() + b()) & keep


@executes("operator.subtract", section=_UNSIGNED)
def subtract(m: Machine, node: c.Binary, a: Thunk, b: Thunk) -> Thunk:
    """A difference wraps around."""
    keep = mask(node.type)
    return lambda: (a() - b()) & keep


@executes("operator.multiply", section=_UNSIGNED)
def multiply(m: Machine, node: c.Binary, a: Thunk, b: Thunk) -> Thunk:
    """A product is truncated to the width of its operands."""
    keep = mask(node.type)
    return lambda: (a() * b()) & keep


@executes("operator.divide", section="Operations on arbitrary-precision integers")
def divide(m: Machine, node: c.Binary, a: Thunk, b: Thunk) -> Thunk:
    """Division truncates, and `%` gives its remainder."""
    width, quotient = layout.scalar_width(node.type), node.operator is Op.DIVIDE

    def run() -> Scalar:
        dividend, divisor = a(), b()
        by_zero = equal(divisor, 0)
        m.hazard(DIVISION_BY_ZERO, node.position, by_zero)
        anything = 0 if by_zero == 0 else m.unknown(width, DIVISION_BY_ZERO, node.position)
        if by_zero == 1:
            return anything
        return select(by_zero, anything, dividend // divisor if quotient else dividend % divisor)

    return run


@executes("operator.saturating-add", section=_UNSIGNED)
def saturating_add(m: Machine, node: c.Binary, a: Thunk, b: Thunk) -> Thunk:
    """A saturating sum stops at the largest value."""
    largest = mask(node.type)
    return lambda: minimum(a() + b(), largest) & largest


@executes("operator.saturating-subtract", section=_UNSIGNED)
def saturating_subtract(m: Machine, node: c.Binary, a: Thunk, b: Thunk) -> Thunk:
    """A saturating difference stops at zero."""
    keep = mask(node.type)

    def run() -> Scalar:
        left, right = a(), b()
        return select(less(left, right), 0, (left - right) & keep)

    return run


@executes("operator.saturating-signed", section=_SIGNED)
def saturating_signed(m: Machine, node: c.Binary, a: Thunk, b: Thunk) -> Thunk:
    """A signed saturating result stops at the smallest or the largest value."""
    keep, sign = mask(node.type), sign_bit(node.type)
    adding = node.operator is Op.SATURATING_ADD

    def run() -> Scalar:
        # `raised` is the true result plus 2^W, which is never negative.
        left, right = a() ^ sign, b() ^ sign
        raised = left + right if adding else left + (right ^ keep) + 1
        clamped = select(less(raised, sign), sign, minimum(raised, sign + keep))
        return clamped & keep

    return run


@executes("operator.bitwise", section=_UNSIGNED)
def bitwise(m: Machine, node: c.Binary, a: Thunk, b: Thunk) -> Thunk:
    """`&`, `|` and `^` work on each pair of bits."""
    if node.operator is Op.BIT_AND:
        return lambda: a() & b()
    if node.operator is Op.BIT_OR:
        return lambda: a() | b()
    return lambda: a() ^ b()


def _count(m: Machine, node: c.Binary, count: Thunk) -> Thunk:
    if m.observer is None:
        return count
    width = layout.scalar_width(node.type)

    def watched() -> Scalar:
        value: Scalar = count()
        if less(value, width) == 0:
            m.note(_PAST_WIDTH, node.position)
        return value

    return watched


@executes("operator.shift-left", section=_SHIFTS)
def left_shift(m: Machine, node: c.Binary, a: Thunk, b: Thunk) -> Thunk:
    """A left shift fills with zeros, and drops the bits that leave the width."""
    if node.type is Simple.INTEGER:
        return lambda: _shift_integer(node, a(), b())
    width, count = layout.scalar_width(node.type), _count(m, node, b)
    return lambda: shift_left(a(), count(), width)


def _shift_integer(node: c.Binary, value: int, count: int) -> int:
    if value and value.bit_length() + count > _MAX_INTEGER_BITS:
        raise UnsupportedError(f"an `int` of more than {_MAX_INTEGER_BITS:,} bits", node.position)
    return value << count


@executes("operator.shift-right", section=_SHIFTS)
def right_shift(m: Machine, node: c.Binary, a: Thunk, b: Thunk) -> Thunk:
    """A right shift of an unsigned value fills with zeros."""
    if node.type is Simple.INTEGER:
        return lambda: a() >> b()
    width, count = layout.scalar_width(node.type), _count(m, node, b)
    return lambda: shift_right(a(), count(), width)


@executes("operator.shift-right-signed", section=_SHIFTS)
def signed_right_shift(m: Machine, node: c.Binary, a: Thunk, b: Thunk) -> Thunk:
    """A right shift of a signed value fills with its sign."""
    width, count = layout.scalar_width(node.type), _count(m, node, b)

    def run() -> Scalar:
        value = a()
        signs = select(value >> (width - 1), ones(width), 0)
        return shift_right(value ^ signs, count(), width) ^ signs

    return run


@executes("operator.concatenate", section="Concatenation")
def concatenate(m: Machine, node: c.Binary, a: Thunk, b: Thunk) -> Thunk:
    """The left operand gives the most significant bits."""
    if node.type is Simple.STRING:
        return lambda: a() + b()
    width = layout.scalar_width(node.right.type)
    return lambda: a() << width | b()


def _order(node: c.Binary, a: Thunk, b: Thunk) -> Thunk:
    flip = sign_bit(node.left.type)
    swap = node.operator in (Op.GREATER, Op.LESS_EQUAL)
    negate = int(node.operator in (Op.LESS_EQUAL, Op.GREATER_EQUAL))

    def run() -> Scalar:
        left, right = a() ^ flip, b() ^ flip
        return (less(right, left) if swap else less(left, right)) ^ negate

    return run


@executes("operator.order", section=_UNSIGNED)
def order(m: Machine, node: c.Binary, a: Thunk, b: Thunk) -> Thunk:
    """Bit-strings are ordered as unsigned numbers."""
    return _order(node, a, b)


@executes("operator.order-signed", section=_SIGNED)
def signed_order(m: Machine, node: c.Binary, a: Thunk, b: Thunk) -> Thunk:
    """Signed integers are ordered as numbers in two's complement."""
    return _order(node, a, b)


@executes("operator.and", section=_BOOLEANS)
def conjunction(m: Machine, node: c.Binary, a: Thunk, b: Thunk) -> Thunk:
    """`&&` evaluates its right operand only if the left is true."""
    branch = brancher(m, node.right)
    return lambda: branch(a(), b, _false)


@executes("operator.or", section=_BOOLEANS)
def disjunction(m: Machine, node: c.Binary, a: Thunk, b: Thunk) -> Thunk:
    """`||` evaluates its right operand only if the left is false."""
    branch = brancher(m, node.right)
    return lambda: branch(a(), _true, b)


def _false() -> int:
    return 0


def _true() -> int:
    return 1


def brancher(m: Machine, *arms: c.Expression) -> Callable[[Scalar, Thunk, Thunk], Value]:
    """How to branch to these expressions: with no fork, if none has an effect."""
    return m.flow.choose if all(map(is_pure, arms)) else m.flow.branch


def is_pure(node: c.Expression) -> bool:
    """Whether evaluating it surely has no effect, and cannot fork."""
    match node:
        case c.Constant() | c.Name() | c.Default():
            return True
        case c.Member() | c.BuiltinCall(method=c.Builtin.IS_VALID) | c.Index(index=c.Constant()):
            return is_pure(node.base)
        case c.Slice():
            return is_pure(node.base) and is_pure(node.low)
        case c.Unary() | c.Cast():
            return is_pure(node.operand)
        case c.Binary(left=c.Expression(type=ListType())):
            return False
        case c.Binary():
            return is_pure(node.left) and is_pure(node.right)
        case c.Conditional():
            return all(map(is_pure, (node.condition, node.then, node.otherwise)))
    return False


@compiles(c.Unary)
def unary(m: Machine, node: c.Unary) -> Thunk:
    return _UNARY_RULES[node.operator](m, node, m.compile(node.operand))


@executes("operator.not", section=_BOOLEANS)
def negation(m: Machine, node: c.Unary, a: Thunk) -> Thunk:
    """`!` turns true into false and false into true."""
    return lambda: a() ^ 1


@executes("operator.complement", section=_UNSIGNED)
def complement(m: Machine, node: c.Unary, a: Thunk) -> Thunk:
    """`~` flips each bit."""
    keep = mask(node.type)
    return lambda: a() ^ keep


@executes("operator.negate", section=_UNSIGNED)
def minus(m: Machine, node: c.Unary, a: Thunk) -> Thunk:
    """Unary `-` subtracts from 2^W."""
    keep = mask(node.type)
    return lambda: (0 - a()) & keep


_UNARY_RULES = {
    c.UnaryOperator.NOT: negation,
    c.UnaryOperator.COMPLEMENT: complement,
    c.UnaryOperator.NEGATE: minus,
}
_ORDERS = (Op.LESS, Op.LESS_EQUAL, Op.GREATER, Op.GREATER_EQUAL)
_RULES: dict[Op, Callable[[Machine, c.Binary, Thunk, Thunk], Thunk]] = {
    Op.ADD: add,
    Op.SUBTRACT: subtract,
    Op.MULTIPLY: multiply,
    Op.DIVIDE: divide,
    Op.MODULO: divide,
    Op.SATURATING_ADD: saturating_add,
    Op.SATURATING_SUBTRACT: saturating_subtract,
    Op.SHIFT_LEFT: left_shift,
    Op.SHIFT_RIGHT: right_shift,
    Op.BIT_AND: bitwise,
    Op.BIT_OR: bitwise,
    Op.BIT_XOR: bitwise,
    Op.CONCATENATE: concatenate,
    Op.EQUAL: compare,
    Op.NOT_EQUAL: compare,
    Op.AND: conjunction,
    Op.OR: disjunction,
} | dict.fromkeys(_ORDERS, order)
_SIGNED_RULES = (
    _RULES
    | dict.fromkeys(_ORDERS, signed_order)
    | dict.fromkeys((Op.SATURATING_ADD, Op.SATURATING_SUBTRACT), saturating_signed)
    | {Op.SHIFT_RIGHT: signed_right_shift}
)
