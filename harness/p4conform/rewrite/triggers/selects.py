"""Triggers among the cases of a select."""

from __future__ import annotations

from contextlib import suppress

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.effects import effects
from p4conform.edit.operands import is_constant
from p4conform.edit.scopes import binding, in_parser
from p4conform.edit.typed import Typed
from p4conform.rewrite import keysets
from p4conform.rewrite.hoisting import hoist
from p4conform.rewrite.trigger import CannotRewrite, trigger
from p4conform.rewrite.triggers.keys import value_of
from p4interp.core import types as c
from p4interp.syntax import tree as t
from p4interp.syntax.walk import find

_DEFAULT = (t.Default(),)


def _holds_everything(typed: Typed, cell: t.Expression) -> bool:
    match cell:
        case t.Mask(_, mask):
            return value_of(typed, mask) == 0
        case t.Range(low, high) if isinstance(type_ := typed.type_in_context(low), c.Bits):
            least, most = (value_of(typed, end) or 0 for end in (low, high))
            first = type_.signed << type_.width - 1
            return not (least - first) % (1 << type_.width) and not (
                (most + 1 - first) % (1 << type_.width)
            )
    return isinstance(cell, t.Default | t.DontCare)


def _reachable(typed: Typed, node: t.Select) -> tuple[list[t.SelectCase], t.SelectCase | None]:
    """The cases before the first that holds everything, and that one."""
    for position, case in enumerate(node.cases):
        if all(_holds_everything(typed, cell) for cell in case.keyset):
            return list(node.cases[:position]), case
    return list(node.cases), None


def _add_state(editor: Editor, node: t.Select, then: t.Name, *statements: t.Statement) -> t.Name:
    state, name = editor.typed.parent(node), editor.fresh("state")
    assert state
    editor.after(state, t.State(name, statements, then))
    return t.Name(name)


def _end_at_wildcard(editor: Editor, node: t.Select) -> None:
    before, wildcard = _reachable(editor.typed, node)
    assert wildcard
    last = t.SelectCase(_DEFAULT, wildcard.state)
    editor.replace(node, t.Select(node.expressions, (*before, last)))


@trigger("select-wildcard-loses-its-place", t.Select, _end_at_wildcard)
def _early_wildcard(typed: Typed, node: t.Select) -> object:
    """A select case that matches everything without being `default`, and has cases after it."""
    _, wildcard = _reachable(typed, node)
    is_plain = wildcard and wildcard.keyset in (_DEFAULT, (t.DontCare(),))
    return wildcard and wildcard is not node.cases[-1] and not is_plain


def _reject_by_default(editor: Editor, node: t.Select) -> None:
    no_match = t.TypeMember(t.BaseType("error"), "NoMatch")
    failure = t.CallStatement(build.call(t.Name("verify"), t.Boolean(False), no_match))
    last = t.SelectCase(_DEFAULT, _add_state(editor, node, t.Name("accept"), failure))
    editor.replace(node, t.Select(node.expressions, (*node.cases, last)))


@trigger("select-no-match-error", t.Select, _reject_by_default)
def _no_default(typed: Typed, node: t.Select) -> object:
    """A select whose cases may all fail to match."""
    if _reachable(typed, node)[1]:
        return False
    widths = [keysets.width_of(typed.type_of(key)) or 0 for key in node.expressions]
    rows = (keysets.row_of(typed, case.keyset, widths) for case in node.cases if all(widths))
    with suppress(CannotRewrite):
        every = (keysets.EVERYTHING,) * len(widths)
        return keysets.without(every, [row for row in rows if row], widths)
    return True


@trigger("select-on-constant-with-no-match", t.Select, _reject_by_default)
def _constant_with_no_default(typed: Typed, node: t.Select) -> object:
    """A select on constants with no case that matches everything."""
    is_known = all(is_constant(typed, key) for key in node.expressions)
    return is_known and _reachable(typed, node)[1] is None


