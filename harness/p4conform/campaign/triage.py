"""From hits to findings, so that the result does not depend on which worker finishes first.

A hit's key depends on the hit alone, and a finding shows the first hit that has its key. So hits
may be investigated in any order, or on any shard: an earlier one takes the place of a later one.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from p4conform.campaign.investigating import Conclusion
from p4conform.campaign.judging import Hit
from p4conform.campaign.records import CaseRecord, FindingRecord
from p4conform.findings.finding import Finding
from p4conform.findings.grouping import family
from p4conform.findings.triage import Duplicate


@dataclass(slots=True, eq=False)
class Lead:
    """A hit on its way to a finding."""

    hit: Hit
    record: CaseRecord
    settled: bool = False
    finding: str | None = None
    """Its key. A settled lead has none if there was no time for it."""
    seems_known: bool = False
    """Whether it has all that some finding is made of. Only an investigation can tell."""

    def follows(self, finding: FindingRecord) -> bool:
        return (finding.place, finding.targets) < (self.record.place, self.hit.targets)


class Triage:
    def __init__(
        self,
        findings: Mapping[str, FindingRecord],
        keep: Callable[[Lead, str, Conclusion], FindingRecord],
    ) -> None:
        """`keep` saves the lead that is the first of a finding, under a key."""
        self.findings = dict(findings)
        self.waiting: list[Lead] = []
        """Those to investigate, in the campaign's order."""
        self._keep = keep
        self._followers: dict[str, list[Lead]] = {}

    def add(self, lead: Lead) -> None:
        """Of the hits whose key shows at once, only the first is investigated."""
        key = lead.hit.key
        if key is None:
            lead.seems_known = any(_resembles(lead, known) for known in self.findings)
            self.waiting.append(lead)
        elif key in self.findings and lead.follows(self.findings[key]):
            _settle(lead, key)
        elif key in self._followers:
            lead.hit = replace(lead.hit, case=None, judgement=None)
            self._followers[key].append(lead)
        else:
            self._followers[key] = []
            self.waiting.append(lead)

    def begin(self, lead: Lead) -> frozenset[str]:
        """Take a waiting lead, and say with which keys it would be a duplicate."""
        self.waiting.remove(lead)
        return frozenset(key for key, found in self.findings.items() if lead.follows(found))

    def give_up(self, lead: Lead) -> None:
        self.waiting.remove(lead)
        _settle(lead, None)

    def conclude(self, lead: Lead, conclusion: Conclusion) -> bool:
        """Returns whether the finding is new."""
        key = lead.hit.key or _key(lead, conclusion)
        is_new = key not in self.findings
        if is_new or not lead.follows(self.findings[key]):
            self.findings[key] = self._keep(lead, key, conclusion)
        for each in (lead, *(self._followers.pop(key) if lead.hit.key else ())):
            _settle(each, key)
        for other in self.waiting if is_new else ():
            other.seems_known |= _resembles(other, key)
        return is_new


def _settle(lead: Lead, key: str | None) -> None:
    lead.finding, lead.settled = key, True


def _resembles(lead: Lead, key: str) -> bool:
    return lead.hit.sketch is not None and lead.hit.sketch.resembles(key)


def _key(lead: Lead, conclusion: Conclusion) -> str:
    if isinstance(conclusion, Finding | Duplicate):
        return conclusion.key
    return f"not investigated: {lead.hit.status}: {' '.join(map(family, lead.hit.targets))}"
