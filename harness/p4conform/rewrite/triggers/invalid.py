"""Triggers in programs that do not check. A compiler is cured once it refuses them too."""

from __future__ import annotations

from functools import partial

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.scopes import binding
from p4conform.edit.typed import Refused, Typed
from p4conform.rewrite.hoisting import temporary
from p4conform.rewrite.trigger import trigger
from p4conform.rewrite.triggers.loops import folded
from p4interp.core.types import Simple
from p4interp.syntax import tree as t
from p4interp.syntax.walk import children, find

_BOOL = t.BaseType("bool")
_trigger = partial(trigger, of_invalid=True)


def _truth(typed: Typed, node: t.Expression) -> bool | None:
    if isinstance(node, t.Boolean):
        return node.value
    value = folded(typed, node) if typed.type_of(node) is Simple.BOOL else None
    return None if value is None else bool(value)


def _negate(editor: Editor, node: t.Expression) -> None:
    editor.replace(node, t.Unary("!", node))


@_trigger("dead-code-is-not-checked", t.Expression, _negate)
def _before_dead_error(typed: Typed, node: t.Expression) -> object:
    """A constant condition that makes an arm or an operand dead, with an error in that."""
    assert isinstance(typed, Refused)
    match typed.parent(node):
        case t.If(test, then, otherwise) | t.Conditional(test, then, otherwise) if test is node:
            dead = {True: otherwise, False: then, None: None}[_truth(typed, node)]
        case t.Binary("&&" | "||" as operator, left, right) if left is node:
            dead = right if _truth(typed, node) is (operator == "||") else None
        case _:
            return False
    return id(dead) in typed.around_errors and not _is_beside_misfit(typed, node)


def _pass_through_function(editor: Editor, node: t.Expression) -> None:
    """A compiler checks types before it inlines, and so cannot fold the result first."""
    name, parameter = editor.fresh("same"), t.Parameter(t.Direction.IN, _BOOL, "value")
    function = t.Function(_BOOL, name, (parameter,), t.Block((t.Return(t.Name("value")),)))
    editor.prepend(editor.typed.program, "declarations", function)
    editor.replace(node, build.call(t.Name(name), node))


@_trigger("logical-operand-folded-unchecked", t.Expression, _pass_through_function)
def _is_beside_misfit(typed: Typed, node: t.Expression) -> object:
    """A constant in an `&&`, `||` or `?:` whose other operands do not suit that operator."""
    assert isinstance(typed, Refused)
    match whole := typed.parent(node):
        case t.Conditional(test) if test is node:
            rule = "type.conditional.branches"
        case t.Binary("&&" | "||"):
            rule = "type.operator.logical"
        case _:
            return False
    positions = {each.position for each in (whole, *children(whole))}
    is_misfit = any(e.rule.id == rule and e.position in positions for e in typed.errors)
    return is_misfit and _truth(typed, node) is not None


def _pass_variable(editor: Editor, node: t.Argument) -> None:
    statement = editor.typed.enclosing(node, t.Statement)
    declaration, name = temporary(editor, editor.typed.type_of(node.value), node.value)
    editor.before(statement, declaration)
    editor.replace(node.value, name)


@_trigger("directionless-run-time-argument", t.Argument, _pass_variable)
def _data_as_constant(typed: Typed, node: t.Argument) -> object:
    """An action's data, as an argument that must be known at compile time."""
    assert isinstance(typed, Refused)
    positions = (node.position, node.value.position)
    if not any(
        e.rule.id == "type.argument.known" and e.position in positions for e in typed.errors
    ):
        return False
    if not (action := typed.enclosing(node, t.Action)):
        return False
    data = [each for each in action.parameters if each.direction is t.Direction.NONE]
    return any(binding(typed, name) in data for _, name in find(node, t.Name))
