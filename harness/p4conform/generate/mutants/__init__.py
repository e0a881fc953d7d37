"""Well-typed mutants of existing programs.

A change only proposes a tree. The type checker decides, and then the reference, since a changed
loop may no longer end.
"""

from pathlib import Path

import p4stf
from p4conform.case import Case
from p4conform.generate.choices import Choices
from p4conform.generate.inputs import script_for
from p4conform.generate.mutants.statements import change_statement
from p4conform.generate.mutants.structure import CHANGES
from p4conform.reference import predict
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.frontend import check_tree, parse_text
from p4interp.semantics.flow import BoundReached
from p4interp.syntax import tree as t
from p4interp.syntax.printer import render
from p4interp.syntax.walk import walk

_ATTEMPTS = 12
_MOST_PACKETS = 24
_LOOPING = ("recirculate", "resubmit", "clone")
"""A changed condition could send a packet through these for ever."""
_CHECKS = p4stf.Expectation | p4stf.CheckCounter | p4stf.CheckRegister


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
        change = choices.pick(CHANGES) if choices.chance(60) else change_statement
        candidate = change(mutant, choices)
        if candidate != mutant and _is_well_typed(candidate):
            mutant, changes = candidate, changes - 1
            if not changes:
                break
    if mutant == tree:
        return None
    script = (
        original.script if original.script.packets else script_for(original, choices.bits(32), 16)
    )
    case = Case(name, render(mutant), _varied(script, choices))
    return case if runs(case) else None


def runs(case: Case) -> bool:
    """Whether the program is valid, takes its entries, and ends on each of its packets."""
    try:
        predict(case)
    except (ProgramError, UnsupportedError, BoundReached, p4stf.StfError):
        return False
    return not case.checked().departures


def _is_well_typed(program: t.Program) -> bool:
    try:
        return not check_tree(program).departures
    except (ProgramError, UnsupportedError):
        return False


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
