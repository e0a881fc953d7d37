"""Sub-controls, and the statements that apply them."""

from __future__ import annotations

from dataclasses import replace

from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, block
from p4conform.generate.programs import calls, statements, values
from p4conform.generate.programs.scope import Callee, Locals, Parameter, Routine, Scope, Site
from p4conform.generate.programs.text import commas


def _new_control(scope: Scope) -> Callee | None:
    draft = scope.draft
    budget = draft.body.budget
    params, sink = calls.with_sink(scope, calls.parameters(scope, calls.directions(scope, 1, 2)))
    if sink is None:
        return None
    constants = [Parameter("", scope.number_type(), draft.name("k"))] * scope.choices.below(2)
    routine, home = Routine(Site.CONTROL, False, sink), Locals([], sink)
    inner = replace(calls.enter(scope, routine, params + constants, draft.constants), locals=home)
    if scope.choices.chance(60):
        inner = inner.without(*calls.CONTROLS_ONLY)
    first = len(inner.variables)
    inner = calls.declare_locals(inner)
    declared = inner.variables[first:]
    body = calls.write_outs(inner, params)
    home.variables[:] = inner.variables
    body += statements.sequence(inner, 3)
    body += statements.flush(inner, [v for v in declared if v in inner.variables])
    name = draft.name("Sub")
    head = f"control {name}({commas(params)})" + f"({commas(constants)})" * bool(constants)
    draft.declarations += block(head, home.lines + block("apply", body))
    cost = budget - draft.body.budget
    return Callee(name, tuple(params), routine, inner.features, cost, tuple(constants))


def control_statement(scope: Scope) -> Lines | None:
    """Apply a new control, often twice: through one instance, through two, or directly."""
    choices, home = scope.choices, scope.locals
    control = _new_control(scope) if home else None
    if home is None or control is None:
        return None
    # A table is applied once for each packet, and the control plane knows it by its short name.
    repeatable = control.features.isdisjoint(calls.CONTROLS_ONLY) and (
        not control.routine.exits or scope.wants(Feature.EXIT_APPLIED_TWICE)
    )
    lines: Lines = []
    instance = ""
    for _ in range(1 + (repeatable and choices.chance(60))):
        if not control.constructor and not lines and choices.chance(20):
            instance = control.name
        elif instance in ("", control.name) or choices.chance(35):
            instance = scope.draft.name("sub")
            constants = commas(values.known(scope, p.type) for p in control.constructor)
            home.lines.append(f"{control.name}({constants}) {instance};")
        if call := calls.call_of(scope, replace(control, name=f"{instance}.apply"), 1):
            lines.append(f"{call};")
    scope.draft.body.budget -= control.cost * (len(lines) - 1)
    return lines
