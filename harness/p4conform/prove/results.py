"""What a prover answers."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

import p4stf
from p4interp.diagnostics import NOWHERE, Position, UnsupportedError
from p4interp.semantics.flow import BoundReached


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
    sites: tuple[Result, ...] = ()
    """Each place at which a check is not proved."""
    waiver: str = ""
    """Why the program says that a site does not count."""

    @property
    def is_proved(self) -> bool:
        return self.conclusion is Conclusion.PROVED


def unconfirmed(what: str, needs_state: bool = False) -> str:
    """Why something that the solver finds is no refutation."""
    if needs_state:
        return (
            f"the solver finds {what}, but only in a state to which no packets were found to lead"
        )
    return f"the solver finds {what}, but its example does not replay"


def overall(results: list[Result]) -> Conclusion:
    return max((each.conclusion for each in results), key=list(Conclusion).index)


def undecided(claim: str, error: BoundReached | UnsupportedError) -> Result:
    reached = isinstance(error, BoundReached)
    return Result(claim, Conclusion.INCONCLUSIVE if reached else Conclusion.UNSUPPORTED, str(error))
