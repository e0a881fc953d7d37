"""From a hit to a finding: run it again, minimize it, blame a pass, and gather the evidence."""

from __future__ import annotations

import time
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import p4stf
from p4conform.case import Case
from p4conform.findings.blame import blame
from p4conform.findings.constructs import telling
from p4conform.findings.evidence import gather_evidence
from p4conform.findings.finding import Blame, Finding
from p4conform.findings.grouping import deviation_key, hit_key, reduced_key, unsettled_key
from p4conform.findings.naming import Namer, causes_as_lowered
from p4conform.findings.wording import question_for, rules_at_stake, title_for
from p4conform.minimize.execution import CANNOT_RUN
from p4conform.minimize.goals import SameFault, judge_all
from p4conform.minimize.loop import Budget, Minimized, Search, Stop
from p4conform.minimize.passes import Depth
from p4conform.minimize.subject import Subject
from p4conform.oracle.verdicts import Judgement, Verdict
from p4conform.reference import Undefined, predict
from p4conform.targets.protocol import Observation, Target
from p4conform.versions import VERSION

_UNLIMITED = Budget()
_NAMING_RUNS = 300
"""A hit that has not settled after so many runs is not worth more, each time that it is met."""

Excuse = Callable[[Subject, Depth, str | None], str | None]
"""The id of a known deviation that a reduced case shows, given the pass that is blamed for it."""


@dataclass(frozen=True, slots=True)
class Duplicate:
    """A further hit of a known finding."""

    key: str


def investigate(
    case: Case,
    judgement: Judgement,
    targets: Sequence[Target],
    *,
    undefined: Undefined = Undefined.ANY,
    budget: Budget = _UNLIMITED,
    known: Collection[str] = (),
    excuse: Excuse | None = None,
) -> Finding | Duplicate:
    """Make a finding of a hit, unless it has a `known` key.

    The key depends neither on what is known nor on the clock, so the budget's seconds end only the
    work that comes after it. `targets` is the one that was judged, or all those that were compared.
    """
    started = time.monotonic()
    inquiry = Inquiry(case, judgement, [targets], undefined, excuse)
    key = inquiry.find_key(Budget(runs=_NAMING_RUNS if budget.runs is None else budget.runs))
    if key in known:
        return Duplicate(key)
    result = inquiry.minimize(budget.after(time.monotonic() - started))
    return inquiry.finding(result.unless_interrupted())


