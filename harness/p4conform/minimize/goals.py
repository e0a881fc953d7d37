"""What a reduction must keep: a target's fault, or the say-so of the user's own predicate."""

from __future__ import annotations

import os
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from queue import SimpleQueue

import p4stf
from p4conform.case import Case
from p4conform.findings.symptom import Symptom, failing_command, symptom_of
from p4conform.minimize.subject import Subject
from p4conform.oracle.judge import compare, judge
from p4conform.oracle.verdicts import Judgement, Verdict
from p4conform.reference import Undefined
from p4conform.targets.protocol import Observation, Target, Unsupported
from p4interp.core import Program
from p4interp.diagnostics import ProgramError

_LEAST_SECONDS = 10
_SLOWER = 10
"""A command may take this many times as long as it did on the original, or `_LEAST_SECONDS`."""


def judge_all(
    case: Case, targets: Sequence[Target], seen: Sequence[Observation], undefined: Undefined
) -> Judgement:
    """The judgement of one target, or of the difference between several."""
    each = {
        target.name: judge(case, observation, undefined=undefined, latitude=target.latitude)
        for target, observation in zip(targets, seen, strict=True)
    }
    if len(each) == 1:
        return each[targets[0].name]
    latitude = frozenset().union(*(target.latitude for target in targets))
    return compare(case, each, latitude) or Judgement(Verdict.AGREE, "the targets agree")


class SameFault:
    """The target must fail in the same way, and nothing new may be left unspecified."""

    def __init__(
        self,
        case: Case,
        judgement: Judgement,
        workers: Sequence[Sequence[Target]],
        undefined: Undefined,
    ) -> None:
        """Each of `workers` is the judged target, or all those compared, opened once more."""
        self.jobs = len(workers)
        self._case, self._judgement, self._undefined = case, judgement, undefined
        self._targets = workers[0]
        self._idle: SimpleQueue[Sequence[Target]] = SimpleQueue()
        for worker in workers:
            self._idle.put(worker)

    def start(self) -> Subject:
        """The case without its expectations, up to the command on which the target fails."""
        last = failing_command(self._case.script, self._judgement)
        commands = self._case.script.commands[: 0 if last is None else last + 1]
        kept = tuple(c for c in commands if not isinstance(c, p4stf.Expect | p4stf.NoPacket))
        mismatch = self._judgement.mismatch
        watched = frozenset(mismatch.fields if mismatch else ())
        return Subject(replace(self._case, script=p4stf.Script(kept)), self._undefined, watched)

    def admits(self, candidate: Subject, parent: Subject) -> bool:
        if self._judgement.verdict is Verdict.ACCEPTS_INVALID:
            return _breaks_no_other_rule(candidate, parent)
        if not _is_as_well_typed(candidate, parent):
            return False
        if parent.execution is None:
            return True
        before, after = parent.execution, candidate.execution
        if after is None or not after.open_rules <= before.open_rules:
            return False
        if self._judgement.verdict is Verdict.PORTABILITY and before.open_rules:
            return bool(after.open_rules)
        # Switches have troubles of their own with empty packets.
        if any(not out.data for out in after.outputs) and all(out.data for out in before.outputs):
            return False
        if not after.outputs and before.outputs and self._judgement.mismatch:
            return False
        return not (before.field_names & candidate.watched) or bool(
            after.field_names & candidate.watched
        )

    def observe(self, case: Case) -> list[Observation]:
        targets = self._idle.get()
        try:
            return [target.run(case) for target in targets]
        except p4stf.StfError as error:
            return [Unsupported(str(error))] * len(targets)
        finally:
            self._idle.put(targets)

    def confirm(self, candidate: Subject, result: list[Observation]) -> Subject | None:
        judgement = judge_all(candidate.case, self._targets, result, self._undefined)
        if not self.is_same(candidate.case, judgement):
            return None
        differing = frozenset(judgement.mismatch.fields if judgement.mismatch else ())
        if candidate.watched and not (differing := differing & candidate.watched):
            return None
        return candidate.judged(judgement, differing)

    def is_same(self, case: Case, judgement: Judgement) -> bool:
        def symptom(of: Judgement) -> Symptom:
            return symptom_of(of, self._case.source, case.source)

        wanted = symptom(self._judgement)
        if wanted.verdict is judgement.verdict is Verdict.PORTABILITY and wanted.cause:
            return any(origin.rule == wanted.cause for origin in judgement.origins)
        return symptom(judgement) == wanted


class Predicate:
    """Any test of a case. A program that type-checks at the start does so to the end."""

    def __init__(self, test: Callable[[Case], bool], jobs: int = 1) -> None:
        self.jobs = jobs
        self._test = test

    def admits(self, candidate: Subject, parent: Subject) -> bool:
        if parent.is_well_typed:
            return _is_as_well_typed(candidate, parent)
        return not parent.is_printed or candidate.root is not None

    def observe(self, case: Case) -> bool:
        return self._test(case)

    def confirm(self, candidate: Subject, result: bool) -> Subject | None:
        return candidate if result else None


class Command:
    """The test that `COMMAND PROG.p4` exits 0. It runs without a shell, in the current folder."""

    def __init__(self, argv: Sequence[str], filename: str, with_script: bool) -> None:
        self._argv, self._filename, self._with_script = argv, filename, with_script
        self._seconds: float | None = None
        self._running: set[int] = set()

    def __call__(self, case: Case) -> bool:
        started = time.monotonic()
        with tempfile.TemporaryDirectory(prefix="p4conform-") as folder:
            program = Path(folder, self._filename)
            program.write_text(case.source, encoding="utf-8")
            if self._with_script:
                program.with_suffix(".stf").write_text(p4stf.render(case.script), encoding="utf-8")
            status = self._run(program)
        if self._seconds is None:
            self._seconds = max(_LEAST_SECONDS, _SLOWER * (time.monotonic() - started))
        return status == 0

    def close(self) -> None:
        """End the commands that are still running, and their children."""
        for group in list(self._running):
            _kill(group)

    def _run(self, program: Path) -> int | None:
        quiet = subprocess.DEVNULL
        with subprocess.Popen(
            [*self._argv, program], stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True
        ) as process:
            self._running.add(process.pid)
            try:
                return process.wait(self._seconds)
            except subprocess.TimeoutExpired:
                return None
            finally:
                _kill(process.pid)
                self._running.discard(process.pid)


def _kill(group: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(group, signal.SIGKILL)


def _is_as_well_typed(candidate: Subject, parent: Subject) -> bool:
    before, after = parent.checked, candidate.checked
    if not isinstance(before, Program):
        return candidate.root is not None or parent.root is None
    if not isinstance(after, Program):
        return False
    return {d.rule for d in after.departures} <= {d.rule for d in before.departures}


def _breaks_no_other_rule(candidate: Subject, parent: Subject) -> bool:
    before, after = parent.checked, candidate.checked
    if not (isinstance(before, ProgramError) and isinstance(after, ProgramError)):
        return False
    rules = [[diagnostic.rule for diagnostic in error.diagnostics] for error in (before, after)]
    return rules[1][0] == rules[0][0] and set(rules[1]) <= set(rules[0])
