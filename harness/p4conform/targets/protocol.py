"""What a target is, and what can be observed of it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from enum import Enum
from typing import TYPE_CHECKING, Protocol, TypeAlias

if TYPE_CHECKING:
    from p4conform.case import Case
    from p4stf import Sent


PROFILES = ("full", "p4c", "bmv2", "dpdk", "tofino")
"""The kinds of programs that a target may ask the generator for."""


class EnvironmentProblem(Exception):
    """A target cannot work here. The message says what to do. It is never a finding."""


class Stage(Enum):
    COMPILER = "compiler"
    SWITCH = "switch"


@dataclass(frozen=True, slots=True)
class Response:
    """What one command of the script caused."""

    command: int
    """An index into `script.commands`: a packet, or a check of a counter or register."""
    sent: tuple[Sent, ...] = ()
    """In the order in which they left, where they share a port. No bit of them is unknown."""
    reading: int | None = None
    """The value that a check read: the counter's packets or bytes, whichever it asks about."""
    digests: tuple[tuple[int, ...], ...] | None = None
    """The values of each, if the script checks any and the target shows them."""


@dataclass(frozen=True, slots=True)
class ControlLine:
    """A line for the switch's own command-line tool."""

    after: int
    """How many packets were sent before it."""
    text: str


@dataclass(frozen=True, slots=True)
class Transcript:
    """What a report needs to know of a run, and a verdict does not."""

    warnings: tuple[str, ...] = ()
    """The first line of each that the compiler gave."""
    control: tuple[ControlLine, ...] = ()

    @property
    def warning_kinds(self) -> frozenset[str]:
        """Such as `uninitialized_use`."""
        return frozenset(re.findall(r"\[--Wwarn=([^\]]*)\]", "\n".join(self.warnings)))


@dataclass(frozen=True, slots=True)
class Ran:
    """One response for each packet, and for each check that the target can read, in order."""

    responses: tuple[Response, ...]
    transcript: Transcript = field(default=Transcript(), compare=False)


@dataclass(frozen=True, slots=True)
class Accepted:
    """The compiler took the program, and this target runs no packets."""

    transcript: Transcript = field(default=Transcript(), compare=False)


@dataclass(frozen=True, slots=True)
class Refused:
    """The compiler says that the program is wrong."""

    message: str
    transcript: Transcript = field(default=Transcript(), compare=False)


@dataclass(frozen=True, slots=True)
class Unsupported:
    """The case is past a documented limit of the target."""

    message: str


@dataclass(frozen=True, slots=True)
class Crashed:
    stage: Stage
    message: str
    responses: tuple[Response, ...] = ()
    """Those before the crash."""
    is_in_step: bool = False
    """Whether those are all, even if there is none. If not, it may have come at any packet."""
    transcript: Transcript = field(default=Transcript(), compare=False)


@dataclass(frozen=True, slots=True)
class TimedOut:
    stage: Stage
    message: str
    responses: tuple[Response, ...] = ()
    is_in_step: bool = False
    transcript: Transcript = field(default=Transcript(), compare=False)


Observation: TypeAlias = Ran | Accepted | Refused | Unsupported | Crashed | TimedOut


class Target(Protocol):
    """A compiler, usually with a switch. One object serves one worker, one case at a time."""

    @property
    def name(self) -> str:
        """As `--target` spells it."""

    @property
    def profile(self) -> str:
        """One of `PROFILES`."""

    @property
    def latitude(self) -> frozenset[str]:
        """Rules that open a choice for this target which the architecture's own switch lacks.

        Each is a documented difference of the target's version of the architecture.
        """

    def versions(self) -> dict[str, str]:
        """The version of each tool. Raises `EnvironmentProblem` if one does not start."""

    def run(self, case: Case) -> Observation:
        """Compile and run a case, ignoring its expectations. Raises `EnvironmentProblem`."""

    def close(self) -> None:
        """End every process and container, and remove every temporary file."""
