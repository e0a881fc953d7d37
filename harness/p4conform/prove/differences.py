"""Replays a suspected difference between two programs on the concrete interpreter."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from random import Random
from typing import NamedTuple

import p4stf
from p4conform.case import Case
from p4conform.oracle.judge import judge
from p4conform.oracle.verdicts import Verdict
from p4conform.prove.state import Array
from p4conform.reference import Reference
from p4conform.targets.protocol import Ran, Response
from p4interp.arch.stateful import RegisterArray
from p4interp.semantics import layout
from p4interp.semantics.flow import BoundReached
from p4interp.values.concrete import Filled, parts
from p4interp.values.scalar import Domain, Origin, Scalar
from p4interp.values.solver import Model
from p4interp.values.symbolic import variables_in
from p4stf import Sent

FILLINGS = (0, -1, 0x5555_5555_5555_5555, -0x5555_5555_5555_5556)
"""Each gives one real outcome of a program. Between them they set each unknown bit both ways."""
_FILLINGS_FROM_A_MODEL = 4
_VARIED_FILLINGS = 4
_ONLY_EXACT = "though `test` passes both, since it takes each unspecified bit on its own"

_Check = p4stf.CheckRegister | p4stf.CheckCounter


class Difference(NamedTuple):
    message: str
    scripts: tuple[p4stf.Script, ...]
    """One for each program, or one for both. They expect what only one of the two can do."""


class _Varied:
    """Unknowns that differ from one another, as those of a filling never do."""

    def __init__(self, seed: int) -> None:
        self._random = Random(seed)

    def unknown(self, width: int, origin: Origin) -> Scalar:
        return self._random.getrandbits(width)


def fillings(model: Model, conditions: Iterable[Scalar]) -> Iterator[int]:
    """The usual ones, and then the values that the model gives to unknowns of the conditions."""
    yield from FILLINGS
    unknowns = (each for each in variables_in(conditions) if each in each.domain.origins)
    values = {model[each] for each in unknowns if each.width > 1} - {0}
    yield from sorted(values)[:_FILLINGS_FROM_A_MODEL]


def checks_of(array: Array, index: int) -> list[_Check]:
    """The commands that read an element, as far as STF can."""
    if not isinstance(array, RegisterArray):
        return [p4stf.CheckCounter(array.name, index, unit) for unit in p4stf.Unit]
    halves = ("lo", "hi") if len(list(layout.leaves(array.type))) > 1 else ("",)
    return [p4stf.CheckRegister(array.name, index, part=half) for half in halves]


def confirm(
    cases: Sequence[Case], wider: int, tried: Iterable[int] = FILLINGS
) -> Difference | None:
    """Something that the other case can do and case `wider` cannot.

    Their scripts end in the same packet, if any, and in checks of the same cells.
    """
    able, unable = cases[1 - wider], cases[wider]
    judged: set[Ran | None] = set()
    with suppress(BoundReached, p4stf.StfError):
        domains: list[Domain] = [*map(Filled, tried), *map(_Varied, range(_VARIED_FILLINGS))]
        for seen in (_observed(able, domain) for domain in domains):
            if seen in judged:
                continue
            judged.add(seen)
            if seen is None and not any(_halts(unable)):
                message = f"{able.filename} halts on this packet, and {unable.filename} does not"
                return Difference(message, tuple(dict.fromkeys(case.script for case in cases)))
            if seen is not None and (fields := _departure(able, seen, unable)):
                names = f"{able.filename} meets this test and {unable.filename} cannot"
                message = f"{names}: they differ in {fields}"
                scripts = (_expecting(case.script, seen) for case in cases)
                return Difference(message, tuple(dict.fromkeys(scripts)))
    return None


def observe(case: Case, filling: int) -> Ran | None:
    """What a case does with its unknowns filled in. None if it halts."""
    return _observed(case, Filled(filling))


def _observed(case: Case, domain: Domain) -> Ran | None:
    reference, responses = Reference(case, domain=domain), []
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


def _departure(able: Case, seen: Ran, unable: Case) -> str:
    """In what the other case cannot do what one was seen to do, if in anything."""
    shift = len(unable.script.commands) - len(able.script.commands)
    moved = Ran(tuple(replace(each, command=each.command + shift) for each in seen.responses))
    judgement = judge(unable, moved)
    if judgement.verdict is Verdict.VIOLATION:
        fields = judgement.mismatch.fields[:4] if judgement.mismatch else ()
        what = ", ".join(fields) or "what is sent or stored"
        is_plain = judge(unable, moved, exact=False).verdict is Verdict.VIOLATION
        return what if is_plain else f"{what}, {_ONLY_EXACT}"
    return "halting" if unable.script.packets and all(_halts(unable)) else ""


def _halts(case: Case) -> list[bool]:
    """For each outcome of its packet."""
    return [bool(each.halted) for each in next(Reference(case).steps())[1]]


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
