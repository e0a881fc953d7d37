"""Expressions: literals, names and braces here, and the way to every other kind."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from p4interp.check import (
    access,
    calls,
    conversions,
    folding,
    instances,
    operators,
    type_references,
)
from p4interp.check.conversions import Open, coerce, settle
from p4interp.check.environment import Scope, refusal, typing_rule
from p4interp.core import tree as core
from p4interp.core.types import Simple, Type
from p4interp.rules import Rule
from p4interp.syntax import tree as t

LITERAL = typing_rule(
    "literal.integer",
    "Integer literal types",
    "A literal is a bit<W> with the prefix Ww, an int<W> with Ws, and otherwise an int.",
)
IS_VALUE = typing_rule(
    "name.value",
    "Restrictions on compile time and run time calls",
    "A table, action, function, state or type is not a value.",
)
THIS = typing_rule(
    "name.this",
    "Instantiating objects with abstract methods",
    "`this` stands only in the body of an abstract method.",
)
SET_CONTEXT = typing_rule(
    "keyset.context",
    "Operations on sets",
    "Masks, ranges, `default` and `_` denote sets, and stand only where a set is expected.",
)
DOTS_LAST = typing_rule(
    "braces.dots-last",
    "Initializing with default values",
    "In a tuple expression, `...` comes last.",
)
FIELD_ONCE = typing_rule(
    "braces.field-once",
    "Operations on structure-valued expressions",
    "A structure-valued expression names a field at most once.",
)


def check_open(scope: Scope, node: t.Expression) -> core.Expression:
    """Check an expression. The result may be `Open`, and must then be coerced or settled."""
    return scope.noted(node, _CHECKS[type(node)](scope, node))


def check(scope: Scope, node: t.Expression) -> core.Expression:
    """Check an expression whose context expects no particular type."""
    return settle(scope, check_open(scope, node))


def check_as(
    scope: Scope, node: t.Expression, type_: Type, rule: Rule, what: str
) -> core.Expression:
    """Check an expression that `rule` demands to be of a type. `what` names it in messages."""
    return coerce(scope, check_open(scope, node), type_, rule, what)


def natural(scope: Scope, node: t.Expression, rule: Rule, what: str) -> int:
    """The value of what `rule` demands to be a local compile-time known number, 0 or more."""
    if type(node) is t.Integer and node.width is None and node.value >= 0:
        scope.reach(rule)
        return node.value
    value = folding.number(operators.numeric(scope, check_open(scope, node), rule, what))
    if value is None:
        raise refusal(rule, node, "{} is not known at compile time in this scope", what)
    scope.require(rule, value >= 0, node, "{} is negative: {}", what, value)
    return value


def _integer(scope: Scope, node: t.Integer) -> core.Expression:
    scope.reach(LITERAL)
    if node.width is None:
        return folding.constant(Simple.INTEGER, node.value, node)
    type_ = type_references.sized(scope, node.width, node.signed, node)
    return folding.constant(type_, node.value, node)


def _boolean(scope: Scope, node: t.Boolean) -> core.Expression:
    return core.Constant(Simple.BOOL, node.value, position=node.position)


def _string(scope: Scope, node: t.String) -> core.Expression:
    return core.Constant(Simple.STRING, node.value, position=node.position)


def _name(scope: Scope, node: t.Name) -> core.Expression:
    symbol = scope.lookup(node.name, node, node.absolute)
    scope.reach(IS_VALUE)
    if isinstance(symbol, core.Variable):
        return core.Name(symbol.type, symbol, position=node.position)
    if isinstance(symbol, core.Expression):
        return folding.moved(symbol, node)
    raise refusal(IS_VALUE, node, "{} is not a value", node.name)


def _this(scope: Scope, node: t.This) -> core.Expression:
    if scope.this is None:
        raise refusal(THIS, node, "there is no `this` {}", scope.place.value)
    scope.reach(THIS)
    return core.Name(scope.this.type, scope.this, position=node.position)


def _dots(scope: Scope, node: t.Dots) -> core.Expression:
    return Open(Simple.VOID, "...", position=node.position)


def _invalid(scope: Scope, node: t.Invalid) -> core.Expression:
    return Open(Simple.VOID, "{#}", position=node.position)


def _set(scope: Scope, node: t.Expression) -> core.Expression:
    raise refusal(SET_CONTEXT, node, "a value is expected here, not a set")


def _tuple(scope: Scope, node: t.TupleExpression) -> core.Expression:
    elements = node.elements
    dots = bool(elements) and isinstance(elements[-1], t.Dots)
    if dots:
        scope.reach(DOTS_LAST)
        elements = elements[:-1]
    for element in elements:
        if isinstance(element, t.Dots):
            raise refusal(DOTS_LAST, element, "`...` is followed by another value")
    parts = tuple(check_open(scope, element) for element in elements)
    return Open(Simple.VOID, "{}", parts, None, dots, position=node.position)


def _structure(scope: Scope, node: t.StructExpression) -> core.Expression:
    parts: dict[str, core.Expression] = {}
    for field in node.fields:
        scope.require(FIELD_ONCE, field.name not in parts, field, "{} is given twice", field.name)
        parts[field.name] = check_open(scope, field.value)
    values, names = tuple(parts.values()), tuple(parts)
    return Open(Simple.VOID, "{}", values, names, node.dots, position=node.position)


def _unary(scope: Scope, node: t.Unary) -> core.Expression:
    return operators.unary(scope, node.operator, check_open(scope, node.operand), node)


def _binary(scope: Scope, node: t.Binary) -> core.Expression:
    left, right = check_open(scope, node.left), check_open(scope, node.right)
    return operators.binary(scope, core.BinaryOperator(node.operator), left, right, node)


def _conditional(scope: Scope, node: t.Conditional) -> core.Expression:
    condition = check_open(scope, node.condition)
    then, otherwise = check_open(scope, node.then), check_open(scope, node.otherwise)
    return operators.choice(scope, condition, then, otherwise, node)


def _cast(scope: Scope, node: t.Cast) -> core.Expression:
    type_ = type_references.resolve(scope, node.type)
    return conversions.cast(scope, check_open(scope, node.operand), type_, node)


# The lambdas put off the look-up, because those modules and this one import one another.
_CHECKS: dict[type, Callable[[Scope, Any], core.Expression]] = {
    t.Integer: _integer,
    t.Boolean: _boolean,
    t.String: _string,
    t.Name: _name,
    t.This: _this,
    t.Dots: _dots,
    t.Invalid: _invalid,
    t.DontCare: _set,
    t.Default: _set,
    t.Mask: _set,
    t.Range: _set,
    t.TupleExpression: _tuple,
    t.StructExpression: _structure,
    t.Unary: _unary,
    t.Binary: _binary,
    t.Conditional: _conditional,
    t.Cast: _cast,
    t.Member: lambda scope, node: access.member(scope, node),
    t.TypeMember: lambda scope, node: access.type_member(scope, node),
    t.Index: lambda scope, node: access.index(scope, node),
    t.Slice: lambda scope, node: access.slice_(scope, node),
    t.OffsetSlice: lambda scope, node: access.offset_slice(scope, node),
    t.Call: lambda scope, node: calls.call_for_value(scope, node),
    t.Construct: lambda scope, node: instances.constructor_call(scope, node),
}
