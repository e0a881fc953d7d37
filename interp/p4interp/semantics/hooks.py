"""What those who drive a machine may put in place of a plain run's behaviour."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum, auto
from typing import Any, Protocol

from p4interp.core import tree as c
from p4interp.semantics.flow import Thunk
from p4interp.semantics.layout import Value
from p4interp.semantics.pieces import Piece
from p4interp.values.scalar import Scalar


class Prover:
    """A machine's prover is told of these points. This one leaves a plain run as it is."""

    keeps_names = True
    """Whether a payload may be cut into the named pieces that it was made of."""
    halted: Scalar = 0
    """Where a check has failed, and the run goes on only because it `defers_halt`."""

    def window(self, packet: Piece, offset: Scalar, width: int) -> Scalar:
        """The bits that a parser reads. A prover's packet stands for those of any length."""
        return packet.window(offset, width)

    def splice(self, pieces: Sequence[Piece]) -> Piece | None:
        """Pieces with open bounds, joined as the input of a parser. None forks on the bounds."""
        return None

    def parsed(self, parser: c.Parser) -> None:
        """A parser that the architecture applies has ended, with its parameters set."""

    def defers_halt(self) -> bool:
        """A check has failed. Whether the run goes on, until the prover halts it."""
        return False

    def takes_over(self, reentry: Any) -> bool:
        """Whether it takes a `Reentry`, a packet going back to ingress, which then does not run."""
        return False


class Region(Enum):
    """Code that a target may run with no other thread in between."""

    ATOMIC = auto()
    ACTION = auto()


class Scheduler(Protocol):
    def call(self, extern: object, run: Thunk) -> Value:
        """Run a method of an extern object."""

    def region(self, kind: Region, run: Thunk) -> Value:
        """Run a region, which may hold several such calls."""
