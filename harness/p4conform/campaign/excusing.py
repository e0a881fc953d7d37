"""Which known deviation or accepted finding a hit is, before and while it is reduced."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from p4conform.campaign.deviations import Deviation, Evidence, first_match
from p4conform.campaign.judging import Hit
from p4conform.findings.finding import Finding
from p4conform.findings.grouping import (
    deviation_key,
    deviation_named_by,
    key_to_accept,
    unsettled_key,
)
from p4conform.findings.wording import rules_at_stake
from p4conform.minimize.passes import Depth
from p4conform.minimize.subject import Subject


def known_deviation(deviations: Sequence[Deviation], hit: Hit) -> Deviation | None:
    """One that matches by its message or its rule alone."""
    return _match(deviations, hit)


def with_known_key(deviations: Sequence[Deviation], hit: Hit) -> Hit:
    """Such a hit needs no experiment."""
    if hit.key is None and hit.judgement and (deviation := known_deviation(deviations, hit)):
        return replace(hit, key=deviation_key(hit.targets, hit.judgement, deviation.id))
    return hit


def with_accepted_key(baseline: Collection[str], hit: Hit) -> Hit:
    """A baseline knows a hit that named no cause by its program."""
    if hit.key is None and hit.case and hit.judgement:
        key = key_to_accept(unsettled_key(hit.targets, hit.judgement, hit.case), hit.case)
        return replace(hit, key=key) if key in baseline else hit
    return hit


def excuse(
    deviations: Sequence[Deviation], hit: Hit, best: Subject, depth: Depth, blamed: str | None
) -> str | None:
    """The id of one that a reduced case shows.

    A case that has not settled holds constructs by chance. It is believed only if the generator
    put the deviation's own feature into it.
    """
    if depth is not Depth.SETTLED:
        deviations = [each for each in deviations if each.is_invited(hit.features)]
    rules = rules_at_stake(best) if any(each.rule for each in deviations) else ()
    message = getattr(best.judgement and best.judgement.observation, "message", "")
    found = _match(deviations, hit, message, rules, best.case.source, blamed)
    return found.id if found else None


def deviation_of(
    deviations: Sequence[Deviation], hit: Hit, key: str, finding: Finding | None
) -> Deviation | None:
    """The one that covers a finding, and so every hit with its key."""
    if hit.key is None and (named := deviation_named_by(key)):
        return next((each for each in deviations if each.id == named), None)
    # A program that is still large holds nearly every construct, and would match anything.
    if finding is None or not finding.minimized:
        return _match(deviations, hit)
    blamed = finding.blame.pass_name if finding.blame else None
    evidence = finding.evidence
    return _match(deviations, hit, evidence.message, evidence.rules, finding.case.source, blamed)


def _match(
    deviations: Sequence[Deviation],
    hit: Hit,
    message: str = "",
    rules: Iterable[str] = (),
    program: str | None = None,
    blamed: str | None = None,
) -> Deviation | None:
    if (judgement := hit.judgement) is None:
        return None
    messages = [judgement.summary, getattr(judgement.observation, "message", ""), message]
    named = {*rules, *(origin.rule for origin in judgement.origins)}
    if judgement.diagnostic:
        messages.append(judgement.diagnostic.message)
        named.add(judgement.diagnostic.rule.id)
    said = "\n".join(filter(None, messages))
    for target in hit.targets:
        evidence = Evidence(
            target, judgement.verdict, said, frozenset(named), program, blamed, hit.features
        )
        if deviation := first_match(deviations, evidence):
            return deviation
    return None
