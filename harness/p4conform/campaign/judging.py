"""A worker's first task: run one case on every target, and judge what they did."""

from __future__ import annotations

import shutil
import tempfile
import time
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

from p4conform.campaign.equipment import VALIDATED_P4C, worker_target
from p4conform.campaign.items import Item, OnDisk, Recalled, Seeded
from p4conform.campaign.packets import with_solved_packets
from p4conform.campaign.reach import rules_reached
from p4conform.campaign.records import FAILED_TEST, UNREADABLE, CaseRecord, TargetResult
from p4conform.campaign.refusals import missing_include, why_never_run, without_blind_refusals
from p4conform.campaign.tasks import attempt
from p4conform.case import Case
from p4conform.findings.grouping import Sketch, family, hit_key, sketch
from p4conform.generate import generate
from p4conform.oracle.expectations import run_test
from p4conform.oracle.judge import compare, judge
from p4conform.oracle.verdicts import Judgement, Status, Verdict
from p4conform.reference import Undefined
from p4conform.targets.protocol import EnvironmentProblem, Observation, Ran, Target
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.semantics.control_plane import ControlPlaneError
from p4interp.semantics.observers import Coverage
from p4stf import StfError

_LEAST_FREE_BYTES = 4 << 20
_SUMMARY_LENGTH = 500


@dataclass(frozen=True, slots=True)
class Hit:
    """Something to report, before it is known which finding it belongs to."""

    targets: tuple[str, ...]
    status: str
    text: str
    key: str | None
    """The finding's key, if it shows without experiments."""
    case: Case | None = None
    judgement: Judgement | None = None
    """None if there is no verdict to investigate, as for a test that only fails."""
    features: frozenset[str] | None = None
    """The generator's features in the program, if it made all of it."""
    sketch: Sketch | None = None
    """For a hit that has no key yet."""

    @property
    def is_lawful(self) -> bool:
        return self.status == Verdict.PORTABILITY.value


@dataclass(frozen=True, slots=True)
class Judged:
    record: CaseRecord
    hits: tuple[Hit, ...] = ()


@dataclass(frozen=True, slots=True, eq=False)
class JudgeTask:
    item: Item
    place: int
    targets: Mapping[str, str]
    """For each target's name, the name that opens it."""
    undefined: Undefined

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
            judgements, hits = judge_everywhere(case, self.targets, self.undefined, coverage)
        except (StfError, ControlPlaneError) as error:
            return self._bad_input(error)
        if isinstance(self.item, OnDisk):
            hits += self._failed_tests(case, judgements)
        elif isinstance(self.item, Recalled) and [hit.status for hit in hits] == [self.item.status]:
            # Minimizing it further could give the same bug another key.
            hits = [replace(hits[0], key=hits[0].key or self.item.key)]
        hits = [_described(hit, features) for hit in hits]
        results = {
            name: TargetResult(name, judgement.verdict.value, _brief(judgement.summary))
            for name, judgement in judgements.items()
        }
        for hit in hits:
            for name in hit.targets:
                results[name] = TargetResult(name, hit.status, _brief(hit.text))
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
        return Judged(record, tuple(hits))

    def undecided(self, status: str, summary: str) -> CaseRecord:
        """The record of this case if no target got to run it."""
        results = tuple(TargetResult(name, status, _brief(summary)) for name in self.targets)
        seed = self.item.seed if isinstance(self.item, Seeded) else None
        return CaseRecord(self.item.name, self.place, seed, results)

    def _bad_input(self, error: Exception) -> Judged:
        if not isinstance(self.item, OnDisk):
            raise error
        key, text = f"bad test: {self.item.name}", f"{self.item.name} cannot be run: {error}"
        hit = Hit(tuple(self.targets), UNREADABLE, text, key)
        return Judged(self.undecided(UNREADABLE, text), (hit,))

    def _failed_tests(self, case: Case, judgements: Mapping[str, Judgement]) -> list[Hit]:
        """Where the oracle has nothing to say against a target, the test's author still may."""
        hits = []
        for name, judgement in judgements.items():
            if refusal := why_never_run(case, judgement):
                key = f"test is refused: {family(name)}: {self.item.name}"
                text = f"{self.item.name} did not run on {name}: its program is refused\n{refusal}"
                hits.append(Hit((name,), UNREADABLE, text, key, case))
            elif isinstance(judgement.observation, Ran) and not judgement.verdict.is_finding:
                replayed = _Replayed(worker_target(self.targets[name]), judgement.observation)
                result = run_test(case, replayed, undefined=self.undefined)
                if result.status is Status.FAIL:
                    key = f"test fails: {family(name)}: {self.item.name}"
                    text = f"{self.item.name} fails on {name}\n{result.message}"
                    hits.append(Hit((name,), FAILED_TEST, text, key, case))
        return hits


