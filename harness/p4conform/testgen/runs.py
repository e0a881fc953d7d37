"""A packet on the reference: what it reaches, and what a test may then expect of any target."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from operator import ne

import p4stf
from p4conform.case import Case
from p4conform.entries.configuration import profile_of, room_in
from p4conform.reference import Reference, Undefined
from p4conform.symbolic.exploration import INPUTS
from p4conform.symbolic.state import element, written_indices
from p4conform.testgen.probe import Fault, Goal, Probe, Record
from p4interp.arch.stateful import CounterArray, RegisterArray
from p4interp.semantics import layout
from p4interp.semantics.cells import Store, kept
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.memory import Memory
from p4interp.semantics.outcomes import Outcome, Output
from p4interp.values.concrete import Partial, may_be, parts
from p4interp.values.scalar import Origin
from p4stf.matching import compare

Check = p4stf.CheckRegister | p4stf.CheckCounter
Cell = tuple[RegisterArray | CounterArray, int]
_MOST_PORTS = 4096
_REGISTER_BITS = 64
"""The widest that bmv2's control plane reads."""
_TOO_LARGE = (1 << 63) - 1
"""What it reads for this value and any above."""


@dataclass(frozen=True, slots=True)
class Run:
    packet: p4stf.Packet
    before: Memory
    after: Memory | None
    """None if that depends on what is left unspecified."""
    met: frozenset[Goal]
    """Where each unspecified choice goes as on bmv2."""
    maybe: frozenset[Goal]
    """In any allowed outcome."""
    surely: frozenset[Goal]
    """In every one."""
    choices: frozenset[Origin]
    expected: tuple[p4stf.Expect, ...]
    open_ports: frozenset[int]
    """A packet may or may not leave these. STF can only say that by not naming them."""
    has_right_checksums: bool

    @property
    def is_firm(self) -> bool:
        return self.after is not None and not self.open_ports

    @property
    def commands(self) -> tuple[p4stf.Command, ...]:
        is_dropped = not (self.expected or self.open_ports)
        return self.packet, *self.expected, *[p4stf.NoPacket()] * is_dropped

    @property
    def named_ports(self) -> set[int]:
        return {self.packet.port, *(each.port for each in self.expected)}


class Bench:
    """The reference, with the case's script behind it."""

    def __init__(self, case: Case, undefined: Undefined, with_faults: bool) -> None:
        self.probe = Probe(with_faults)
        self._reference = Reference(case, undefined=undefined, observer=self.probe)
        self.switch = self._reference.switch
        self.probe.watch(self.switch, self._reference.control.entry_parts)
        deque(self._reference.steps(every_state=False), maxlen=0)
        self.already_met = {goal for each in self.probe.records.values() for goal in each.met}
        self.given = case.script.commands
        known = self._reference.control.entry_parts
        present = ((t.name, e.number) for t in self.switch.tables.values() for e in t.entries)
        self.entries = {key: known[key] for key in present if key in known}
        self.probe.parts.update(dict.fromkeys(self.entries.values()))
        if with_faults:
            wrong = (Fault(part.position, entry=part.label) for part in self.entries.values())
            self.probe.faults.update(dict.fromkeys(wrong))
        externs = self.switch.externs.values()
        registers = [each for each in externs if isinstance(each, RegisterArray)]
        self.stores: list[Store] = [*registers, *kept(self.switch.machine)]
        is_v1model = self.switch.architecture.package == "V1Switch"
        arrays = (each for each in externs if isinstance(each, RegisterArray | CounterArray))
        self._checked = [each for each in arrays if is_v1model and _is_readable(each)]

    @property
    def start(self) -> Memory:
        return self._reference.states[0]

    def room(self, name: str) -> float:
        """For how many more entries a table has, by its `size`."""
        table = self.switch.tables[name]
        if table.table.entries and self.switch.architecture.package == "V1Switch":
            # bmv2 refuses to add any, so they go into tests of their own.
            return 0
        return room_in(table)

    def install(self, commands: Iterable[p4stf.Command]) -> list[p4stf.Command]:
        """Those that the program takes."""
        taken = []
        for command in commands:
            with suppress(p4stf.StfError):
                self._reference.control.configure(command, self._reference.states)
                taken.append(command)
        return taken

    def run(self, packet: p4stf.Packet, state: Memory) -> Run | None:
        """None if nothing can be expected: the switch may stop, or the packet never leaves."""
        outcomes = self._outcomes(packet, state)
        if not outcomes or any(each.halted for each in outcomes):
            return None
        records = [self.probe.records.get(each.memory, Record()) for each in outcomes]
        met = [frozenset(goal for goal, holds in r.met.items() if holds == 1) for r in records]
        after = outcomes[0].memory
        return Run(
            packet,
            state,
            after if all(after.same_as(each.memory) for each in outcomes[1:]) else None,
            met[0],
            frozenset().union(*met),
            frozenset.intersection(*met),
            frozenset().union(*(each.choices for each in outcomes)),
            *_expectations(outcomes),
            records[0].wrong_checksum == 0,
        )

    def checks(self, run: Run, watched: Collection[Cell] = ()) -> list[Check]:
        """Of the cells of registers and counters that the packet changed, and the watched ones."""
        if run.after is None:
            return []
        cells = dict.fromkeys((*self._differing(run.before, run.after), *watched))
        values = ((array, index, element(array, run.after, index)[0]) for array, index in cells)
        return [
            _check(array, index, value)
            for array, index, value in values
            if isinstance(value, int) and value < _TOO_LARGE
        ]

    def telltales(self, run: Run, fault: Fault) -> list[Cell] | None:
        """The cells to watch, so that no outcome of the program with the fault passes the test.

        None if that is not enough.
        """
        if fault.entry:
            return [] if run.expected else None
        self.probe.seeded = fault
        try:
            outcomes = self._outcomes(run.packet, run.before)
        finally:
            self.probe.seeded = None
        for watched in ([], [c for o in outcomes for c in self._differing(run.before, o.memory)]):
            checks = self.checks(run, watched) if run.is_firm else []
            if not any(self._passes(run, checks, each) for each in outcomes):
                return watched
        return None

    def contents(self, state: Memory) -> list[dict[int, list[int]]]:
        """The elements of each store that were written. What is unspecified reads as 0."""
        return [
            {
                parts(index)[0]: [_known(cell) for cell in element(store, state, index)]
                for index in written_indices(store, state)
            }
            for store in self.stores
        ]

    def _differing(self, old: Memory, new: Memory) -> Iterator[Cell]:
        for array in self._checked:
            for index in written_indices(array, new):
                values = (element(array, state, index)[0] for state in (old, new))
                if isinstance(index, int) and ne(*values):
                    yield array, index

    def _outcomes(self, packet: p4stf.Packet, state: Memory) -> list[Outcome]:
        self.probe.records.clear()
        try:
            return self.switch.outcomes(state, packet.port, packet.data)
        except BoundReached:
            return []

    def _passes(self, run: Run, checks: Sequence[Check], outcome: Outcome) -> bool:
        watched = (each for each in outcome.outputs if parts(each.port)[0] not in run.open_ports)
        outputs = sorted(watched, key=lambda each: parts(each.port)[0])
        read = self._reference.control.reading
        return (
            len(outputs) == len(run.expected)
            and all(map(_meets, outputs, run.expected))
            and all(may_be(read(check, outcome.memory), check.value) for check in checks)
        )


