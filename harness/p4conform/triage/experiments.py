"""What `attribute` may find out about a hit and the examples of records. It decides nothing."""

from __future__ import annotations

import time
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import p4stf
from p4conform.case import Case
from p4conform.edit.typed import Typed
from p4conform.findings.evidence import gather_evidence
from p4conform.findings.finding import Blame
from p4conform.minimize.loop import Budget, Stop
from p4conform.minimize.passes.deletion import without_errors
from p4conform.minimize.subject import Subject
from p4conform.oracle.verdicts import Judgement, Verdict
from p4conform.reference import Undefined
from p4conform.rewrite import TRIGGERS, Breadth, Trigger, causes
from p4conform.targets.protocol import Target
from p4conform.triage.cures import Bench
from p4conform.triage.forms import essential, form_of
from p4conform.triage.hits import Hit
from p4conform.triage.inquiry import Inquiry
from p4conform.triage.keys import Basis, Cause
from p4conform.triage.misreadings import ALL, Misreading, explaining
from p4conform.triage.records import KnownBug
from p4conform.triage.wording import wrong_fields
from p4interp.syntax import tree as t

_SETTLING_RUNS = 300
"""A hit that has not settled after so many runs is not worth more, each time that it is met."""
_MORE_SYMPTOMS = 3
_UNLIMITED = Budget()


class OutOfMeans(Exception):
    """An experiment is needed, and there is no target, run or time for it."""


@dataclass(frozen=True, slots=True)
class Study:
    """What a record's example shows on a target, which fills in the fields that it lacks."""

    record: KnownBug
    triggers: tuple[Trigger, ...]
    shown: Hit | None = None
    """The example as it fails. None if the record says enough without that."""
    forms: frozenset[Hashable] = frozenset()
    """Those of the example as it is given, and as it is reduced if there is no cure."""
    needs: frozenset[Hashable] = frozenset()
    """Constructs without which no program is reduced to such a form."""
    misreadings: tuple[Misreading, ...] = ()
    """Those that explain what the target sends for the example."""
    blamed_pass: str | None = None
    """Where p4c is at fault, if the trigger is too broad to say. Empty for the back end."""
    is_broad: bool = False
    """Whether its trigger was found from the example, and is not the shape of one bug."""
    is_minimal: bool = False
    """Whether the example is known to hold nothing that its bug does not need."""


