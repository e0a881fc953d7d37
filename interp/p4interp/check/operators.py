"""Unary, binary and conditional operators."""

from p4interp.check import folding
from p4interp.check.conversions import (
    INT_IS_KNOWN,
    Open,
    coerce,
    conditional,
    describe,
    own_type,
    settle,
    underlying,
    without_dots,
)
from p4interp.check.deferred import require_value
from p4interp.check.environment import Located, Scope, refusal, typing_rule
from p4interp.check.limits import limit_width
from p4interp.check.nesting import has_equality
from p4interp.core import tree as core
from p4interp.core.tree import BinaryOperator as Op
from p4interp.core.types import (
    Bits,
    EnumType,
    ListType,
    NewType,
    ObjectType,
    Simple,
    TupleType,
    Type,
)
from p4interp.diagnostics import Diagnostic, ProgramError
from p4interp.rules import Rule

_BITS = "Operations on fixed-width bit types (unsigned integers)"
_INTS = "Operations on arbitrary-precision integers"
_SHIFTS = "A note about shifts"
SAME_WIDTH = typing_rule(
    "binary.same-width",
    _BITS,
    "Both operands have one width and one signedness, except in shifts and concatenation.",
)
NUMERIC = typing_rule(
    "operator.numeric", "Numeric types", "Arithmetic and ordering apply to numeric types."
)
FIXED_WIDTH = typing_rule(
    "operator.fixed-width",
    _INTS,
    "Bitwise and saturating operators apply to fixed-width types, and not to int.",
)
LOGICAL = typing_rule(
    "operator.logical", "Expressions on Booleans", "The operands of !, && and || are Booleans."
)
DIVISION = typing_rule(
    "binary.division",
    _INTS,
    "/ and % take a value that cannot be negative, and a compile-time known positive divisor.",
)
EQUALITY = typing_rule(
    "binary.equality",
    "Operations on struct types",
    "== and != compare two values of one type, all of whose parts can be compared.",
)
SHIFTED = typing_rule("shift.left-operand", _SHIFTS, "The left operand of a shift is numeric.")
SHIFT_AMOUNT = typing_rule(
    "shift.amount",
    _SHIFTS,
    "A shift amount is a bit<S>, or a compile-time known integer that is not negative.",
)
CONCATENATION = typing_rule(
    "binary.concatenation", "Concatenation", "++ joins two values of fixed width."
)
STRINGS = typing_rule("binary.strings", "Operations on strings", "++ joins a string to a string.")
CONDITION = typing_rule(
    "conditional.condition", "Conditional operator", "The condition of ?: is a Boolean."
)
BRANCHES = typing_rule(
    "conditional.branches", "Conditional operator", "Both branches of ?: have the same type."
)
INT_BRANCHES = typing_rule(
    "conditional.width",
    "Conditional operator",
    "The branches of ?: are both ints only if the condition is compile-time known.",
)

_ORDERINGS = frozenset({Op.LESS, Op.LESS_EQUAL, Op.GREATER, Op.GREATER_EQUAL})
_FIXED_WIDTH_ONLY = frozenset(
    {Op.BIT_AND, Op.BIT_OR, Op.BIT_XOR, Op.SATURATING_ADD, Op.SATURATING_SUBTRACT}
)
_VERBS = {Op.ADD: "add", Op.SUBTRACT: "subtract", Op.MULTIPLY: "multiply", Op.DIVIDE: "divide"}


def _is_natural(value: int) -> bool:
    return value >= 0


def is_numeric(type_: Type) -> bool:
    return isinstance(type_, Bits) or type_ is Simple.INTEGER


def numeric(scope: Scope, value: core.Expression, rule: Rule, what: str) -> core.Expression:
    """An operand that `rule` demands to be a number."""
    value = underlying(scope, value)
    if not is_numeric(value.type):
        raise refusal(rule, value, "{} must be a number, not {}", what, describe(value))
    scope.unit.rules.add(rule.id)
    return value


