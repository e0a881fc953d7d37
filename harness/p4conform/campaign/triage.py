"""From hits to findings, so that the result does not depend on which worker finishes first.

Hits arrive in the campaign's order. One whose key shows at once is investigated only if it is the
first with that key. The others form a chain, since each investigation may recognize the findings
of those before it. They still run in parallel, on the bet that no earlier one turns out to be new,
and run again when the bet is lost.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeAlias

from p4conform.campaign.deviations import Deviation, Evidence, first_match
from p4conform.campaign.judging import Hit
from p4conform.campaign.records import CaseRecord, FindingRecord
from p4conform.campaign.tasks import InternalError, attempt, worker_target
from p4conform.findings.finding import Finding
from p4conform.findings.grouping import family
from p4conform.findings.triage import Duplicate, investigate
from p4conform.minimize.loop import Budget
from p4conform.oracle.verdicts import Judgement
from p4conform.reference import Undefined

Conclusion: TypeAlias = Finding | Duplicate | InternalError | None
"""None for a hit that has no verdict to investigate."""


@dataclass(frozen=True, slots=True, eq=False)
class InvestigateTask:
    hit: Hit
    locations: tuple[str, ...]
    undefined: Undefined
    budget: Budget
    known: tuple[str, ...] = ()

    def __call__(self) -> Conclusion:
        conclusion = attempt(partial(self._investigate, self.budget))
        if isinstance(conclusion, InternalError):
            # A fault in the minimizer must not cost the finding.
            return self._investigate(Budget(runs=0))
        return conclusion

    def _investigate(self, budget: Budget) -> Conclusion:
        if self.hit.case is None or self.hit.judgement is None:
            return None
        targets = list(map(worker_target, self.locations))
        return investigate(
            self.hit.case,
            self.hit.judgement,
            targets,
            undefined=self.undefined,
            budget=budget,
            known=self.known,
        )


@dataclass(slots=True, eq=False)
class Lead:
    """A hit on its way to a finding."""

    hit: Hit
    record: CaseRecord
    finding: str | None = None
    """The key, once it is settled."""
    conclusion: Conclusion = None
    concluded: bool = False
    era: int = 0
    """How many findings the chain had made when its investigation began."""

    @property
    def is_lawful(self) -> bool:
        return self.hit.status == "portability"


class Triage:
    def __init__(
        self, findings: Mapping[str, FindingRecord], keep: Callable[[Lead, str], FindingRecord]
    ) -> None:
        """`keep` saves the concluded lead that is the first of a finding, under a key."""
        self.findings = dict(findings)
        self._keep = keep
        self._ready: deque[Lead] = deque()
        self._lawful: deque[Lead] = deque()
        self._lawful_running = 0
        self._by_key: dict[str, list[Lead]] = {}
        self._chain: deque[Lead] = deque()
        self._era = 0

    def add(self, lead: Lead) -> None:
        key = lead.hit.key or self._founded_by(lead)
        if key in self.findings:
            lead.finding = key
        elif key is None:
            self._chain.append(lead)
            self._ready.append(lead)
        elif key in self._by_key:
            lead.hit = replace(lead.hit, case=None, judgement=None)
            self._by_key[key].append(lead)
        else:
            self._by_key[key] = [lead]
            (self._lawful if lead.is_lawful else self._ready).append(lead)

    def next_lead(self, idle: bool = False) -> Lead | None:
        """One to investigate now, against the findings as they stand.

        Lawful differences get one worker, unless the others are `idle`: those look for bugs.
        """
        if self._ready:
            lead = self._ready.popleft()
        elif self._lawful and (idle or not self._lawful_running):
            lead = self._lawful.popleft()
            self._lawful_running += 1
        else:
            return None
        lead.era = self._era
        return lead

    def conclude(self, lead: Lead, conclusion: Conclusion) -> None:
        lead.conclusion, lead.concluded = conclusion, True
        if lead.hit.key is not None:
            self._lawful_running -= lead.is_lawful
            self._settle(lead, lead.hit.key)
            for follower in self._by_key.pop(lead.hit.key):
                follower.finding = lead.hit.key
            return
        while self._chain and self._chain[0].concluded and self._chain[0].era == self._era:
            first = self._chain.popleft()
            self._era += self._settle(first, _key(first))
        stale = [lead for lead in self._chain if lead.concluded and lead.era != self._era]
        for again in reversed(stale):
            again.concluded = False
            self._ready.appendleft(again)

    def _settle(self, lead: Lead, key: str) -> bool:
        """Returns whether the finding is new."""
        lead.finding = key
        if key in self.findings:
            return False
        self.findings[key] = self._keep(lead, key)
        return True

    def _founded_by(self, lead: Lead) -> str | None:
        """The finding that this very hit began, before the run was killed."""
        origin = lead.record.name, lead.hit.targets
        return next((f.key for f in self.findings.values() if (f.case, f.targets) == origin), None)


def _key(lead: Lead) -> str:
    if isinstance(lead.conclusion, Finding | Duplicate):
        return lead.conclusion.key
    return f"not investigated: {lead.hit.status}: {' '.join(map(family, lead.hit.targets))}"


def known_deviation(
    deviations: Sequence[Deviation], hit: Hit, finding: Finding | None = None
) -> Deviation | None:
    """The deviation that a hit matches, as far as that can be told with or without its finding."""
    if hit.judgement is None:
        return None
    for evidence in _evidence(hit.targets, hit.judgement, finding):
        if deviation := first_match(deviations, evidence):
            return deviation
    return None


def _evidence(
    targets: tuple[str, ...], judgement: Judgement, finding: Finding | None
) -> Iterator[Evidence]:
    messages = [judgement.summary, getattr(judgement.observation, "message", "")]
    rules = {origin.rule for origin in judgement.origins}
    if judgement.diagnostic:
        messages.append(judgement.diagnostic.message)
        rules.add(judgement.diagnostic.rule.id)
    program = blamed = None
    if finding:
        messages.append(finding.evidence.message)
        rules.update(finding.evidence.rules)
        # A program that is still large holds nearly every construct, and would match anything.
        program = finding.case.source if finding.minimized else None
        blamed = finding.blame.pass_name if finding.blame else None
    for target in targets:
        yield Evidence(
            target, judgement.verdict, "\n".join(messages), frozenset(rules), program, blamed
        )
