"""Rules about values that depend on directionless parameters, applied where those get a value."""

from collections.abc import Callable

from p4interp.check import folding
from p4interp.check.environment import Deferred, Located, Scope
from p4interp.core import tree as core
from p4interp.core.tree import BinaryOperator as Op
from p4interp.core.types import ObjectType, StructType
from p4interp.rules import Rule

_Values = dict[core.Variable, core.Expression | None]

MAX_DEFERRED = 200
"""For each instance or call. Blocks that instantiate one another twice would double the number."""


def require_value(
    scope: Scope,
    rule: Rule,
    value: core.Expression,
    holds: Callable[[int], bool],
    at: Located,
    message: str,
) -> None:
    """Apply a rule to a number as soon as it is known. `message` has `{}` for that number."""
    if isinstance(value, core.Constant):
        scope.require(rule, holds(int(value.value)), at, message, value.value)
    elif scope.block and folding.is_known(scope.unit, value):
        scope.unit.deferred.setdefault(scope.block, []).append(
            Deferred(rule, value, holds, message)
        )


def apply_deferred(
    scope: Scope, callee: str, parameters: tuple[core.Variable, ...], call: core.Invocation
) -> None:
    """At an instantiation, an `apply` or the call of a function. `parameters` are the callee's."""
    waiting = scope.unit.deferred.get(callee)
    if not waiting:
        return
    given = {each.parameter.name: each.value for each in call.arguments}
    bound = {
        each: value
        for each in parameters
        if each in scope.unit.known and not isinstance(each.type, ObjectType)
        if (value := given.get(each.name))
    }
    if not bound:
        return
    for each in waiting[:MAX_DEFERRED]:
        through = (bound, *each.through)
        values: _Values = {}
        for arguments in through:
            values = {name: _fold(scope, value, values) for name, value in arguments.items()}
        result = _fold(scope, each.value, values)
        if isinstance(result, core.Constant):
            message = f"with these arguments, on line {each.value.position.line}: {each.message}"
            require_value(scope, each.rule, result, each.holds, call, message)
        elif scope.block:
            scope.unit.deferred.setdefault(scope.block, []).append(each._replace(through=through))


def _fold(scope: Scope, value: core.Expression, values: _Values) -> core.Expression | None:
    """None if the value depends on a parameter that has none yet."""
    if folding.is_folded(value):
        return value
    match value:
        case core.Name():
            return values.get(value.variable)
        case core.Cast() if operand := _fold(scope, value.operand, values):
            return folding.cast(value.type, operand, value)
        case core.Unary() if operand := _fold(scope, value.operand, values):
            return folding.unary(value.operator, operand, value)
        case core.Binary():
            left, right = _fold(scope, value.left, values), _fold(scope, value.right, values)
            if left and right and _is_defined(value.operator, folding.number(right)):
                return folding.binary(scope.unit, value.type, value.operator, left, right, value)
        case core.Conditional():
            condition = _fold(scope, value.condition, values)
            if isinstance(condition, core.Constant):
                return _fold(scope, value.then if condition.value else value.otherwise, values)
        case core.Member() if whole := _fold(scope, value.base, values):
            assert isinstance(whole.type, StructType)
            index = [field.name for field in whole.type.fields].index(value.name)
            return folding.part_of(scope.unit, whole, index, value)
    return None


def _is_defined(operator: Op, right: int | None) -> bool:
    """An undefined operation stays unfolded: a deferred rule of its own refuses it."""
    if operator in (Op.DIVIDE, Op.MODULO):
        return right != 0
    return operator not in (Op.SHIFT_LEFT, Op.SHIFT_RIGHT) or (right or 0) >= 0
