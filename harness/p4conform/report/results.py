"""A campaign summed up: all that its reports say, as plain data."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from p4conform.account import Account, Outcome
from p4conform.targets import kind_of

_UNCOUNTED = Account(Outcome.COULD_NOT_JUDGE)

if TYPE_CHECKING:
    from p4conform.report.matrix import Matrix


@dataclass(frozen=True, slots=True)
class Found:
    key: str
    title: str
    status: str
    targets: tuple[str, ...]
    folder: Path
    first_case: str
    count: int
    flaky: bool
    known: str
    """`baseline`, or the id of a deviation; empty if the finding is new."""
    fails: bool

    @property
    def state(self) -> str:
        return "known" if self.known else "new"

    @property
    def report(self) -> Path:
        return self.folder / "report.md"


@dataclass(slots=True)
class Results:
    folder: Path
    targets: tuple[str, ...]
    versions: dict[str, dict[str, str]]
    """For p4conform and for each target, the version of each tool."""
    shard: str = "1/1"
    date: str = ""
    """When it was last run."""
    cases: int = 0
    seeds: tuple[int, int] | None = None
    """The first and the last."""
    statuses: dict[str, Counter[str]] = field(default_factory=dict)
    """For each status that occurred, the gravest first: its cases by target."""
    findings: list[Found] = field(default_factory=list)
    fixed: dict[str, str] = field(default_factory=dict)
    """The titles, by key, of findings in the baseline whose case now gives none."""
    rules: Counter[str] = field(default_factory=Counter)
    """How many cases reached each rule."""
    growth: list[tuple[int, int]] = field(default_factory=list)
    """After how many cases how many rules had been reached, wherever that rose."""
    features: defaultdict[tuple[str, str], Counter[str]] = field(
        default_factory=lambda: defaultdict(Counter)
    )
    """For a feature and a target, the statuses of the cases that have the feature."""
    matrix: Matrix = field(default_factory=dict)
    """Empty if the campaign ran none of the shipped tests."""
    known_bits: int = 0
    total_bits: int = 0
    unplaced: list[str] = field(default_factory=list)
    """The cases with a hit that fails the run and is in no finding yet."""
    left_out: list[str] = field(default_factory=list)
    """The tests that `import` did not take."""
    cut_off: int = 0
    """How many cases were under way when the time ended."""
    internal_errors: Counter[str] = field(default_factory=Counter)
    first_internal_error: str = ""
    """The name of a case."""
    account: Account = _UNCOUNTED

    @property
    def headline(self) -> str:
        new = sum(not found.known for found in self.findings)
        known = len(self.findings) - new
        line = f"Findings: {new} new, {known} known, {len(self.fixed)} fixed"
        harmless = [found.status for found in self.findings if not (found.known or found.fails)]
        if lawful := harmless.count("portability"):
            line += (
                f". The specification allows {lawful:,} of the new, and such a difference fails "
                "a run only with --strict"
            )
        return line

    @property
    def on_model(self) -> bool:
        return "tofino" in map(kind_of, self.targets)


MODEL_NOTICE = (
    "The tofino target is a model built from public documents. Nothing here is a claim about "
    "the chip."
)