def unary(scope: Scope, symbol: str, operand: core.Expression, at: Located) -> core.Expression:
    what = f"the operand of {symbol}"
    if symbol == "!":
        operand = coerce(scope, settle(scope, operand), Simple.BOOL, LOGICAL, what)
    else:
        operand = numeric(scope, operand, NUMERIC, what)
    if symbol == "+":
        return operand
    if symbol == "~":
        scope.require(FIXED_WIDTH, isinstance(operand.type, Bits), at, "~ does not apply to int")
    return folding.unary(core.UnaryOperator(symbol), operand, at)


def binary(
    scope: Scope, op: Op, left: core.Expression, right: core.Expression, at: Located
) -> core.Expression:
    type_: Type = Simple.BOOL
    what = f"an operand of {op.value}"
    if op is Op.AND or op is Op.OR:
        left = coerce(scope, settle(scope, left), Simple.BOOL, LOGICAL, what)
        right = coerce(scope, settle(scope, right), Simple.BOOL, LOGICAL, what)
    elif op is Op.EQUAL or op is Op.NOT_EQUAL:
        left, right = _alike(scope, left, right, EQUALITY, "cannot compare {} and {}", at)
        scope.require(EQUALITY, has_equality(left.type), at, "{} has no equality", left.type)
        if isinstance(left.type, ListType):
            scope.tolerate(EQUALITY, at, "no comparison of lists is defined")
    elif op is Op.SHIFT_LEFT or op is Op.SHIFT_RIGHT:
        left = numeric(scope, left, SHIFTED, "the value to shift")
        right = _shift_amount(scope, right)
        type_ = left.type
        if type_ is Simple.INTEGER:
            known = folding.is_known(scope.unit, right)
            scope.require(INT_IS_KNOWN, known, at, "cannot shift an int by a run-time amount")
    elif op is Op.CONCATENATE:
        left, right = underlying(scope, left), underlying(scope, right)
        type_ = _concatenation(scope, left, right, at)
    else:
        left, right = numeric(scope, left, NUMERIC, what), numeric(scope, right, NUMERIC, what)
        left, right = _arithmetic(scope, op, left, right, at)
        if op not in _ORDERINGS:
            type_ = left.type
    return folding.binary(scope.unit, type_, op, left, right, at)


def _arithmetic(
    scope: Scope, op: Op, left: core.Expression, right: core.Expression, at: Located
) -> tuple[core.Expression, core.Expression]:
    divides = op is Op.DIVIDE or op is Op.MODULO
    if divides:
        for side in (left, right):
            signed = isinstance(side.type, Bits) and side.type.signed
            scope.require(DIVISION, not signed, at, "{} does not apply to {}", op.value, side.type)
            message = f"{op.value} does not apply to a negative value, as {{}} is"
            require_value(scope, DIVISION, side, _is_natural, at, message)
    if left.type is Simple.INTEGER:
        left = coerce(scope, left, right.type, SAME_WIDTH, "this operand")
    elif right.type is Simple.INTEGER or right.type == left.type:
        right = coerce(scope, right, left.type, SAME_WIDTH, "this operand")
    else:
        verb = "compare" if op in _ORDERINGS else _VERBS.get(op, f"apply {op.value} to")
        message = f"cannot {verb} {left.type} and {right.type}"
        raise ProgramError(Diagnostic(at.position, SAME_WIDTH, message, "Cast one operand."))
    if divides:
        if not folding.is_known(scope.unit, right):
            scope.tolerate(DIVISION, at, "the divisor is not known at compile time")
        require_value(scope, DIVISION, right, bool, at, "the divisor is zero")
    if op in _FIXED_WIDTH_ONLY:
        fixed, message = isinstance(left.type, Bits), "{} does not apply to two ints"
        if fixed or op in (Op.SATURATING_ADD, Op.SATURATING_SUBTRACT):
            scope.require(FIXED_WIDTH, fixed, at, message, op.value)
        else:
            scope.tolerate(FIXED_WIDTH, at, message, op.value)
    return left, right


