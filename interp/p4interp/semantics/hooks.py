"""What those who drive a machine may put in place of a plain run's behaviour."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum, auto
from typing import TYPE_CHECKING, Any, Protocol

from p4interp.core import tree as c
from p4interp.semantics.flow import Thunk
from p4interp.semantics.layout import Value
from p4interp.semantics.pieces import Piece
from p4interp.values.scalar import Scalar

if TYPE_CHECKING:
    from p4interp.semantics.control_plane import TableState
    from p4interp.semantics.entries import Choice, Matching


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


class Contents:
    """What tables and value sets hold beyond what was put there. In a plain run it is nothing."""

    def entries(self, table: TableState, found: Matching) -> Matching:
        """Those that may match the table's `keys`, given the ones that were put there."""
        return found

    def defaults(self, table: TableState) -> Sequence[tuple[Scalar, Choice]]:
        """The conditions under which another action runs in place of the table's default."""
        return ()

    def in_value_set(self, name: str, keys: list[Value]) -> Scalar:
        return 0


class Region(Enum):
    """Code that a target may run with no other thread in between."""

    ATOMIC = auto()
    ACTION = auto()


class Scheduler(Protocol):
    def queuing(self, run: Thunk) -> Thunk:
        """What runs in place of a pass that is being queued."""

    def call(self, extern: object, run: Thunk) -> Value:
        """Run a method of an extern object."""

    def region(self, kind: Region, run: Thunk) -> Value:
        """Run a region, which may hold several such calls."""
