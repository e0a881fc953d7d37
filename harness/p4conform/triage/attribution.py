"""The one decision: whether a hit is a known bug, a new one, or cannot be told.

Looking like a known bug is never enough. A hit is known only if one of these holds:

1. The very same case failed in the very same way when it was accepted.
2. Its message is specific, and is the record's. For `portability`, its rule is.
3. The target misreads an operator in the record's example, and that explains all that it does here.
4. The target agrees once the triggers of known bugs are rewritten, and the fault lies in no
   other trigger at the same place. If it still disagrees, the decision is made again on the rest.
5. What p4c lowers the program to goes wrong in just the same way, and once that is rewritten,
   the target does what the source says. For a crash or a refusal, the reduced hit may show that.
6. No rewrite cures the record's example, and the hit is reduced to that example's form.

Of an invalid program that is accepted, each error must be known by itself.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from p4conform.case import Case
from p4conform.findings.finding import Finding
from p4conform.minimize.subject import Subject
from p4conform.minimize.symptom import Symptom, first_error
from p4conform.oracle.verdicts import Judgement, Verdict
from p4conform.rewrite import TRIGGERS, Breadth, Trigger, places
from p4conform.targets.protocol import Crashed, Refused, Stage
from p4conform.triage.cures import Bench, Cured, Remains, Unclear
from p4conform.triage.experiments import Experiments, OutOfMeans, Study
from p4conform.triage.forms import essential, form_of
from p4conform.triage.hits import Hit, given_to_target, short_digest
from p4conform.triage.messages import is_selective, is_telling
from p4conform.triage.misreadings import touches
from p4conform.triage.records import KnownBug
from p4conform.triage.wording import rules_at_stake

_MOST_ROUNDS = 8
"""The rewrite for one known bug may bring in the trigger of another."""
_OF_VALID_PROGRAMS = (Verdict.VIOLATION, Verdict.CRASH, Verdict.REJECTS_VALID)


@dataclass(frozen=True, slots=True)
class Known:
    record: KnownBug
    stop: Symptom | None = field(default=None, compare=False)
    """How the target still fails at the end of the experiments. None if it came to agree."""


@dataclass(frozen=True, slots=True)
class New:
    hit: Hit
    """What is left of it, if the triggers of known bugs were rewritten."""


@dataclass(frozen=True, slots=True)
class Undecided:
    """It is reported like a new finding, and fails a run like one."""

    hit: Hit
    why: str


Attribution: TypeAlias = Known | New | Undecided


@dataclass(frozen=True, slots=True)
class _Progress:
    rounds: int = _MOST_ROUNDS
    proven: tuple[Study, ...] = ()
    """Records that a reduction has shown to apply, though the whole hit does not look so."""
    is_side_issue: bool = False
    """The hit is a further symptom of one that is being decided."""

    def further(self, *proven: Study) -> _Progress:
        return replace(self, rounds=self.rounds - 1, proven=(*self.proven, *proven))


def attribute(hit: Hit, evidence: Experiments) -> Attribution:
    if hit.regressed and not hit.is_lawful:
        return New(hit)
    decided = _attribute(hit, evidence, _Progress())
    if isinstance(decided, Known) and hit.status is Verdict.ACCEPTS_INVALID:
        return _unless_other_errors(decided, hit, evidence)
    return decided


def _unless_other_errors(known: Known, hit: Hit, evidence: Experiments) -> Attribution:
    """A compiler refuses a program for any one error, and a reduction follows only the first."""
    example = known.record.example
    is_example = example and hit.case and example.source == hit.case.source
    if is_example or _was_accepted(known.record, hit, evidence):
        return known
    try:
        parts = (attribute(part, evidence) for part in evidence.error_by_error(hit))
        return next((each for each in parts if not isinstance(each, Known)), known)
    except OutOfMeans as reason:
        return Undecided(hit, str(reason))


def _attribute(hit: Hit, evidence: Experiments, progress: _Progress) -> Attribution:
    records = [record for record in evidence.records if _may_cover(record, hit)]
    for record in records:
        if _was_accepted(record, hit, evidence) or (
            _has_message(record, hit) and not _is_narrowed(record, hit)
        ):
            return Known(record, hit.symptom)
    if hit.case is None or hit.judgement is None:
        return New(hit)
    if progress.rounds == 0:
        return Undecided(hit, "the rewrites of known bugs keep bringing in one another's triggers")
    try:
        studies = list(_studies(records, hit, evidence))
        for study in studies:
            if evidence.is_misread(hit, study.misreadings) and _fits(study, hit, evidence):
                return Known(study.record) if evidence.comes_again(hit) else New(hit)
        outcome = _by_rewriting(hit, studies, evidence, progress)
        if isinstance(outcome, Known | New | Undecided):
            return outcome
        for study in studies:
            # Other packets may meet other bugs in a program that is more than one bug needs.
            is_plain = study.is_minimal or hit.status is not Verdict.VIOLATION
            if _is_example(study, hit, evidence, by_form=is_plain and not study.triggers):
                known = Known(study.record, hit.symptom)
                return _unless_more(known, evidence.later_symptoms(hit), evidence, progress)
        if lowered := _once_lowered(hit, records, evidence, progress):
            return lowered
        decided = _by_reduction(hit, records, studies, evidence, progress, outcome)
        is_open = not isinstance(decided, Known) and decided.hit is hit
        if is_open and hit.status is not Verdict.VIOLATION:
            # A large program may not survive being lowered and compiled again.
            small = evidence.settled(hit) if _may_be_lowered(hit, records, evidence) else None
            if small and isinstance(it := _once_lowered(small, records, evidence, progress), Known):
                return replace(it, stop=hit.symptom)
        return decided
    except OutOfMeans as reason:
        return Undecided(hit, str(reason))


def _by_rewriting(
    hit: Hit, studies: Sequence[Study], evidence: Experiments, progress: _Progress
) -> Attribution | Unclear | None:
    """None if it holds the trigger of no record that fits it."""
    suspects = [study for study in studies if _holds(study, hit) and _fits(study, hit, evidence)]
    suspects += [study for study in progress.proven if _holds(study, hit)]
    if not suspects:
        return None
    match evidence.bench.avoiding(_triggers(suspects), hit):
        case Cured():
            if not evidence.comes_again(hit):
                return New(hit)
            culprit = _culprit(suspects, hit, evidence)
            return New(hit) if _lies_elsewhere(culprit, hit, evidence) else Known(culprit.record)
        case Remains(rest):
            decided = _attribute(rest, evidence, progress.further())
            if not isinstance(decided, Known):
                return decided
            if not (evidence.subject(hit).is_printed or evidence.comes_again(hit)):
                return New(hit)
            if _stops_short(decided.stop, hit):
                return Unclear(f"the rewritten program is stopped by `{decided.record.id}`")
            is_same = rest.symptom == hit.symptom
            return decided if is_same else replace(decided, record=suspects[0].record)
        case unclear:
            return unclear


def _may_be_lowered(hit: Hit, records: Sequence[KnownBug], evidence: Experiments) -> list[KnownBug]:
    """The records whose triggers are worth looking for in what the compiler makes of a hit."""
    records = [record for record in records if record.given_example and record.triggers != ()]
    if hit.names_its_cause:
        records = [record for record in records if record.match.message]
    is_lowered = hit.status in _OF_VALID_PROGRAMS and hit.case and hit.case.options.std == "p4-16"
    return records if records and is_lowered and evidence.bench.dumps else []


def _once_lowered(
    hit: Hit, records: Sequence[KnownBug], evidence: Experiments, progress: _Progress
) -> Attribution | None:
    """Inlining and folding can bring a trigger about, where the source has none to rewrite."""
    if not (records := _may_be_lowered(hit, records, evidence)):
        return None
    # Where the part that makes one wrong field is not cured, neither is the whole.
    part = evidence.sliced(hit)
    if part and not isinstance(_in_lowered_forms(part, records, evidence), Known):
        return None
    found = _in_lowered_forms(hit, records, evidence)
    if not isinstance(found, Remains):
        return found
    decided = _attribute(found.hit, evidence, progress.further())
    return None if isinstance(decided, Known) else decided


def _in_lowered_forms(
    hit: Hit, records: Sequence[KnownBug], evidence: Experiments
) -> Known | Remains | None:
    """What remains is another wrong packet, once those of the known bugs have come right."""
    bench, left = evidence.bench, None
    for case in bench.lowered_forms(hit):
        guess = replace(hit, case=case)
        suspects = [s for s in _narrow(records, guess, evidence) if _fits(s, guess, evidence)]
        if not (lowered := bench.again_on(hit, case) if suspects else None):
            continue
        # Known bugs of other kinds may lie behind it.
        rest = [r for r in evidence.records if r.triggers and any(map(r.concerns, hit.targets))]
        others = [s for s in _narrow(rest, guess, evidence) if s not in suspects]
        for more in [[], others] if others else [[]]:
            match bench.mended(hit, _triggers([*suspects, *more]), lowered):
                case Cured() if not more or bench.mended(hit, _triggers(more), lowered) != Cured():
                    return Known(_culprit(suspects, lowered, evidence, more).record)
                case Remains(other) if other.responses and other.text != lowered.text:
                    left = left or Remains(other)
    return left


def _narrow(records: Sequence[KnownBug], hit: Hit, evidence: Experiments) -> list[Study]:
    """A broad trigger would find places in any lowered program."""
    return [s for s in _studies(records, hit, evidence) if not s.is_broad and _holds(s, hit)]


def _lies_elsewhere(study: Study, hit: Hit, evidence: Experiments) -> bool:
    """A trigger that was learnt from an example may be broad, and hold the faults of others too.

    Where a rival cures the hit as well, its reduction tells which it needs.
    """
    bench, own = evidence.bench, {trigger.cause for trigger in study.triggers}
    if not (study.is_broad and any(bench.cures(each, hit) for each in _rivals(study, hit, bench))):
        return False
    assert study.shown is not None
    small = evidence.reduced(hit)
    cure = bench.cure_of(small) if small else None
    return cure is None or not (cure.cause in own or bench.cures(cure, study.shown))


def _rivals(study: Study, hit: Hit, bench: Bench) -> Iterator[Trigger]:
    """Triggers of other causes that are no broader, and whose places its rewrite takes away too."""
    assert hit.case is not None
    own = study.triggers[0]
    own_places = set(places(hit.case, own))
    for other in bench.held(hit.case):
        if other.rewrite and other.breadth <= own.breadth and other.cause != own.cause:
            is_near = not own_places.isdisjoint(places(hit.case, other))
            if is_near or (own.breadth >= Breadth.CONTAINER and other.breadth < own.breadth):
                yield other


def _stops_short(stop: Symptom | None, hit: Hit) -> bool:
    """Whether another failure may have come before the hit's own had its turn."""
    if stop is None or stop.stage is None or stop == hit.symptom:
        return False
    return not (stop.stage is Stage.SWITCH and hit.symptom and hit.symptom.stage is Stage.COMPILER)


