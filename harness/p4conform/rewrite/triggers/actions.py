"""Triggers among the actions of tables, their data and their results."""

from __future__ import annotations

import p4stf
from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.operands import BRACES, explicit
from p4conform.edit.scopes import calls_of, uses
from p4conform.edit.typed import Typed
from p4conform.rewrite.arguments import bind_variable
from p4conform.rewrite.hoisting import compute, hoist
from p4conform.rewrite.jumps import flag, raising
from p4conform.rewrite.trigger import Breadth, CannotRewrite, trigger
from p4interp.core import tree as core
from p4interp.core.types import ArrayType, Bits, EnumType, NewType, Simple
from p4interp.syntax import tree as t
from p4interp.syntax.walk import find


def _data_of_table(typed: Typed, node: t.Parameter) -> t.Action | None:
    """The action of which this is data, if a table lists it."""
    action = typed.parent(node)
    if not isinstance(action, t.Action) or node.direction is not t.Direction.NONE:
        return None
    return action if any(typed.enclosing(use, t.Table) for use in uses(typed, action)) else None


def _take_bits(editor: Editor, node: t.Parameter) -> None:
    """The parameter becomes a `bit<W>`. A script's numbers stand for the same bits as before."""
    typed = editor.typed
    action, type_ = _data_of_table(typed, node), typed.type_of(node)
    assert action and type_
    plain = Bits(type_.width if isinstance(type_, Bits) else 1)
    values = [node.default] if node.default else []
    for use in uses(typed, action):
        arguments = getattr(typed.parent(use), "arguments", None) or ()
        for offset, each in enumerate(arguments):
            if each.name == node.name or (not each.name and offset == typed.place(node).offset):
                values.append(each.value)
    inside = uses(typed, node)
    for value in values:
        constant = typed.constant_of(value)
        cast = build.cast(plain, explicit(typed, value))
        editor.replace(value, cast if constant is None else build.number(constant, plain))
    for use in inside:
        editor.replace(use, build.cast(type_, use))
    editor.replace(node.type, build.type_node(plain))


@trigger("signed-action-data-read-unsigned", t.Parameter, _take_bits)
def _signed_data(typed: Typed, node: t.Parameter) -> object:
    """Signed data of an action that a table lists."""
    type_ = typed.type_of(node)
    return isinstance(type_, Bits) and type_.signed and _data_of_table(typed, node)


@trigger("bool-action-data-in-entry", t.Parameter, _take_bits)
def _bool_data(typed: Typed, node: t.Parameter) -> object:
    """Data of type bool, of an action that one of the program's entries runs."""
    action = _data_of_table(typed, node) if typed.type_of(node) is Simple.BOOL else None
    return action and any(typed.enclosing(use, t.Entry) for use in uses(typed, action))


def _bound(typed: Typed, node: t.Node) -> t.Argument | None:
    """The argument in a table's `actions` that holds a node."""
    if not typed.enclosing(node, t.ActionsProperty):
        return None
    arguments = [each for each in typed.place(node).ancestors if isinstance(each, t.Argument)]
    return arguments[-1] if arguments else None


def _bind_argument(editor: Editor, node: t.Node) -> None:
    argument = _bound(editor.typed, node)
    assert argument
    bind_variable(editor, argument.value)


@trigger("cast-to-new-type-in-action-list", t.Cast, _bind_argument)
def _bound_cast(typed: Typed, node: t.Cast) -> object:
    """A cast to a new type or to bool, in an argument in a table's `actions`."""
    type_ = typed.type_of(node)
    return (isinstance(type_, NewType) or type_ is Simple.BOOL) and _bound(typed, node)


@trigger("default-value-in-action-list", t.Dots | t.Invalid | BRACES, _bind_argument)
def _bound_dots(typed: Typed, node: t.Expression) -> object:
    """`...`, `{#}` or a stack expression, in an argument in a table's `actions`."""
    is_stack = isinstance(typed.type_of(node), ArrayType)
    is_uncompared = is_stack or not isinstance(node, BRACES) or getattr(node, "dots", False)
    return is_uncompared and _bound(typed, node)