def _described(hit: Hit, features: frozenset[str]) -> Hit:
    hit = replace(hit, features=features or None)
    if hit.key is None and hit.case and hit.judgement:
        # It only orders the work, so a fault in it must not cost the hit.
        drawn = attempt(partial(sketch, hit.targets, hit.judgement, hit.case))
        return replace(hit, sketch=drawn if isinstance(drawn, Sketch) else None)
    return hit


def load(item: Item) -> tuple[Case, frozenset[str]]:
    """The case, and the generator's features in it."""
    match item:
        case Seeded(seed, options, solver_seconds):
            made = generate(seed, options)
            case = with_solved_packets(made.case, 0 if made.broken_rule else solver_seconds, seed)
            return case, frozenset(feature.value for feature in made.features)
        case OnDisk(_, program, test, source):
            return Case.read(program, test, source), frozenset()
        case Recalled(_, case):
            return case, frozenset()


def judge_everywhere(
    case: Case, targets: Mapping[str, str], undefined: Undefined, coverage: Coverage | None = None
) -> tuple[dict[str, Judgement], list[Hit]]:
    """Each target's judgement, and what is to be reported of them and of their differences."""
    judgements = {}
    witnesses: dict[tuple[str, ...], Case] = {}
    for name, location in targets.items():
        target = worker_target(location)
        judgements[name] = judge(
            case, target.run(case), undefined=undefined, latitude=target.latitude, observer=coverage
        )
        if location == VALIDATED_P4C and judgements[name].verdict is Verdict.AGREE:
            from p4conform.prove.passes import for_all_packets

            witnesses[name,], judgements[name] = for_all_packets(case, judgements[name], target)
    judgements = without_blind_refusals(case, judgements, targets)
    found: dict[tuple[str, ...], Judgement]
    found = {(name,): one for name, one in judgements.items() if one.verdict.is_finding}
    lawful = {
        name: judgement
        for name, judgement in judgements.items()
        if judgement.verdict in (Verdict.AGREE, Verdict.PORTABILITY)
        and isinstance(judgement.observation, Ran)
    }
    latitude = frozenset().union(*(worker_target(targets[name]).latitude for name in lawful))
    if len(lawful) > 1 and (difference := compare(case, lawful, latitude)):
        # That one of them also differs from the all-zero reading is the same finding.
        found = {names: one for names, one in found.items() if names[0] not in lawful}
        found[tuple(lawful)] = difference
    if found and shutil.disk_usage(tempfile.gettempdir()).free < _LEAST_FREE_BYTES:
        raise EnvironmentProblem("the disk for temporary files is full; free it, or set TMPDIR")
    return judgements, [
        Hit(names, one.verdict.value, one.summary, hit_key(names, one, shown), shown, one)
        for names, one in found.items()
        for shown in [witnesses.get(names, case)]
    ]


@dataclass(frozen=True, slots=True)
class _Replayed:
    """A target that answers with what it was already seen to do."""

    target: Target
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
        return self.observation

    def close(self) -> None:
        pass


def _brief(text: str) -> str:
    return text.partition("\n")[0][:_SUMMARY_LENGTH]
