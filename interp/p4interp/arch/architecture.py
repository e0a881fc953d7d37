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

MAX_PASSES = 256
"""Passes through a pipeline that one packet and its copies may make."""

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

    def __init__(self, machine: Machine, main: Instance, latitude: frozenset[str]) -> None:
        """`latitude` names the rules that open a choice for the target in hand alone."""
        self.machine = machine
        self.main = main
        self.latitude = latitude
        self.replication = Replication()
        self.ordered = True
        """Whether the departures of the latest packet that share a port keep their order."""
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
        """The device may stop here, so that nothing more can be required of it."""
        self.halt_reason = reason
        raise Halt
