"""Passes the arguments of a call through variables, and puts a callee's body in its place."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.effects import effects
from p4conform.edit.operands import is_constant, is_written, parameter_of
from p4conform.edit.scopes import (
    callee_of,
    calls_of,
    means_the_same,
    top_level,
    uses,
)
from p4conform.edit.typed import Typed
from p4conform.rewrite.hoisting import as_statement, compute, fixed, hoist, precede, temporary
from p4conform.rewrite.jumps import exit_in_caller, may_exit, without_returns
from p4conform.rewrite.trigger import CannotRewrite, NotYet
from p4interp.check.generics import is_generic
from p4interp.core import tree as core
from p4interp.core.types import ListType, ObjectType, Simple
from p4interp.syntax import tree as t
from p4interp.syntax.walk import find


def replace_call(
    editor: Editor, call: t.Call, steps: Callable[[t.Name | None], Sequence[t.Statement]]
) -> None:
    """By statements, which are given the variable for its result, if that is used."""
    statement = editor.typed.parent(call)
    if isinstance(statement, t.CallStatement):
        as_statement(editor, statement)
        editor.replace(statement, t.Block(tuple(steps(None))))
    else:
        compute(editor, call, lambda result: [t.Block(tuple(steps(result)))])


def copy_explicitly(editor: Editor, argument: t.Argument) -> None:
    """Pass a new variable for an `out` or `inout` argument, and assign it after the call."""
    typed, lvalue = editor.typed, argument.value
    call = typed.parent(argument)
    if not isinstance(call, t.Call):
        raise CannotRewrite
    _ready_for_copies(editor, call)
    is_read = is_written(typed, lvalue) is core.Direction.INOUT
    declaration, name = temporary(editor, typed.type_of(lvalue), lvalue if is_read else None)
    changed = build.swapped(call, (lvalue, name))
    replace_call(
        editor,
        call,
        lambda result: [
            declaration,
            t.Assignment(result, changed) if result else t.CallStatement(changed),
            t.Assignment(lvalue, name),
        ],
    )


def _ready_for_copies(editor: Editor, call: t.Call) -> None:
    """Evaluating the arguments must change nothing, and the call must come back to copy out."""
    typed = editor.typed
    if may_exit(typed, call):
        exit_in_caller(editor, call)
        raise NotYet
    for argument in call.arguments:
        if is_written(typed, argument.value):
            fixed(editor, argument.value, call)
        elif not effects(typed, argument.value).is_pure:
            hoist(editor, argument.value)
            raise NotYet


def inline(editor: Editor, call: t.Call) -> None:
    """Put the body of a function or an action in the place of a call."""
    typed = editor.typed
    callee, checked = callee_of(typed, call), typed.checked(call)
    if not isinstance(callee, t.Function | t.Action) or not isinstance(checked, core.Call):
        raise CannotRewrite
    if tuple(map(typed.declared, callee.parameters)) != checked.callee.parameters:
        raise CannotRewrite  # It is another overload.
    if not means_the_same(typed, callee, call):
        raise CannotRewrite
    _ready_for_copies(editor, call)
    given = {p.name: each.value for each in call.arguments if (p := parameter_of(typed, each))}
    renamed: list[tuple[t.Node, t.Node]] = _type_arguments(callee, checked)
    copies_in: list[t.Statement] = []
    names: dict[str, t.Name] = {}
    for parameter in callee.parameters:
        value, name = given.get(parameter.name, parameter.default), t.Name(editor.fresh("tmp"))
        type_ = build.swapped(parameter.type, *renamed)
        if value is None or isinstance(typed.type_of(parameter), ObjectType | ListType):
            raise CannotRewrite
        if parameter.direction is t.Direction.NONE and is_constant(typed, value):
            copies_in.append(t.Constant(type_, name.name, value))
        else:
            is_read = parameter.direction is not t.Direction.OUT
            copies_in.append(t.Variable(type_, name.name, value if is_read else None))
        names[parameter.name] = name
        renamed += [(use, name) for use in uses(typed, parameter)]
    copies_out = [
        t.Assignment(value, names[parameter])
        for parameter, value in given.items()
        if is_written(typed, value) and not isinstance(value, t.DontCare)
    ]
    body = build.swapped(callee.body, *renamed)

    def steps(result: t.Name | None) -> list[t.Statement]:
        spare = []
        if result is None and checked.type is not Simple.VOID:
            declaration, result = temporary(editor, checked.type)
            spare = [declaration]
        inlined = t.Block(tuple(without_returns(editor, body, result)))
        return [*spare, *copies_in, inlined, *copies_out]

    editor.claim(callee)
    replace_call(editor, call, steps)


def _type_arguments(callee: t.Node, call: core.Call) -> list[tuple[t.Node, t.Node]]:
    names = (each.name for each in getattr(callee, "type_parameters", ()))
    types = dict(zip(names, map(build.type_node, call.type_arguments), strict=False))
    return [(node, types[node.name]) for _, node in find(callee, t.NamedType) if node.name in types]


def specialize(editor: Editor, call: t.Call) -> None:
    """Call a copy of a generic function that is made for the types of this call."""
    typed = editor.typed
    callee, checked = callee_of(typed, call), typed.checked(call)
    if not isinstance(callee, t.Function) or not isinstance(checked, core.Call):
        raise CannotRewrite
    if typed.enclosing(call, t.Function) and any(map(is_generic, checked.type_arguments)):
        raise CannotRewrite
    if not means_the_same(typed, callee, call):
        raise CannotRewrite
    name = editor.fresh(callee.name)
    copy = build.swapped(callee, *_type_arguments(callee, checked))
    editor.before(top_level(typed, call), replace(copy, name=name, type_parameters=()))
    editor.replace(call, t.Call(t.Name(name), call.arguments))


def bind_variable(editor: Editor, node: t.Expression) -> None:
    """Hoist part of an argument in a table's `actions`, with its copies in the other properties."""
    typed = editor.typed
    table = typed.enclosing(node, t.Table)
    if table is None or not effects(typed, node).is_pure:
        raise CannotRewrite
    declaration, name = temporary(editor, typed.type_in_context(node))
    lookups = calls_of(typed, table)
    for lookup in lookups:
        precede(editor, lookup, t.Assignment(name, node))
    editor.before(table, declaration)
    for argument in _bound_arguments(typed, table, node):
        copies = [(each, name) for _, each in find(argument, type(node)) if each == node]
        editor.replace(argument, build.swapped(argument, *copies))


def _bound_arguments(typed: Typed, table: t.Table, node: t.Node) -> list[t.Argument]:
    """The argument that holds a node, wherever the table names that action."""
    own = next(p for p in typed.around(node) if isinstance(p.parent, t.ActionReference))
    assert isinstance(own.parent, t.ActionReference) and isinstance(own.node, t.Argument)
    found = []
    for _, mention in find(table, t.ActionReference | t.Call):
        name = mention.name if isinstance(mention, t.ActionReference) else mention.callee
        if name == own.parent.name:
            same = (each for each in mention.arguments or () if each.value == own.node.value)
            found += list(same)[:1]
    return found
