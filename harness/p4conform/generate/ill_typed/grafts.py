"""Grafts an invalid program of the typing corpus onto a valid one, so that every rule is reached.

Its top-level declarations go before the host's. What its block `c` or `p` holds goes into one of
the host's own controls or parsers, at any depth, or into an action that one of them calls.
"""

from dataclasses import replace
from functools import cache

from p4conform.generate.choices import Choices
from p4conform.generate.ill_typed.conditions import PROGRAMS
from p4conform.shipped import corpora_folder
from p4interp.syntax import tree as t
from p4interp.syntax.parser import parse
from p4interp.syntax.walk import find

_SCAFFOLDING = ("Block", "Top", "main")


@cache
def _donors() -> list[str]:
    texts = (file.read_text() for file in sorted((corpora_folder() / "typing").glob("*/*.p4")))
    return [*(text for text in texts if text.startswith("// error: type.")), *PROGRAMS]


def graft(program: t.Program, choices: Choices, turn: int) -> t.Program | None:
    donors = _donors()
    # A campaign takes every fifth turn, which must still come to each.
    donor = donors[turn % (len(donors) + (len(donors) % 5 == 0)) % len(donors)]
    host: t.Program | None = program
    added = []
    for node in parse(donor).declarations:
        if isinstance(node, t.Include) or getattr(node, "name", None) in _SCAFFOLDING:
            continue
        if isinstance(node, t.Control) and node.name == "c":
            host = _into_control(program, node, choices)
        elif isinstance(node, t.Parser) and node.name == "p" and len(node.states) == 1:
            host = _into_parser(program, node, choices)
        else:
            added.append(node)
    if host is None:
        return None
    nodes = host.declarations
    at = max((n + 1 for n, node in enumerate(nodes) if isinstance(node, t.Include)), default=0)
    return t.Program((*nodes[:at], *added, *nodes[at:]))


def _into_control(program: t.Program, donor: t.Control, choices: Choices) -> t.Program | None:
    blocks = [
        (place, control, inner, block)
        for place, control in find(program, t.Control)
        for inner, block in find(control.body, t.Block)
    ]
    if not blocks:
        return None
    place, control, inner, block = choices.pick(blocks)
    at = choices.between(0, len(block.statements))
    grafted: t.Statement = donor.body
    added = donor.locals
    if not added and choices.chance(40):
        added = (t.Action("grafted", (), donor.body),)
        grafted = t.CallStatement(t.Call(t.Name("grafted")))
    statements = (*block.statements[:at], grafted, *block.statements[at:])
    body = inner.replaced_by(replace(block, statements=statements))
    return place.replaced_by(replace(control, locals=control.locals + added, body=body))


def _into_parser(program: t.Program, donor: t.Parser, choices: Choices) -> t.Program | None:
    """The donor becomes a sub-parser, which one of the host's states applies."""
    states = [
        (place, state, parameter.name)
        for place, state in find(program, t.State)
        if isinstance(place.parent, t.Parser)
        for parameter in place.parent.parameters
        if parameter.type == t.NamedType("packet_in")
    ]
    if not states:
        return None
    place, state, packet = choices.pick(states)
    call = t.Call(t.TypeMember(t.NamedType("grafted"), "apply"), (t.Argument(t.Name(packet)),))
    host = place.replaced_by(replace(state, statements=(*state.statements, t.CallStatement(call))))
    nodes = host.declarations
    at = next(n for n, node in enumerate(nodes) if isinstance(node, t.Parser))
    return t.Program((*nodes[:at], replace(donor, name="grafted"), *nodes[at:]))
