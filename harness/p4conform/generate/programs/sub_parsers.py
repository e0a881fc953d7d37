"""Parsers that take nothing from the packet, and only compute on their arguments."""

from __future__ import annotations

from dataclasses import replace

from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, block
from p4conform.generate.programs import calls, numbers, statements
from p4conform.generate.programs import types as t
from p4conform.generate.programs.scope import Callee, Locals, Routine, Scope, Site
from p4conform.generate.programs.text import Expr, commas


def application(scope: Scope) -> Lines | None:
    """Apply a new parser, often twice: through one instance, through two, or directly."""
    choices, home = scope.choices, scope.locals
    if home and home.callees and choices.chance(60):
        # An instance that another state applies too.
        call = calls.call_of(scope, choices.pick(home.callees), 0)
        return [f"{call};"] if call else None
    parser = _new_parser(scope) if home else None
    if home is None or parser is None:
        return None
    lines: Lines = []
    instance = "" if parser.constructor or choices.chance(75) else parser.name
    for _ in range(choices.between(1, 2)):
        if not instance or (lines and (instance == parser.name or choices.chance(35))):
            instance = scope.draft.name("sub")
            home.lines.append(f"{calls.construction(scope, parser)} {instance};")
            home.callees.append(replace(parser, name=f"{instance}.apply"))
        if call := calls.call_of(scope, replace(parser, name=f"{instance}.apply"), 0):
            lines.append(f"{call};")
    return lines


def _new_parser(scope: Scope) -> Callee | None:
    draft, choices = scope.draft, scope.choices
    params, sink = calls.with_sink(scope, calls.parameters(scope, calls.directions(scope, 0, 2)))
    if sink is None:
        return None
    constants = calls.known_parameters(scope, 40)
    routine, home = Routine(Site.PARSER, False, sink), Locals([], sink)
    inner = replace(calls.enter(scope, routine, params + constants, draft.constants), locals=home)
    inner = calls.declare_locals(inner)
    start = calls.write_outs(inner, params)
    if routine.level == 1 and scope.wants(Feature.SUB_PARSER, 30):
        start += application(inner) or []
    # The sink holds noise, so packets take both ways.
    noise = (
        numbers.resized(inner, Expr(sink.name), sink.type, t.BIT)
        if isinstance(sink.type, t.Bits)
        else None
    )
    key = noise if noise and choices.chance(80) else numbers.variable(inner, t.BIT)
    start += block(f"transition select({key})", ["0: one;", "default: other;"])
    one, other = (statements.sequence(inner.nested(), 2) for _ in range(2))
    other += calls.show_parameters(inner, params + constants)
    states = [
        *block("state start", start),
        *block("state one", [*one, f"transition {choices.pick(('accept', 'other'))};"]),
        *block("state other", [*other, "transition accept;"]),
    ]
    if not any(p.direction == "out" for p in params) and choices.chance(10):
        home.lines, states = [], block("state start", ["transition accept;"])
    name = draft.name("SubParser")
    head = f"parser {name}({commas(params)})" + f"({commas(constants)})" * bool(constants)
    draft.declarations += block(head, home.lines + states)
    return Callee(name, tuple(params), routine, inner.features, 0, tuple(constants))
