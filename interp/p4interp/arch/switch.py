"""A program on its architecture, ready for control-plane commands and packets."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from p4interp.arch.architecture import Departure
from p4interp.arch.passes import Queued
from p4interp.arch.registry import architecture_of
from p4interp.arch.user_externs import USER_EXTERNS
from p4interp.diagnostics import NOWHERE
from p4interp.instantiation import Instantiated
from p4interp.rules import declare
from p4interp.semantics.bitstrings import Piece, of_bytes, settle
from p4interp.semantics.control_plane import table_state
from p4interp.semantics.externs import create_externs
from p4interp.semantics.flow import Flow, Halt
from p4interp.semantics.machine import Machine
from p4interp.semantics.memory import Memory
from p4interp.semantics.observers import EventKind, Observer
from p4interp.semantics.outcomes import Outcome, Output, output_of
from p4interp.values.scalar import Domain, Scalar

_PADDING = declare(
    "unspecified.partial-byte",
    "If a packet ends within a byte, the rest of that byte may hold anything.",
    section="Data insertion into packets",
).id
EMPTY_PACKET = "the packet comes out empty, so that it is dropped or sent as padding"


class Switch:
    def __init__(
        self,
        program: Instantiated,
        domain: Domain,
        flow: Flow | None = None,
        observer: Observer | None = None,
        latitude: frozenset[str] = frozenset(),
        is_lenient: bool = False,
    ) -> None:
        """Raises `UnsupportedError` if no architecture runs the program's package."""
        m = self.machine = Machine(program, domain, flow or Flow(), observer)
        m.externs, m.is_lenient = dict(USER_EXTERNS), is_lenient and m.storage.forgets
        self.architecture = architecture_of(program.main)(m, program.main, latitude)
        self.externs = create_externs(m)
        self.tables = {table.name: table_state(m, table) for table in program.tables}
        self._arrival: tuple[Scalar, Piece]
        self._departures: list[Departure] | None
        self._process_or_halt = m.flow.catching(Halt, self._process)

    def depart(self, port: Scalar, packet: Piece) -> list[Departure] | None:
        """Run a packet on the flow's current path and the machine's memory. None if it halts."""
        self._arrival, self._departures = (port, packet), None
        self._process_or_halt()
        return self._departures

    def _process(self) -> None:
        port, packet = self._arrival
        self._departures = self.architecture.process(port, packet)

    def outcomes(self, memory: Memory, port: int, data: bytes | Piece) -> list[Outcome]:
        """All that a packet may cause, in a concrete domain. Raises `BoundReached`."""
        return list(self.each_outcome(memory, port, data))

    def each_outcome(self, memory: Memory, port: int, data: bytes | Piece) -> Iterator[Outcome]:
        """Copies run one after another here, in every order that can matter."""
        m, packet = self.machine, of_bytes(data) if isinstance(data, bytes) else data
        found = False

        def run() -> Outcome:
            nonlocal found
            m.memory = memory.fork()
            if m.detailed:
                kind, again = (EventKind.FORK, ", another way") if found else (EventKind.PACKET, "")
                what = "1 byte arrives" if packet.size == 8 else f"{packet.size // 8} bytes arrive"
                m.tell(kind, NOWHERE, f"{what} on port {port}{again}")
            departures = self.depart(port, packet)
            outputs, found = tuple(map(self._output, departures or ())), True
            choices = frozenset(m.flow.choices)
            if departures is None:
                return Outcome((), m.memory, choices, self.architecture.halt_reason, failed=True)
            for output in outputs:
                if not output.data and self.architecture.empty_is_open:
                    return Outcome(outputs, m.memory, choices, EMPTY_PACKET)
            return Outcome(outputs, m.memory, choices)

        return m.flow.explore(run)

    @property
    def has_asserts(self) -> bool:
        return any(call.name in ("assert", "assume") for call in self.machine.compiled.calls)

    @property
    def may_race(self) -> bool:
        """Whether the latest packet has outcomes in which its copies interleave. None is listed."""
        architecture = self.architecture
        return (
            isinstance(architecture, Queued)
            and architecture.contended
            and self.machine.storage.forgets
        )

    def whole_bytes(self, pieces: Sequence[Piece]) -> list[Piece]:
        """The pieces of a packet, with known bounds and filled up to a byte."""
        m = self.machine
        settled = settle(m.flow, pieces)
        width: Scalar = 0
        for piece in settled:
            width += piece.end - piece.start
        assert isinstance(width, int)
        if spare := -width % 8:
            settled.append(Piece(m.unknown(spare, _PADDING), spare, 0, spare, "padding"))
        return settled

    def _output(self, departure: Departure) -> Output:
        return output_of(departure.port, self.whole_bytes(departure.pieces))