def _by_reduction(
    hit: Hit,
    records: Sequence[KnownBug],
    studies: Sequence[Study],
    evidence: Experiments,
    progress: _Progress,
    doubt: Unclear | None,
) -> Attribution:
    by_message = [r for r in records if _has_message(r, hit) and _may_come_to_fit(r, hit)]
    tried = _triggers(progress.proven)
    by_cure = [study for study in studies if _may_fit_when_reduced(study, hit, evidence)]
    constructs = essential(evidence.subject(hit)) if studies else frozenset()
    by_form = [s for s in studies if (doubt or not s.triggers) and s.needs <= constructs]
    if not (by_message or by_cure or by_form or doubt) or not (small := evidence.reduced(hit)):
        return New(hit)

    for record in by_message:
        if _fits(Study(record, ()), small, evidence):
            return Known(record, hit.symptom)
    widened = (_widened(study, small, evidence) for study in by_cure)
    proven = [s for s in widened if _holds(s, small) and _fits(s, small, evidence)]
    evidence.bar(_triggers(proven))
    if not doubt and not _triggers(proven) <= tried:
        return _attribute(hit, evidence, progress.further(*proven))
    if doubt and small is not hit:
        # A rewrite that fails in a large program may work in a small one.
        decided = _attribute(small, evidence, progress.further(*proven))
        if not isinstance(decided, Known):
            return replace(decided, hit=hit) if decided.hit is small else decided
        return _unless_more(decided, evidence.other_symptoms(hit), evidence, progress)
    for study in by_form:
        if _is_example(study, small, evidence, by_form=True):
            known = Known(study.record, hit.symptom)
            return _unless_more(known, evidence.other_symptoms(hit), evidence, progress)
    return Undecided(hit, doubt.why) if doubt else New(hit)


