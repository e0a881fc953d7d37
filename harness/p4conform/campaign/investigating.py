"""A worker's second task: find the key of a hit, and make a finding of it if the key is new."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from typing import TypeAlias

from p4conform.campaign.deviations import Deviation
from p4conform.campaign.equipment import worker_target
from p4conform.campaign.excusing import excuse
from p4conform.campaign.judging import Hit
from p4conform.campaign.tasks import InternalError, attempt
from p4conform.findings.finding import Finding
from p4conform.findings.triage import Duplicate, investigate
from p4conform.minimize.loop import Budget
from p4conform.reference import Undefined

Conclusion: TypeAlias = Finding | Duplicate | InternalError | None
"""None for a hit that has no verdict to investigate."""


@dataclass(frozen=True, slots=True, eq=False)
class InvestigateTask:
    hit: Hit
    locations: tuple[str, ...]
    undefined: Undefined
    budget: Budget
    known: frozenset[str]
    deviations: tuple[Deviation, ...]

    def __call__(self) -> Conclusion:
        conclusion = attempt(partial(self._investigate, self.budget))
        if isinstance(conclusion, InternalError):
            # A fault in the minimizer must not cost the finding.
            note = f"It is not minimized, after an {conclusion.summary}"
            whole = self._investigate(Budget(runs=0))
            return replace(whole, notes=note) if isinstance(whole, Finding) else whole
        return conclusion

    def _investigate(self, budget: Budget) -> Conclusion:
        if self.hit.case is None or self.hit.judgement is None:
            return None
        return investigate(
            self.hit.case,
            self.hit.judgement,
            list(map(worker_target, self.locations)),
            undefined=self.undefined,
            budget=budget,
            known=self.known,
            excuse=partial(excuse, self.deviations, self.hit),
        )