class Inquiry:
    """The experiments on one hit."""

    def __init__(
        self,
        case: Case,
        judgement: Judgement,
        workers: Sequence[Sequence[Target]],
        undefined: Undefined,
        excuse: Excuse | None = None,
    ) -> None:
        self._case, self._judgement, self._undefined = case, judgement, undefined
        self._targets = workers[0]
        self._names = tuple(target.name for target in self._targets)
        self._goal = SameFault(case, judgement, workers, undefined)
        self._excuse = excuse
        self._excused = False
        self._improved: Callable[[Subject, int], None] = lambda best, runs: None
        self._blames: dict[Case, Blame | None] = {}
        self._namer = Namer(self._goal)
        self._causes: list[str] = []
        self._key = hit_key(self._names, judgement, case)

    @cached_property
    def versions(self) -> dict[str, str]:
        found = {tool: said for target in self._targets for tool, said in target.versions().items()}
        return {**found, "p4conform": VERSION}

    @cached_property
    def _start(self) -> Subject | None:
        """None if the hit does not come again."""
        return self._goal.start()

    @cached_property
    def _search(self) -> Search[list[Observation]] | None:
        if (start := self._start) is None:
            return None
        return Search(start, self._goal, lambda *news: self._improved(*news), self._is_same_bug)

    def find_key(self, budget: Budget) -> str:
        """Reduce the case only as far as it takes to name its cause."""
        if self._key is None and self._search:
            result = self._search.run(budget, self._is_named).unless_interrupted()
            if result.stop is Stop.FINISHED:
                self._is_named(result.best, Depth.SETTLED)
        self._key = self._key or unsettled_key(self._names, self._judgement, self._case)
        return self._key

    def minimize(
        self, budget: Budget, improved: Callable[[Subject, int], None] = lambda best, runs: None
    ) -> Minimized:
        self._improved = improved
        if self._search is None:
            whole = Subject(self._case, self._undefined).judged(self._judgement, frozenset())
            return Minimized(whole, Stop.BUDGET, 0)

        def name_on_the_way(best: Subject, depth: Depth) -> bool:
            self._is_named(best, depth)
            return False

        result = self._search.run(Budget(runs=0) if self._excused else budget, name_on_the_way)
        if result.stop is Stop.FINISHED:
            self._is_named(result.best, Depth.SETTLED)
        return result

    def finding(self, result: Minimized) -> Finding:
        """After an interrupt, no target is run for it."""
        best = result.best
        judgement = best.judgement or self._judgement
        guilty = None if result.stop is Stop.INTERRUPTED or self._excused else self._blame(best)
        evidence = gather_evidence(best, judgement, rules_at_stake(best))
        made_of = self._causes or (telling(best) if result.stop is Stop.FINISHED else [])
        return Finding(
            key=self._key or unsettled_key(self._names, self._judgement, self._case),
            title=title_for(self._names, judgement, best, made_of, evidence, guilty),
            verdict=judgement.verdict,
            targets=self._names,
            case=self._with_expectations(best.case),
            evidence=evidence,
            original=self._case,
            versions=self.versions,
            minimized=result.stop is Stop.FINISHED,
            flaky=self._search is None,
            blame=guilty and replace(guilty, lowered=""),
            question=question_for(self._names, judgement, evidence),
        )

    def _is_named(self, best: Subject, depth: Depth) -> bool:
        """Give the hit its key, if this case is small enough to tell."""
        if self._key is None and depth is not Depth.ROUGH:
            self._try_excuse(best, depth, None)
        causes = self._namer.causes(best, depth) if self._key is None else None
        if causes is not None and self._is_same_bug(best):
            self._causes = causes
            guilty = self._blame(best)
            self._try_excuse(best, Depth.SETTLED, guilty.pass_name if guilty else None)
            if self._key is None and guilty and guilty.lowered:
                causes = causes_as_lowered(self._goal, best, guilty.lowered) or causes
            judgement = best.judgement or self._judgement
            self._key = self._key or reduced_key(self._names, judgement, best.case, causes, guilty)
        return self._key is not None

    def _is_same_bug(self, best: Subject) -> bool:
        """Two bugs that spoil one field look alike from outside, but their passes may differ."""
        if self._judgement.verdict is not Verdict.VIOLATION or self._start is None:
            return True
        first, now = self._blame(self._start), self._blame(best)
        if first is None or now is None or first.doubtful or now.doubtful:
            return True
        return first.pass_name == now.pass_name

    def _try_excuse(self, best: Subject, depth: Depth, blamed: str | None) -> None:
        if self._excuse and (deviation := self._excuse(best, depth, blamed)):
            self._key = deviation_key(self._names, self._judgement, deviation)
            self._excused = True

    def _blame(self, best: Subject) -> Blame | None:
        if len(self._targets) > 1 or self._search is None or best.judgement is None:
            return None
        if best.case not in self._blames:
            with self._goal.borrowed() as (target,):
                found = blame(best.case, best.judgement, target, self._undefined, best.watched)
            self._blames[best.case] = found
        return self._blames[best.case]

    def _with_expectations(self, case: Case) -> Case:
        """So that the finding is a test, which fails until the target is mended."""
        try:
            script = (
                predict(case, undefined=self._undefined) if case.script.packets else case.script
            )
        except CANNOT_RUN:
            script = case.script
        return replace(case, script=p4stf.Script(script.commands))


def first_hit(
    case: Case, targets: Sequence[Target], undefined: Undefined
) -> tuple[Sequence[Target], Judgement]:
    """A target's own fault if there is one, else a legal difference, else any other verdict."""
    seen = [target.run(case) for target in targets]
    results: list[tuple[Sequence[Target], Judgement]] = [
        ([target], judge_all(case, [target], [observation], undefined))
        for target, observation in zip(targets, seen, strict=True)
    ]
    if len(targets) > 1:
        results.insert(0, (targets, judge_all(case, targets, seen, undefined)))
    return max(
        results, key=lambda result: (result[1].verdict.fails(), result[1].verdict.is_finding)
    )
