"""Architectures in which a packet and its copies wait for their passes through a pipeline."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Sequence
from functools import partial
from typing import ClassVar, NamedTuple

from p4interp.arch.architecture import Architecture, Departure
from p4interp.arch.stateful import RegisterArray
from p4interp.arch.user_externs import USER_EXTERNS
from p4interp.core.types import ObjectType, Simple, Type
from p4interp.diagnostics import NOWHERE
from p4interp.instantiation import Instance
from p4interp.semantics.bitstrings import Piece, all_settled, without_first
from p4interp.semantics.blocks import Block
from p4interp.semantics.concurrency import INTERLEAVING
from p4interp.semantics.externs import Extern, extern_object
from p4interp.semantics.flow import Endless
from p4interp.semantics.layout import Cell
from p4interp.semantics.machine import Machine
from p4interp.semantics.observers import EventKind
from p4interp.semantics.packets import PacketIn, PacketOut
from p4interp.semantics.surroundings import Input, drawn
from p4interp.values.scalar import Scalar, ones

MAX_FORKING_PASSES = 256
"""Of one packet and its copies: the passes through a pipeline that lead to further passes."""
MAX_PASSES = 16_384
"""All their passes."""


class Pass(NamedTuple):
    """It may be run any number of times, and after any other."""

    run: Callable[[], None]
    stateful: bool


class Reentry(NamedTuple):
    """A packet that goes back to the parser of ingress."""

    way: str
    """How it does. The ways of one name all have the same `start` and `carried_type`."""
    start: Callable[[Scalar, Piece, list[Cell]], None]
    """Runs ingress with a port, a packet and what it carries."""
    port: Scalar
    packet: Piece
    carried: list[Cell]
    carried_type: Type = Simple.VOID

    def run(self) -> None:
        self.start(self.port, self.packet, self.carried)


class Queued(Architecture):
    copy_order: ClassVar[str] = ""
    """The rule that leaves open in which order copies meet the registers."""
    tick: ClassVar[int] = 1
    """The unit of its timestamps, in nanoseconds."""

    def __init__(self, machine: Machine, main: Instance, latitude: frozenset[str]) -> None:
        super().__init__(machine, main, latitude)
        self.packet_in, self.packet_out = PacketIn(machine), PacketOut()
        self.contended = False
        """Whether passes that use registers have waited side by side, for the latest packet."""
        self._waiting: list[Pass] = []
        self._departures: list[Departure] = []

    @abstractmethod
    def arrive(self, port: Scalar, packet: Piece) -> None:
        """The first pass of a packet from outside."""

    def process(self, port: Scalar, packet: Piece) -> list[Departure]:
        return self.passes_from(partial(self.arrive, port, packet))

    def passes_from(self, first: Callable[[], None]) -> list[Departure]:
        """Run one pass, and all those that it leads to."""
        self.contended = False
        departures, waiting = self.one_pass(first)
        passes = forking = 0
        while waiting:
            others = len(waiting) - 1
            waiting.pop(self._next() if others else 0).run()
            passes += 1
            if len(waiting) > others:
                forking += 1
                check_passes(passes + len(waiting), forking)
        return departures

    def one_pass(self, run: Callable[[], None]) -> tuple[list[Departure], list[Pass]]:
        """Run one pass alone. Gives what it sends, and the passes that it leads to."""
        self._departures, self._waiting = [], []
        run()
        return self._departures, self._waiting

    def _next(self) -> int:
        last = len(self._waiting) - 1
        for index, waiting in enumerate(self._waiting):
            if not waiting.stateful:
                return index
        self.contended, m = True, self.machine
        m.note(INTERLEAVING)
        return m.flow.pick(m.unknown(last.bit_length(), self.copy_order), last)

    def later(self, run: Callable[[], None], stateful: bool = False) -> None:
        """Queue a pass. Those that use registers are tried in every order."""
        scheduler = self.machine.scheduler
        self._waiting.append(Pass(scheduler.queuing(run) if scheduler else run, stateful))

    def put_back(self, rest: Callable[[], None]) -> None:
        """Queue what is left of a pass that uses registers."""
        self._waiting.insert(0, Pass(rest, True))

    def reenter(self, reentry: Reentry, stateful: bool) -> None:
        def run() -> None:
            if not self.machine.prover.takes_over(reentry):
                reentry.run()

        self.later(run, stateful)

    @property
    def has_waiting(self) -> bool:
        return bool(self._waiting)

    @property
    def progress(self) -> tuple[int, int]:
        """How many passes wait, and how many packets have been sent."""
        return len(self._waiting), len(self._departures)

    def uses_registers(self, since: int) -> bool:
        """Whether the blocks built since `len(machine.compiled.calls)` was `since` do."""
        m = self.machine
        # By type, since a register may be reached through a parameter or an array.
        receivers = (call.receiver.type for call in m.compiled.calls[since:] if call.receiver)
        called = {type_.name for type_ in receivers if isinstance(type_, ObjectType)}
        return any(
            is_shared(extern_object(m, each))
            for each in m.program.instances
            if each.type.name in called
        )

    def load(self, packet: Piece) -> None:
        self.packet_in.load(packet)
        self.machine.packet_bytes = packet.end >> 3

    def unparsed(self, made_of: Sequence[Piece]) -> list[Piece]:
        """The payload. If the packet is `made_of` what a deparser gave, fields keep their names."""
        cursor = self.packet_in.cursor
        if (
            made_of
            and isinstance(cursor, int)
            and self.machine.prover.keeps_names
            and all_settled(made_of)
        ):
            return without_first(cursor, made_of)
        return [self.packet_in.rest()]

    def deparse(self, deparser: Block, *payload: Piece) -> list[Piece]:
        pieces = self.packet_out.pieces = []
        deparser.run()
        return [*pieces, *payload]

    def send(self, rule: str, port: Scalar, pieces: Sequence[Piece]) -> None:
        self.fate(rule, f"sent to port {port}")
        self._departures.append(Departure(port, pieces))

    def fate(self, rule: str, text: str) -> None:
        if self.machine.observer:
            self.machine.note(rule)
            self.machine.tell(EventKind.FATE, NOWHERE, text)

    def arrival_time(self, width: int, rule: str) -> Scalar:
        """What the test's `clock` says, and otherwise any time."""
        clock = self.machine.clock
        return self.machine.unknown(width, rule) if clock is None else self._ticks(clock, width)

    def later_time(self, width: int, rule: str) -> Scalar:
        """Any time after the packet's arrival. In the all-zero reading none has passed."""
        clock, delay = self.machine.clock, drawn(self.machine, Input("delay", "", (), width), rule)
        return delay if clock is None else (self._ticks(clock, width) + delay) & ones(width)

    def _ticks(self, clock: Scalar, width: int) -> Scalar:
        return clock // self.tick & ones(width)


def is_shared(extern: Extern) -> bool:
    """Whether one pass can see through it what another has done. Counters only add up."""
    instance = extern.instance
    return (
        isinstance(extern, RegisterArray)
        or bool(instance.abstract)
        or instance.type.name in USER_EXTERNS
    )


def check_passes(passes: int, forking: int) -> None:
    if forking > MAX_FORKING_PASSES:
        raise Endless(
            f"a packet is sent round or copied again more than {MAX_FORKING_PASSES} times"
        )
    if passes > MAX_PASSES:
        raise Endless(f"a packet and its copies make more than {MAX_PASSES} passes")
