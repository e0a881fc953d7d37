"""Statements that throw a value away. A compiler must keep the side effects of computing it."""

from __future__ import annotations

from collections.abc import Callable

from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, block, if_else
from p4conform.generate.programs import conditions, functions, numbers, statements, tables, values
from p4conform.generate.programs import types as t
from p4conform.generate.programs.scope import Menu, Scope
from p4conform.generate.programs.text import Expr, binary, unary


def _test(scope: Scope) -> Expr | None:
    """A condition with a side effect, which may lie under an operator."""
    applies = scope.draft.body.budget > 0 and scope.wants(Feature.TABLE, 40)
    test = tables.hit_or_miss(scope).expr if applies else functions.stepped(scope, t.BOOL)
    if test is None or scope.choices.chance(50):
        return test
    if scope.choices.chance(30):
        return unary("!", test)
    left, right = scope.choices.shuffled((test, conditions.boolean(scope, 0)))
    return binary(left, scope.choices.pick(("&&", "||", "==")), right)


def _idle_branch(scope: Scope) -> Lines | None:
    """An `if` whose arms are empty, become so, or are the same."""
    if (test := _test(scope)) is None:
        return None
    match scope.choices.below(4):
        case 0:
            return if_else(test, [])
        case 1:
            return if_else(test, [], [";"])
        case 2:
            return if_else(test, [f"bit<8> {scope.draft.name('v')} = 1;"])
    same = statements.observation(scope.without(Feature.TABLE))
    return if_else(test, same, same)


def _idle_switch(scope: Scope) -> Lines | None:
    subject = functions.stepped(scope, t.BYTE)
    if subject is None or not scope.wants(Feature.SWITCH):
        return None
    cases = scope.choices.pick(([], ["default: { }"], ["1: { }", "default: { }"], ["1:", "2: { }"]))
    return block(f"switch ({subject})", cases)


def _unused_value(scope: Scope) -> Lines | None:
    """It goes into a variable that nothing reads, or to a callee that ignores it."""
    choices, draft, type_ = scope.choices, scope.draft, scope.any_type()
    if choices.chance(30):
        value, type_ = _test(scope), t.BOOL
    else:
        usual, draft.body.effects = draft.body.effects, 60
        value = values.value(scope, type_, 1, typed=True)
        draft.body.effects = usual
    if value is None:
        return None
    name = draft.name("v")
    match choices.below(5):
        case 2 if scope.wants(Feature.FUNCTION):
            return [f"{draft.share('ignore', f'void $(in {type_} p) {{ }}')}({value});"]
        case 3 if scope.wants(Feature.ACTION):
            return [f"{draft.share('ignore', f'action $(in {type_} p) {{ }}')}({value});"]
        case 4 if isinstance(type_, t.Bits):
            later = f"{name} = {numbers.variable(scope, type_)};"
            return [f"{type_} {name} = {value};", later, *values.observe(scope, Expr(name), type_)]
    return [f"{type_} {name} = {value};"]


def menu() -> Menu[Callable[[Scope], Lines | None]]:
    return (
        (3, Feature.SIDE_EFFECT, _idle_branch),
        (1, Feature.SIDE_EFFECT, _idle_switch),
        (4, Feature.SIDE_EFFECT, _unused_value),
    )
