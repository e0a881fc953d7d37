"""Runs a case on the reference interpreter."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from enum import Enum

import p4stf
from p4conform.case import Case
from p4conform.control import ControlPlane
from p4interp.arch.switch import Switch
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.memory import Memory
from p4interp.semantics.observers import Observer
from p4interp.semantics.outcomes import Outcome, Output
from p4interp.values.concrete import Concrete, Zero, parts
from p4interp.values.scalar import Domain

MAX_STATES = 256
"""States of the registers that are followed from one packet to the next."""


class Undefined(Enum):
    ANY = "any"
    ZERO = "zero"


class Reference:
    """The reference, and the set of states that it may be in.

    Making one raises `ProgramError` or `UnsupportedError`. Running it may also raise `StfError`
    and `BoundReached`.
    """

    def __init__(
        self,
        case: Case,
        *,
        undefined: Undefined = Undefined.ANY,
        observer: Observer | None = None,
        latitude: frozenset[str] = frozenset(),
        domain: Domain | None = None,
    ) -> None:
        """A `domain` takes the place of the one that `undefined` stands for."""
        self.case = case
        domain = domain or (Zero() if undefined is Undefined.ZERO else Concrete())
        self.switch = Switch(case.instantiated(), domain, None, observer, latitude)
        self.control = ControlPlane(self.switch, case.script.filename)
        self.states = [Memory()]

    def outcomes(self, packet: p4stf.Packet) -> list[Outcome]:
        """From any of the states. The first is the one in which every choice goes bmv2's way."""
        outcomes = self.switch.outcomes
        return [each for state in self.states for each in outcomes(state, packet.port, packet.data)]

    def keep(self, states: Iterable[Memory]) -> None:
        """Go on from these states."""
        self.states = []
        for state in states:
            if not any(map(state.same_as, self.states)):
                self.states.append(state)
            if len(self.states) > MAX_STATES:
                raise BoundReached(f"the registers may be in more than {MAX_STATES} states")

    def steps(self, *, every_state: bool = True) -> Iterator[tuple[int, list[Outcome]]]:
        """Run the script, and give the index and the outcomes of each packet.

        Without `every_state`, each packet starts from the first outcome of the one before.
        """
        for index, command in enumerate(self.case.script.commands):
            if isinstance(command, p4stf.Packet):
                outcomes = self.outcomes(command)
                yield index, outcomes
                self.keep(each.memory for each in outcomes[: None if every_state else 1])
            else:
                self.control.configure(command, self.states)


def predict(
    case: Case, *, undefined: Undefined = Undefined.ANY, observer: Observer | None = None
) -> p4stf.Script:
    """The script, with what the reference sends after each packet in place of its expectations.

    Unknown digits are `*`. Where several outcomes are allowed, so is each digit in which those of
    the first one's shape differ.
    """
    steps = Reference(case, undefined=undefined, observer=observer).steps(every_state=False)
    commands: list[p4stf.Command] = []
    for command in case.script.commands:
        if not isinstance(command, p4stf.Expect | p4stf.NoPacket):
            commands.append(command)
        if isinstance(command, p4stf.Packet):
            commands += _expectations(next(steps)[1])
    next(steps, None)
    return p4stf.Script(tuple(commands), case.script.filename)


def _expectations(outcomes: list[Outcome]) -> Iterator[p4stf.Expect]:
    def shape(outputs: list[Output]) -> list[tuple[int, int]]:
        return [(parts(output.port)[0], len(output.data)) for output in outputs]

    by_port = [sorted(each.outputs, key=lambda o: parts(o.port)[0]) for each in outcomes]
    alike = [outputs for outputs in by_port if shape(outputs) == shape(by_port[0])]
    for first, *others in zip(*alike, strict=True):
        data, unknown = int.from_bytes(first.data), int.from_bytes(first.unknown)
        for other in others:
            unknown |= int.from_bytes(other.unknown) | data ^ int.from_bytes(other.data)
        yield p4stf.Expect.of(parts(first.port)[0], first.data, unknown.to_bytes(len(first.data)))
