"""Packets for a program that was given with none, or with too few."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

import p4stf
from p4conform.case import Case
from p4conform.reference import without_halts
from p4conform.targets import kind_of
from p4interp.diagnostics import ProgramError, UnsupportedError

_RANDOM_PACKETS = 64
_JUDGED = (p4stf.Packet, p4stf.Expect, p4stf.CheckCounter, p4stf.CheckRegister, p4stf.ShellText)


def holds_only_entries(script: p4stf.Script) -> bool:
    """Whether it sends nothing and expects nothing, so that packets have to be made for it."""
    return not any(isinstance(each, _JUDGED) for each in script.commands)


def with_made_packets(
    case: Case,
    targets: Iterable[str],
    seed: int = 0,
    solver_seconds: float = 0,
    makes_entries: bool = True,
) -> Case:
    """The case with packets, unless the targets only compile. A script of its own stays first."""
    if set(map(kind_of, targets)) == {"p4c"}:
        return case
    from p4conform.generate.choices import SeededChoices
    from p4conform.generate.inputs import packet_for, script_for

    # A program that the reference cannot run is still judged on whether it compiles.
    with suppress(ProgramError, UnsupportedError):
        if makes_entries:
            script = script_for(case, seed=seed)
        else:
            given, choices = case.script.commands, SeededChoices(seed, "inputs")
            added = tuple(each for each in given if isinstance(each, p4stf.Add))
            made = (packet_for(case.instantiated(), added, choices) for _ in range(_RANDOM_PACKETS))
            script = replace(case.script, commands=(*given, *made))
        case = replace(case, script=script)
        case = without_halts(with_solved_packets(case, solver_seconds, seed, makes_entries))
    return case


def with_solved_packets(case: Case, seconds: float, seed: int, makes_entries: bool = True) -> Case:
    """Add entries and packets for the parts of the program that the script does not reach."""
    if not seconds:
        return case
    from p4conform.testgen import covering_script

    return replace(case, script=covering_script(case, seconds, seed, makes_entries))


def made_tests(case: Case) -> list[Case]:
    """For a script that holds only entries: those that `testgen` would write."""
    from p4conform.testgen import generate

    suite = generate(case, makes_entries=False)
    scripts = (replace(suite.script(each), filename=case.script.filename) for each in suite.tests)
    return [replace(case, script=script) for script in scripts]
