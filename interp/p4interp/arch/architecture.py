"""What every architecture provides."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import ClassVar, NamedTuple

from p4interp.arch.latitude import PASSES_ASSERTS
from p4interp.arch.replication import Replication
from p4interp.instantiation import Instance
from p4interp.semantics import layout
from p4interp.semantics.bitstrings import Piece
from p4interp.semantics.blocks import Record
from p4interp.semantics.externs import Call, Extern
from p4interp.semantics.flow import Halt, nothing
from p4interp.semantics.layout import Value
from p4interp.semantics.machine import Machine
from p4interp.semantics.surroundings import Touch, report, surroundings
from p4interp.values.scalar import Scalar, equal

Implementation = type[Extern] | Callable[[Call], Value]


class Departure(NamedTuple):
    """A packet that leaves the device."""

    port: Scalar
    pieces: Sequence[Piece]


class Architecture(ABC):
    """Runs one package. Like the rules, it asks `machine.flow` about any value that may be open."""

    package: ClassVar[str]
    """The name of the package type."""

    intrinsics: ClassVar[Mapping[str, Mapping[Touch, str]]] = {}
    """For each type of intrinsic metadata, the fields that touch each thing, between spaces."""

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

    def has_port(self, port: Scalar) -> Scalar:
        """Whether packets can enter and leave the device there."""
        return equal(port >> 32, 0)

    def hand_over(self, record: Record, when: Scalar = 1) -> None:
        """Report the fields that a device acts on and the reference does not, such as a queue."""
        if surroundings(self.machine).records:
            for name in self.intrinsics[str(record.type)].get(Touch.EFFECT, "").split():
                if name in record:
                    type_, value = layout.field(record.type, name).type, record[name]
                    report(self.machine, name, "", [(type_, value)], when & (equal(value, 0) ^ 1))

    def require(self, rule: str, call: Call) -> None:
        """An `assert` or `assume`. Where it fails, the device may stop."""
        m, holds = self.machine, call[0]
        call.note(rule)
        m.hazard(rule, call.position, holds ^ 1)
        if holds != 1 and PASSES_ASSERTS in self.latitude:
            holds |= m.either(rule, call.position)
        m.flow.branch(holds, nothing, partial(self._halt, call))

    def _halt(self, call: Call) -> None:
        self.halt_reason = f"`{call.node.name}` fails at {call.position}"
        if not self.machine.prover.defers_halt():
            raise Halt
