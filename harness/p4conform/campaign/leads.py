"""From hits to findings, so that the result does not depend on which worker finishes first.

A hit's key depends on the hit alone, and a finding shows the first hit that has its key. So hits
may be investigated in any order, or on any shard: an earlier one takes the place of a later one.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from p4conform.campaign.records import CaseRecord, FindingRecord
from p4conform.campaign.tasks import InternalError
from p4conform.triage.conclusions import Conclusion
from p4conform.triage.hits import Hit
from p4conform.triage.keys import family


@dataclass(slots=True, eq=False)
class Lead:
    """A hit on its way to a finding."""

    hit: Hit
    key: str | None
    """Its finding's key, if that shows without experiments."""
    record: CaseRecord
    settled: bool = False
    finding: str | None = None
    """Its key. A settled lead has none if there was no time for it."""

    def settle(self, key: str | None) -> None:
        self.finding, self.settled = key, True

    def follows(self, finding: FindingRecord) -> bool:
        return (finding.place, finding.targets) <= (self.record.place, self.hit.targets)


class Leads:
    def __init__(
        self,
        findings: Mapping[str, FindingRecord],
        keep: Callable[[Lead, str, Conclusion | InternalError], FindingRecord],
    ) -> None:
        """`keep` saves the lead that is the first of a finding, under a key."""
        self.findings = dict(findings)
        self.waiting: list[Lead] = []
        """Those to investigate."""
        self._keep = keep
        self._followers: dict[str, list[Lead]] = {}

    def add(self, lead: Lead) -> None:
        """Of the hits whose key shows at once, only the first is investigated."""
        key = lead.key
        if key is None:
            self.waiting.append(lead)
        elif key in self.findings and lead.follows(self.findings[key]):
            lead.settle(key)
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

    def conclude(self, lead: Lead, conclusion: Conclusion | InternalError) -> None:
        if isinstance(conclusion, InternalError):
            names = " ".join(map(family, lead.hit.targets))
            key = lead.key or f"not investigated: {lead.hit.status.value}: {names}"
        elif conclusion.is_late and not lead.key:
            lead.settle(None)
            return
        else:
            key = lead.key or conclusion.key
        if key not in self.findings or not lead.follows(self.findings[key]):
            self.findings[key] = self._keep(lead, key, conclusion)
        for each in (lead, *(self._followers.pop(key) if lead.key else ())):
            each.settle(key)
