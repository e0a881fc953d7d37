"""Compile-time evaluation: which expressions are known, and the values of operators on them."""

import operator
from collections.abc import Callable, Iterable

from p4interp.check.environment import Located, Unit
from p4interp.check.limits import limit_width
from p4interp.check.nesting import parts_of, representation
from p4interp.core import tree as core
from p4interp.core.tree import BinaryOperator as Op
from p4interp.core.types import ArrayType, Bits, EnumType, Simple, Type, is_header


def is_folded(expression: core.Expression) -> bool:
    """Whether it is a local compile-time known value. All of those are folded as they are met."""
    if isinstance(expression, core.Construct):
        return all(map(is_folded, expression.parts))
    return isinstance(expression, core.Constant | core.Default)


def is_known(unit: Unit, expression: core.Expression) -> bool:
    """Whether it is compile-time known, at the latest once its block is instantiated."""
    parts: Iterable[core.Expression]
    match expression:
        case core.Constant() | core.Default() | core.New():
            return True
        case core.Name():
            return expression.variable in unit.known
        case core.Member() | core.BuiltinCall(method=core.Builtin.IS_VALID):
            parts = (expression.base,)
        case core.Unary() | core.Cast():
            parts = (expression.operand,)
        case core.Index():
            parts = (expression.base, expression.index)
        case core.Slice():
            parts = (expression.base, expression.low)
        case core.Binary():
            parts = (expression.left, expression.right)
        case core.Conditional():
            parts = (expression.condition, expression.then, expression.otherwise)
        case core.Construct():
            parts = expression.parts
        case _:
            return False
    return all(is_known(unit, part) for part in parts)


def number(expression: core.Expression) -> int | None:
    """The value of a folded number."""
    if isinstance(expression, core.Constant) and type(expression.value) is int:
        return expression.value
    return None


def bounds(type_: Bits) -> tuple[int, int]:
    if type_.signed:
        return -(1 << type_.width - 1), (1 << type_.width - 1) - 1
    return 0, (1 << type_.width) - 1


def constant(type_: Type, value: int, at: Located) -> core.Constant:
    """A constant of a numeric or Boolean type, wrapped around into its range."""
    shape = representation(type_)
    if isinstance(shape, Bits):
        value &= (1 << shape.width) - 1
        if shape.signed and value >> shape.width - 1:
            value -= 1 << shape.width
    elif shape is Simple.BOOL:
        value = bool(value)
    else:
        limit_width(value.bit_length(), at)
    return core.Constant(type_, value, position=at.position)


def default_value(unit: Unit, type_: Type, at: Located) -> core.Expression:
    match representation(type_):
        case Bits() | Simple.BOOL | Simple.INTEGER | EnumType():
            return constant(type_, 0, at)
        case Simple.ERROR:
            return core.Constant(type_, unit.errors.get("NoError", 0), position=at.position)
        case Simple.STRING:
            return core.Constant(type_, "", position=at.position)
    return core.Default(type_, position=at.position)


def part_of(unit: Unit, whole: core.Expression, index: int, at: Located) -> core.Expression | None:
    """A field or element of a folded value. An invalid header has none that is known."""
    if isinstance(whole, core.Construct) and is_folded(whole):
        return moved(whole.parts[index], at)
    if isinstance(whole, core.Default) and not is_header(whole.type):
        part = parts_of(whole.type)[0 if isinstance(whole.type, ArrayType) else index]
        return default_value(unit, part, at)
    return None


def moved(value: core.Expression, at: Located) -> core.Expression:
    """A folded value at the position of its use."""
    if isinstance(value, core.Constant):
        return core.Constant(value.type, value.value, position=at.position)
    if isinstance(value, core.Construct):
        return core.Construct(value.type, value.parts, position=at.position)
    return core.Default(value.type, position=at.position)


def equal(unit: Unit, left: core.Expression, right: core.Expression) -> bool:
    """Compare two folded values of one type."""
    if isinstance(left, core.Constant) and isinstance(right, core.Constant):
        return left.value == right.value
    sizes = {len(side.parts) for side in (left, right) if isinstance(side, core.Construct)}
    if not sizes:
        return True
    if len(sizes) > 1 or (is_header(left.type) and type(left) is not type(right)):
        return False
    pairs = (
        (part_of(unit, left, index, left), part_of(unit, right, index, right))
        for index in range(sizes.pop())
    )
    return all(ours and theirs and equal(unit, ours, theirs) for ours, theirs in pairs)


def unary(op: core.UnaryOperator, operand: core.Expression, at: Located) -> core.Expression:
    if not isinstance(operand, core.Constant):
        return core.Unary(operand.type, op, operand, position=at.position)
    value = int(operand.value)
    return constant(operand.type, {"!": not value, "~": ~value, "-": -value}[op.value], at)


_ON_NUMBERS: dict[Op, Callable[[int, int], int]] = {
    Op.ADD: operator.add,
    Op.SUBTRACT: operator.sub,
    Op.MULTIPLY: operator.mul,
    Op.DIVIDE: operator.floordiv,
    Op.MODULO: operator.mod,
    Op.SATURATING_ADD: operator.add,
    Op.SATURATING_SUBTRACT: operator.sub,
    Op.SHIFT_LEFT: operator.lshift,
    Op.BIT_AND: operator.and_,
    Op.BIT_OR: operator.or_,
    Op.BIT_XOR: operator.xor,
    Op.SHIFT_RIGHT: operator.rshift,
    Op.LESS: operator.lt,
    Op.LESS_EQUAL: operator.le,
    Op.GREATER: operator.gt,
    Op.GREATER_EQUAL: operator.ge,
    Op.AND: operator.and_,
    Op.OR: operator.or_,
}


def binary(
    unit: Unit, type_: Type, op: Op, left: core.Expression, right: core.Expression, at: Located
) -> core.Expression:
    """A well-typed binary expression, folded if both operands are."""
    if op is Op.EQUAL or op is Op.NOT_EQUAL:
        if is_folded(left) and is_folded(right):
            return constant(type_, equal(unit, left, right) == (op is Op.EQUAL), at)
    elif isinstance(left, core.Constant) and isinstance(right, core.Constant):
        a, b = left.value, right.value
        if isinstance(a, str) or isinstance(b, str):
            text = f"{a}{b}"
            limit_width(len(text), at)
            return core.Constant(type_, text, position=at.position)
        return constant(type_, _compute(type_, op, a, b, right.type, at), at)
    return core.Binary(type_, op, left, right, position=at.position)


def _compute(type_: Type, op: Op, a: int, b: int, right_type: Type, at: Located) -> int:
    if op is Op.CONCATENATE:
        assert isinstance(right_type, Bits)
        return a << right_type.width | b & (1 << right_type.width) - 1
    if op is Op.SHIFT_LEFT and a:
        b = min(b, type_.width) if isinstance(type_, Bits) else limit_width(b, at)
    value = _ON_NUMBERS[op](a, b)
    if isinstance(type_, Bits) and op in (Op.SATURATING_ADD, Op.SATURATING_SUBTRACT):
        low, high = bounds(type_)
        return max(low, min(value, high))
    return value


def cast(type_: Type, operand: core.Expression, at: Located) -> core.Expression:
    """A legal cast between scalars, folded if its operand is."""
    if isinstance(operand, core.Constant) and not isinstance(operand.value, str):
        return constant(type_, int(operand.value), at)
    return core.Cast(type_, operand, position=at.position)
