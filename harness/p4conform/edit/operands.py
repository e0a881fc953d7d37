"""The part that an expression plays where it stands."""

from __future__ import annotations

from collections.abc import Iterator

from p4conform.edit.typed import Typed
from p4interp.check.folding import is_folded
from p4interp.core import tree as core
from p4interp.syntax import tree as t

PARTS = t.Member | t.Index | t.Slice | t.OffsetSlice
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
