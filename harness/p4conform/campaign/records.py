"""What a campaign remembers of each case and each finding."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

FAILED_TEST = "fail"
"""Beside the verdicts: no rule is broken, yet a test's own expectations are not met."""
BY_ITSELF = "; by itself: "
"""In the summary of a difference between targets, what follows is of this target alone."""
UNREADABLE = "error"
"""Beside the verdicts: a test cannot be read, or its program is refused."""
UNDECIDED = ("inconclusive", "unsupported")
STATUSES = (
    "violation",
    "crash",
    "accepts-invalid",
    "rejects-valid",
    "timeout",
    FAILED_TEST,
    UNREADABLE,
    "portability",
    *UNDECIDED,
    "agree",
)
"""The gravest first."""
CUT_OFF = "the time of the run ended before this case did"
"""The summary of a case that is `inconclusive` for that reason."""


def gravest(statuses: Iterable[str]) -> str:
    return min(statuses, key=STATUSES.index)


def is_failing(status: str, strict: bool) -> bool:
    """Whether it fails a run, unless it is known."""
    return status not in (*UNDECIDED, "agree") and (strict or status != "portability")


@dataclass(frozen=True, slots=True)
class TargetResult:
    target: str
    status: str
    summary: str = ""
    finding: str | None = None
    """The key of the finding that this result is a hit of."""
    mark: str = ""
    """What a baseline knows this very hit by."""

    @property
    def is_unplaced(self) -> bool:
        """A hit that is in no finding yet."""
        return self.finding is None and self.status not in (*UNDECIDED, "agree")


@dataclass(frozen=True, slots=True)
class CaseRecord:
    name: str
    place: int
    """Where it comes in the whole campaign, however that is split."""
    seed: int | None
    results: tuple[TargetResult, ...]
    rules: frozenset[str] = frozenset()
    features: frozenset[str] = frozenset()
    known_bits: int = 0
    total_bits: int = 0
    seconds: float = 0.0
    internal_error: str = ""

    @property
    def gravest(self) -> TargetResult:
        return min(self.results, key=lambda result: STATUSES.index(result.status))

    @property
    def is_cut_off(self) -> bool:
        return self.gravest.summary == CUT_OFF

    @property
    def is_unfinished(self) -> bool:
        """A resumed run judges it again."""
        has_no_verdict = self.is_cut_off or bool(self.internal_error)
        return has_no_verdict or any(result.is_unplaced for result in self.results)


@dataclass(frozen=True, slots=True)
class FindingRecord:
    key: str
    folder: str
    """Its name in the campaign's `findings` folder."""
    status: str
    title: str
    targets: tuple[str, ...]
    case: str
    """The name of the first case that hit it."""
    place: int
    flaky: bool = False
    deviation: str = ""
    """The id of the known deviation that matches it."""


@dataclass(frozen=True, slots=True)
class Share:
    """What one shard set out to judge. A campaign that is not split is its own only shard."""

    shard: str
    fixed: list[str]
    """The names of its cases that come before the seeds."""
    end: int
    """Its seeds are those that have a place below this."""
    stopped: str = "did not finish"
    """Why it did not get to its end; empty if it did."""
