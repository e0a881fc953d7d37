"""Says `break`, `continue`, `return` and `exit` with flags."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NoReturn

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.effects import Leaving, effects
from p4conform.edit.scopes import (
    binding,
    callee_of,
    calls_of,
    is_passed,
    means_the_same,
    top_level,
    uses,
)
from p4conform.edit.typed import Typed
from p4conform.rewrite.hoisting import as_statement, hoist, temporary
from p4conform.rewrite.trigger import CannotRewrite, NotYet
from p4interp.core.types import Simple
from p4interp.syntax import tree as t
from p4interp.syntax.walk import find, rewrite

Instead = Callable[[t.Statement], Sequence[t.Statement] | None]
"""What to run in place of a jump. None for a statement that is not one of those to remove."""


def flag(editor: Editor, value: bool = False) -> tuple[t.Variable, t.Name]:
    return temporary(editor, Simple.BOOL, t.Boolean(value))


def raising(name: t.Name) -> t.Statement:
    return t.Assignment(name, t.Boolean(True))


def without_jumps(
    statements: Sequence[t.Statement], instead: Instead, skipping: t.Name
) -> list[t.Statement]:
    """Each jump raises `skipping`, which keeps what follows from running.

    A loop inside keeps its own `break` and `continue`, and any other jump breaks out of it.
    """
    for index, statement in enumerate(statements):
        if (changed := _without(statement, instead, skipping)) is not None:
            rest = without_jumps(statements[index + 1 :], instead, skipping)
            guarded = [t.If(build.negation(skipping), t.Block(tuple(rest)))] if rest else []
            return [*statements[:index], *changed, *guarded]
    return list(statements)


def _without(node: t.Statement, instead: Instead, skipping: t.Name) -> list[t.Statement] | None:
    def inner(statement: t.Statement) -> t.Block:
        return t.Block(tuple(without_jumps(build.contents(statement), instead, skipping)))

    if (new := instead(node)) is not None:
        return [*new, raising(skipping)]
    jumps = [
        (p, n) for p, n in find(node, t.Return | t.Break | t.Continue) if instead(n) is not None
    ]
    if not any(isinstance(n, t.Return) or not _in_loop(p.ancestors) for p, n in jumps):
        return None
    match node:
        case t.If(condition, then, otherwise):
            return [t.If(condition, inner(then), otherwise and inner(otherwise))]
        case t.Switch(_, cases):
            bodies = (replace(case, body=case.body and inner(case.body)) for case in cases)
            return [replace(node, cases=tuple(bodies))]
        case t.For() | t.ForIn():
            return [rewrite(node, lambda each: _breaking(each, instead, skipping))]
    return [inner(node)]


def _in_loop(ancestors: Sequence[t.Node]) -> bool:
    return any(isinstance(node, t.For | t.ForIn) for node in ancestors)


def _breaking(node: t.Node, instead: Instead, skipping: t.Name) -> t.Node:
    match node:
        case t.Return():
            return t.Block((*(instead(node) or ()), raising(skipping), t.Break()))
        case t.For(body=body) | t.ForIn(body=body) if any(find(body, t.For | t.ForIn)):
            raise CannotRewrite
    return node


def without_returns(
    editor: Editor, body: t.Block, result: t.Expression | None = None
) -> list[t.Statement]:
    """The statements of a body, which leave what they would return in `result`."""

    def instead(node: t.Statement) -> list[t.Statement] | None:
        if not isinstance(node, t.Return):
            return None
        return [t.Assignment(result, node.value)] if result and node.value else []

    *most, last = body.statements or (t.Empty(),)
    if (ending := instead(last)) is not None:
        body = t.Block((*most, *ending))
    if not any(find(body, t.Return)):
        return list(body.statements)
    declaration, returned = flag(editor)
    return [declaration, *without_jumps(body.statements, instead, returned)]


def exiting_callees(typed: Typed, call: t.Call) -> Iterator[t.Action | t.Control]:
    """The actions or the control that a call runs, and that may exit."""
    callee = callee_of(typed, call)
    if isinstance(callee, t.Table):
        lists = (each for each in callee.properties if isinstance(each, t.ActionsProperty))
        found = [binding(typed, listed.name) for each in lists for listed in each.actions]
    else:
        found = [callee]
    for each in found:
        if isinstance(each, t.Action | t.Control) and may_exit(typed, each.body):
            yield each


def may_exit(typed: Typed, node: t.Node) -> bool:
    return Leaving.EXIT in effects(typed, node).leaves


def exit_in_caller(editor: Editor, call: t.Call) -> None:
    """What a call runs returns instead of exiting, and the caller exits. The innermost go first."""
    typed = editor.typed
    callee = next(exiting_callees(typed, call), None)
    if callee is None:
        raise CannotRewrite
    for _, inner in find(callee.body, t.Call):
        if any(exiting_callees(typed, inner)):
            return exit_in_caller(editor, inner)
    return lift_exits(editor, callee)


def lift_exits(editor: Editor, callee: t.Action | t.Control) -> None:
    """Each `exit` of its own becomes a `return`, and a flag tells the callers to exit."""
    typed = editor.typed
    exits = [node for _, node in find(callee.body, t.Exit)]
    if not exits or is_passed(typed, callee):
        raise CannotRewrite
    direct = [call for call in calls_of(typed, callee) if not typed.enclosing(call, t.Table)]
    tables = [typed.enclosing(name, t.Table) for name in uses(typed, callee)]
    calls = [*direct, *(call for table in tables if table for call in calls_of(typed, table))]
    calls = list({id(call): call for call in calls}.values())
    for call in calls:
        _stand_alone(editor, call)
    declaration, exited = flag(editor)
    is_local = typed.place(callee).field == "locals"
    if is_local:
        editor.before(callee, declaration)
    elif any(tables):
        _move_into_control(editor, callee)
    elif any(each.default for each in callee.parameters):
        raise CannotRewrite
    else:
        # It goes first, since an action's data comes last.
        parameter = t.Parameter(t.Direction.INOUT, declaration.type, exited.name)
        editor.prepend(callee, "parameters", parameter)
    for node in exits:
        editor.replace(node, raising(exited), t.Return())
    for call in calls:
        statement = typed.enclosing(call, t.Statement)
        own = exited
        if not is_local:
            declaration, own = flag(editor)
            editor.before(statement, declaration)
            is_named = any(argument.name for argument in call.arguments)
            given = t.Argument(own, exited.name if is_named else None)
            editor.replace(call, replace(call, arguments=(given, *call.arguments)))
        _check_after(editor, statement, t.If(own, t.Exit(position=callee.position)))


def _move_into_control(editor: Editor, action: t.Action | t.Control) -> NoReturn:
    """Declare a top-level action in each control that names it. Its control-plane name stays."""
    typed = editor.typed
    users = {id(user): user for use in uses(typed, action) if (user := top_level(typed, use))}
    for user in users.values():
        if isinstance(user, t.Action):
            _move_into_control(editor, user)
    named = [each for each in action.annotations if each.name == "name"]
    if named or any(use.absolute for use in uses(typed, action)):
        raise CannotRewrite
    local = replace(
        action, annotations=(*action.annotations, build.name_annotation(f".{action.name}"))
    )
    for control in users.values():
        assert isinstance(control, t.Control)
        if not means_the_same(typed, action, control.locals[0] if control.locals else control.body):
            raise CannotRewrite
        editor.prepend(control, "locals", local)
    editor.replace(action)
    raise NotYet


def _stand_alone(editor: Editor, call: t.Call) -> None:
    """See to it that nothing of its statement runs after a call, but for a `switch`'s cases."""
    typed = editor.typed
    parent = typed.parent(call)
    statement = typed.enclosing(call, t.Statement)
    if statement is None or typed.place(statement).field == "locals":
        raise CannotRewrite
    as_statement(editor, statement)
    if isinstance(parent, t.Member) and parent.name != "action_run":
        is_saved = isinstance(statement, t.Variable) and statement.initializer is parent
        if not is_saved:
            hoist(editor, parent)
            raise NotYet


def _check_after(editor: Editor, statement: t.Statement, check: t.If) -> None:
    for case in statement.cases if isinstance(statement, t.Switch) else ():
        if case.body:
            editor.claim(case.body)
            editor.prepend(case.body, "statements", check)
    editor.after(statement, check)
