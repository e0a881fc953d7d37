"""Keys put the hits of one fault together, and keep those of two faults apart.

A key holds no route, path, version or line number, so that it carries over between machines.
Stores and baselines keep its text, which is compared and never taken apart.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from pathlib import Path

from p4conform.oracle.verdicts import Status, Verdict
from p4conform.targets import kind_of


def family(target: str) -> str:
    """The name of a target without its route or folder."""
    return Path(target).stem if kind_of(target) == "yaml" else kind_of(target)


class Basis(Enum):
    """How a cause was established."""

    SYMPTOM = "the target's message or the rule says it all"
    CURE = "the target agrees once this trigger is avoided"
    CONSTRUCTS = "no rewrite cures the reduced case, nor rules these triggers out"
    DEVIATION = "it is the known deviation of this id"
    TEST = "no rule is broken, yet the test of this name does not pass"
    UNSETTLED = "the hit is flaky, or is still too large to tell"


@dataclass(frozen=True, slots=True)
class Cause:
    basis: Basis
    names: tuple[str, ...] = ()

    def __str__(self) -> str:
        if self.basis is Basis.UNSETTLED:
            return "not minimized"
        return "known deviation " * (self.basis is Basis.DEVIATION) + ", ".join(self.names)


@dataclass(frozen=True, slots=True)
class Key:
    targets: tuple[str, ...]
    status: Verdict | Status
    cause: Cause
    symptom: str = ""
    """The fixed words of the target's message, or the rule."""
    blamed_pass: str = ""
    ordinal: int = 1
    """Above 1 for a bug that looks like one in the baseline, and is not that one."""

    def __str__(self) -> str:
        who = "/".join(sorted(map(family, self.targets)))
        if self.status is Status.ERROR:
            opening = "bad test"
        elif self.status is Status.FAIL:
            opening = f"test fails: {who}"
        else:
            opening = f"{who} {self.status.value}"
        guilty = f" in {self.blamed_pass}" * bool(self.blamed_pass)
        said = "; ".join(filter(None, (self.symptom, str(self.cause))))
        return f"{opening}{guilty}: {said}" + f" ({self.ordinal})" * (self.ordinal > 1)
