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
from p4conform.oracle.claims import Values, digest_holds
from p4conform.readout import digests, stores_of
from p4conform.reference import Reference, Undefined
from p4conform.symbolic.exploration import INPUTS
from p4conform.symbolic.state import element, written_indices
from p4conform.testgen.probe import Fault, Goal, Probe, Record
from p4interp.arch.stateful import CounterArray, RegisterArray
from p4interp.semantics import layout
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.memory import Memory
from p4interp.semantics.outcomes import Outcome, Output
from p4interp.semantics.surroundings import begin_packet, surroundings
from p4interp.values.concrete import may_be, parts
from p4interp.values.scalar import Origin
from p4stf.matching import allows

Check = p4stf.CheckRegister | p4stf.CheckCounter
Cell = tuple[RegisterArray | CounterArray, int]
_FEW_OUTCOMES = 16
_MOST_WAYS = 64
"""Of more outcomes, those with the same ports and lengths are allowed in one line."""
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
    ways: tuple[p4stf.Allow, ...]
    """What may leave."""
    is_open: bool
    """Whether `expect` lines cannot say that: the target chooses a port, a length or a drop."""
    digests: tuple[p4stf.CheckDigest, ...]
    has_right_checksums: bool

    @property
    def is_firm(self) -> bool:
        return self.after is not None and not self.is_open

    @property
    def copies(self) -> int:
        """The most that leave."""
        return max(len(each.packets) for each in self.ways)

    @property
    def expectations(self) -> tuple[p4stf.Expectation, ...]:
        return self.ways if self.is_open else self.ways[0].packets or (p4stf.NoPacket(),)


class Bench:
    """The reference, with the case's script behind it."""

    def __init__(
        self, case: Case, undefined: Undefined, with_faults: bool, shortest: int = 0
    ) -> None:
        """No frame under `shortest` bytes can enter or leave."""
        self.probe, self._shortest = Probe(with_faults), shortest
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
        self.stores = stores_of(self.switch)
        surroundings(self.switch.machine).records = undefined is Undefined.ANY
        self.is_v1model = self.switch.architecture.package == "V1Switch"
        arrays = (each for each in externs if isinstance(each, RegisterArray | CounterArray))
        self._checked = [each for each in arrays if self.is_v1model and _is_readable(each)]

    @property
    def start(self) -> Memory:
        return self._reference.states[0]

    def room(self, name: str) -> float:
        """For how many more entries a table has, by its `size`."""
        table = self.switch.tables[name]
        if table.table.entries and self.is_v1model:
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

    def run(self, packet: p4stf.Packet, state: Memory, roughly: bool = False) -> Run | None:
        """None if nothing can be expected: the switch may stop, or the packet never leaves.

        A rough run has only the first few outcomes. It serves to compare packets, and is no test.
        """
        outcomes, sent = self._outcomes(packet, state, _FEW_OUTCOMES if roughly else None)
        frames = [packet.data, *(output.data for each in outcomes for output in each.outputs)]
        if not outcomes or any(each.halted for each in outcomes):
            return None
        if min(map(len, frames)) < self._shortest:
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
            *_ways(outcomes),
            self._digest_checks(sent),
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
            return [] if run.copies else None
        self.probe.seeded = fault
        try:
            outcomes, sent = self._outcomes(run.packet, run.before)
        finally:
            self.probe.seeded = None
        pairs = zip(outcomes, sent, strict=True)
        outcomes = [o for o, told in pairs if all(digest_holds(c, told) for c in run.digests)]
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

    def _outcomes(
        self, packet: p4stf.Packet, state: Memory, most: int | None = None
    ) -> tuple[list[Outcome], list[list[Values]]]:
        """And the digests of each."""
        self.probe.records.clear()
        try:
            outcomes = list(islice(self.switch.each_outcome(state, packet.port, packet.data), most))
        except BoundReached:
            return [], []
        sent = [[each.values for each in digests(outcome.memory)] for outcome in outcomes]
        for outcome in outcomes:
            begin_packet(outcome.memory)
        return outcomes, sent

    def _digest_checks(self, sent: list[list[Values]]) -> tuple[p4stf.CheckDigest, ...]:
        """What holds in every outcome."""
        if not any(sent):
            return (p4stf.CheckDigest(None),)
        # simple_switch sends only the last of those that a packet asks for.
        sent = [each[-1:] if self.is_v1model else each for each in sent]
        if len({tuple(map(len, each)) for each in sent}) > 1:
            return ()
        columns = (zip(*alike, strict=True) for alike in zip(*sent, strict=True))
        agreed = (tuple(v[0] if len(set(v)) == 1 else None for v in each) for each in columns)
        return tuple(map(p4stf.CheckDigest, agreed))

    def _passes(self, run: Run, checks: Sequence[Check], outcome: Outcome) -> bool:
        sent = [p4stf.Sent(parts(o.port)[0], o.data, o.unknown) for o in outcome.outputs]
        read = self._reference.control.reading
        return any(allows(way, sent) for way in run.ways) and all(
            may_be(read(check, outcome.memory), check.value) for check in checks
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


def _ways(outcomes: list[Outcome]) -> tuple[tuple[p4stf.Allow, ...], bool]:
    """And whether they are open."""
    shapes: dict[object, list[list[Output]]] = defaultdict(list)
    for outcome in outcomes:
        outputs = sorted(outcome.outputs, key=_port)
        shapes[tuple((_port(each), len(each.data)) for each in outputs)].append(outputs)
    groups = list(shapes.values())
    if len(groups) == 1 and (expected := _in_any_order(groups[0])) is not None:
        return (p4stf.Allow(tuple(expected)),), False
    if len(outcomes) <= _MOST_WAYS:
        groups = [[outputs] for alike in groups for outputs in alike]
    return tuple(dict.fromkeys(p4stf.Allow(tuple(_masked(each))) for each in groups)), True


def _in_any_order(alike: list[list[Output]]) -> list[p4stf.Expect] | None:
    """`expect` lines that hold in whatever order copies leave one port, if there are such."""
    expected: list[p4stf.Expect] = []
    for port in dict.fromkeys(map(_port, alike[0])):
        ways = [[each for each in outputs if _port(each) == port] for outputs in alike]
        if port[1] or len({len(each.data) for each in ways[0]}) > 1:
            return None
        expected += _masked([way[turn:] + way[:turn] for way in ways for turn in range(len(way))])
    return expected


def _port(output: Output) -> tuple[int, int]:
    return parts(output.port)[:2]


def _masked(ways: list[list[Output]]) -> Iterator[p4stf.Expect]:
    for first, *others in zip(*ways, strict=True):
        data, unknown = int.from_bytes(first.data), int.from_bytes(first.unknown)
        for other in others:
            unknown |= int.from_bytes(other.unknown) | data ^ int.from_bytes(other.data)
        port, wildcard = _port(first)
        expected = p4stf.Expect.of(port, first.data, unknown.to_bytes(len(first.data)))
        yield replace(expected, port_wildcard=wildcard)


def without_inputs(case: Case) -> Case:
    """The case with only the control plane of its script."""
    commands = tuple(each for each in case.script.commands if not isinstance(each, INPUTS))
    return replace(case, script=replace(case.script, commands=commands))
