"""Translation validation: the passes of p4c must leave a program that refines the original."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, Protocol

import p4stf
from p4conform.case import Case
from p4conform.oracle.judge import judge
from p4conform.oracle.verdicts import Verdict
from p4conform.prove.differences import FILLINGS, observe
from p4conform.prove.equivalence import equivalent
from p4conform.prove.results import Conclusion, Result
from p4conform.prove.setting import Setting
from p4conform.targets.protocol import Accepted, Observation, Target
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.semantics.flow import BoundReached
from p4stf.entries import resolve_name

DEFAULT_SECONDS = 10.0
_CANNOT_RUN = (ProgramError, UnsupportedError, BoundReached, p4stf.StfError)


class Dumping(Target, Protocol):
    def pass_dumps(self, case: Case) -> Sequence[tuple[str, str]]:
        """The name of each pass that changed the program, and the text that it left."""


class Validation(NamedTuple):
    result: Result
    guilty: str = ""
    """The first pass from which on the program no longer refines the original."""


def _readable_dumps(case: Case, target: Dumping) -> Iterator[tuple[str, Case]]:
    """From the last back."""
    options = replace(case.options, std="p4-16", unique_names=False)
    for name, source in reversed(target.pass_dumps(case)):
        dumped = replace(case, source=_with_absolute_names(source), options=options)
        try:
            dumped.instantiated()
        except (ProgramError, UnsupportedError):
            continue
        yield name, dumped


def _with_absolute_names(source: str) -> str:
    """Once p4c has put a block's name before the names in it, it reads them as absolute."""
    blocks = "|".join(re.findall(r"\b(?:control|parser) (\w+)\(", source))
    return re.sub(rf'@name\("(?=(?:{blocks})\.)', '@name(".', source)


def _without_dead_objects(case: Case, dumped: Case) -> Case:
    """The dump with the case's script, less the commands for what a pass removed as unused."""
    before, after = case.instantiated(), dumped.instantiated()
    names = [each.name for each in (*before.tables, *before.instances)]
    alive = {each.name for each in (*after.tables, *after.instances)}

    def kept(command: p4stf.Command) -> p4stf.Command:
        written = (getattr(command, kind, "") for kind in ("table", "register", "counter", "meter"))
        name = next(filter(None, written), None)
        return command if not name or resolve_name(name, names, "object") in alive else p4stf.Wait()

    return replace(dumped, script=p4stf.Script(tuple(map(kept, case.script.commands))))


def validate(
    case: Case, target: Dumping, seconds: float = DEFAULT_SECONDS, *, blame: bool = True
) -> Validation:
    """Prove that the last program refines the first, for all packets and entries.

    A pass may be one step of several that only together keep the meaning, so it is the result
    that counts. If that is refuted, the search goes back to the last program that is right.
    """
    dumps = _readable_dumps(case, target)
    last = next(dumps, None)
    if last is None:
        return Validation(Result("refinement", Conclusion.UNSUPPORTED, "no pass left a program"))
    result = equivalent(case, last[1], Setting(seconds=seconds), refines=True)
    if result.conclusion is not Conclusion.REFUTED or not blame:
        return Validation(result)
    guilty, witness = last[0], replace(case, script=result.counterexamples[0])
    for name, dumped in dumps:
        if not _departure(witness, dumped)[1]:
            break
        guilty = name
    return Validation(result, guilty)


def _departure(case: Case, dumped: Case) -> tuple[Observation, bool]:
    """One real outcome of a dump, and whether it is one that the original does not allow."""
    try:
        dumped = _without_dead_objects(case, dumped)
        outcomes = [observe(dumped, filling) for filling in FILLINGS[:2]]
    except _CANNOT_RUN:
        return Accepted(), False
    for seen in dict.fromkeys(outcomes):
        if seen is not None and judge(case, seen).verdict is Verdict.VIOLATION:
            return seen, True
    return Accepted(), False


class ValidatedPasses:
    """p4c as a target whose switch is the reference, running what the last pass left."""

    def __init__(self, compiler: Dumping, name: str) -> None:
        self._compiler = compiler
        self.name = name
        self.profile = compiler.profile
        self.latitude = compiler.latitude
        self.versions = compiler.versions
        self.close = compiler.close
        self.pass_dumps = compiler.pass_dumps

    def with_witness(self, case: Case, seconds: float = DEFAULT_SECONDS) -> tuple[Case, Result]:
        """The case with a script that shows a miscompilation, if validation finds one."""
        result = validate(case, self._compiler, seconds, blame=False).result
        refuted = result.conclusion is Conclusion.REFUTED
        return replace(case, script=result.counterexamples[0]) if refuted else case, result

    def run(self, case: Case) -> Observation:
        observation = self._compiler.run(case)
        if isinstance(observation, Accepted) and case.script.packets:
            for _, dumped in _readable_dumps(case, self._compiler):
                return _departure(case, dumped)[0]
        return observation
