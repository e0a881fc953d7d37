"""Blocks, declarations, assignments and control flow."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import cache

from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, block, if_else, indented
from p4conform.generate.programs import (
    actions,
    calls,
    conditions,
    controls,
    discards,
    externs,
    functions,
    headers,
    idioms,
    loops,
    numbers,
    places,
    tables,
    unspecified,
    values,
)
from p4conform.generate.programs import types as t
from p4conform.generate.programs.scope import Menu, Place, Scope, Site, Variable, hidden, is_number
from p4conform.generate.programs.text import Expr, cast, integer, literal, unary
from p4conform.generate.programs.types import ERROR

MAX_DEPTH = 3


def sequence(scope: Scope, most: int) -> Lines:
    """From one to `most` statements, after which the variables that they declared are observed."""
    first = len(scope.variables)
    lines = statement(scope)
    for _ in range(scope.choices.below(most)):
        if scope.draft.body.budget > 0:
            lines += statement(scope)
    return lines + flush_most(scope, scope.variables[first:])


def flush_most(scope: Scope, variables: list[Variable]) -> Lines:
    """In a plain body some variables stay unobserved, so that an earlier read is their last."""
    body = scope.draft.body
    uses = Counter(variable for variable, _ in body.recent)
    spare = [v for v in variables if body.plain and uses[v] > 1 and len(v.places) == 1]
    return flush(scope, [v for v in variables if v not in spare or scope.choices.chance(70)])


def flush(scope: Scope, variables: list[Variable]) -> Lines:
    return [line for v in variables for line in values.observe(scope, Expr(v.name), v.type)]


def statement(scope: Scope) -> Lines:
    scope.draft.body.budget -= 1
    if scope.draft.body.budget < 0 or scope.depth >= MAX_DEPTH:
        return scope.produce(_menu()[:2])
    return scope.produce(_menu())


def expression_depth(scope: Scope) -> int:
    if scope.draft.body.plain:
        return scope.choices.pick((0, 0, 0, 1))
    return scope.choices.pick((1, 1, 2, 2, 3)) if scope.draft.body.budget > 0 else 1


def observation(scope: Scope) -> Lines:
    if scope.choices.chance(15):
        equality = (
            conditions.any_equality(scope, 1)
            if scope.wants(Feature.COMPOUND_EQUALITY, 50)
            else None
        )
        return values.observe(scope, equality or conditions.boolean(scope, 2), t.BOOL)
    type_ = scope.number_type()
    return values.observe(scope, numbers.number(scope, type_, expression_depth(scope)), type_)


def _right_of(scope: Scope, target: Expr) -> Scope:
    """The scope of a value stored in `target`, whose index a side effect could change."""
    return scope.pure() if target.indexed and not scope.wants(Feature.INDEX_SIDE_EFFECT) else scope


def _number_assignment(scope: Scope) -> Lines | None:
    found = places.number_target(scope)
    if found is None:
        return None
    target, type_ = found
    operators = numbers.operators(scope) + ["<<", ">>"] * (Feature.SHIFT in scope.features)
    compound = scope.choices.chance(15 if scope.draft.body.plain else 45)
    op = scope.choices.pick(operators) if compound else ""
    right = _right_of(scope, target)
    if op:
        right = right.unless(Feature.COMPOUND_SIDE_EFFECT, Feature.SIDE_EFFECT)
        right = right.unless(Feature.ENUM_IMPLICIT_CAST, Feature.ENUM)
    if op in ("<<", ">>"):
        return [f"{target} {op}= {numbers.shift_amount(right, type_)};"]
    old = [] if op else _last_look(scope, target, type_)
    if not op and scope.wants(Feature.DEFAULT_VALUE, 3):
        return [*old, f"{target} = ...;"]
    return [*old, f"{target} {op}= {numbers.operand(right, type_, expression_depth(scope))};"]


def _last_look(scope: Scope, target: Expr, type_: t.Type) -> Lines:
    """Mostly observe what the body may have stored in a place, before it is overwritten."""
    earlier = scope.draft.body.recent[:-1]
    is_used = any(place.overlaps(Place(target.text, type_, True)) for _, place in earlier)
    is_own = not target.text.startswith(("hdr.", "meta."))
    if target.indexed or not (is_used or is_own) or scope.choices.chance(20):
        return []
    return values.observe(scope, target, type_)


def _other_assignment(scope: Scope) -> Lines | None:
    place = scope.place(lambda type_: not is_number(type_), writable=True)
    target = place and places.target(scope, place.type)
    if place is None or target is None:
        return None
    old = _last_look(scope, target, place.type)
    return [
        *old,
        f"{target} = {values.stored_in(_right_of(scope, target), target, place.type, 2)};",
    ]


def declaration(scope: Scope) -> Lines:
    """Declare a variable and initialise it, in one of the ways that the language has."""
    choices = scope.choices
    name = scope.draft.name("v")
    outer = [v.name for v in scope.variables[: scope.outer] if v.shadowable]
    if outer and scope.wants(Feature.SHADOWING, 40):
        name = choices.pick(outer)
        # The name is hidden before the initialiser is made: its meaning there is unclear.
        position = [v.name for v in scope.variables].index(name)
        old = scope.variables[position]
        is_global = old in scope.draft.constants
        scope.variables[position] = (
            Variable(f".{name}", old.type, known=True) if is_global else hidden()
        )
    type_, depth = scope.any_type(), expression_depth(scope)
    style = choices.below(10)
    is_constant = style == 9 and isinstance(type_, t.Bits | t.Bool | t.SerialEnum | t.Enum)
    is_constant &= type_ != ERROR
    if is_constant:
        value = values.known(scope, type_)
        if isinstance(type_, t.Bits | t.Bool) and scope.wants(Feature.CONSTANT_EXPRESSION):
            # A parameter is known only once its block is instantiated, which is too late.
            local = [v for v in scope.variables if v.shadowable or v in scope.draft.constants]
            value = values.value(replace(scope, variables=local).constant(), type_, 2)
        lines = [f"const {type_} {name} = {value};"]
    elif style in (3, 8) and values.starts_invalid(type_):
        lines = [f"{type_} {name};"]
    elif style == 7 and is_number(type_) and scope.wants(Feature.DEFAULT_VALUE):
        lines = [f"{type_} {name} = ...;"]
    elif style == 6 and scope.routine.site is not Site.PARSER:
        branches = [values.first_stores(scope, name, type_) for _ in range(2)]
        lines = [f"{type_} {name};", *if_else(conditions.condition(scope, 0).expr, *branches)]
    elif style in (4, 5):
        lines = [f"{type_} {name};", *values.first_stores(scope, name, type_)]
    else:
        lines = [f"{type_} {name} = {values.value(scope, type_, depth)};"]
    scope.declare(Variable(name, type_, shadowable=True, known=is_constant))
    return lines


def branch(scope: Scope, condition: conditions.Condition) -> Lines:
    then = sequence(scope.nested(condition.when_true), 2)
    other = scope.nested(condition.when_false)
    if scope.draft.body.budget > 0 and scope.choices.chance(20):
        first, *rest = _if(replace(other, depth=scope.depth))
        return [*if_else(condition.expr, then)[:-1], f"}} else {first}", *rest]
    return if_else(condition.expr, then, sequence(other, 2) if scope.choices.chance(50) else None)


def _if(scope: Scope) -> Lines:
    return branch(scope, conditions.condition(scope, scope.choices.below(3)))


def _block(scope: Scope) -> Lines:
    inner = scope.nested()
    lines = declaration(inner)
    return block("", lines + sequence(inner, 2) + flush(inner, inner.variables[inner.outer :][:1]))


def leave(scope: Scope, jump: Callable[[Scope], str]) -> Lines:
    """A jump under a condition. Later statements are steered past it."""
    condition = conditions.condition(scope, scope.choices.below(2))
    inner = scope.nested(condition.when_true)
    before = sequence(inner, 1) if scope.choices.chance(50) else []
    leaving = [*before, jump(inner)]
    if not scope.in_loop and scope.choices.chance(15):
        leaving += _number_assignment(inner) or []
    scope.path.update(scope.aim(condition.when_false))
    if not scope.choices.chance(30):
        passed = values.observe(scope, values.known(scope, t.BYTE), t.BYTE)
        return if_else(condition.expr, leaving) + passed
    staying = sequence(scope.nested(), 1)
    if scope.choices.chance(50):
        return if_else(unary("!", condition.expr), staying, leaving)
    return if_else(condition.expr, leaving, staying)


def _return(scope: Scope) -> Lines | None:
    if scope.routine.site is Site.PARSER:
        return None
    return leave(scope, calls.return_statement)


def conditional_exit(scope: Scope) -> Lines:
    scope.routine.exits = True
    return leave(scope, lambda _: "exit;")


def switch_cases(scope: Scope, labels: list[tuple[str, dict[str, int]]]) -> Lines:
    """The cases of a switch, from each label and the steering toward it."""
    lines: Lines = []
    for position, (label, steering) in enumerate(labels, 1):
        inner = scope.nested(steering)
        if scope.choices.chance(25 if position < len(labels) else 4):
            lines.append(f"{label}:")
        else:
            body = [] if scope.choices.chance(8) else sequence(inner, 1)
            if inner.wants(Feature.SWITCH_RETURNS, 20):
                body.append(calls.return_statement(inner))
            lines += block(f"{label}:", body)
    return lines


def _switch(scope: Scope) -> Lines:
    choices = scope.choices
    labels: list[tuple[str, dict[str, int]]]
    serial = [e for e in scope.draft.types if isinstance(e, t.SerialEnum)]
    serial = [e for e in serial if not e.underlying.signed and scope.routine.sees_packet]
    errors = Feature.SWITCH_ON_ERROR in scope.features
    enum = scope.place(lambda e: isinstance(e, t.Enum) and (e.name != "error" or errors))
    rest: dict[str, int] = {}
    if enum and isinstance(enum.type, t.Enum) and choices.chance(30):
        scope.wants(Feature.SWITCH_ON_ERROR)
        subject = Expr(enum.text)
        labels = [(f"{enum.type}.{m}", {}) for m in choices.shuffled(enum.type.members)[:2]]
    elif serial and choices.chance(25):
        code = choices.pick(serial)
        subject, _, steer = conditions.dial(scope, code.underlying, plain=True)
        subject = cast(code, subject) if choices.chance(70) else subject
        members = {value: name for name, value in choices.shuffled(code.members)}
        labels = [(f"{code}.{name}", steer(value)) for value, name in members.items()][:2]
    elif scope.routine.sees_packet and choices.chance(70):
        subject, type_, steer = conditions.dial(scope, conditions.key_type(scope))
        *patterns, other = [choices.edgy_bits(type_.width) for _ in range(choices.between(2, 4))]
        spell = literal if choices.chance(30) else lambda of, bits: integer(of.number(bits))
        labels = [(spell(type_, p).text, steer(p)) for p in dict.fromkeys(patterns)]
        rest = steer(other)
        if scope.wants(Feature.CONSTANT_EXPRESSION, 15):
            subject = literal(type_, choices.pick((*patterns, other)))
    else:
        subject = numbers.number(scope, t.Bits(2), choices.below(2))
        if subject.known and not scope.wants(Feature.SWITCH_ON_CONSTANT):
            subject = values.known(scope, t.Bits(2))
        labels = [(str(value), {}) for value in choices.shuffled(range(4))[: choices.below(4)]]
    if labels and scope.wants(Feature.CONSTANT_EXPRESSION, 20):
        label = choices.pick(labels)[0]
        subject = Expr(label) if "." in label else subject
    scope.aim(rest)
    if not scope.wants(Feature.SWITCH_WITHOUT_DEFAULT, 60):
        labels.append(("default", rest))
    return [f"switch ({subject}) {{", *indented(switch_cases(scope, labels)), "}"]


@cache
def _menu() -> Menu[Callable[[Scope], Lines | None]]:
    return (
        (22, None, observation),
        (14, None, _number_assignment),
        (7, None, _other_assignment),
        (10, None, declaration),
        (10, None, _if),
        (3, Feature.SHADOWING, _block),
        (3, Feature.RETURN, _return),
        (4, Feature.EXIT, conditional_exit),
        (4, Feature.SWITCH, _switch),
        (12, Feature.LOOP, loops.loop),
        (8, Feature.LOOP, loops.jump),
        (8, Feature.VALIDITY, headers.validity_statement),
        (4, Feature.UNION, headers.union_statement),
        (2, Feature.VARBIT, headers.varbit_statement),
        (7, Feature.STACK, headers.shift_stack),
        (5, Feature.FUNCTION, functions.function_statement),
        (7, Feature.ACTION, actions.action_statement),
        (5, Feature.SUB_CONTROL, controls.control_statement),
        (3, Feature.GENERICS, functions.generic_statement),
        (17, Feature.TABLE, tables.table_statement),
        (4, Feature.REGISTER, externs.register),
        (1, Feature.REGISTER, externs.delay),
        (2, Feature.COUNTER, externs.counter),
        (1, Feature.HASH, externs.fixed_draw),
        (3, Feature.HASH, externs.hash_value),
        (3, Feature.MONITOR, externs.monitor),
        (12, Feature.UNSPECIFIED, unspecified.read),
        *idioms.menu(),
        *discards.menu(),
    )
