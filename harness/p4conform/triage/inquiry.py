"""The reduction of one hit: as far as it takes to name its cause, and then on to a finding."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property

import p4stf
from p4conform.case import Case
from p4conform.findings.evidence import gather_evidence
from p4conform.findings.finding import Blame, Finding
from p4conform.minimize.execution import CANNOT_RUN
from p4conform.minimize.goals import SameFault
from p4conform.minimize.loop import Budget, Minimized, Search, Stop
from p4conform.minimize.passes import Depth
from p4conform.minimize.subject import Subject
from p4conform.oracle.verdicts import Verdict
from p4conform.reference import Undefined, predict
from p4conform.rewrite import Trigger, causes, held, places
from p4conform.targets.dumps import dumped_case
from p4conform.targets.protocol import Observation, Target
from p4conform.triage.blame import blame
from p4conform.triage.cures import Bench
from p4conform.triage.hits import Hit
from p4conform.triage.keys import Basis, Cause, Key
from p4conform.triage.wording import question_for, rules_at_stake, title_for
from p4conform.versions import VERSION

_LOWERED_RUNS = 60


class _ClearOfKnownBugs(SameFault):
    """No step may bring in or bring back a known bug's trigger, or the search would slide to it."""

    barred: Sequence[Trigger] = ()

    def admits(self, candidate: Subject, parent: Subject) -> bool:
        return super().admits(candidate, parent) and not any(
            places(candidate.case, trigger) and not places(parent.case, trigger)
            for trigger in self.barred
        )