class Experiments:
    def __init__(
        self,
        records: Iterable[KnownBug],
        targets: Sequence[Target] = (),
        undefined: Undefined = Undefined.ANY,
        budget: Budget = _UNLIMITED,
    ) -> None:
        """`targets` are those of the hit. The budget's runs are for each reduction."""
        self.records = tuple(records)
        self._bench = Bench(tuple(targets), undefined)
        self._runs = budget.runs
        self._deadline = None if budget.seconds is None else time.monotonic() + budget.seconds
        self._inquiries: dict[int, tuple[Hit, Inquiry]] = {}
        self._reductions: dict[int, Subject] = {}
        self._barred: dict[Trigger, None] = {}

    @property
    def is_late(self) -> bool:
        return self._deadline is not None and time.monotonic() >= self._deadline

    @property
    def budget(self) -> Budget:
        """What is left for minimizing."""
        left = None if self._deadline is None else self._deadline - time.monotonic()
        return Budget(left, self._runs)

    @property
    def settling_budget(self) -> Budget:
        return self.budget if self._runs is not None else replace(self.budget, runs=_SETTLING_RUNS)

    @property
    def bench(self) -> Bench:
        """Raises `OutOfMeans`."""
        if self.is_late or not self._bench.targets:
            raise OutOfMeans("the time ran out before it was told from the known bugs")
        return self._bench

    def bar(self, triggers: Iterable[Trigger]) -> None:
        """No later reduction may bring these in."""
        self._barred |= dict.fromkeys(triggers)

    def inquiry(self, hit: Hit, more_workers: Sequence[Sequence[Target]] = ()) -> Inquiry:
        """The same one each time, so that no reduction is done twice."""
        if id(hit) not in self._inquiries or more_workers:
            workers = [self._bench.targets, *more_workers]
            inquiry = Inquiry(hit, workers, self._bench.undefined, self._barred)
            self._inquiries[id(hit)] = hit, inquiry
        return self._inquiries[id(hit)][1]

    def subject(self, hit: Hit) -> Subject:
        assert hit.case is not None
        return Subject(hit.case, self._bench.undefined)

    def study(self, record: KnownBug) -> Study | None:
        """None if the target is right on the example, or wrong in another way than it was."""
        return _study(record, self.bench, self.settling_budget.runs)

    def is_wrong_as(self, record: KnownBug, hit: Hit) -> bool:
        """Whether a hit on the record's own program has the wrong fields that it recorded."""
        assert hit.judgement is not None
        return _is_wrong_as(record, self.subject(hit), hit.judgement)

    def comes_again(self, hit: Hit) -> bool:
        """Whether it does so once it is printed anew, as a rewritten program is.

        Or else a fault in reading some spelling would be cured by any rewrite at all.
        """
        assert hit.case is not None
        printed = replace(self.subject(hit), judgement=None).reprinted()
        case = printed.case if printed else hit.case
        again = hit.on(case, self.bench.judge(case))
        if not again.fails_like(hit):
            return False
        if again.responses == hit.responses or case == hit.case:
            return True
        # A target may send something else each time, such as a timestamp.
        return hit.on(hit.case, self.bench.judge(hit.case)).responses != hit.responses

    def blame(self, hit: Hit) -> Blame | None:
        """None if there is no pass to blame, or no target to ask."""
        inquiry, best = self.inquiry(hit), self._reductions.get(id(hit))
        return inquiry.blame(best) if best else inquiry.first_blame()

    def is_misread(self, hit: Hit, ways: Sequence[Misreading]) -> bool:
        """Whether one of them explains all that the target does with the case."""
        assert hit.case is not None
        return any(explaining(ways, hit.case, self.bench.targets[0], self._bench.undefined))

    def sliced(self, hit: Hit) -> Hit | None:
        """Where its reduction would begin, if a wrong packet lets that be far smaller."""
        assert hit.case is not None
        start = self.inquiry(hit).start if hit.status is Verdict.VIOLATION else None
        if start and start.judgement and len(start.case.source) < len(hit.case.source) / 2:
            return hit.on(start.case, start.judgement)
        return None

    def reduced(self, hit: Hit) -> Hit | None:
        """None if it is flaky. Raises `OutOfMeans` if it does not settle."""
        if id(hit) in self._reductions:
            return hit
        inquiry = self.inquiry(hit)
        result = inquiry.minimize(self.settling_budget).unless_interrupted()
        if inquiry.is_flaky or result.flaky:
            return None
        if self.is_late or not inquiry.is_settled:
            raise OutOfMeans("it was not minimized far enough to tell it from the known bugs")
        return self.as_hit(hit, result.barest)

    def settled(self, hit: Hit) -> Hit | None:
        """Reduced just so far that every construct is needed. None if that is not to be had."""
        if id(hit) in self._reductions:
            return None
        best = self.inquiry(hit).settle(self.settling_budget)
        return self.as_hit(hit, best) if best else None

    def as_hit(self, hit: Hit, best: Subject) -> Hit:
        """The result of a hit's reduction."""
        assert best.judgement is not None
        small = hit.on(best.case, best.judgement)
        self._inquiries[id(small)] = small, self.inquiry(hit)
        self._reductions[id(small)] = best
        return small

    def other_symptoms(self, hit: Hit) -> Iterator[Hit]:
        """A reduction follows one wrong field. These follow others, and then a later packet."""
        mismatch = hit.judgement.mismatch if hit.judgement else None
        if not (hit.case and hit.judgement and mismatch and hit.status is Verdict.VIOLATION):
            return
        followed = self.inquiry(hit).watched
        for name in [name for name in mismatch.fields if name not in followed][:_MORE_SYMPTOMS]:
            one_field = replace(mismatch, fields=(name,))
            yield hit.on(hit.case, replace(hit.judgement, mismatch=one_field))
        yield from self.later_symptoms(hit)

    def error_by_error(self, hit: Hit) -> Iterator[Hit]:
        """An accepted invalid program with its first error alone, and then without that one.

        Raises `OutOfMeans` if its errors cannot be taken apart.
        """
        subject = self.subject(hit)
        if subject.refused is None:
            return
        first, *others = (error.position for error in subject.refused.errors)
        for doomed in filter(None, (others, [first])):
            part = subject.edited(without_errors(subject, doomed))
            if part.is_well_typed and not others:
                return
            judgement = self.bench.judge(part.case)
            if judgement.verdict is Verdict.ACCEPTS_INVALID and part.size < subject.size:
                yield hit.on(part.case, judgement)
            elif others:
                raise OutOfMeans("it has several errors, which could not be tried one by one")

    def later_symptoms(self, hit: Hit) -> Iterator[Hit]:
        """A verdict goes by the first wrong packet. This is the hit without that packet."""
        mismatch = hit.judgement.mismatch if hit.judgement else None
        if not (hit.case and mismatch and hit.status is Verdict.VIOLATION):
            return
        commands = hit.case.script.commands
        rest = (*commands[: mismatch.command], *commands[mismatch.command + 1 :])
        case = replace(hit.case, script=p4stf.Script(rest))
        if case.script.packets and (judgement := self.bench.judge(case)).verdict.fails():
            yield hit.on(case, judgement)


