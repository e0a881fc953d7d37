"""What a reduction must keep: a target's fault, or the say-so of the user's own predicate."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain, islice
from queue import SimpleQueue
from typing import Protocol, runtime_checkable

import p4stf
from p4conform.case import Case
from p4conform.minimize.blemishes import Blemish
from p4conform.minimize.execution import unspecified
from p4conform.minimize.passes.script import cut_payloads, drop_earlier_packets
from p4conform.minimize.passes.slicing import slices
from p4conform.minimize.size import TOKEN
from p4conform.minimize.subject import Subject
from p4conform.minimize.symptom import Symptom, failing_command, symptom_of
from p4conform.oracle.judge import compare, judge
from p4conform.oracle.verdicts import Judgement, Verdict
from p4conform.reference import Undefined
from p4conform.targets.protocol import Observation, Target, Transcript, Unsupported
from p4interp.core import Program
from p4interp.diagnostics import ProgramError
from p4interp.semantics.access import INVALID_READ
from p4interp.syntax import tree as t


@runtime_checkable
class _Lean(Protocol):
    def run_lean(self, case: Case) -> Observation:
        """Quicker than `run`, and all but sure to do the same."""


def judge_together(
    case: Case, judgements: Mapping[str, Judgement], targets: Sequence[Target]
) -> Judgement:
    """The judgement of one target, or of the difference between several."""
    if len(judgements) == 1:
        return next(iter(judgements.values()))
    latitude = frozenset().union(*(target.latitude for target in targets))
    return compare(case, judgements, latitude) or Judgement(Verdict.AGREE, "the targets agree")


def judge_all(
    case: Case, targets: Sequence[Target], seen: Sequence[Observation], undefined: Undefined
) -> Judgement:
    each = {
        target.name: judge(case, observation, undefined=undefined, latitude=target.latitude)
        for target, observation in zip(targets, seen, strict=True)
    }
    return judge_together(case, each, targets)


def up_to_failure(case: Case, judgement: Judgement, undefined: Undefined) -> Subject:
    """The case without its expectations, up to the command on which the target fails."""
    last = failing_command(case.script, judgement)
    commands = case.script.commands[: 0 if last is None else last + 1]
    kept = tuple(c for c in commands if not isinstance(c, p4stf.Expectation))
    return Subject(replace(case, script=p4stf.Script(kept)), undefined, _to_watch(case, judgement))


def last_packet_alone(subject: Subject) -> Subject:
    return subject.edited(next(drop_earlier_packets(subject), subject.script))


def _to_watch(case: Case, judgement: Judgement) -> frozenset[str]:
    """Of several wrong fields, the one that the program names least, and so depends on least."""
    fields = judgement.mismatch.fields if judgement.mismatch else ()
    if len(fields) < 2 or "length" in fields or judgement.verdict is not Verdict.VIOLATION:
        return frozenset(fields)
    words = Counter(TOKEN.findall(case.source))
    return frozenset({min(fields, key=lambda name: words[name.rpartition(".")[2]] or math.inf)})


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

    def start(self) -> Subject | None:
        """The least of the case on which the target fails again, or None if it is flaky."""
        cut = up_to_failure(self._case, self._judgement, self._undefined)
        alone = last_packet_alone(cut)
        if sliced := self._slice(alone):
            return sliced
        # What follows the failing packet may have had a part in it after all.
        whole = (cut, Subject(self._case, self._undefined))
        return next(filter(None, map(self.kept_by, chain(self._printed(alone), whole))), None)

    def _printed(self, subject: Subject) -> Iterator[Subject]:
        printed = subject.reprinted() or subject
        if self.admits(printed, subject):
            yield printed

    def _slice(self, subject: Subject) -> Subject | None:
        """A slice with the same fault: a wrong field must have the same wrong value."""
        is_lawful = self._judgement.verdict is Verdict.PORTABILITY
        if not self._judgement.mismatch:
            return None
        subject = subject.judged(self._judgement, subject.watched)
        for program in slices(subject):
            candidate = subject.edited(program).reconciled()
            if candidate.prospects == subject.prospects and self.admits(candidate, subject):
                kept = self.kept_by(candidate)
                if kept and (is_lawful or kept.observed == subject.observed):
                    return kept
        return None

    def unspoilt(self, start: Subject) -> Subject:
        """Its packets are cut even so, since the search may have no time left for that."""
        cut = up_to_failure(self._case, self._judgement, self._undefined)
        alone = last_packet_alone(cut)
        shorter = (alone.edited(script) for script in cut_payloads(alone))
        alike = (each for each in shorter if each.prospects == alone.prospects)
        kept = filter(None, map(self.kept_by, (*islice(alike, 1), alone)))
        return next(kept, None) or cut.judged(self._judgement, cut.watched)

    def is_spoilt(self, subject: Subject) -> bool:
        return bool(subject.judgement and _new_warnings(subject.judgement, self._judgement))

    def kept_by(self, candidate: Subject) -> Subject | None:
        return self.confirm(candidate, self.observe(candidate.case, exactly=True))

    def admits(self, candidate: Subject, parent: Subject) -> bool:
        if self._judgement.verdict is Verdict.ACCEPTS_INVALID:
            # A compiler may drop what `main` does not use before it checks it.
            is_live = _has_main(candidate) or not _has_main(parent)
            return is_live and _breaks_no_other_rule(candidate, parent)
        return (
            _is_as_well_typed(candidate, parent)
            and self._runs_as_well(candidate, parent)
            and (not parent.is_well_typed or not self._new_blemishes(candidate, parent))
        )

    def _new_blemishes(self, candidate: Subject, parent: Subject) -> set[Blemish]:
        """Where the read of an invalid header is itself the finding, others need not stay valid."""
        new = set(candidate.blemishes - parent.blemishes)
        is_the_finding = any(origin.rule == INVALID_READ for origin in self._judgement.origins)
        return new - {Blemish.NEVER_VALID} if is_the_finding else new

    def _runs_as_well(self, candidate: Subject, parent: Subject) -> bool:
        if parent.execution is None:
            return True
        before, after = parent.execution, candidate.execution
        if after is None or not after.open_rules <= before.open_rules:
            return False
        if not unspecified(after.trace.rules) <= unspecified(before.trace.rules):
            return False
        if self._judgement.verdict is Verdict.PORTABILITY and before.open_rules:
            # A choice of the architecture, such as to drop a packet, needs no open value.
            is_of_values = any(o.rule in before.open_rules for o in self._judgement.origins[:1])
            return bool(after.open_rules) or not is_of_values
        # Switches have troubles of their own with empty packets.
        if any(not out.data for out in after.outputs) and all(out.data for out in before.outputs):
            return False
        if not after.outputs and before.outputs and self._judgement.mismatch:
            return False
        is_watched = bool(before.field_names & candidate.watched)
        return candidate.watches_a_field or not is_watched

    def observe(self, case: Case, *, exactly: bool = False) -> list[Observation]:
        with self.borrowed() as targets:
            try:
                return [
                    each.run(case)
                    if exactly or not isinstance(each, _Lean)
                    else each.run_lean(case)
                    for each in targets
                ]
            except p4stf.StfError as error:
                return [Unsupported(str(error))] * len(targets)

    @contextmanager
    def borrowed(self) -> Iterator[Sequence[Target]]:
        """Targets that no other thread is using."""
        targets = self._idle.get()
        try:
            yield targets
        finally:
            self._idle.put(targets)

    def confirm(self, candidate: Subject, result: list[Observation]) -> Subject | None:
        judgement = judge_all(candidate.case, self._targets, result, self._undefined)
        # What is unused may go in a later step, so only a result is held to that warning.
        warnings = _new_warnings(judgement, self._judgement) - {"unused"}
        if warnings or not self.is_same(candidate.case, judgement):
            return None
        if not candidate.watched:
            return candidate.judged(judgement, _to_watch(candidate.case, judgement))
        watched = candidate.watched & set(judgement.mismatch.fields if judgement.mismatch else ())
        return candidate.judged(judgement, watched) if watched else None

    def is_same(self, case: Case, judgement: Judgement) -> bool:
        def symptom(of: Judgement) -> Symptom:
            return symptom_of(of, self._case.source, case.source)

        wanted = symptom(self._judgement)
        if wanted.verdict is judgement.verdict is Verdict.PORTABILITY and wanted.cause:
            now, before = ({o.rule for o in of.origins} for of in (judgement, self._judgement))
            return wanted == symptom(judgement) and now <= before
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

    def observe(self, case: Case, *, exactly: bool = False) -> bool:
        return self._test(case)

    def confirm(self, candidate: Subject, result: bool) -> Subject | None:
        return candidate if result else None

    def unspoilt(self, start: Subject) -> Subject:
        return start

    def is_spoilt(self, subject: Subject) -> bool:
        return False


def _is_as_well_typed(candidate: Subject, parent: Subject) -> bool:
    before, after = parent.checked, candidate.checked
    if not isinstance(before, Program):
        return candidate.root is not None or parent.root is None
    if not isinstance(after, Program):
        return False
    return {d.rule for d in after.departures} <= {d.rule for d in before.departures}


def _new_warnings(judgement: Judgement, original: Judgement) -> frozenset[str]:
    now, before = (
        getattr(j.observation, "transcript", Transcript()) for j in (judgement, original)
    )
    return now.warning_kinds - before.warning_kinds


def _has_main(subject: Subject) -> bool:
    declarations = subject.root.declarations if isinstance(subject.root, t.Program) else ()
    return any(isinstance(each, t.Instantiation) and each.name == "main" for each in declarations)


def _breaks_no_other_rule(candidate: Subject, parent: Subject) -> bool:
    before, after = parent.checked, candidate.checked
    if not (isinstance(before, ProgramError) and isinstance(after, ProgramError)):
        return False
    rules = [[diagnostic.rule for diagnostic in error.diagnostics] for error in (before, after)]
    return rules[1][0] == rules[0][0] and set(rules[1]) <= set(rules[0])