def _default_of(table: t.Table) -> t.Property | None:
    found = (each for each in table.properties if isinstance(each, t.Property))
    return next((each for each in found if each.name == "default_action"), None)


def _wrap_default(editor: Editor, table: t.Table, *first: t.Statement) -> None:
    """The default action becomes a new one, which runs some statements and calls the old."""
    typed, default = editor.typed, _default_of(table)
    is_set = any(
        isinstance(command, p4stf.SetDefault) and command.table.rpartition(".")[2] == table.name
        for command in editor.script.commands
    )
    results = (typed.parent(lookup) for lookup in calls_of(typed, table))
    if is_set or any(getattr(each, "name", "") == "action_run" for each in results):
        raise CannotRewrite
    name = t.Name(editor.fresh("by_default"))
    if default:
        old = default.value if isinstance(default.value, t.Call) else t.Call(default.value)
        first = (*first, t.CallStatement(old))
        editor.replace(default.value, t.Call(name))
    else:
        editor.append(table, "properties", t.Property("default_action", t.Call(name)))
    editor.before(table, t.Action(name.name, (), t.Block(first)))
    for _, listed in find(table, t.ActionsProperty):
        editor.claim(listed)
        editor.append(listed, "actions", t.ActionReference(name))


@trigger("default-action-data", t.Table, _wrap_default, Breadth.VARIANT, "default action")
def _default_with_data(typed: Typed, node: t.Table) -> object:
    """A table whose default action is given data."""
    table = typed.declared(node)
    return isinstance(table, core.Table) and table.default.data


def _results(typed: Typed, table: t.Table) -> list[t.Member]:
    parents = (typed.parent(lookup) for lookup in calls_of(typed, table))
    return [each for each in parents if isinstance(each, t.Member) and each.name != "action_run"]


def _flag_miss(editor: Editor, table: t.Table) -> None:
    declaration, missed = flag(editor)
    for result in _results(editor.typed, table):
        assert isinstance(result.base, t.Call)
        value = missed if result.name == "miss" else build.negation(missed)
        lookup = (t.Assignment(missed, t.Boolean(False)), t.CallStatement(result.base))
        compute(editor, result, lambda name: [*lookup, t.Assignment(name, value)])  # noqa: B023 - used at once
    editor.before(table, declaration)
    _wrap_default(editor, table, raising(missed))


@trigger("table-hit", t.Table, _flag_miss, Breadth.VARIANT, "hit")
def _hit_or_miss(typed: Typed, node: t.Table) -> object:
    """A table whose `hit` or `miss` is used."""
    return _results(typed, node)


def _compute_key(editor: Editor, node: t.KeyElement) -> None:
    hoist(editor, node.expression)


def _has_call(typed: Typed, key: t.KeyElement) -> bool:
    calls = (call for _, call in find(key.expression, t.Call))
    return any(isinstance(typed.checked(call), core.Invocation | core.ApplyTable) for call in calls)


@trigger("key-with-call-applied-twice", t.KeyElement, _compute_key)
def _computed_key(typed: Typed, node: t.KeyElement) -> object:
    """A key with a call, in a table that is applied in several places."""
    table = typed.enclosing(node, t.Table)
    if not table or len(calls_of(typed, table)) < 2:
        return False
    return _has_call(typed, node)


@trigger("enum-key-beside-call", t.KeyElement, _compute_key)
def _beside_enum(typed: Typed, node: t.KeyElement) -> object:
    """A key with a call, in a table that also has an enum with no underlying type as a key."""
    keys = typed.parent(node)
    assert isinstance(keys, t.KeyProperty)
    types = (typed.type_of(each.expression) for each in keys.elements)
    has_enum = any(isinstance(each, EnumType) and not each.underlying for each in types)
    return has_enum and _has_call(typed, node)
