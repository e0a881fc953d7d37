"""`for` statements in all their forms, with `break` and `continue`. Every loop is short."""

from __future__ import annotations

from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, block
from p4conform.generate.programs import functions, numbers, statements, values
from p4conform.generate.programs import types as t
from p4conform.generate.programs.scope import Scope, Site, Variable
from p4conform.generate.programs.text import Expr, braces, literal

_REPEATED = (Feature.TABLE, Feature.SUB_CONTROL, Feature.SWITCH, Feature.UNSPECIFIED)
"""Switches allow one application of a table for each packet, and build `switch` from a table."""
_FORMS: dict[Feature | None, tuple[int, ...]] = {
    Feature.FOR_IN: (3, 3, 4, 6),
    Feature.LOOP_RUN_TIME_BOUND: (5,),
}
"""The forms of a loop's head that use a feature."""


def loop(scope: Scope) -> Lines | None:
    if scope.in_loop and scope.choices.chance(40):
        return None
    name = scope.draft.name("i")
    head, type_ = _head(scope, name)
    inner = scope.looping().without(*_REPEATED)
    inner = inner.unless(Feature.LOOP_SLICE_WRITE, Feature.SLICE, Feature.RUN_TIME_INDEX)
    inner = inner.unless(Feature.EXTERN_IN_LOOP, Feature.REGISTER, Feature.HASH)
    inner = inner.unless(Feature.GENERIC_CALL_IN_LOOP, Feature.GENERICS, Feature.MONITOR)
    counter = Variable(name, type_, writable=False)
    inner.variables.append(counter)
    # The body is compiled once for each iteration.
    scope.draft.body.budget -= 2
    if scope.wants(Feature.DEAD_LOOP, 20):
        dead, first, later = scope.draft.name("v"), *(scope.choices.bits(8) for _ in "12")
        seen = values.observe(scope, Expr(dead), t.BYTE) * scope.choices.below(2)
        return [f"bit<8> {dead} = {first};", *block(f"for ({head})", [f"{dead} = {later};"]), *seen]
    body = statements.flush(inner, [counter])
    if scope.choices.chance(30):
        body += jump(inner) or []
    body += statements.sequence(inner, 2)
    if scope.choices.chance(8):
        body.append(scope.choices.pick(("break;", "continue;")))
    declared = f"{type_} {name} = "
    if not head.startswith(declared) or not scope.choices.chance(30):
        return block(f"for ({head})", body)
    # The counter outlives the loop, and a second variable keeps step with it.
    other = scope.draft.name("v")
    head = f"{other} = 1, {name} = {head.removeprefix(declared)}, {other} = {other} + 3"
    scope.declare(Variable(name, type_))
    scope.declare(Variable(other, t.BYTE))
    return [f"{type_} {name};", f"bit<8> {other};", *block(f"for ({head})", body)]


def _head(scope: Scope, name: str) -> tuple[str, t.Type]:
    choices = scope.choices
    type_ = choices.pick([n for n in scope.draft.numbers if n.width >= 3])
    if type_.width >= 64 and not scope.wants(Feature.WIDE_LOOP_COUNTER):
        type_ = t.BYTE
    first, count = choices.edgy_bits(type_.width), choices.between(1, 3)
    count *= not scope.wants(Feature.LOOP_RUN_TIME_BOUND, 15)
    start, end = literal(type_, first), literal(type_, first + count)
    form = choices.below(7)
    if scope.draft.focus in _FORMS and choices.chance(70):
        form = choices.pick(_FORMS[scope.draft.focus])
    match form:
        case 1:
            return f"{type_} {name} = {start}; {name} != {end}; {name} += 1", type_
        case 2:
            return f"{type_} {name} = {count}; {name} > 0; {name} = {name} - 1", type_
        case 3 if scope.wants(Feature.FOR_IN):
            low, count = choices.below(2), max(count, 1)
            return f"{type_} {name} in {low} .. {low + count - 1}", type_
        case 4 if scope.wants(Feature.FOR_IN):
            items = braces(values.known(scope, type_) for _ in range(max(count, 1)))
            return f"{type_} {name} in (list<{type_}>){items}", type_
        case 5 if scope.wants(Feature.LOOP_RUN_TIME_BOUND):
            bound = Expr(f"(bit<8>){numbers.variable(scope.pure(), t.Bits(2)).at(20)}")
            return f"bit<8> {name} = 0; {name} < {bound}; {name} += 1", t.BYTE
        case 6 if place := scope.place(lambda stack: isinstance(stack, t.Stack)):
            if isinstance(place.type, t.Stack) and scope.wants(Feature.FOR_IN):
                return f"{place.type.element} {name} in {place.text}", place.type.element
    parts = [literal(type_, 0), literal(type_, count), Expr(f"{name} + 1")]
    if scope.routine.site is Site.ACTION and choices.chance(scope.draft.body.effects + 10):
        at = choices.below(len(parts))
        parts[at] = functions.noted(scope, parts[at], type_, apart=True)
    return "{0} {1} = {2}; {1} < {3}; {1} = {4}".format(type_, name, *parts), type_


def jump(scope: Scope) -> Lines | None:
    if not scope.in_loop:
        return None
    return statements.leave(scope, lambda inner: inner.choices.pick(("break;", "continue;")))
