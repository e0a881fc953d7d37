"""Triggers among `switch`, `return` and `exit`."""

from __future__ import annotations

from dataclasses import replace
from itertools import permutations

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.effects import NONE, Leaving, effects, storage_of
from p4conform.edit.flow import following, preceding
from p4conform.edit.operands import chain, explicit, is_written
from p4conform.edit.scopes import body_of, callee_of, calls_of, is_outermost, uses
from p4conform.edit.typed import Typed
from p4conform.rewrite.hoisting import repeatable, temporary
from p4conform.rewrite.indexing import is_run_time
from p4conform.rewrite.jumps import (
    exit_in_caller,
    exiting_callees,
    lift_exits,
    may_exit,
    without_returns,
)
from p4conform.rewrite.trigger import Breadth, CannotRewrite, trigger
from p4interp.core import tree as core
from p4interp.core.types import Simple
from p4interp.syntax import tree as t
from p4interp.syntax.walk import find


def _is_on_value(node: t.Switch) -> bool:
    return not (isinstance(node.subject, t.Member) and node.subject.name == "action_run")


def _lacks_default(node: t.Switch) -> bool:
    return bool(node.cases) and not isinstance(node.cases[-1].label, t.Default)


def _add_default(editor: Editor, node: t.Switch) -> None:
    editor.claim(node.subject)
    editor.append(node, "cases", t.SwitchCase(t.Default(), t.Block()))


def _as_ifs(editor: Editor, node: t.Switch) -> None:
    repeatable(editor, node.subject)
    arms: list[tuple[t.Expression, t.Statement]] = []
    tests: list[t.Expression] = []
    otherwise = None
    for case in node.cases:
        if isinstance(case.label, t.Default):
            otherwise = case.body
            break
        tests.append(t.Binary("==", node.subject, explicit(editor.typed, case.label)))
        if case.body:
            arms.append((build.joined("||", tests), case.body))
            tests = []
    editor.replace(node, build.if_chain(arms, otherwise))


@trigger("value-from-switch-case-not-taken", t.Switch, _add_default)
def _all_cases_write(typed: Typed, node: t.Switch) -> object:
    """A `switch` on a value, with no default, whose cases all write to one place."""
    if not _is_on_value(node) or not _lacks_default(node):
        return False
    bodies = [effects(typed, case.body) for case in node.cases if case.body]
    places = (place for body in bodies for place in body.writes)
    return any(all(body.leaves or body.changes([place]) for body in bodies) for place in places)


@trigger("switch-without-default-taken-to-return", t.Switch, _add_default)
def _all_cases_leave(typed: Typed, node: t.Switch) -> object:
    """A `switch` with no default, each of whose cases may return or exit."""
    leaving = {Leaving.RETURN, Leaving.EXIT}
    bodies = [case.body for case in node.cases if case.body]
    return (
        _lacks_default(node) and bodies and all(effects(typed, b).leaves & leaving for b in bodies)
    )


@trigger("switch-on-error", t.Switch, _as_ifs)
def _on_error(typed: Typed, node: t.Switch) -> object:
    """A `switch` on an error."""
    return typed.type_of(node.subject) is Simple.ERROR


@trigger("switch-on-constructor-parameter", t.Switch, _as_ifs)
def _on_parameter(typed: Typed, node: t.Switch) -> object:
    """A `switch` on a value that is known once its control is instantiated."""
    control, reads = typed.enclosing(node, t.Control), effects(typed, node.subject).reads
    known = [typed.declared(each) for each in control.constructor_parameters] if control else []
    return _is_on_value(node) and reads and all(each.variable in known for each in reads)


@trigger("switch", t.Switch, _as_ifs, Breadth.CONSTRUCT)
def _switch(typed: Typed, node: t.Switch) -> object:
    """A `switch` on a value."""
    return _is_on_value(node)


def _return_at_end(editor: Editor, node: t.Function | t.Action | t.Control) -> None:
    result = editor.typed.type_of(node.return_type) if isinstance(node, t.Function) else None
    if result is None or result is Simple.VOID:
        statements = without_returns(editor, node.body)
    else:
        declaration, name = temporary(editor, result)
        statements = [declaration, *without_returns(editor, node.body, name), t.Return(name)]
    editor.replace(node.body, replace(node.body, statements=tuple(statements)))


