"""Packets for a program that was given with none, as `diff` and `minimize` need them."""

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
    from p4conform.campaign.judging import with_solved_packets
    from p4conform.generate.inputs import script_for

    # A program that the reference cannot run is still judged on whether it compiles.
    with suppress(ProgramError, UnsupportedError):
        case = replace(case, script=script_for(case, seed=seed))
        case = with_solved_packets(case, solver_seconds, seed)
    return case
