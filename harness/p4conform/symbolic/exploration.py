"""Runs a program in a world, with paths merged, and turns a model into an STF script."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import p4stf
from p4conform.case import Case
from p4conform.control import ControlPlane
from p4conform.symbolic.control_plane import AnyControlPlane
from p4conform.symbolic.packet_conditions import Came, PacketCondition, ParserWatch
from p4conform.symbolic.questions import Question, setup
from p4conform.symbolic.reentries import Way, any_reentry, way_of
from p4conform.symbolic.sharing import Sharing
from p4conform.symbolic.state import written
from p4conform.symbolic.world import NEAR_BYTES, World, every
from p4interp.arch.passes import Queued, Reentry
from p4interp.arch.switch import Switch
from p4interp.semantics.flow import Halt
from p4interp.semantics.layout import Cell
from p4interp.semantics.memory import Memory
from p4interp.semantics.merging_flow import MergingFlow, Unreachable
from p4interp.semantics.observers import Observer, Part
from p4interp.semantics.pieces import Piece
from p4interp.semantics.surroundings import Draw, draws
from p4interp.values.scalar import Domain, Origin, Scalar, equal, ones, select
from p4interp.values.solver import Model

MAX_FORKS = 512
"""Paths that cannot be merged, such as those that differ in the fate of the packet."""

INPUTS = p4stf.Packet | p4stf.Expectation | p4stf.CheckCounter | p4stf.CheckRegister


class Timekeeper(Observer):
    """Ends a run when the world's budget is spent."""

    def __init__(self, world: World) -> None:
        self.world = world

    def reach(self, part: Part) -> None:
        self.world.check_time()


class Leaving(NamedTuple):
    """A packet that is sent or, in an inductive world, goes back to ingress."""

    port: Scalar
    pieces: Sequence[Piece]
    way: str = ""
    carried: Sequence[Cell] = ()


@dataclass(frozen=True, slots=True)
class Asked:
    """What a run has asked of the world, and so what a script must set up."""

    questions: tuple[Question, ...]
    windows: tuple[tuple[Scalar, Scalar, int, Scalar], ...]
    """Bits of the packet that were read through a window: guard, offset, width and value."""
    wishes: tuple[Scalar, ...]
    outside_value_sets: Scalar
    draws: tuple[Draw, ...]


@dataclass(frozen=True, slots=True)
class Path:
    condition: Scalar
    """The paths of one run exclude one another, and cover all inputs unless it is incomplete."""
    alive: Scalar
    """Where the switch does not halt."""
    departures: tuple[Leaving, ...]
    memory: Memory
    asked: Asked
    unknowns: Sequence[tuple[Origin, Scalar]]
    came: Came | None
    """None unless it is wanted, and for a packet that came back to ingress."""
    race: Scalar = 0
    """Where its copies may do more by interleaving. The path has them run one after another."""
    varies_by_copy: bool = False
    """Whether a copy that stands for any number of them draws an unknown."""


