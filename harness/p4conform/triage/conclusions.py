"""What comes of a hit once it is attributed: its key, and its finding if that is the first."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

from p4conform.findings.finding import Finding
from p4conform.minimize.loop import Budget, Minimized, Stop
from p4conform.triage.attribution import (
    Attribution,
    Known,
    New,
    Undecided,
    attribute,
    resembled,
)
from p4conform.triage.experiments import Experiments
from p4conform.triage.hits import Hit
from p4conform.triage.keys import Basis, Cause, Key
from p4conform.triage.records import KnownBug, rules_of


@dataclass(frozen=True, slots=True)
class Conclusion:
    key: str
    attribution: Attribution
    finding: Finding | None = None
    """None if its key was seen before, or if the hit has no verdict."""
    is_late: bool = False
    """The time ran out before the key was settled, so that more time may give another."""

    @property
    def known_as(self) -> str:
        """The id of the record that covers it, or nothing."""
        return self.attribution.record.id if isinstance(self.attribution, Known) else ""


def key_at_sight(hit: Hit, records: Iterable[KnownBug]) -> str | None:
    """The key that `conclude` will give, if that takes no experiment."""
    evidence = Experiments(records)
    match attribute(hit, evidence), hit.own_key:
        case Known(record), _:
            return _known_key(hit, record)
        case New(), Key() as key:
            return _new_key(key, evidence.records)
    return None


def conclude(hit: Hit, evidence: Experiments, seen: Collection[str] = ()) -> Conclusion:
    """The key depends on the hit and the records alone, and not on what was `seen`."""
    attribution = attribute(hit, evidence)
    if isinstance(attribution, Known):
        key, budget = _known_key(hit, attribution.record), Budget(runs=0)
    elif (hit := attribution.hit).judgement is None:
        assert hit.own_key is not None
        key, budget = _new_key(hit.own_key, evidence.records), Budget(runs=0)
    else:
        if hit.own_key is None:
            evidence.inquiry(hit).settle(evidence.settling_budget)
        key, budget = _new_key(evidence.inquiry(hit).key(), evidence.records), evidence.budget
    is_late = (
        evidence.is_late and not isinstance(attribution, Known) and _is_open(attribution, evidence)
    )
    if key in seen or hit.judgement is None:
        return Conclusion(key, attribution, None, is_late)
    result = evidence.inquiry(hit).minimize(budget).unless_interrupted()
    is_worth_blame = result.runs > 0 or not isinstance(attribution, Known)
    finding = finding_of(hit, attribution, result, evidence, key, blames=is_worth_blame)
    return Conclusion(key, attribution, finding, is_late)


def finding_of(
    hit: Hit,
    attribution: Attribution,
    result: Minimized,
    evidence: Experiments,
    key: str = "",
    *,
    blames: bool = True,
) -> Finding:
    """The finding of a hit that has been minimized, with a note on what is known of it."""
    inquiry = evidence.inquiry(hit)
    may_run = result.stop is not Stop.INTERRUPTED
    finding = inquiry.finding(result, key or str(inquiry.key(may_run)), may_run and blames)
    if isinstance(attribution, Known):
        record = attribution.record
        link = record.link if record.link.startswith("https://") else ""
        if finding.evidence.guessed and (rules := rules_of(record)):
            finding = replace(
                finding, evidence=replace(finding.evidence, rules=rules, guessed=False)
            )
        return replace(finding, notes=remark(attribution), public_report=link)
    notes = [remark(attribution)]
    similar = resembled(evidence.as_hit(hit, result.best), evidence) if may_run else None
    if similar:
        notes.append(
            f"It resembles the deviation `{similar.id}`, which has no example and so excuses "
            "nothing. If this is that bug, `p4conform accept` makes it the example."
        )
    notes_text = " ".join(filter(None, notes))
    return replace(finding, notes=notes_text, resembles=similar.id if similar else "")


def remark(attribution: Attribution) -> str:
    """A sentence for the reader. Empty for a finding that is simply new."""
    match attribution:
        case Known(record) if record.is_accepted:
            return f"This is in the baseline. {record.why}".rstrip()
        case Known(record):
            return f"This is the known deviation `{record.id}`: {record.why}"
        case Undecided(_, why):
            return f"It is undecided whether this is a known bug: {why}."
        case New(hit) if hit.regressed and not hit.is_lawful:
            return "It agreed in the baseline, or on the target of --against, so it is new."
    return ""


def _is_open(attribution: New | Undecided, evidence: Experiments) -> bool:
    hit = attribution.hit
    is_named = hit.own_key is not None or evidence.inquiry(hit).is_settled
    return isinstance(attribution, Undecided) or not is_named


def _known_key(hit: Hit, record: KnownBug) -> str:
    return record.id if record.is_accepted else str(hit.key(Cause(Basis.DEVIATION, (record.id,))))


def _new_key(key: Key, records: Iterable[KnownBug]) -> str:
    """A new bug is never counted under the key of an accepted one that it looks like."""
    taken = {record.id for record in records if record.is_accepted}
    while str(key) in taken:
        key = replace(key, ordinal=key.ordinal + 1)
    return str(key)
