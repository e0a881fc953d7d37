"""A worker's first task: run one case on every target, and judge what they did."""

from __future__ import annotations

import shutil
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from p4conform.campaign.against import only_here, unchanged
from p4conform.campaign.items import Item, OnDisk, Probed, Recalled, Seeded
from p4conform.campaign.open_targets import worker_target
from p4conform.campaign.packets import with_solved_packets
from p4conform.campaign.reach import rules_reached
from p4conform.campaign.records import BY_ITSELF, UNREADABLE, CaseRecord, TargetResult
from p4conform.campaign.refusals import missing_include, why_never_run, without_blind_refusals
from p4conform.campaign.tasks import attempt
from p4conform.case import Case
from p4conform.generate import generate
from p4conform.oracle.expectations import run_test
from p4conform.oracle.verdicts import Judgement, Status, TestResult, Verdict
from p4conform.reference import Undefined
from p4conform.targets.protocol import (
    Accepted,
    Crashed,
    EnvironmentProblem,
    Observation,
    Ran,
    Target,
)
from p4conform.triage.conclusions import key_at_sight
from p4conform.triage.hits import Hit, judge_targets
from p4conform.triage.records import KnownBug
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.semantics.control_plane import ControlPlaneError
from p4interp.semantics.observers import Coverage
from p4stf import StfError

_LEAST_FREE_BYTES = 4 << 20
_SUMMARY_LENGTH = 500


@dataclass(frozen=True, slots=True)
class Judged:
    record: CaseRecord
    hits: tuple[tuple[Hit, str | None], ...] = ()
    """Each with its key, if that shows without experiments."""


@dataclass(frozen=True, slots=True, eq=False)
class JudgeTask:
    item: Item
    place: int
    targets: Mapping[str, str]
    """For each target's name, the name that opens it."""
    undefined: Undefined
    records: tuple[KnownBug, ...]
    agreed: frozenset[str]
    """The targets on which the baseline says that it agreed."""
    against: str | None = None

    def __call__(self) -> Judged:
        started = time.monotonic()
        coverage = Coverage(parts=False)
        try:
            case, features = load(self.item)
        except (OSError, StfError, ProgramError, UnsupportedError) as error:
            return self._bad_input(error)
        if isinstance(self.item, OnDisk) and (missing := missing_include(case)):
            return self._bad_input(ProgramError(missing))
        try:
            same = unchanged(case, self.targets, self.against)
            judged = self._judged(case, self.targets, coverage, same)
            there = partial(self._judged, case, coverage=None, same={})
            judgements, hits = only_here(case, judged, self.targets, self.against, there)
        except (StfError, ControlPlaneError) as error:
            return self._bad_input(error)
        results = {
            name: TargetResult(name, judgement.verdict.value, _brief(judgement.summary))
            for name, judgement in judgements.items()
        }
        fullest = max(judgements.values(), key=lambda judgement: judgement.total_bits)
        record = replace(
            self.undecided("", ""),
            results=tuple(results.values()),
            rules=rules_reached(case, coverage),
            features=features,
            known_bits=fullest.known_bits,
            total_bits=fullest.total_bits,
            seconds=time.monotonic() - started,
        )
        return self._with_hits(record, hits)

    def undecided(self, status: str, summary: str) -> CaseRecord:
        """The record of this case if no target got to run it."""
        results = tuple(TargetResult(name, status, _brief(summary)) for name in self.targets)
        seed = self.item.seed if isinstance(self.item, Seeded) else None
        return CaseRecord(self.item.name, self.place, seed, results)

    def _judged(
        self,
        case: Case,
        targets: Mapping[str, str],
        coverage: Coverage | None,
        same: Mapping[str, Observation],
    ) -> tuple[dict[str, Judgement], list[Hit]]:
        seen = self.item.seen if isinstance(self.item, Probed) else same
        judgements, hits = judge_everywhere(case, targets, self.undefined, coverage, seen)
        if isinstance(self.item, OnDisk):
            hits += self._failed_tests(case, targets, judgements)
        if isinstance(self.item, Recalled) and case.script.packets:
            for name in judgements.keys() & self.item.switches:
                if isinstance(judgements[name].observation, Accepted):
                    judgements[name] = Judgement(Verdict.UNSUPPORTED, "the target runs no packets")
        return judgements, hits

    def _bad_input(self, error: Exception) -> Judged:
        if not isinstance(self.item, OnDisk):
            raise error
        why = str(error)
        if isinstance(error, OSError) and error.filename:
            why = f"{error.filename}: {error.strerror}"
        text = f"{self.item.name} cannot be run: {why}"
        hit = Hit(tuple(self.targets), Status.ERROR, text, unread=tuple(_as_they_are(self.item)))
        return self._with_hits(self.undecided(UNREADABLE, text), [hit])

    def _with_hits(self, record: CaseRecord, hits: list[Hit]) -> Judged:
        results = {result.target: result for result in record.results}
        keyed = []
        for hit in hits:
            regressed = (
                hit.regressed
                or not self.agreed.isdisjoint(hit.targets)
                or self._is_further_lack(hit)
            )
            hit = replace(hit, name=self.item.name, regressed=regressed)
            if isinstance(self.item, OnDisk) and hit.judgement is None:
                # Its report may be sent on, and names no folder of the user's.
                for folder in (self.item.program.parent, *self.item.source.include_dirs):
                    hit = replace(hit, text=hit.text.replace(f"{folder}/", ""))
            is_joint = len(hit.targets) > 1
            for name in hit.targets:
                own = f"{BY_ITSELF}{results[name].summary}" * (hit.is_lawful and is_joint)
                summary = _brief(hit.text) + own
                results[name] = TargetResult(name, hit.status.value, summary, None, hit.mark)
            # The key only spares work, so a fault in finding it must not cost the hit.
            key = attempt(partial(key_at_sight, hit, self.records))
            keyed.append((hit, key if isinstance(key, str) else None))
        return Judged(replace(record, results=tuple(results.values())), tuple(keyed))

    def _is_further_lack(self, hit: Hit) -> bool:
        """A compiler may refuse two constructs in the same words, and only one was accepted."""
        if not (isinstance(self.item, Probed) and hit.symptom):
            return False
        alike = [r for r in self.records if r.is_accepted and hit.symptom.cause in r.id]
        return bool(alike) and not any(hit.mark in record.marks for record in alike)

    def _failed_tests(
        self, case: Case, targets: Mapping[str, str], judgements: Mapping[str, Judgement]
    ) -> list[Hit]:
        """Where the oracle has nothing to say against a target, the test's author still may."""
        hits = []
        for name, judgement in judgements.items():
            if refusal := why_never_run(case, judgement):
                text = f"{self.item.name} did not run on {name}: its program is refused\n{refusal}"
                hits.append(Hit((name,), Status.ERROR, text, case))
            elif (
                result := self._test_result(case, targets[name], judgement)
            ).status is Status.FAIL:
                text = f"{self.item.name} fails on {name}\n{result.message}"
                hits.append(Hit((name,), Status.FAIL, text, case))
        return hits

    def _test_result(self, case: Case, location: str, judgement: Judgement) -> TestResult:
        seen = judgement.observation
        if judgement.verdict.is_finding or not isinstance(seen, Ran | Crashed):
            return TestResult(Status.UNSUPPORTED)
        # A switch that stops on a failed `assert` breaks no rule, but it does not pass the test.
        replayed = _Replayed(worker_target(location), case, seen)
        return run_test(case, replayed, undefined=self.undefined)


