"""A finding: one cause, its smallest case, and all that its report says, as plain data."""

from __future__ import annotations

import hashlib
import re
from dataclasses import dataclass, field
from enum import Enum

from p4conform.case import Case
from p4conform.oracle.verdicts import Verdict
from p4conform.targets.protocol import ControlLine


class FindingError(ValueError):
    """A folder does not hold a finding that this version can read."""


@dataclass(frozen=True, slots=True)
class Frame:
    """A packet on a port, in hex. `*` is a digit that the specification leaves open."""

    port: int | None
    """None if the port is left open."""
    data: str


@dataclass(frozen=True, slots=True)
class FieldValue:
    name: str
    value: str


@dataclass(frozen=True, slots=True)
class FieldComparison:
    name: str
    allowed: str
    observed: str
    differs: bool


@dataclass(frozen=True, slots=True)
class Evidence:
    """What the target did with the case, and what the reference says of it."""

    summary: str
    message: str = ""
    """What the compiler or the switch printed."""
    diagnostic: str = ""
    """Why the reference refuses the program."""
    packet: Frame | None = None
    packet_fields: tuple[FieldValue, ...] = ()
    """Only in the records of version 0.1.0."""
    allowed: tuple[tuple[Frame, ...], ...] = ()
    """The allowed outcomes, the nearest to the observation first."""
    observed: tuple[Frame, ...] = ()
    other: tuple[Frame, ...] | None = None
    """For `portability`: what the all-zero reading or the other target sends."""
    fields: tuple[FieldComparison, ...] = ()
    """What was observed, beside `other` if there is one, and else the nearest allowed outcome."""
    trace: tuple[str, ...] = ()
    rules: tuple[str, ...] = ()
    """The ids of the rules at stake, the most telling first."""
    guessed: bool = False
    """Whether those are only what the case applies, in the order in which they are suspected."""
    warnings: tuple[str, ...] = ()
    """The compiler's."""
    control: tuple[ControlLine, ...] = ()
    """The script's entries and other commands, for bmv2's command line."""
    zeroed: bool = False
    """Whether the reference read what is left open as zero."""


@dataclass(frozen=True, slots=True)
class Blame:
    """Where in p4c the fault lies. With no `pass_name`, no pass of the front or mid end."""

    explanation: str
    pass_name: str = ""
    before: str = ""
    after: str = ""
    """The declarations that the pass changed, as p4c prints them."""
    lowered: str = ""
    """If no pass is at fault: the program that the back end is given."""
    doubtful: bool = False
    """The reference could not run the output of a pass that may be the one."""


@dataclass(frozen=True, slots=True)
class Behaviour:
    """A row of a spec-issue report: what one target does."""

    target: str
    does: str


@dataclass(frozen=True, slots=True)
class Question:
    """What makes a finding a matter for the specification."""

    question: str
    sections: tuple[str, ...] = ()
    """Titles in the P4_16 specification, beside those of the rules."""
    text: str = ""
    """What the specification says today."""
    readings: tuple[str, ...] = ()
    affected: str = ""
    proposal: str = ""
    behaviours: tuple[Behaviour, ...] = ()


class Origin(Enum):
    """Where the case of a finding came from."""

    GENERATED = "generated"
    MUTANT = "mutant"
    AIMED = "aimed"
    """Written to try one corner of the language or of a tool."""


@dataclass(frozen=True, slots=True)
class Finding:
    key: str
    """Names the cause: findings with equal keys are one."""
    title: str
    verdict: Verdict
    targets: tuple[str, ...]
    """One target, or those that differ from one another."""
    case: Case
    evidence: Evidence
    original: Case | None = None
    versions: dict[str, str] = field(default_factory=dict)
    count: int = 1
    also_on: tuple[str, ...] = ()
    """The other targets of a campaign on which later hits were met."""
    seed: int | None = None
    """That of the original case, if it was generated."""
    minimized: bool = True
    """False if a budget or an interrupt stopped the minimizer early."""
    flaky: bool = False
    blame: Blame | None = None
    question: Question | None = None
    """If set, the report is a spec-issue report."""
    public_report: str = ""
    """The address of an existing report, `none` if a search found none, or empty if unsearched."""
    notes: str = ""
    """Markdown from whoever triaged it."""
    resembles: str = ""
    """The id of a deviation that fits it, but that has no example."""
    origin: Origin | None = None
    repository: str = ""
    """Where the report belongs, as `owner/name` on GitHub, if whoever triaged it knows."""

    @property
    def slug(self) -> str:
        return slug_of(self.key)


def slug_of(key: str) -> str:
    """A name for a finding's folder, which depends only on its key."""
    words = re.findall(r"[a-z0-9]+", key.lower())
    digest = hashlib.sha256(key.encode()).hexdigest()[:8]
    return f"{'-'.join(words)[:48].rstrip('-')}-{digest}"