class Inquiry:
    def __init__(
        self,
        hit: Hit,
        workers: Sequence[Sequence[Target]],
        undefined: Undefined,
        known_triggers: Iterable[Trigger] = (),
    ) -> None:
        """Each of `workers` is the hit's targets, opened once more. With none, nothing is run."""
        assert hit.case and hit.judgement
        self._hit, self._case, self._judgement = hit, hit.case.standalone(), hit.judgement
        self._undefined = undefined
        self._targets = workers[0]
        self._goal = _ClearOfKnownBugs(self._case, hit.judgement, workers, undefined)
        self._goal.barred = list(known_triggers)
        self._improved: Callable[[Subject, int], None] = lambda best, runs: None
        self._blames: dict[Case, Blame | None] = {}
        self._settled: Subject | None = None
        self._finished: Minimized | None = None

    @cached_property
    def versions(self) -> dict[str, str]:
        found = {tool: said for target in self._targets for tool, said in target.versions().items()}
        return {**found, "p4conform": VERSION}

    @property
    def is_flaky(self) -> bool:
        return bool(self._targets) and self.start is None

    @property
    def is_settled(self) -> bool:
        """Whether the case has been reduced so far that every construct in it is needed."""
        return self._settled is not None

    @property
    def watched(self) -> frozenset[str]:
        """The wrong fields that the reduction follows."""
        return self.start.watched if self.start else frozenset()

    def settle(self, budget: Budget) -> Subject | None:
        """Reduce the case only as far as it takes to name its cause."""
        if not self.is_settled and self._search:
            self._run(self._search, budget, self._has_settled).unless_interrupted()
        return self._settled

    def minimize(
        self, budget: Budget, improved: Callable[[Subject, int], None] = lambda best, runs: None
    ) -> Minimized:
        self._improved = improved
        if self._search is None:
            whole = Subject(self._case, self._undefined).judged(self._judgement, frozenset())
            return Minimized(whole, Stop.BUDGET, 0)

        def note_on_the_way(best: Subject, depth: Depth) -> bool:
            self._has_settled(best, depth)
            return False

        return self._finished or self._run(self._search, budget, note_on_the_way)

    def key(self, may_run: bool = True) -> Key:
        """It depends on the case as it first settled, and so not on how much further it went."""
        if own := self._hit.own_key:
            return own
        if self._settled is None or not may_run:
            return self._hit.key(Cause(Basis.UNSETTLED))
        guilty = self.blame(self._settled)
        return self._hit.key(self._cause, guilty.pass_name if guilty else "")

    def finding(self, result: Minimized, key: str, may_run: bool) -> Finding:
        """It takes more runs of the target to blame a pass."""
        best, names = result.best, self._hit.targets
        judgement = best.judgement or self._judgement
        # The rule that the key names is the one that the report is about.
        keyed = [origin.rule for origin in self._judgement.origins[:1]]
        origins = sorted(judgement.origins, key=lambda origin: origin.rule not in keyed)
        judgement = replace(judgement, origins=tuple(origins))
        guilty = self.blame(best) if may_run else None
        made_of: Sequence[str] = ()
        if self._hit.own_key is None and self._settled and may_run:
            made_of = self._cause.names
        elif result.stop is Stop.FINISHED:
            made_of = causes(best.case)
        evidence = gather_evidence(best, judgement, rules_at_stake(best, made_of))
        return Finding(
            key=key,
            title=title_for(names, judgement, best, made_of, evidence, guilty),
            verdict=judgement.verdict,
            targets=names,
            case=self._with_expectations(best.case),
            evidence=evidence,
            original=self._case,
            versions=self.versions,
            minimized=result.stop is Stop.FINISHED,
            flaky=self.is_flaky or result.flaky,
            blame=guilty and replace(guilty, lowered=""),
            question=question_for(names, judgement, evidence),
        )

    def blame(self, best: Subject) -> Blame | None:
        if len(self._targets) != 1 or self._search is None or best.judgement is None:
            return None
        if best.case not in self._blames:
            with self._goal.borrowed() as (target,):
                found = blame(best.case, best.judgement, target, self._undefined, best.watched)
            self._blames[best.case] = found
        return self._blames[best.case]

    def first_blame(self) -> Blame | None:
        """That of the case before any reduction."""
        return self.blame(self.start) if self.start else None

    @cached_property
    def start(self) -> Subject | None:
        """None if the hit does not come again."""
        return self._goal.start() if self._targets else None

    @cached_property
    def _search(self) -> Search[list[Observation]] | None:
        if (start := self.start) is None:
            return None
        return Search(start, self._goal, lambda *news: self._improved(*news), self._is_same_bug)

    def _run(
        self,
        search: Search[list[Observation]],
        budget: Budget,
        is_enough: Callable[[Subject, Depth], bool],
    ) -> Minimized:
        result = search.run(budget, is_enough)
        if result.stop is Stop.FINISHED:
            self._settled, self._finished = self._settled or result.best, result
        return result

    def _has_settled(self, best: Subject, depth: Depth) -> bool:
        if depth is Depth.SETTLED:
            self._settled = self._settled or best
        return self.is_settled

    def _is_same_bug(self, best: Subject) -> bool:
        """Two bugs that spoil one field look alike from outside, but their passes may differ."""
        if self._judgement.verdict is not Verdict.VIOLATION:
            return True
        first, now = self.first_blame(), self.blame(best)
        if first is None or now is None or first.doubtful or now.doubtful:
            return True
        return first.pass_name == now.pass_name

    @cached_property
    def _cause(self) -> Cause:
        assert self._settled is not None
        best = self._as_lowered(self._settled) or self._settled
        assert best.judgement is not None
        with self._goal.borrowed() as targets:
            bench = Bench(tuple(targets), self._undefined)
            return bench.cause_of(self._hit.on(best.case, best.judgement))

    def _as_lowered(self, best: Subject) -> Subject | None:
        """The settled form of what a faulty back end is given, if that has other constructs.

        Many constructs come down to one there: `a - 1` to `a + 255`, `{#}` to `setInvalid()`, and
        the equality of two headers to `&&`.
        """
        if not ((guilty := self.blame(best)) and guilty.lowered):
            return None
        dumped = replace(best, case=dumped_case(best.case, guilty.lowered), judgement=None)
        dumped = dumped.reconciled()
        lowered = dumped.reprinted() or dumped
        if lowered.execution is None or _looks(lowered) == _looks(best):
            return None
        if (start := self._goal.kept_by(lowered)) is None:
            return None
        result = Search(start, self._goal).run(
            Budget(runs=_LOWERED_RUNS), lambda _, depth: depth >= Depth.LIKELY
        )
        return None if result.unless_interrupted().stop is Stop.BUDGET else result.best

    def _with_expectations(self, case: Case) -> Case:
        """So that the finding is a test, which fails until the target is mended."""
        try:
            script = (
                predict(case, undefined=self._undefined) if case.script.packets else case.script
            )
        except CANNOT_RUN:
            script = case.script
        return replace(case, script=p4stf.Script(script.commands))


def _looks(subject: Subject) -> set[str]:
    return {trigger.cause for trigger in held(subject.case)}
