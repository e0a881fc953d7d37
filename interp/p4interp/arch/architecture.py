"""What every architecture provides."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import ClassVar, NamedTuple

from p4interp.arch.replication import Replication
from p4interp.instantiation import Instance
from p4interp.semantics.bitstrings import Piece
from p4interp.semantics.externs import Call, Extern
from p4interp.semantics.flow import Halt
from p4interp.semantics.layout import Value
from p4interp.semantics.machine import Machine
from p4interp.values.scalar import Scalar

Implementation = type[Extern] | Callable[[Call], Value]


class Departure(NamedTuple):
    """A packet that leaves the device."""

    port: Scalar
    pieces: Sequence[Piece]


class Architecture(ABC):
    """Runs one package. Like the rules, it asks `machine.flow` about any value that may be open."""

    package: ClassVar[str]
    """The name of the package type."""

    loose_scripts: ClassVar[bool] = False
    """Whether its own STF runner fills in and cuts values, and lets an entry replace another."""
    pads_keys: ClassVar[bool] = False
    """Whether that runner reads a key with too few digits as having zeros in front."""
    empty_is_open: ClassVar[bool] = False
    """Whether it leaves open what becomes of a packet that departs with no bytes."""

    def __init__(self, machine: Machine, main: Instance, latitude: frozenset[str]) -> None:
        """`latitude` names the rules that open a choice for the target in hand alone."""
        self.machine = machine
        self.main = main
        self.latitude = latitude
        self.replication = Replication()
        self.halt_reason = ""
        machine.externs = {**self.externs(), **machine.externs}

    @classmethod
    def runs(cls, main: Instance) -> bool:
        return main.type.name == cls.package

    @abstractmethod
    def externs(self) -> Mapping[str, Implementation]:
        """By name in P4. This is asked for before the subclass builds its blocks."""

    @abstractmethod
    def process(self, port: Scalar, packet: Piece) -> list[Departure]:
        """Run one packet and all its copies to the end."""

    def halt(self, reason: str) -> None:
        """The program's own check has failed, and the device may stop here."""
        self.halt_reason = reason
        raise Halt
