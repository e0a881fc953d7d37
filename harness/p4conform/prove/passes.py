"""Translation validation: the passes of p4c must leave a program that refines the original."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Protocol

import p4stf
from p4conform.case import Case
from p4conform.oracle.judge import judge
from p4conform.oracle.verdicts import Judgement, Verdict
from p4conform.prove.differences import FILLINGS, observed
from p4conform.prove.equivalence import equivalent
from p4conform.prove.names import OBJECT_FIELDS
from p4conform.prove.results import Conclusion, Result
from p4conform.prove.setting import Setting
from p4conform.reference import Reference
from p4conform.targets.dumps import dumped_case
from p4conform.targets.pass_names import short_name
from p4conform.targets.protocol import Accepted, Observation, Target
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.lost_writes import LOST
from p4interp.values.concrete import Filled
from p4interp.values.scalar import Origin, Scalar
from p4stf.entries import resolve_name

_SECONDS = 10.0
_CANNOT_RUN = (ProgramError, UnsupportedError, BoundReached, p4stf.StfError)


class Dumping(Target, Protocol):
    def pass_dumps(self, case: Case) -> Sequence[tuple[str, str]]:
        """The name of each pass that changed the program, and the text that it left."""


def _last_dump(case: Case, dumps: Sequence[tuple[str, str]]) -> tuple[Case | None, str]:
    """The last that the reference can read, and the pass after it if there is one.

    A pass may be one step of several that only together keep the meaning, so it is the result
    that counts. Blame then finds the guilty pass from the counterexample.
    """
    unread = ""
    for name, source in reversed(dumps):
        dumped = dumped_case(case, source)
        with suppress(ProgramError, UnsupportedError):
            dumped.instantiated()
            return dumped, unread
        unread = short_name(name)
    return None, unread


def _without_dead_objects(case: Case, dumped: Case) -> Case:
    """The dump with the case's script, less the commands for what a pass removed as unused."""
    before, after = case.instantiated(), dumped.instantiated()
    names, alive = (
        {each.name for each in program.tables} | {each.name for each in program.instances}
        for program in (before, after)
    )

    # A control that is specialized gets another name, which its objects' names start with.
    moved = {name.rpartition(".")[2] for name in alive - names}
    dead = {name for name in names - alive if name.rpartition(".")[2] not in moved}

    def kept(command: p4stf.Command) -> p4stf.Command:
        name = next(filter(None, (getattr(command, each, "") for each in OBJECT_FIELDS)), None)
        return p4stf.Wait() if name and resolve_name(name, names, "object") in dead else command

    return replace(dumped, script=p4stf.Script(tuple(map(kept, case.script.commands))))


class _KeepingWrites(Filled):
    """Only a pass loses a parser's write, so one that the last pass has left is made."""

    def unknown(self, width: int, origin: Origin) -> Scalar:
        return 0 if origin.rule == LOST else super().unknown(width, origin)


def _departure(case: Case, dumped: Case) -> Observation:
    """A real outcome of a dump that the original does not allow, if the script shows one."""
    with suppress(*_CANNOT_RUN):
        dumped = _without_dead_objects(case, dumped)
        runs = (Reference(dumped, domain=_KeepingWrites(filling)) for filling in FILLINGS[:2])
        for seen in dict.fromkeys(map(observed, runs)):
            if seen is not None and judge(case, seen).verdict is Verdict.VIOLATION:
                return seen
    return Accepted()


class ValidatedPasses:
    """p4c as a target whose switch is the reference, running what the last pass left."""

    def __init__(self, compiler: Dumping, name: str) -> None:
        self._compiler = compiler
        self.name = name
        self.profile = compiler.profile
        self.latitude = compiler.latitude
        self.versions = compiler.versions
        self.close = compiler.close
        self._latest: tuple[Case, Sequence[tuple[str, str]]] | None = None

    def pass_dumps(self, case: Case) -> Sequence[tuple[str, str]]:
        """They cost several compilations, and each script of a program needs them."""
        program = replace(case, script=p4stf.Script())
        if self._latest is None or self._latest[0] != program:
            self._latest = program, self._compiler.pass_dumps(case)
        return self._latest[1]

    def with_witness(self, case: Case) -> tuple[Case, Result]:
        """Prove that the passes leave a refinement, or give the case a script that refutes it."""
        dumped, unread = _last_dump(case, self.pass_dumps(case))
        if dumped is None:
            return case, Result("refinement", Conclusion.UNSUPPORTED, "no pass left a program")
        setting = Setting(seconds=_SECONDS, is_plain=True)
        result = equivalent(case, dumped, setting, refines=True)
        if result.is_proved and unread:
            message = f"the reference cannot read what {unread} leaves"
            return case, Result(result.claim, Conclusion.INCONCLUSIVE, message)
        refuted = result.conclusion is Conclusion.REFUTED
        return replace(case, script=result.counterexamples[0]) if refuted else case, result

    def run(self, case: Case) -> Observation:
        observation = self._compiler.run(case)
        wanted = isinstance(observation, Accepted) and case.script.packets
        dumped = _last_dump(case, self.pass_dumps(case))[0] if wanted else None
        return _departure(case, dumped) if dumped else observation


def for_all_packets(case: Case, agreed: Judgement, target: Target) -> tuple[Case, Judgement]:
    """Extend a judgement on the packets of a case to all. Gives the case that shows it too."""
    if not (isinstance(target, ValidatedPasses) and isinstance(agreed.observation, Accepted)):
        return case, agreed
    witness, result = target.with_witness(case)
    if result.conclusion is Conclusion.PROVED:
        return case, replace(agreed, summary="the passes keep its meaning for all packets")
    if result.conclusion is Conclusion.REFUTED:
        judgement = judge(witness, target.run(witness))
        if judgement.verdict.is_finding:
            return witness, judgement
    summary = f"the passes are not validated: {result.message}"
    return case, replace(agreed, verdict=Verdict.INCONCLUSIVE, summary=summary)