def _as_they_are(item: OnDisk) -> Iterator[tuple[str, bytes]]:
    """What is there of a test that cannot be read. The program needs no `-I` or `-D` any more."""
    with suppress(OSError, ProgramError, UnsupportedError):
        program = Case.read(item.program, None, item.source).standalone()
        yield ".p4", program.source.encode(errors="replace")
    with suppress(OSError):
        yield ".stf", item.test.read_bytes() if item.test else b""


def load(item: Item) -> tuple[Case, frozenset[str]]:
    """The case, and the generator's features in it."""
    match item:
        case Seeded(seed, options, solver_seconds):
            made = generate(seed, options)
            case = with_solved_packets(made.case, 0 if made.broken_rule else solver_seconds, seed)
            return case, frozenset(feature.value for feature in made.features)
        case OnDisk(_, program, test, source):
            return Case.read(program, test, source), frozenset()
        case Recalled(_, case) | Probed(_, case):
            return case, frozenset()


def judge_everywhere(
    case: Case,
    targets: Mapping[str, str],
    undefined: Undefined,
    coverage: Coverage | None = None,
    seen: Mapping[str, Observation] | None = None,
) -> tuple[dict[str, Judgement], list[Hit]]:
    """Each target's judgement, and what is to be reported of them and of their differences."""
    opened = {name: worker_target(location) for name, location in targets.items()}
    for name, location in targets.items():
        if seen and location in seen:
            opened[name] = _Replayed(opened[name], case, seen[location])
    judgements, hits = judge_targets(case, opened, undefined, coverage)
    if hits and shutil.disk_usage(tempfile.gettempdir()).free < _LEAST_FREE_BYTES:
        raise EnvironmentProblem("the disk for temporary files is full; free it, or set TMPDIR")
    return without_blind_refusals(case, judgements, targets), hits


@dataclass(frozen=True, slots=True)
class _Replayed:
    """A target that is not asked again about a case that it was seen to run."""

    target: Target
    case: Case
    observation: Observation

    @property
    def name(self) -> str:
        return self.target.name

    @property
    def profile(self) -> str:
        return self.target.profile

    @property
    def latitude(self) -> frozenset[str]:
        return self.target.latitude

    def versions(self) -> dict[str, str]:
        return self.target.versions()

    def run(self, case: Case) -> Observation:
        return self.observation if case == self.case else self.target.run(case)

    def close(self) -> None:
        pass


def _brief(text: str) -> str:
    return text.partition("\n")[0][:_SUMMARY_LENGTH]
