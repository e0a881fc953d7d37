"""Actions: each is made where it is first called or listed, then reused."""

from __future__ import annotations

from dataclasses import replace

from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, block
from p4conform.generate.programs import calls, statements, values
from p4conform.generate.programs import types as t
from p4conform.generate.programs.scope import Callee, Parameter, Routine, Scope, Site, Variable
from p4conform.generate.programs.text import commas

_BRANCHING = (Feature.EXIT, Feature.FUNCTION, Feature.CONDITIONAL, Feature.VALIDITY)


def new_action(scope: Scope, *, for_table: bool = False) -> Callee:
    """An action of the enclosing control or, without one, of the whole program."""
    draft, choices = scope.draft, scope.choices
    budget = draft.body.budget
    home = scope.locals if choices.chance(85 if for_table else 75) else None
    bound = choices.chance(25 if for_table else 80)
    params = calls.parameters(scope, calls.directions(scope, 1, 2) if bound else [])
    if for_table and not scope.wants(Feature.BOUND_LITERAL):
        params = [p for p in params if p.direction != "in" or isinstance(p.type, t.Bits)]
    if home is None:
        params, sink = calls.with_sink(scope, params)
        routine = Routine(Site.ACTION, False, sink)
    else:
        routine = Routine(Site.ACTION, scope.routine.sees_packet, home.sink)
        shadowed = [v.name for v in home.variables if v.shadowable]
        if params and shadowed and scope.wants(Feature.SHADOWING, 30):
            params[0] = params[0]._replace(name=choices.pick(shadowed))
    data = [Parameter("", scope.number_type(), draft.name("d")) for _ in range(choices.below(3))]
    if for_table and not scope.wants(Feature.SIGNED_ACTION_DATA):
        data = [p for p in data if isinstance(p.type, t.Bits) and not p.type.signed]
    if for_table and not data and choices.chance(60):
        coded = [each for each in draft.types if isinstance(each, t.SerialEnum)]
        types: list[t.Type] = [t.BYTE, *(each for each in coded if not each.underlying.signed)]
        data.append(Parameter("", choices.pick(types), draft.name("d")))
    params += data or calls.optional_parameters(scope, 0 if for_table else 15)
    inner = calls.enter(scope, routine, params, home.variables if home else draft.constants)
    inner = replace(inner, locals=home).without(*calls.CONTROLS_ONLY)
    inner = inner.unless(Feature.SWITCH_IN_ACTION, Feature.SWITCH)
    inner = inner.unless(Feature.EXTERN_IN_ACTION, Feature.REGISTER, Feature.HASH)
    if home is None:
        inner = inner.unless(Feature.GENERIC_CALL_IN_GLOBAL_ACTION, Feature.GENERICS)
    features = inner.features
    if not scope.wants(Feature.BRANCH_IN_ACTION):
        # At this depth a block takes only assignments.
        inner = replace(inner.without(*_BRANCHING), depth=statements.MAX_DEPTH)
    elif not scope.in_loop:
        inner = replace(inner, features=features | (draft.features & {Feature.LOOP}))
    body = calls.write_outs(inner, params)
    if routine.sees_packet or routine.sink:
        body += statements.flush(inner, [Variable(p.name, p.type) for p in data])
        if for_table and not data:
            body += values.observe(inner, values.known(inner, t.BYTE), t.BYTE)
        body += statements.sequence(inner, 2 if for_table else 3)
        body += calls.show_parameters(inner, [p for p in params if p.direction])
        if inner.wants(Feature.EXIT, 10):
            body += statements.conditional_exit(inner)
        elif Feature.BRANCH_IN_ACTION in inner.features:
            body += calls.last_words(inner, may_exit=for_table)
    name = draft.name("act")
    callee = Callee(name, tuple(params), routine, features, budget - draft.body.budget)
    (home.lines if home else draft.declarations).extend(
        block(f"action {name}({commas(params)})", body)
    )
    (home.callees if home else draft.callees).append(callee)
    return callee


def action_statement(scope: Scope) -> Lines | None:
    known = scope.draft.callees + (scope.locals.callees if scope.locals else [])
    actions = calls.reusable(scope, known, Site.ACTION)
    if scope.routine.level and Feature.EXIT_IN_CALLEE not in scope.features:
        actions = [action for action in actions if not action.routine.exits]
    action = calls.reuse(scope, actions) or new_action(scope)
    made = [calls.call_of(scope, action, 1) for _ in range(scope.choices.pick((1, 1, 1, 2)))]
    return [f"{call};" for call in made if call] or None