def _shift_amount(scope: Scope, amount: core.Expression) -> core.Expression:
    amount = numeric(scope, amount, SHIFT_AMOUNT, "the shift amount")
    require_value(scope, SHIFT_AMOUNT, amount, _is_natural, amount, "cannot shift by {}")
    if isinstance(amount.type, Bits) and amount.type.signed:
        known = folding.is_known(scope.unit, amount)
        scope.require(SHIFT_AMOUNT, known, amount, "cannot shift by a run-time {}", amount.type)
        return folding.cast(Bits(amount.type.width), amount, amount)
    return amount


def _concatenation(
    scope: Scope, left: core.Expression, right: core.Expression, at: Located
) -> Type:
    high, low = left.type, right.type
    if isinstance(high, Bits) and isinstance(low, Bits):
        scope.reach(CONCATENATION)
        return Bits(limit_width(high.width + low.width, at), high.signed)
    rule = STRINGS if Simple.STRING in (high, low) else CONCATENATION
    strings = high is Simple.STRING and low is Simple.STRING
    scope.require(rule, strings, at, "cannot join {} and {}", describe(left), describe(right))
    return Simple.STRING


def _common_type(left: Type, right: Type) -> Type:
    """The type of two tuple expressions, where an int takes the type that stands opposite."""
    if isinstance(left, TupleType) and isinstance(right, TupleType):
        return TupleType(tuple(map(_common_type, left.elements, right.elements)))
    return right if left is Simple.INTEGER else left


def _alike(
    scope: Scope, left: core.Expression, right: core.Expression, rule: Rule, why: str, at: Located
) -> tuple[core.Expression, core.Expression]:
    """Two operands brought to one type by implicit casts."""
    left, right = without_dots(scope, left), without_dots(scope, right)
    if isinstance(left, Open) and isinstance(right, Open):
        ours, theirs = own_type(left), own_type(right)
        type_ = _common_type(ours, theirs) if ours and theirs else settle(scope, left).type
    elif isinstance(left, Open) or isinstance(right, Open):
        type_ = right.type if isinstance(left, Open) else left.type
    elif left.type == right.type or (
        isinstance(left.type, NewType) and right.type is Simple.INTEGER
    ):
        type_ = left.type
    else:
        types = left.type, right.type
        left, right = underlying(scope, left), underlying(scope, right)
        if not (is_numeric(left.type) and is_numeric(right.type)):
            raise refusal(rule, at, why, *types)
        type_ = _common_type(left.type, right.type)
        scope.require(rule, right.type in (type_, Simple.INTEGER), at, why, *types)
    what = "this operand"
    return coerce(scope, left, type_, rule, what), coerce(scope, right, type_, rule, what)


def choice(
    scope: Scope,
    condition: core.Expression,
    then: core.Expression,
    otherwise: core.Expression,
    at: Located,
) -> core.Expression:
    """The conditional operator."""
    condition = coerce(scope, settle(scope, condition), Simple.BOOL, CONDITION, "the condition")
    if isinstance(then, Open) and isinstance(otherwise, Open):
        return Open(Simple.VOID, "?:", (condition, then, otherwise), position=at.position)
    types = then.type, otherwise.type
    if any(isinstance(each, EnumType) for each in types) and then.type != otherwise.type:
        scope.tolerate(BRANCHES, at, "one branch is {} and one {}", *types)
    then, otherwise = _alike(scope, then, otherwise, BRANCHES, "one branch is {} and one {}", at)
    type_ = then.type
    is_value = type_ is not Simple.VOID and not isinstance(type_, ObjectType)
    scope.require(BRANCHES, is_value, at, "cannot choose between two of type {}", type_)
    if type_ is Simple.INTEGER:
        known = folding.is_known(scope.unit, condition)
        scope.require(INT_BRANCHES, known, at, "neither branch has a width")
    return conditional(condition, then, otherwise, at)
