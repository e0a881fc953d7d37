"""Replays a suspected difference between two programs on the concrete interpreter."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import p4stf
from p4conform.case import Case
from p4conform.oracle.judge import judge
from p4conform.oracle.verdicts import Verdict
from p4conform.reference import Reference
from p4conform.targets.protocol import Ran, Response
from p4interp.arch.stateful import RegisterArray
from p4interp.semantics.flow import BoundReached
from p4interp.values.concrete import Filled, parts
from p4stf import Sent

FILLINGS = (0, -1, 0x5555_5555_5555_5555, -0x5555_5555_5555_5556)
"""Each gives one real outcome of a program. Between them they set each unknown bit both ways."""

_Check = p4stf.CheckRegister | p4stf.CheckCounter


class Difference(NamedTuple):
    message: str
    scripts: tuple[p4stf.Script, ...]
    """One for each program, or one for both. They expect what only one of the two can do."""


def confirm(
    cases: Sequence[Case], wider: int, cells: Sequence[tuple[tuple[str, str], int]]
) -> Difference | None:
    """Something that the other case can do and case `wider` cannot.

    `cells` are where to compare the state: an array by each program's name for it, and an index.
    """
    try:
        checked = [_with_checks(case, side, cells) for side, case in enumerate(cases)]
        for filling in FILLINGS:
            seen = observe(checked[1 - wider], filling)
            if seen is None:
                return _halts(checked, wider)
            shift = len(checked[wider].script.commands) - len(checked[1 - wider].script.commands)
            moved = Ran(tuple(replace(r, command=r.command + shift) for r in seen.responses))
            verdict = judge(checked[wider], moved)
            if verdict.verdict is Verdict.VIOLATION or observe(checked[wider], filling) is None:
                fields = ", ".join(verdict.mismatch.fields[:4]) if verdict.mismatch else "halting"
                able, unable = cases[1 - wider].filename, cases[wider].filename
                message = f"{able} meets this test and {unable} cannot: they differ in {fields}"
                scripts = (_expecting(case.script, seen) for case in checked)
                return Difference(message, tuple(dict.fromkeys(scripts)))
    except (BoundReached, p4stf.StfError):
        pass
    return None


def observe(case: Case, filling: int) -> Ran | None:
    """What a case does with its unknowns filled in. None if it halts."""
    reference, responses = Reference(case, domain=Filled(filling)), []
    for index, command in enumerate(case.script.commands):
        if isinstance(command, p4stf.Packet):
            (outcome,) = reference.outcomes(command)
            if outcome.halted:
                return None
            reference.keep([outcome.memory])
            sent = tuple(Sent(parts(each.port)[0], each.data) for each in outcome.outputs)
            responses.append(Response(index, sent))
        elif isinstance(command, _Check):
            reading = reference.control.reading(command, reference.states[0])
            responses.append(Response(index, reading=parts(reading)[0]))
        else:
            reference.control.configure(command, reference.states)
    return Ran(tuple(responses))


def _halts(cases: Sequence[Case], wider: int) -> Difference | None:
    if any(each.halted for each in next(Reference(cases[wider]).steps())[1]):
        return None
    message = (
        f"{cases[1 - wider].filename} halts on this packet, and {cases[wider].filename} does not"
    )
    return Difference(message, tuple(dict.fromkeys(case.script for case in cases)))


def _with_checks(case: Case, side: int, cells: Sequence[tuple[tuple[str, str], int]]) -> Case:
    externs = Reference(case).switch.externs if cells else {}

    def checks() -> Iterator[_Check]:
        for names, index in cells:
            if isinstance(externs[names[side]], RegisterArray):
                yield p4stf.CheckRegister(names[side], index)
            else:
                yield from (p4stf.CheckCounter(names[side], index, unit) for unit in p4stf.Unit)

    return replace(case, script=p4stf.Script((*case.script.commands, *checks())))


def _expecting(script: p4stf.Script, seen: Ran) -> p4stf.Script:
    commands: list[p4stf.Command] = []
    responses = iter(seen.responses)
    for command in script.commands:
        if isinstance(command, _Check):
            commands.append(replace(command, value=next(responses).reading or 0))
            continue
        commands.append(command)
        if isinstance(command, p4stf.Packet):
            expected = [p4stf.Expect.of(each.port, each.data) for each in next(responses).sent]
            commands += expected or [p4stf.NoPacket()]
    return p4stf.Script(tuple(commands))
