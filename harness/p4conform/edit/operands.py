"""The part that an expression plays where it stands."""

from __future__ import annotations

from collections.abc import Iterator

from p4conform.edit import build
from p4conform.edit.typed import Typed
from p4interp.check.folding import is_folded
from p4interp.core import tree as core
from p4interp.core.types import Bits, Simple
from p4interp.syntax import tree as t

PARTS = t.Member | t.Index | t.Slice | t.OffsetSlice
BRACES = t.TupleExpression | t.StructExpression
_CHANGING = ("setValid", "setInvalid", "push_front", "pop_front")


def chain(expression: t.Node) -> Iterator[t.Node]:
    """`a.b[i]`, then `a.b`, then `a`."""
    yield expression
    if isinstance(expression, PARTS):
        yield from chain(expression.base)


def is_lvalue(expression: t.Node) -> bool:
    """Whether it has the form of one."""
    *_, root = chain(expression)
    return isinstance(root, t.Name)


def selectors(lvalue: t.Node) -> list[t.Expression]:
    """The indices and offsets of an l-value, in the order of their evaluation."""
    parts = [each for each in chain(lvalue) if isinstance(each, t.Index | t.OffsetSlice)]
    return [each.index if isinstance(each, t.Index) else each.low for each in reversed(parts)]


def whole(typed: Typed, node: t.Node) -> t.Node:
    """The longest l-value, or selection from a value, that starts with this node."""
    for place in typed.around(node):
        if place.field != "base" or (place.above and place.above.field == "callee"):
            return place.node
    return node


def parameter_of(typed: Typed, argument: t.Argument) -> core.Variable | None:
    place = typed.place(argument)
    call = typed.checked(place.parent) if place.parent else None
    if isinstance(call, core.Invocation) and place.offset is not None:
        return call.arguments[place.offset].parameter
    if isinstance(place.parent, t.ActionReference):
        table = typed.declared(typed.enclosing(argument, t.Table) or argument)
        value = typed.checked(argument.value)
        for listed in table.actions if isinstance(table, core.Table) else ():
            for bound in listed.arguments:
                if bound.value is value:
                    return bound.parameter
    return None


def is_passed_to_block(typed: Typed, node: t.Node) -> bool:
    """Whether it is an argument of the `apply` of a control or parser."""
    argument = typed.parent(node)
    call = typed.parent(argument) if isinstance(argument, t.Argument) else None
    return call is not None and isinstance(typed.checked(call), core.Apply)


def is_written(typed: Typed, node: t.Node) -> core.Direction | None:
    """`OUT` or `INOUT`, if the node is the l-value that something writes, or the start of it."""
    place = typed.place(whole(typed, node))
    match place.parent:
        case t.Assignment(operator=operator) if place.field == "target":
            return core.Direction.INOUT if operator else core.Direction.OUT
        case t.Member(_, name) if name in _CHANGING:
            return core.Direction.INOUT
        case t.Argument() as argument if parameter := parameter_of(typed, argument):
            if parameter.direction in (core.Direction.OUT, core.Direction.INOUT):
                return parameter.direction
    return None


def is_constant(typed: Typed, node: t.Node) -> bool:
    """Whether the checker has folded it to a value, scalar or not."""
    coerced = typed.coerced(node)
    return coerced is not None and is_folded(coerced)


def method_name(call: t.Call) -> str:
    """The name of the method, function or action that is called."""
    return getattr(call.callee, "name", "")


def explicit(typed: Typed, node: t.Expression) -> t.Expression:
    """The expression with its implicit cast written out, so that it may stand anywhere."""
    wanted, coerced = typed.type_in_context(node), typed.coerced(node)
    if wanted is None or (wanted == typed.type_of(node) and not isinstance(node, BRACES)):
        return node
    if isinstance(coerced, core.Constant) and isinstance(node, t.Integer):
        return build.literal(int(coerced.value), wanted) or build.cast(wanted, node)
    return build.cast(wanted, node)


def uncast(node: t.Expression) -> t.Expression:
    return uncast(node.operand) if isinstance(node, t.Cast) else node


def bits_of(typed: Typed, node: t.Node) -> Bits | None:
    """The type of an expression in its context, if that is `bit<W>` or `int<W>`."""
    type_ = typed.type_in_context(node)
    return type_ if isinstance(type_, Bits) else None


def span(expression: core.Expression | None) -> range | None:
    """The values that a number may have, as far as its form tells."""
    match expression:
        case core.Constant(value=int(value)):
            return range(value, value + 1)
        case core.Expression(type=Bits(width, signed)):
            every = range(-(1 << width >> 1), 1 << width >> 1) if signed else range(1 << width)
        case _:
            return None
    match expression:
        case core.Cast(operand=core.Expression(type=Simple.BOOL)):
            return range(2)
        case core.Cast(operand=operand) if inner := span(operand):
            return inner if inner[0] in every and inner[-1] in every else every
        case core.Binary(operator=operator, left=left, right=right) if not signed:
            if operator.value not in ("&", "%", "+", ">>"):
                return every
            a, b = span(left) or every, span(right) or every
            most = {
                "&": min(a[-1], b[-1]),
                "%": b[-1] - 1,
                "+": a[-1] + b[-1],
                ">>": a[-1] >> min(b[0], width),
            }
            return range(min(most[operator.value], every[-1]) + 1)
    return every


def outermost_cast(typed: Typed, node: t.Expression) -> t.Expression:
    """The expression with the casts around it."""
    parent = typed.parent(node)
    return outermost_cast(typed, parent) if isinstance(parent, t.Cast) else node