def cures_of(records: Iterable[KnownBug], targets: Iterable[Target]) -> frozenset[str]:
    """The names of the triggers that cure the examples of records which name none."""
    open_ = [record for record in records if record.given_example and record.triggers is None]
    studies = (
        Experiments((), [target]).study(record)
        for target in targets
        for record in open_
        if record.concerns(target.name)
    )
    return frozenset(trigger.name for study in studies if study for trigger in study.triggers)


@lru_cache(maxsize=1024)
def _study(record: KnownBug, bench: Bench, runs: int | None) -> Study | None:
    """Once for each worker. An example that a target cannot judge is taken at its word."""
    example = record.example
    assert example is not None
    subject = Subject(example, bench.undefined)
    given = tuple(TRIGGERS[name] for name in record.triggers or ())
    shapes = subject, *(Subject(each, bench.undefined) for each in record.variants)
    needs = frozenset.intersection(*map(essential, shapes))
    study = Study(record, given, forms=frozenset(map(form_of, shapes)), needs=needs)
    study = replace(study, is_minimal=record.triggers == ())
    is_complete = record.triggers is not None and record.match.statuses
    if is_complete and not given and Verdict.VIOLATION not in record.match.statuses:
        return study
    judgement = bench.judge(example)
    if judgement.verdict is Verdict.AGREE:
        return None
    # Or else a new bug that also spoils the example would be learnt as the old one.
    if not _is_wrong_as(record, subject, judgement):
        return None
    if is_complete or not judgement.verdict.is_finding:
        return study
    hit = Hit.of(tuple(target.name for target in bench.targets), example, judgement)
    if (
        record.is_accepted
        and hit.symptom
        and not hit.symptom.is_quoted_in(record.id, example.source)
    ):
        return None
    study = replace(study, shown=hit)
    if given or hit.names_its_cause:
        return study
    inquiry = Inquiry(hit, [bench.targets], bench.undefined)
    cure = bench.cure_of(hit) if record.triggers is None else None
    if cure and cure.breadth is Breadth.BUG:
        return replace(study, triggers=(cure,))
    if record.triggers is None and hit.status is Verdict.VIOLATION:
        ways = explaining(ALL, example, bench.targets[0], bench.undefined)
        # A comparison has hardware of its own, and tells nothing of shifts and casts.
        is_comparison = cure is TRIGGERS["signed-comparison"]
        ways = (way for way in ways if not (way.ignores_signs and is_comparison))
        study = replace(study, misreadings=tuple(ways))
    if cure:
        guilty = inquiry.first_blame()
        blamed = guilty.pass_name if guilty and not guilty.doubtful else None
        cure = _for_operators_of(example, cure) if study.misreadings else cure
        return replace(study, triggers=(cure,), blamed_pass=blamed, is_broad=True)
    result = inquiry.minimize(Budget(runs=0 if hit.status is Verdict.TIMEOUT else runs))
    best = result.unless_interrupted().barest
    is_finished = result.stop is Stop.FINISHED
    if is_finished and _has_slid(record, subject, best):
        return study
    return replace(
        study,
        forms=study.forms | {form_of(best)},
        needs=essential(best) if is_finished and not shapes[1:] else frozenset(),
        is_minimal=study.is_minimal or (is_finished and form_of(best) in study.forms),
    )


def _is_wrong_as(record: KnownBug, subject: Subject, judgement: Judgement) -> bool:
    wrong = record.wrong if judgement.verdict is Verdict.VIOLATION else None
    return not wrong or wrong.is_still(wrong_fields(gather_evidence(subject, judgement, ())))


def _has_slid(record: KnownBug, example: Subject, best: Subject) -> bool:
    """An example that was reduced when it was accepted, and now fails without what it needed."""
    if not record.is_accepted or record.wrong or str(Cause(Basis.UNSETTLED)) in record.id:
        return False
    needed = set(causes(example.case))
    return bool(needed) and needed.isdisjoint(causes(best.case))


def _for_operators_of(example: Case, trigger: Trigger) -> Trigger:
    """The other operators of a trigger are left to the test of being misread in the same way."""
    operators = {getattr(node, "operator", None) for node in trigger.find(Typed.of(example))}

    def test(typed: Typed, node: t.Node) -> object:
        return getattr(node, "operator", None) in operators and trigger.test(typed, node)

    summary = f"{trigger.summary}: {' '.join(sorted(filter(None, operators)))}"
    return replace(trigger, summary=summary, test=test) if any(operators) else trigger
