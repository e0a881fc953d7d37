"""Well-typed mutants of existing programs.

A mutation only proposes a tree, and the type checker decides. All keep to assignments and
conditions, so that a mutant stays within the limits of a target that took the original.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import p4stf
from p4conform.case import Case
from p4conform.generate.choices import Choices
from p4conform.generate.inputs import script_for
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.frontend import check_tree, parse_text
from p4interp.syntax import tree as t
from p4interp.syntax.printer import render
from p4interp.syntax.walk import Place, find, walk

_ATTEMPTS = 12
_MOST_PACKETS = 24
_OPERATOR_FAMILIES = (
    ("+", "-", "&", "|", "^", "|+|", "|-|"),
    ("<<", ">>"),
    ("==", "!=", "<", "<=", ">", ">="),
    ("&&", "||"),
)
_LOOPING = ("recirculate", "resubmit", "clone")
"""A changed condition could send a packet through these for ever."""
_CHECKS = (p4stf.Expect, p4stf.NoPacket, p4stf.CheckCounter, p4stf.CheckRegister)


def mutant_of(program: Path, choices: Choices, name: str) -> Case | None:
    """A mutant with the entries and packets of `NAME.stf`, or None if none could be made."""
    test = program.with_suffix(".stf")
    try:
        original = Case.read(program, test if test.exists() else None)
        tree = parse_text(original.source, original.filename, original.options)
        original.instantiated()
    except (ProgramError, UnsupportedError, p4stf.StfError):
        return None
    names = (node.name.lower() for node in walk(tree) if isinstance(node, t.Name | t.Member))
    if any(word in spelled for spelled in names for word in _LOOPING):
        return None
    changes = choices.between(1, 4)
    mutant = tree
    for _ in range(_ATTEMPTS):
        candidate = _mutated(mutant, choices)
        if candidate != mutant and _is_well_typed(candidate):
            mutant, changes = candidate, changes - 1
            if not changes:
                break
    if mutant == tree:
        return None
    script = (
        original.script if original.script.packets else script_for(original, choices.bits(32), 16)
    )
    return Case(name, render(mutant), _varied(script, choices))


def _is_well_typed(program: t.Program) -> bool:
    try:
        check_tree(program)
    except (ProgramError, UnsupportedError):
        return False
    return True


def _mutated(program: t.Program, choices: Choices) -> t.Program:
    statements = [
        (place, statement)
        for place, statement in find(program, t.Assignment | t.If)
        if isinstance(place.parent, t.Block)
        and not any(isinstance(above, t.For | t.Parser) for above in place.ancestors)
    ]
    if not statements:
        return program
    place, statement = choices.pick(statements)
    proposals = list(choices.pick(_MUTATIONS)(statement, choices))
    return place.replaced_by(*choices.pick(proposals)) if proposals else program


_Statement = t.Assignment | t.If
_Proposals = Iterator[tuple[t.Node, ...]]


def _expressions(statement: _Statement) -> Iterator[tuple[Place[_Statement], t.Node]]:
    """The operands of a statement, without those that must be compile-time known."""
    for place, node in find(statement, t.Expression):
        above = place.ancestors[:-1]
        if all(isinstance(parent, t.Binary | t.Unary | t.Conditional) for parent in above):
            top = place
            while top.above is not None and top.above.above is not None:
                top = top.above
            if top.field in ("value", "condition"):
                yield place, node


def _change_operator(statement: _Statement, choices: Choices) -> _Proposals:
    for place, node in _expressions(statement):
        for family in _OPERATOR_FAMILIES:
            if isinstance(node, t.Binary) and node.operator in family:
                yield (place.replaced_by(replace(node, operator=choices.pick(family))),)
                yield (place.replaced_by(replace(node, left=node.right, right=node.left)),)


def _change_constant(statement: _Statement, choices: Choices) -> _Proposals:
    for place, node in _expressions(statement):
        if isinstance(node, t.Integer):
            width = node.width - node.signed if node.width else 8
            yield (place.replaced_by(replace(node, value=choices.edgy_bits(min(width, 8)))),)


def _add_operator(statement: _Statement, choices: Choices) -> _Proposals:
    for place, node in _expressions(statement):
        if isinstance(node, t.Name | t.Member | t.Slice | t.Cast):
            operator = choices.pick(_OPERATOR_FAMILIES[0] + _OPERATOR_FAMILIES[1])
            yield (place.replaced_by(t.Binary(operator, node, t.Integer(choices.below(9)))),)
            yield (place.replaced_by(t.Unary(choices.pick("~-!"), node)),)


def _change_flow(statement: _Statement, choices: Choices) -> _Proposals:
    if isinstance(statement, t.If):
        yield (replace(statement, condition=t.Unary("!", statement.condition)),)
    elif not any(isinstance(node, t.Call) for node in walk(statement)):
        yield (statement, statement)
        yield (statement, replace(statement, operator=choices.pick("+-^")))
        yield (t.If(t.Binary("!=", statement.target, statement.value), t.Block((statement,))),)
        yield (statement, t.If(t.Binary("<", statement.target, t.Integer(1)), t.Return()))


_MUTATIONS: tuple[Callable[[_Statement, Choices], _Proposals], ...] = (
    _add_operator,
    _change_operator,
    _change_constant,
    _change_flow,
)


def _varied(original: p4stf.Script, choices: Choices) -> p4stf.Script:
    """The commands without their expectations, and copies of the packets with a byte changed."""
    commands = [command for command in original.commands if not isinstance(command, _CHECKS)]
    packets = [p for p in original.packets if p.data]
    for _ in range(_MOST_PACKETS - len(original.packets) if packets else 0):
        packet = choices.pick(packets)
        data = bytearray(packet.data)
        data[choices.below(len(data))] = choices.edgy_bits(8)
        commands.append(p4stf.Packet(packet.port, bytes(data)))
    return p4stf.Script(tuple(commands))