def _known(cell: layout.Cell) -> int:
    return parts(layout.value_and_mask(cell)[0])[0]


def _is_readable(extern: RegisterArray | CounterArray) -> bool:
    if isinstance(extern, CounterArray):
        return not (extern.table and profile_of(extern.table))
    return 0 < layout.scalar_width(extern.type) <= _REGISTER_BITS


def _check(array: RegisterArray | CounterArray, index: int, value: int) -> Check:
    if isinstance(array, RegisterArray):
        return p4stf.CheckRegister(array.name, index, value=value)
    number = index - 1 if array.size is None else index
    return p4stf.CheckCounter(array.name, number, p4stf.Unit.PACKETS, value=value)


def _meets(output: Output, expected: p4stf.Expect) -> bool:
    sent = p4stf.Sent(expected.port, output.data, output.unknown)
    return may_be(output.port, expected.port) and compare(expected, sent) is None


def _expectations(outcomes: list[Outcome]) -> tuple[tuple[p4stf.Expect, ...], frozenset[int]]:
    """For each port on which all outcomes send packets of the same lengths; and the other ports."""
    by_port: dict[int, list[list[Output]]] = defaultdict(lambda: [[] for _ in outcomes])
    open_ports: set[int] = set()
    for number, outcome in enumerate(outcomes):
        for output in outcome.outputs:
            if isinstance(output.port, Partial):
                open_ports.update(islice(output.port.candidates(), _MOST_PORTS))
            else:
                by_port[parts(output.port)[0]][number].append(output)
    expected: list[p4stf.Expect] = []
    for port, ways in sorted(by_port.items()):
        ways = [way[turn:] + way[:turn] for way in ways for turn in range(len(way) or 1)]
        if port in open_ports or len({tuple(len(o.data) for o in way) for way in ways}) > 1:
            open_ports.add(port)
        else:
            expected += _masked(port, ways)
    return tuple(expected), frozenset(open_ports)


def _masked(port: int, ways: list[list[Output]]) -> Iterator[p4stf.Expect]:
    for first, *others in zip(*ways, strict=True):
        data, unknown = int.from_bytes(first.data), int.from_bytes(first.unknown)
        for other in others:
            unknown |= int.from_bytes(other.unknown) | data ^ int.from_bytes(other.data)
        yield p4stf.Expect.of(port, first.data, unknown.to_bytes(len(first.data)))


def without_inputs(case: Case) -> Case:
    """The case with only the control plane of its script."""
    commands = tuple(each for each in case.script.commands if not isinstance(each, INPUTS))
    return replace(case, script=replace(case.script, commands=commands))
