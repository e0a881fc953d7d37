"""Runs a program in a world, with paths merged, and turns a model into an STF script."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import p4stf
from p4conform.case import Case
from p4conform.control import ControlPlane
from p4conform.symbolic.control_plane import AnyControlPlane, Question
from p4conform.symbolic.world import NEAR_BYTES, World, every
from p4interp.arch.architecture import Departure
from p4interp.arch.stateful import CounterArray, RegisterArray
from p4interp.arch.switch import Switch
from p4interp.semantics.flow import Halt
from p4interp.semantics.memory import Memory
from p4interp.semantics.merging_flow import MergingFlow, Unreachable
from p4interp.semantics.observers import Observer, Part
from p4interp.semantics.pieces import Piece
from p4interp.values.scalar import Domain, Scalar, ones
from p4interp.values.solver import Model

MAX_FORKS = 512
"""Paths that cannot be merged, such as those that differ in the fate of the packet."""

_INPUTS = (p4stf.Packet, p4stf.Expect, p4stf.NoPacket, p4stf.CheckCounter, p4stf.CheckRegister)


class Timekeeper(Observer):
    """Ends a run when the world's budget is spent."""

    def __init__(self, world: World) -> None:
        self.world = world

    def reach(self, part: Part) -> None:
        self.world.check_time()


@dataclass(frozen=True, slots=True)
class Asked:
    """What a run has asked of the world, and so what a script must set up."""

    questions: tuple[Question, ...]
    windows: tuple[tuple[Scalar, Scalar, int, Scalar], ...]
    """Bits of the packet that were read through a window: guard, offset, width and value."""
    wishes: tuple[Scalar, ...]


@dataclass(frozen=True, slots=True)
class Path:
    condition: Scalar
    """The paths of one run exclude one another, and cover all inputs unless it is incomplete."""
    alive: Scalar
    """Where the switch does not halt."""
    departures: tuple[Departure, ...]
    memory: Memory
    asked: Asked
    unknowns: int
    """How many unknown values it drew."""


class Exploration:
    def __init__(
        self,
        case: Case,
        world: World,
        observer: Observer | None = None,
        domain: Domain | None = None,
    ) -> None:
        """The control plane is empty until `configure` or the methods of `plane` change it."""
        self.case, self.world = case, world
        self.flow = MergingFlow(world.domain, world.solver, MAX_FORKS)
        self.flow.unrolling = world.unrolling
        self.flow.tick = world.check_time
        observer = observer or Timekeeper(world)
        self.switch = Switch(case.instantiated(), domain or world.domain, self.flow, observer)
        self.switch.machine.window = self._window
        self.plane = AnyControlPlane(self.switch, world)
        self.watched_state: tuple[type[RegisterArray | CounterArray], ...] = (RegisterArray,)
        """The kinds of state that the claim can depend on."""
        self.memory = Memory()
        """The state before the packet."""
        self.given: list[p4stf.Command] = []
        self._windows: list[tuple[Scalar, Scalar, int, Scalar]] = []

    def configure(self, script: p4stf.Script) -> None:
        """Carry out a script's control-plane commands."""
        control = ControlPlane(self.switch, script.filename)
        for command in script.commands:
            if not isinstance(command, _INPUTS):
                control.configure(command, [self.memory])
                self.given.append(command)

    def paths(self, port: Scalar | None = None, packet: Piece | None = None) -> Iterator[Path]:
        """For the world's own packet, unless another is given. Raises `BoundReached`."""
        run = partial(
            self._run, self.world.port if port is None else port, packet or self.world.packet
        )
        return (path for path in self.flow.explore(run) if path is not None)

    def asked(self) -> Asked:
        """So far on the current path."""
        return Asked(tuple(self.plane.questions), tuple(self._windows), tuple(self.plane.wishes))

    def wishes(self, asked: Asked) -> list[Scalar]:
        return [*self.world.realistic, every(asked.wishes)]

    def script(self, model: Model, asked: Asked) -> p4stf.Script:
        """The commands and the packet that a model stands for."""
        commands = [*self.given, *self.plane.meter_commands()]
        commands += setup(model, asked.questions, commands)
        return p4stf.Script((*commands, self.packet(model, asked)))

    def packet(self, model: Model, *asked: Asked) -> p4stf.Packet:
        size = 8 * max(model[self.world.length], NEAR_BYTES)
        bits = model[self.world.packet.bits] << size - 8 * NEAR_BYTES
        for guard, offset, width, value in (window for each in asked for window in each.windows):
            if model[guard] and model[offset] < size:
                mask = ones(width) << size >> model[offset] + width
                new = model[value] << size >> model[offset] + width
                bits = bits & ~mask | new
        data = bits.to_bytes(size // 8)[: model[self.world.length]]
        return p4stf.Packet(model[self.world.port], data)

    def _run(self, port: Scalar, packet: Piece) -> Path | None:
        m, world = self.switch.machine, self.world
        m.memory = self.memory.fork()
        self.plane.questions, self.plane.wishes, self._windows = [], [], []
        self.plane.before_copies = None
        departures: list[Departure] = []
        alive: Scalar = 0

        def process() -> None:
            nonlocal departures, alive
            departures = self.switch.architecture.process(port, packet)
            alive = self.flow.guard

        world.check_time()
        first_unknown = world.domain.count
        try:
            self.flow.catching(Halt, process)()
        except Unreachable:
            return None
        if self.plane.before_copies is not None:
            self._check_copies(self.plane.before_copies, m.memory)
        return Path(
            every(self.flow.path) & (self.flow.cut ^ 1),
            alive,
            tuple(departures),
            m.memory,
            self.asked(),
            world.domain.count - first_unknown,
        )

    def _check_copies(self, before: Memory, after: Memory) -> None:
        for name, array in self.switch.externs.items():
            if isinstance(array, self.watched_state) and _differs(array, before, after):
                self.flow.incomplete = (
                    f"copies of a packet write to {name}, so their number matters; "
                    "give the groups and sessions with --entries"
                )

    def _window(self, packet: Piece, offset: Scalar, width: int) -> Scalar:
        bits, is_free = self.world.window(packet, offset, width)
        if is_free and packet.bits is self.world.packet.bits:
            self._windows.append((self.flow.guard, offset, width, bits))
        return bits


def _differs(array: RegisterArray | CounterArray, before: Memory, after: Memory) -> bool:
    m, values = array.machine, []
    for m.memory in (before, after):
        values.append(array.cells.written())
    return values[0] != values[1]


def _subject(command: p4stf.Command) -> object:
    """Two programs may write one entry with its keys or its data in different orders."""
    return (command.table, frozenset(command.keys)) if isinstance(command, p4stf.Add) else command


def setup(
    model: Model, questions: tuple[Question, ...], before: list[p4stf.Command]
) -> list[p4stf.Command]:
    """The commands that answer the questions as the model does, but for those given before."""
    commands: list[p4stf.Command] = []
    for question in questions:
        new = question.commands(model) if model[question.asked] else []
        if new and _subject(new[0]) not in map(_subject, (*before, *commands)):
            nodes = sum(isinstance(each, p4stf.McNodeCreate) for each in (*before, *commands))
            commands += (
                replace(each, node=nodes) if isinstance(each, p4stf.McNodeAssociate) else each
                for each in new
            )
    return commands
