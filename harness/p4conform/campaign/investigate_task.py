"""A worker's second task: attribute a hit, and make a finding of it if its key is new."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

from p4conform.campaign.against import for_experiments
from p4conform.campaign.tasks import InternalError, attempt
from p4conform.minimize.loop import Budget
from p4conform.reference import Undefined
from p4conform.triage.conclusions import Conclusion, conclude
from p4conform.triage.experiments import Experiments
from p4conform.triage.hits import Hit
from p4conform.triage.records import KnownBug


@dataclass(frozen=True, slots=True, eq=False)
class InvestigateTask:
    hit: Hit
    locations: tuple[str, ...]
    undefined: Undefined
    budget: Budget
    seen: frozenset[str]
    """The keys with which it would be a repeat."""
    records: tuple[KnownBug, ...]
    against: str | None = None

    def __call__(self) -> Conclusion:
        conclusion = attempt(partial(self._conclude, self.locations, self.budget))
        if not isinstance(conclusion, InternalError):
            return conclusion
        # A fault in the minimizer must not cost the finding.
        whole = self._conclude(self.locations, replace(self.budget, runs=0))
        note = f"It is not minimized, after an {conclusion.summary}"
        return replace(whole, finding=whole.finding and replace(whole.finding, notes=note))

    def without_targets(self) -> Conclusion:
        """What can be said of the hit as it was seen."""
        return self._conclude((), Budget(runs=0))

    def _conclude(self, locations: tuple[str, ...], budget: Budget) -> Conclusion:
        targets = for_experiments(locations, self.against, self.undefined)
        evidence = Experiments(self.records, targets, self.undefined, budget)
        return conclude(self.hit, evidence, self.seen)
