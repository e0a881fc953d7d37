"""What a prover answers."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

import p4stf
from p4interp.diagnostics import NOWHERE, Position


class Conclusion(Enum):
    """From the least to the most pressing."""

    PROVED = "proved"
    UNSUPPORTED = "unsupported"
    INCONCLUSIVE = "inconclusive"
    REFUTED = "refuted"


@dataclass(frozen=True, slots=True)
class Result:
    claim: str
    conclusion: Conclusion
    message: str = ""
    position: Position = NOWHERE
    counterexamples: tuple[p4stf.Script, ...] = ()
    """One for each program. Each has been replayed on the concrete interpreter."""
    assumptions: tuple[str, ...] = ()


def overall(results: list[Result]) -> Conclusion:
    return max((each.conclusion for each in results), key=list(Conclusion).index)