def _drop_constant(editor: Editor, node: t.Select) -> None:
    """The first constant key goes, with the cases that it does not match."""
    typed = editor.typed
    index, key = next(pair for pair in enumerate(node.expressions) if is_constant(typed, pair[1]))
    widths, cases = [keysets.width_of(typed.type_of(key)) or 0], []
    for case in node.cases:
        if len(case.keyset) == 1:
            cases.append(case)
            continue
        value, cell = (keysets.row_of(typed, [each], widths) for each in (key, case.keyset[index]))
        if value is None or cell is None:
            raise CannotRewrite
        if keysets.overlap(value, cell, widths):
            cases.append(t.SelectCase(case.keyset[:index] + case.keyset[index + 1 :], case.state))
    keys = node.expressions[:index] + node.expressions[index + 1 :]
    editor.replace(node, t.Select(keys, tuple(cases)))


@trigger("select-constant-beside-variable", t.Select, _drop_constant)
def _constant_beside_variable(typed: Typed, node: t.Select) -> object:
    """A select on a constant and on something that is not."""
    return len({is_constant(typed, key) for key in node.expressions}) == 2


def _keep_first_case(editor: Editor, node: t.Select) -> None:
    editor.replace(node, t.Select(node.expressions, node.cases[:1]))


@trigger("select-with-repeated-case-always-matches", t.Select, _keep_first_case)
def _one_case_repeated(typed: Typed, node: t.Select) -> object:
    """A select whose only case is written more than once."""
    rows = {tuple(value_of(typed, cell) for cell in case.keyset) for case in node.cases}
    return len(node.cases) > 1 and len(rows) == 1 and None not in rows.pop()


def _add_detour(editor: Editor, node: t.Select) -> None:
    """One value of the keys reaches the same state through another, so that the keys count."""
    zeros = [build.literal(0, editor.typed.type_of(key)) for key in node.expressions]
    if not all(zeros):
        raise CannotRewrite
    detour = _add_state(editor, node, node.cases[0].state)
    first = t.SelectCase(tuple(filter(None, zeros)), detour)
    editor.replace(node, t.Select(node.expressions, (first, *node.cases)))


@trigger("lookahead-in-select-is-dropped", t.Select, _add_detour)
def _idle_effect(typed: Typed, node: t.Select) -> object:
    """A lookahead or another side effect, in a select whose cases all lead to one state."""
    if effects(typed, *node.expressions).is_pure:
        return False
    before, wildcard = _reachable(typed, node)
    return wildcard and all(case.state == wildcard.state for case in before)


def _clauses(condition: t.Expression) -> list[t.Expression]:
    match condition:
        case t.Binary("&&" | "||", left, right):
            return _clauses(left) + _clauses(right)
        case t.Unary("!", operand):
            return _clauses(operand)
    return [condition]


def _given_keys(typed: Typed, node: t.Select | t.If | t.Conditional) -> list[t.Expression]:
    """The keys that inlining makes constant, if the parser's arguments are."""

    def is_given(name: t.Name) -> bool:
        direction = getattr(binding(typed, name), "direction", None)
        return direction in (t.Direction.NONE, t.Direction.IN) or is_constant(typed, name)

    keys = node.expressions if isinstance(node, t.Select) else _clauses(node.condition)
    given = (key for key in keys if all(is_given(name) for _, name in find(key, t.Name)))
    return [key for key in given if effects(typed, key).is_pure and not is_constant(typed, key)]


def _copy_keys(editor: Editor, node: t.Select | t.If | t.Conditional) -> None:
    for key in _given_keys(editor.typed, node):
        hoist(editor, key)


@trigger("select-on-constant-argument", t.Select | t.If | t.Conditional, _copy_keys)
def _select_on_argument(typed: Typed, node: t.Select | t.If | t.Conditional) -> object:
    """A parser's branch on nothing but its read-only parameters."""
    return in_parser(typed, node) and _given_keys(typed, node)
