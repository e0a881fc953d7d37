"""Packets for a program that was given with none, or with too few."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from p4conform.case import Case
from p4conform.targets import kind_of
from p4interp.diagnostics import ProgramError, UnsupportedError


def with_made_packets(
    case: Case, targets: Iterable[str], seed: int = 0, solver_seconds: float = 0
) -> Case:
    """The case with entries and packets, unless the targets only compile."""
    if set(map(kind_of, targets)) == {"p4c"}:
        return case
    from p4conform.generate.inputs import script_for

    # A program that the reference cannot run is still judged on whether it compiles.
    with suppress(ProgramError, UnsupportedError):
        case = replace(case, script=script_for(case, seed=seed))
        case = with_solved_packets(case, solver_seconds, seed)
    return case


def with_solved_packets(case: Case, seconds: float, seed: int) -> Case:
    """Add entries and packets for the parts of the program that the script does not reach."""
    if not seconds:
        return case
    from p4conform.symbolic.packets import covering_script

    return replace(case, script=covering_script(case, seconds, seed))
