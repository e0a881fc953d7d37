"""Functions: each is made where it is first called, then reused."""

from __future__ import annotations

from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, block, if_else
from p4conform.generate.programs import calls, conditions, numbers, places, statements, values
from p4conform.generate.programs import types as t
from p4conform.generate.programs.scope import Callee, Parameter, Routine, Scope, Site, Variable
from p4conform.generate.programs.text import Expr, binary, commas, convert, integer

_GENERIC_FUNCTIONS = {
    "pick": "T pick<T>(in bool first, in T a, in T b) { if (first) { return a; } return b; }",
    "swap": "void swap<T>(inout T a, inout T b) { T old = a; a = b; b = old; }",
}


def _new_function(scope: Scope, result: t.Type | None, *, effects: bool) -> Callee:
    draft, choices = scope.draft, scope.choices
    budget, sink = draft.body.budget, None
    params = calls.parameters(
        scope, calls.directions(scope, 0, 2) if effects else ["in"] * choices.below(2)
    )
    params.insert(0, Parameter("in", scope.number_type(), draft.name("p")))
    if effects:
        params, sink = calls.with_sink(scope, params)
    params += calls.optional_parameters(scope, 15)
    routine = Routine(Site.FUNCTION, False, sink, result)
    inner = calls.enter(scope.without(*calls.NOT_IN_FUNCTIONS), routine, params, draft.constants)
    body = calls.write_outs(inner, params)
    if sink is None and isinstance(result, t.Bits) and choices.chance(70):
        routine.sink = Variable(draft.name("sum"), result)
        body.append(f"{result} {routine.sink.name} = {numbers.variable(inner, result)};")
    if routine.sink is not None:
        body += statements.sequence(inner, 3)
        body += calls.show_parameters(inner, params)
    if result is not None:
        body += _ending(inner)
    elif routine.sink:
        body += calls.last_words(inner)
    name = draft.name("f")
    draft.body.budget -= 1
    draft.declarations += block(f"{result or 'void'} {name}({commas(params)})", body)
    features = inner.features | {Feature.SIDE_EFFECT} if effects else inner.features
    draft.callees.append(Callee(name, tuple(params), routine, features, budget - draft.body.budget))
    return draft.callees[-1]


def _ending(scope: Scope) -> Lines:
    """Statements that return on every path."""
    last = [calls.return_statement(scope)]
    if not scope.choices.chance(30):
        return last
    test, early = conditions.condition(scope, 0).expr, [calls.return_statement(scope)]
    return if_else(test, early, last) if scope.choices.chance(50) else if_else(test, early) + last


def changeable(scope: Scope, *, apart: bool = False) -> tuple[Expr, t.Bits] | None:
    """An l-value for a side effect: one that always shows it, or one that was used just now."""
    if Feature.FUNCTION not in scope.draft.features or Feature.SIDE_EFFECT not in scope.features:
        return None
    scope.draft.used.add(Feature.SIDE_EFFECT)
    is_shown = scope.routine.sees_packet and (apart or scope.choices.chance(40))
    if is_shown and (slot := values.outlet(scope, t.BYTE)):
        return slot, t.BYTE
    with scope.nearby(60):
        return places.number_target(scope.pure().without(Feature.RUN_TIME_INDEX))


def noted(scope: Scope, value: Expr, type_: t.Type, *, apart: bool = False) -> Expr:
    """The value, if possible through a call that also changes a variable."""
    if not (found := changeable(scope, apart=apart)):
        return value
    target, changed = found
    body = f"p = p + {integer(changed.number(0x1D))}; return v;"
    name = scope.draft.share("note", f"{type_} $(in {type_} v, inout {changed} p) {{ {body} }}")
    return Expr(f"{name}({value}, {target})")


def stepped(
    scope: Scope, type_: t.Bits | t.Bool, found: tuple[Expr, t.Bits] | None = None
) -> Expr | None:
    """A call that changes a variable and gives its old or its new value, as `++` does in C."""
    if not (found := found or changeable(scope)):
        return None
    target, changed = found
    step = f"p = p + {integer(changed.number(0x35))};"
    goal = type_ if isinstance(type_, t.Bits) else t.BIT
    value = convert(Expr("p"), changed, goal, sign_first=goal.width == 1).text
    value += " == 1" * (type_ == t.BOOL)
    body = scope.choices.pick((f"{step} return {value};", f"{type_} r = {value}; {step} return r;"))
    name = scope.draft.share("step", f"{type_} $(inout {changed} p) {{ {body} }}")
    return Expr(f"{name}({target})")


def function_value(scope: Scope, type_: t.Type, depth: int) -> Expr | None:
    """A call that returns a value of the type."""
    if Feature.FUNCTION not in scope.features or scope.draft.body.budget <= 0:
        return None
    if not scope.can_build(type_) or scope.wants(Feature.GENERICS, 20):
        if not scope.wants(Feature.GENERICS):
            return None
        scope.draft.body.budget -= 1
        scope = scope.unless(Feature.GENERIC_CALL_AS_ARGUMENT, Feature.GENERICS)
        options = commas(values.value(scope, type_, depth, typed=True) for _ in range(2))
        head = _generic(scope, "pick", type_, explicit=isinstance(type_, t.Tuple))
        return Expr(f"{head}({conditions.condition(scope, 0).expr}, {options})")
    functions = calls.reusable(scope, scope.draft.callees, Site.FUNCTION)
    callee = calls.reuse(scope, [f for f in functions if f.routine.result == type_])
    callee = callee or _new_function(scope, type_, effects=scope.wants(Feature.SIDE_EFFECT, 75))
    call = calls.call_of(scope, callee, depth)
    if call and isinstance(type_, t.Bits) and scope.choices.chance(15):
        again = calls.call_of(scope, callee, 0)
        return binary(Expr(call), scope.choices.pick("-+^"), Expr(again or call))
    return None if call is None else Expr(call)


def function_statement(scope: Scope) -> Lines | None:
    callee = calls.reuse(scope, calls.reusable(scope, scope.draft.callees, Site.FUNCTION))
    call = calls.call_of(scope, callee or _new_function(scope, None, effects=True), 1)
    return None if call is None else [f"{call};"]


def _generic(scope: Scope, name: str, type_: t.Type, *, explicit: bool = False) -> str:
    if _GENERIC_FUNCTIONS[name] not in scope.draft.type_declarations:
        scope.draft.type_declarations.append(_GENERIC_FUNCTIONS[name])
    return f"{name}<{type_}>" if explicit or scope.choices.chance(50) else name


def generic_statement(scope: Scope) -> Lines | None:
    type_ = scope.any_type()
    one, other = places.target(scope, type_), places.target(scope, type_)
    if one is None or other is None:
        return None
    return [f"{_generic(scope, 'swap', type_)}({one}, {other});"]
