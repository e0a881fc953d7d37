"""From a hit to a finding: run it again, minimize it, blame a pass, and gather the evidence."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import p4stf
from p4conform.case import Case
from p4conform.findings.blame import blame
from p4conform.findings.constructs import as_lowered, constructs, is_one_operator
from p4conform.findings.evidence import gather_evidence
from p4conform.findings.finding import Blame, Finding
from p4conform.findings.grouping import hit_key, reduced_key, without_blame
from p4conform.findings.wording import question_for, rules_at_stake, title_for
from p4conform.minimize.execution import CANNOT_RUN
from p4conform.minimize.goals import SameFault, judge_all
from p4conform.minimize.loop import Budget, Minimized, Stop, minimize
from p4conform.minimize.subject import Subject
from p4conform.oracle.verdicts import Judgement, Verdict
from p4conform.reference import Undefined, predict
from p4conform.targets.protocol import Target
from p4conform.versions import VERSION

_UNLIMITED = Budget()
_SLOW_RUNS = 12
"""For a timeout, where each run that keeps the fault takes the whole time limit."""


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
) -> Finding | Duplicate:
    """Make a finding of a hit, or show with as few runs as can be that it has a `known` key.

    `targets` is the one that was judged, or all those that were compared.
    """
    inquiry = Inquiry(case, judgement, [targets], undefined)
    if inquiry.stated_key and inquiry.stated_key in known:
        return Duplicate(inquiry.stated_key)
    if judgement.verdict is Verdict.TIMEOUT:
        budget = replace(
            budget, runs=min(_SLOW_RUNS, _SLOW_RUNS if budget.runs is None else budget.runs)
        )
    result = inquiry.minimize(budget, known=known)
    if result.stop is Stop.INTERRUPTED:
        raise KeyboardInterrupt
    if result.stop is not Stop.BUDGET and (key := inquiry.key(result.best)) in known:
        return Duplicate(key)
    finding = inquiry.finding(result)
    return Duplicate(finding.key) if finding.key in known else finding


class Inquiry:
    """The experiments on one hit."""

    def __init__(
        self,
        case: Case,
        judgement: Judgement,
        workers: Sequence[Sequence[Target]],
        undefined: Undefined,
    ) -> None:
        self._case, self._judgement, self._undefined = case, judgement, undefined
        self._targets = workers[0]
        self._names = tuple(target.name for target in self._targets)
        self._goal = SameFault(case, judgement, workers, undefined)
        self._blames: dict[Case, Blame | None] = {}
        self._constructs: dict[Case, list[str]] = {}
        self._flaky = False
        self.stated_key = hit_key(self._names, judgement, case)

    def minimize(
        self,
        budget: Budget,
        improved: Callable[[Subject, int], None] = lambda best, runs: None,
        known: Collection[str] = (),
    ) -> Minimized:
        whole = Subject(self._case, self._undefined)
        # What follows the failing packet may have had a part in it after all.
        for start in (self._goal.start(), whole):
            if again := self._goal.confirm(start, self._goal.observe(start.case)):
                is_known = partial(self._is_known, known)
                return minimize(
                    again, self._goal, budget=budget, improved=improved, is_enough=is_known
                )
        self._flaky = True
        return Minimized(whole.judged(self._judgement, frozenset()), Stop.BUDGET, 0)

    @cached_property
    def versions(self) -> dict[str, str]:
        found = {tool: said for target in self._targets for tool, said in target.versions().items()}
        return {**found, "p4conform": VERSION}

    def _is_known(self, known: Collection[str], best: Subject, settled: bool) -> bool:
        """Whether nothing is left of the case but what a known finding is made of.

        Until the case is settled a construct may be there by chance, and only an operator can be
        put to the test by itself.
        """
        if self.stated_key or not known:
            return False
        made_of = constructs(best)
        if not settled and not is_one_operator(made_of):
            return False
        rough = reduced_key(self._names, best.judgement or self._judgement, best.case, made_of)
        return rough in map(without_blame, known) and self.key(best) in known

    def key(self, best: Subject) -> str:
        judgement = best.judgement or self._judgement
        return self.stated_key or reduced_key(
            self._names, judgement, best.case, self._telling(best), self._blame(best)
        )

    def finding(self, result: Minimized) -> Finding:
        """After an interrupt, no target is run for it."""
        best = result.best
        judgement = best.judgement or self._judgement
        if result.stop is Stop.INTERRUPTED:
            self._blames.setdefault(best.case, None)
        if result.stop is not Stop.FINISHED or self.stated_key:
            self._constructs.setdefault(best.case, constructs(best))
        evidence = gather_evidence(best, judgement, rules_at_stake(best))
        guilty = self._blame(best)
        return Finding(
            key=self.key(best),
            title=title_for(self._names, judgement, best, self._telling(best), evidence, guilty),
            verdict=judgement.verdict,
            targets=self._names,
            case=self._with_expectations(best.case),
            evidence=evidence,
            original=self._case,
            versions=self.versions,
            minimized=result.stop is Stop.FINISHED,
            flaky=self._flaky,
            blame=guilty and replace(guilty, lowered=""),
            question=question_for(self._names, judgement, evidence),
        )

    def _telling(self, best: Subject) -> list[str]:
        def keeps_fault(other: Subject) -> bool:
            goal = self._goal
            return goal.admits(other, best) and bool(goal.confirm(other, goal.observe(other.case)))

        if best.case not in self._constructs:
            telling = constructs(best, None if self._flaky else keeps_fault)
            if (guilty := self._blame(best)) and guilty.lowered:
                options = replace(best.case.options, std="p4-16", unique_names=False)
                lowered = Subject(replace(best.case, source=guilty.lowered, options=options))
                telling = as_lowered(telling, lowered)
            self._constructs[best.case] = telling
        return self._constructs[best.case]

    def _blame(self, best: Subject) -> Blame | None:
        if len(self._targets) > 1 or self._flaky or best.judgement is None:
            return None
        if best.case not in self._blames:
            found = blame(best.case, best.judgement, self._targets[0], self._undefined)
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