def _unless_more(
    known: Known, others: Iterable[Hit], evidence: Experiments, progress: _Progress
) -> Attribution:
    """A reduction follows one wrong field, and another may be wrong for another reason."""
    if not progress.is_side_issue:
        for other in others:
            decided = _attribute(other, evidence, replace(progress, is_side_issue=True))
            if not isinstance(decided, Known):
                return decided
    return known


def resembled(hit: Hit, evidence: Experiments) -> KnownBug | None:
    """A deviation whose patterns fit a new hit, but which has no example to prove anything."""
    wanting = (r for r in evidence.records if not (r.given_example or r.is_accepted))
    alike = (r for r in wanting if _may_cover(r, hit) and _fits(Study(r, ()), hit, evidence))
    return next(alike, None)


def is_accepted_as(entry: KnownBug, finding: Finding | None, marks: Collection[str]) -> bool:
    """Whether a stored finding is the entry that has its key, where no target can be asked.

    It is if its hits were accepted, if the key names its cause, or if it shows the entry's example.
    """
    if finding is None or (marks and entry.marks.issuperset(marks)):
        return True
    said = finding.evidence.message
    seen = Crashed(Stage.COMPILER, said) if finding.verdict is Verdict.CRASH else Refused(said)
    hit = Hit.of(finding.targets, finding.case, Judgement(finding.verdict, "", seen))
    if hit.is_lawful or hit.names_its_cause:
        return True
    example = entry.example
    return example is not None and form_of(Subject(example)) == form_of(Subject(finding.case))