@trigger("return", t.Function | t.Action | t.Control, _return_at_end, Breadth.CARRIER)
def _returns_early(typed: Typed, node: t.Function | t.Action | t.Control) -> object:
    """A `return` before the end."""
    return any(each is not node.body.statements[-1] for _, each in find(node.body, t.Return))


@trigger("switch-returns-on-all-paths", t.Function, _return_at_end)
def _ends_in_switch(typed: Typed, node: t.Function) -> object:
    """A function with a result that does not end in a `return`, but returns in a `switch`."""
    returns = [each for _, each in find(node.body, t.Return) if each.value]
    in_switch = any(typed.enclosing(each, t.Switch) for each in returns)
    return in_switch and not isinstance(node.body.statements[-1], t.Return)


def _return_instead(editor: Editor, node: t.Exit) -> None:
    typed = editor.typed
    body = body_of(typed, node)
    if isinstance(body, t.Control) and is_outermost(typed, body):
        editor.replace(node, t.Return())
    elif isinstance(body, t.Control | t.Action):
        lift_exits(editor, body)
    else:
        raise CannotRewrite


@trigger("exit", t.Exit, _return_instead, Breadth.CONSTRUCT)
def _exit(typed: Typed, node: t.Exit) -> object:
    """An `exit`."""
    return True


@trigger("exit-in-table-action", t.Exit, _return_instead, Breadth.VARIANT, "exit")
def _exit_in_table(typed: Typed, node: t.Exit) -> object:
    """An `exit` in an action of a table."""
    action = typed.enclosing(node, t.Action)
    return action and any(typed.enclosing(name, t.Table) for name in uses(typed, action))


def _exit_elsewhere(editor: Editor, node: t.Exit | t.Call) -> None:
    typed = editor.typed
    action = typed.enclosing(node, t.Action)
    if isinstance(node, t.Call):
        exit_in_caller(editor, node)
    elif action:
        lift_exits(editor, action)


@trigger("exit-in-callee-dead-store", t.Exit | t.Call, _exit_elsewhere)
def _between_stores(typed: Typed, node: t.Exit | t.Call) -> object:
    """A way out between two writes: to an action's parameter, or around a control that exits."""
    action = typed.enclosing(node, t.Action)
    is_apply = isinstance(typed.checked(node), core.Apply)
    if not (action or is_apply) or not may_exit(typed, node):
        return False
    later = effects(typed, typed.enclosing(node, t.Statement) or node) if is_apply else NONE
    later |= effects(typed, *following(typed, node))
    own = [typed.declared(parameter) for parameter in action.parameters] if action else []
    stores = (each for each in later.writes if is_apply or each.variable in own)
    return effects(typed, *preceding(typed, node)).changes(stores)


@trigger("exit-skips-copy-out", t.Call, exit_in_caller)
def _copies_out(typed: Typed, node: t.Call) -> object:
    """A call that may exit, with an argument that a compiler copies out in a later statement."""
    written = [each.value for each in node.arguments if is_written(typed, each.value)]
    places = [place for each in written if (place := storage_of(typed, each))]
    if not places or typed.enclosing(node, t.Table) or not any(exiting_callees(typed, node)):
        return False
    if typed.enclosing(node, t.Action) or not effects(typed, *node.arguments).is_pure:
        return True
    parts = (part for each in written for part in chain(each))
    if any(isinstance(part, t.Slice | t.OffsetSlice) or is_run_time(typed, part) for part in parts):
        return True
    pairs = permutations((effects(typed, each).reads for each in node.arguments), 2)
    return any(a.overlaps(b) for one, other in pairs for a in one & set(places) for b in other)


@trigger("exit-in-control-applied-twice", t.Call, exit_in_caller)
def _applied_twice(typed: Typed, node: t.Call) -> object:
    """The application of a control that may exit, and that is applied elsewhere too."""
    if not isinstance(typed.checked(node), core.Apply) or not any(exiting_callees(typed, node)):
        return False
    return len(calls_of(typed, callee_of(typed, node) or node)) > 1
