"""The oracle's answers."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

from p4conform.targets.protocol import Observation
from p4interp.diagnostics import Diagnostic
from p4interp.semantics.outcomes import Output
from p4interp.values.scalar import Origin
from p4stf import Sent


class Verdict(Enum):
    AGREE = "agree"
    VIOLATION = "violation"
    PORTABILITY = "portability"
    CRASH = "crash"
    REJECTS_VALID = "rejects-valid"
    ACCEPTS_INVALID = "accepts-invalid"
    TIMEOUT = "timeout"
    UNSUPPORTED = "unsupported"
    INCONCLUSIVE = "inconclusive"

    @property
    def is_finding(self) -> bool:
        return self not in (Verdict.AGREE, Verdict.UNSUPPORTED, Verdict.INCONCLUSIVE)

    def fails(self, strict: bool = False) -> bool:
        return self.is_finding and (strict or self is not Verdict.PORTABILITY)


@dataclass(frozen=True, slots=True)
class Mismatch:
    """The first packet or check on which a target departs."""

    command: int
    """An index into `script.commands`."""
    observed: tuple[Sent, ...]
    allowed: tuple[tuple[Output, ...], ...]
    """The allowed outcomes, the nearest to the observation first."""
    fields: tuple[str, ...] = ()
    """What differs: header fields by name, or `port`, `length` or `packet count`."""
    other: tuple[Sent, ...] | None = None
    """For `portability`: what the all-zero reading or the other target sends."""


@dataclass(frozen=True, slots=True)
class Judgement:
    verdict: Verdict
    summary: str
    """One line."""
    observation: Observation | None = None
    mismatch: Mismatch | None = None
    origins: tuple[Origin, ...] = ()
    """For `portability`: the rules and places that leave the difference open."""
    diagnostic: Diagnostic | None = None
    """Why the reference refuses the program, if it does."""
    known_bits: int = 0
    total_bits: int = 0
    """Of the packets judged: how many bits the reference fixed, and how many there were."""


class Status(Enum):
    PASS = "pass"
    FAIL = "fail"
    ERROR = "error"
    UNSUPPORTED = "unsupported"
    INCONCLUSIVE = "inconclusive"


@dataclass(frozen=True, slots=True)
class TestResult:
    __test__ = False

    status: Status
    message: str = ""
    """Why it did not pass. It may have several lines, which show the differing fields."""
    unspecified: tuple[Origin, ...] = ()
    """What a pass on the reference rests on, if the specification leaves it open."""
    diagnostics: tuple[Diagnostic, ...] = ()