def _may_cover(record: KnownBug, hit: Hit) -> bool:
    """What can be ruled out at a glance."""
    match, symptom = record.match, hit.symptom
    if not any(map(record.concerns, hit.targets)):
        return False
    if match.statuses and hit.status not in match.statuses:
        return False
    if match.message and not match.message.search(f"{hit.text}\n{hit.message}"):
        return False
    is_of_a_rule = hit.status in (Verdict.PORTABILITY, Verdict.ACCEPTS_INVALID)
    if is_of_a_rule and match.rule and match.rule not in hit.rules:
        return False
    source = record.given_example.source if isinstance(record.given_example, Case) else ""
    if record.is_accepted and symptom and not symptom.is_quoted_in(record.id, source):
        # The key of an entry quotes its symptom, as it was in the program that first showed it.
        return hit.name == record.case_name and not hit.names_its_cause
    return True


def _was_accepted(record: KnownBug, hit: Hit, evidence: Experiments) -> bool:
    if not record.marks:
        # A seed names another program whenever the generator changes.
        return record.case == hit.name != "" and not record.is_of_a_seed
    if hit.case is None:
        return False
    is_its_program = short_digest(hit.case.source) in record.marks
    return hit.mark in record.marks or (is_its_program and evidence.is_wrong_as(record, hit))


def _has_message(record: KnownBug, hit: Hit) -> bool:
    if record.is_accepted:
        return hit.names_its_cause and record.id == str(hit.own_key)
    if hit.is_lawful:
        return record.match.rule is not None
    pattern = record.match.message
    if not (pattern and is_selective(pattern)):
        return False
    if hit.status is Verdict.CRASH:
        found = pattern.search(f"{hit.text}\n{hit.message}")
    else:
        # An ordinary error is given for many reasons, so a trigger has the last word.
        is_refusal = hit.status is Verdict.REJECTS_VALID and not record.triggers
        is_refusal = is_refusal and bool(hit.case and record.is_of_language(hit.case.options.std))
        found = pattern.search(f"{hit.text}\n{first_error(hit.message)}") if is_refusal else None
    return found is not None and is_telling(found, hit.names_its_cause)


