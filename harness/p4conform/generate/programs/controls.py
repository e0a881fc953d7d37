"""Sub-controls, and the statements that apply them."""

from __future__ import annotations

from dataclasses import replace

from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, block
from p4conform.generate.programs import calls, statements, tables
from p4conform.generate.programs.scope import Callee, Locals, Parameter, Routine, Scope, Site
from p4conform.generate.programs.text import commas


def _new_control(scope: Scope, sees_packet: bool) -> Callee | None:
    draft = scope.draft
    budget = draft.body.budget
    choices, visible, sink = scope.choices, draft.constants, None
    if sees_packet:
        visible = visible + [v for v in scope.variables if v.name.startswith("hdr.")]
        # An argument within `hdr` would make a compiler copy all the headers.
        params = [Parameter("in", scope.number_type(), draft.name("p"))] * choices.below(2)
    else:
        params, sink = calls.with_sink(
            scope, calls.parameters(scope, calls.directions(scope, 1, 2))
        )
        if sink is None:
            return None
    constants = calls.known_parameters(scope, 50)
    params += calls.known_parameters(scope, 15, compound=False) or calls.optional_parameters(
        scope, 15
    )
    routine, home = Routine(Site.CONTROL, sees_packet, sink), Locals([], sink)
    inner = replace(calls.enter(scope, routine, params + constants, visible), locals=home)
    if choices.chance(40):
        inner = inner.without(*calls.CONTROLS_ONLY)
    first = len(inner.variables)
    inner = calls.declare_locals(inner)
    declared = inner.variables[first:]
    body = calls.write_outs(inner, params)
    home.variables[:] = inner.variables
    if inner.wants(Feature.TABLE, 40):
        body += block("", tables.table_statement(inner.nested()))
    body += statements.sequence(inner, 3)
    body += statements.flush(inner, [v for v in declared if v in inner.variables])
    body += calls.show_parameters(inner, params + constants)
    body += calls.last_words(inner)
    name = draft.name("Sub")
    params = [calls.PACKET] * sees_packet + params
    head = f"control {name}({commas(params)})" + f"({commas(constants)})" * bool(constants)
    draft.declarations += block(head, home.lines + block("apply", body))
    cost = budget - draft.body.budget
    return Callee(name, tuple(params), routine, inner.features, cost, tuple(constants))


def _wrapped(scope: Scope, control: Callee, construction: str) -> str:
    """The construction of a control that is given this one, and only applies it."""
    name, signature = scope.draft.name("Wrap"), commas(control.parameters)
    passed = commas(p.name for p in control.parameters)
    scope.draft.declarations += [
        f"control {name}_t({signature});",
        f"control {name}({signature})({name}_t inner) {{ apply {{ inner.apply({passed}); }} }}",
    ]
    return f"{name}({construction})"


def control_statement(scope: Scope) -> Lines | None:
    """Apply a new control, often twice: through one instance, through two, or directly."""
    choices, home = scope.choices, scope.locals
    commands, checks = len(scope.draft.commands), len(scope.draft.checks)
    sees_packet = scope.routine.sees_packet and scope.wants(Feature.HEADER_VARIABLE, 40)
    control = _new_control(scope, sees_packet) if home else None
    if home is None or control is None:
        return None
    # A table is applied once for each packet, and the control plane knows it by its short name.
    may_hold_tables = not control.features.isdisjoint(calls.CONTROLS_ONLY)
    repeatable = (commands, checks) == (len(scope.draft.commands), len(scope.draft.checks)) and (
        not control.routine.exits or scope.wants(Feature.EXIT_APPLIED_TWICE)
    )
    # p4c states that an instance takes the same directionless arguments each time.
    once_each = may_hold_tables or any(p.known for p in control.parameters)
    lines: Lines = []
    instance = ""
    for _ in range(1 + (repeatable and choices.chance(60))):
        if not control.constructor and not lines and choices.chance(20):
            instance = control.name
        elif instance in ("", control.name) or once_each or choices.chance(35):
            instance = scope.draft.name("sub")
            construction = calls.construction(scope, control)
            # No rewrite can lift an `exit` out through a control that is a parameter.
            while choices.chance(25) and not control.routine.exits:
                construction = _wrapped(scope, control, construction)
            home.lines.append(f"{construction} {instance};")
        if call := calls.call_of(scope, replace(control, name=f"{instance}.apply"), 1):
            lines.append(f"{call};")
    if not lines:
        # Nothing applies it, so the switch has none of its tables and counters.
        del scope.draft.commands[commands:], scope.draft.checks[checks:]
    scope.draft.body.budget -= control.cost * (len(lines) - 1)
    return lines