class Exploration(ParserWatch):
    keeps_names = False

    def __init__(
        self,
        case: Case,
        world: World,
        observer: Observer | None = None,
        sharing: Sharing | None = None,
        *,
        is_lenient: bool = True,
    ) -> None:
        """The control plane is empty until `configure` or the methods of `plane` change it."""
        self.case, self.world = case, world
        self.flow = MergingFlow(world.domain, world.solver, MAX_FORKS)
        self.flow.unrolling = world.precision.unrolling
        self.flow.tick = world.check_time
        observer = observer or Timekeeper(world)
        program = case.instantiated()
        self.switch = Switch(program, world.domain, self.flow, observer, is_lenient=is_lenient)
        self.machine = self.switch.machine
        self.machine.prover = self
        assert isinstance(self.switch.architecture, Queued)
        self._architecture = self.switch.architecture
        self.plane = AnyControlPlane(self.switch, world, sharing or Sharing())
        self.port = world.port & ones(self.plane.port_bits)
        self.memory = Memory()
        """The state before the packet."""
        self.ways: dict[Way, Reentry] = {}
        """In which packets have gone back to ingress, each with an example."""
        self.interleaved = False
        """Whether a packet went back while copies of it could still use the registers."""
        self.contended: set[str] = set()
        """The registers that copies write to, so that their number matters."""
        self.counts_copies = False
        """Whether the claim itself may depend on the number of copies on some path."""
        self.racing: set[str] = set()
        """Those in whose use they may interleave."""
        self.assumed: Scalar = 1
        """That the packet on the current path is one of those that `assume` lets in."""
        self.came: Came | None = None
        self.parsed_bits: Scalar = 0
        """How much of the packet the first parser took, where there is a `came`."""
        self.wants_parsed = False
        """Whether a path must say what the first parser gave."""
        self._assumption: PacketCondition | None = None
        self._arrival: tuple[Scalar, Piece] | None = None
        self._given: list[p4stf.Command] = []
        self._windows: list[tuple[Scalar, Scalar, int, Scalar]] = []
        self._leaving: list[Leaving] = []

    @property
    def incomplete(self) -> str:
        """Why the paths so far do not stand for all that can happen, if they do not."""
        if contended := self.contended - self.world.precision.forgotten:
            return contention(contended)
        if self.counts_copies or self.world.precision.copies > 1:
            return "it depends on the number of copies; give the groups and sessions with --entries"
        if self.racing:
            return race_in(self.racing)
        if self.interleaved:
            return "a packet goes back to ingress while its copies use the registers"
        return self.flow.incomplete

    def configure(self, script: p4stf.Script) -> None:
        """Carry out a script's control-plane commands."""
        control = ControlPlane(self.switch, script.filename)
        for command in script.commands:
            if not isinstance(command, INPUTS):
                control.configure(command, [self.memory])
                self._given.append(command)

    def assume(self, text: str) -> None:
        """Leave out of each path the packets that do not meet a `PacketCondition`.

        Raises `ValueError` with what is wrong in the text.
        """
        self._assumption = PacketCondition(text, self.machine)
        self.wants_parsed = True

    def settle(self) -> None:
        """From now on an invalid header keeps its fields and cells start at zero, as in bmv2."""
        self.machine.storage.forgets = False

    def paths_in(self, domain: Domain, way: Way | None) -> list[Path]:
        """With the unknowns that another domain gives, from now on."""
        self.machine.domain = domain
        return list(self.paths(way))

    def paths(self, way: Way | None = None) -> Iterator[Path]:
        """For any packet from outside, or any that comes back in a way. Raises `BoundReached`."""
        if way is None:
            return self.paths_of(self.port, self.world.packet)
        example = self.example(way)
        assert example is not None
        any_port = self.world.port & ones(self.plane.port_bits)
        return self._explore(any_reentry(self.world, way, example, any_port).run)

    def paths_of(self, port: Scalar, packet: Piece) -> Iterator[Path]:
        def arrive() -> None:
            self._arrival = port, packet
            self._architecture.arrive(port, packet)

        return self._explore(arrive)

    def example(self, way: Way) -> Reentry | None:
        """One of this program's for a way that may be another's."""
        alike = (each for each in self.ways.values() if len(each.carried) == len(way.carried))
        return next((each for each in alike if each.way == way.name), None)

    def asked(self) -> Asked:
        """So far on the current path."""
        plane, windows = self.plane, tuple(self._windows)
        drawn = (*draws(self.machine.memory), *plane.memberships)
        outside = every((each.when & each.value) ^ 1 for each in plane.memberships)
        return Asked(tuple(plane.questions), windows, tuple(plane.wishes), outside, drawn)

    def wishes(self, *asked: Asked) -> list[Scalar]:
        return [
            every(each.outside_value_sets for each in asked),
            *self.world.realistic,
            every(equal(draw.value, 0) for each in asked for draw in each.draws),
            every(wish for each in asked for wish in each.wishes),
        ]

    def commands(self, model: Model, questions: Iterable[Question]) -> list[p4stf.Command]:
        """Those that set up the control plane that a model stands for."""
        return self._given + setup(model, questions, self._given)

    def packet(self, model: Model, *asked: Asked) -> p4stf.Packet:
        size = 8 * max(model[self.world.length], NEAR_BYTES)
        bits = model[self.world.packet.bits] << size - 8 * NEAR_BYTES
        for guard, offset, width, value in (window for each in asked for window in each.windows):
            if model[guard] and model[offset] < size:
                mask = ones(width) << size >> model[offset] + width
                new = model[value] << size >> model[offset] + width
                bits = bits & ~mask | new
        data = bits.to_bytes(size // 8)[: model[self.world.length]]
        return p4stf.Packet(model[self.port], data)

    def _explore(self, first_pass: Callable[[], None]) -> Iterator[Path]:
        paths = self.flow.explore(partial(self._run, first_pass))
        return (path for path in paths if path is not None)

    def _run(self, first_pass: Callable[[], None]) -> Path | None:
        m, world = self.machine, self.world
        m.memory = self.memory.fork()
        self.plane.begin_path()
        self._windows, self._leaving = [], []
        self._arrival, self.came, self.assumed, self.halted = None, None, 1, 0
        departures: list[Leaving] = []
        alive: Scalar = 0

        def process() -> None:
            nonlocal departures, alive
            sent = self._architecture.passes_from(first_pass)
            departures = [Leaving(port, world.splices.spelled_out(bits)) for port, bits in sent]
            departures += self._leaving
            alive = self.flow.guard

        world.check_time()
        unknowns = world.domain.drawn = []
        races = self.plane.state.races
        races.is_running = True
        try:
            self.flow.catching(Halt, process)()
        except Unreachable:
            return None
        finally:
            races.is_running = False
        condition = every(self.flow.path) & (self.flow.cut ^ 1)
        sent, drawn, race = tuple(departures), tuple(unknowns), self._race(condition)
        varies = self.plane.unknowns_before_copies not in (None, len(drawn))
        path = Path(condition, alive, sent, m.memory, self.asked(), drawn, self.came, race, varies)
        if (before := self.plane.before_copies) is not None:
            self.interleaved |= bool(self._leaving and self.plane.state.registers)
            self.contended.update(
                register.name
                for register in self.plane.state.stores
                if written(register, before) != written(register, path.memory)
            )
        return path

    def _race(self, condition: Scalar) -> Scalar:
        state = self.plane.state
        race, keys = state.races.found()
        if race == 0 or self.world.suppose([condition, race]) is None:
            return 0
        self.racing.update(each.name for each in state.stores if state.key(each) in keys)
        return race

    def is_waiting(self) -> bool:
        return self.wants_parsed and self._arrival is not None

    def note_parsed(self) -> None:
        assert self._arrival is not None
        (port, packet), self._arrival = self._arrival, None
        self.came = Came(port, packet.end >> 3, self.machine.store[:])
        rest = self.world.splices.spelled_out([self._architecture.packet_in.rest()])
        self.parsed_bits = rest[-1].start
        if self._assumption is not None:
            self.assumed = self._assumption.holds(self.came)
            self.flow.path.append(self.assumed)

    def takes_over(self, reentry: Reentry) -> bool:
        if not self.world.precision.inductive:
            return False
        self.ways.setdefault(way_of(reentry), reentry)
        self.interleaved |= self._architecture.has_waiting and bool(self.plane.state.registers)
        pieces = self.world.splices.spelled_out([reentry.packet])
        self._leaving.append(Leaving(reentry.port, pieces, reentry.way, reentry.carried))
        return True

    def window(self, packet: Piece, offset: Scalar, width: int) -> Scalar:
        return self.world.splices.window(packet, offset, width, read=self._window)

    def splice(self, pieces: Sequence[Piece]) -> Piece:
        return self.world.splices.join(pieces)

    def _window(self, piece: Piece, offset: Scalar, width: int) -> Scalar:
        if piece.bits is not self.world.packet.bits:
            return piece.window(offset, width)
        bits, is_free = self.world.window(offset, width)
        if is_free:
            self._windows.append((self.flow.guard, offset, width, bits))
        return bits


def use_real_ports(runs: Sequence[Exploration]) -> None:
    """Have packets from outside come by one port, which each of the architectures has."""
    port = runs[0].world.port & ones(min(each.plane.port_bits for each in runs))
    exists = every(each.switch.architecture.has_port(port) for each in runs)
    for each in runs:
        each.port = select(exists, port, 0)


def all_ways(runs: Sequence[Exploration]) -> Iterator[Way | None]:
    """None for a packet from outside, and then each way back that the runs have met by then."""
    yield None
    done: set[Way] = set()
    while new := [way for run in runs for way in run.ways if way not in done]:
        done.add(new[0])
        if all(run.example(new[0]) for run in runs):
            yield new[0]


def race_in(registers: Iterable[str]) -> str:
    return (
        f"copies of a packet may interleave in their use of {min(registers)}; "
        "put it in an `@atomic` block"
    )


def contention(registers: Iterable[str]) -> str:
    return (
        f"copies of a packet write to {min(registers)}, so their number matters; "
        "give the groups and sessions with --entries"
    )