def _is_narrowed(record: KnownBug, hit: Hit) -> bool:
    """Whether it has conditions that are meant for a reduced case."""
    match = record.match
    is_rule_of_run = match.rule is not None and match.rule not in hit.rules
    return bool(match.program or match.blamed_pass or is_rule_of_run)


def _studies(records: Sequence[KnownBug], hit: Hit, evidence: Experiments) -> Iterator[Study]:
    """Those of the records whose example fails as the hit does."""
    assert hit.case is not None
    for record in records:
        named = [TRIGGERS[name] for name in record.triggers or ()]
        evidence.bar(named)
        if record.given_example is None or not record.is_of_language(hit.case.options.std):
            continue
        if named and not any(places(hit.case, trigger) for trigger in named):
            continue
        study = evidence.study(record)
        if study and (study.shown is None or study.shown.fails_like(hit)):
            evidence.bar(study.triggers)
            yield study


def _holds(study: Study, hit: Hit) -> bool:
    return any(hit.case and places(hit.case, trigger) for trigger in study.triggers)


def _fits(study: Study, hit: Hit, evidence: Experiments) -> bool:
    """Whether the conditions that only narrow hold."""
    assert hit.case is not None
    match = study.record.match
    if not all(pattern.search(hit.case.source) for pattern in match.program):
        return False
    if match.rule and match.rule not in (*hit.rules, *rules_at_stake(evidence.subject(hit))):
        return False
    if match.blamed_pass is None and study.blamed_pass is None:
        return True
    guilty = evidence.blame(hit)
    if match.blamed_pass and not (guilty and match.blamed_pass.search(guilty.pass_name)):
        return False
    return not guilty or guilty.doubtful or study.blamed_pass in (None, guilty.pass_name)


def _is_example(study: Study, hit: Hit, evidence: Experiments, by_form: bool) -> bool:
    """Whether the hit is the example over again, or has the example's specific message."""
    example = study.record.example
    assert hit.case and example
    is_same = (
        given_to_target(hit.case) == given_to_target(example)
        or (hit.names_its_cause and study.shown is not None)
        or (by_form and form_of(evidence.subject(hit)) in study.forms)
    )
    return is_same and _fits(study, hit, evidence)


def _may_come_to_fit(record: KnownBug, hit: Hit) -> bool:
    """A reduction is spared where an example is given, and a pattern asks for what is not there."""
    source = hit.case.source if hit.case else ""
    return not record.given_example or all(each.search(source) for each in record.match.program)


def _may_fit_when_reduced(study: Study, hit: Hit, evidence: Experiments) -> bool:
    is_narrowed = _is_narrowed(study.record, hit) or study.blamed_pass is not None
    return (is_narrowed and _holds(study, hit)) or touches(study.misreadings, evidence.subject(hit))


def _widened(study: Study, small: Hit, evidence: Experiments) -> Study:
    """A bug reaches into another trigger if the target misreads that in the same way."""
    is_same_bug = not _holds(study, small) and evidence.is_misread(small, study.misreadings)
    cure = evidence.bench.cure_of(small) if is_same_bug else None
    return replace(study, triggers=(*study.triggers, cure)) if cure else study


def _triggers(studies: Iterable[Study]) -> set[Trigger]:
    return {trigger for study in studies for trigger in study.triggers}


def _culprit(
    suspects: Sequence[Study], hit: Hit, evidence: Experiments, needed: Sequence[Study] = ()
) -> Study:
    """Of records that cure a hit together, one that it takes: halve them until one is left."""
    suspects = sorted(suspects, key=lambda study: not _is_example(study, hit, evidence, False))
    while len(suspects) > 1:
        first, second = suspects[: len(suspects) // 2], suspects[len(suspects) // 2 :]
        if evidence.bench.avoiding(_triggers([*needed, *first]), hit) == Cured():
            suspects = first
        else:
            needed, suspects = [*needed, *first], second
    return suspects[0]
