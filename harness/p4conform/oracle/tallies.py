"""Races of threads that only update cells, worked out in one piece and not searched.

Let each thread update a cell by a read and then a write. Whatever the interleaving, the cell ends
up with the updates of some of them, applied one after another, and those of the others are lost.
Any threads but all can be the lost ones, by running between another's read and write. So where the
order of the updates does not matter, it is enough to choose how many are lost.

Where each thread shows what it read, nothing is left to choose but the last write. A thread can
read as soon as its value appears and write at any later time, so each value only has to appear.
If each shows only in which set its value lay, and all make the same update, the values that can
appear are a chain, whose links must be made by different threads.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Set
from enum import Enum, auto
from functools import partial
from itertools import count
from typing import NamedTuple

from p4conform.oracle.matching import representatives
from p4conform.oracle.threads import Thread, Threads
from p4conform.oracle.unknowns import Cell, Machinery
from p4conform.symbolic.world import every
from p4interp.semantics.concurrency import INTERLEAVING
from p4interp.semantics.memory import Memory
from p4interp.values.scalar import SCALARS, Scalar, equal, less, minimum, ones, select
from p4interp.values.symbolic import Form, Substitution, Term, variables_in

_LONGEST_CHAIN = 128


class Tally(NamedTuple):
    ended: list[Thread]
    memory: Memory
    fact: Scalar = 1
    """What must hold of the choices that the memory depends on."""


class _Way(Enum):
    BLIND = auto()
    """What is written does not depend on what the cell held."""
    ATOMIC = auto()
    """One step reads and writes."""
    RACY = auto()
    """One step reads, and the next writes."""


class _Update(NamedTuple):
    thread: int
    """Its `first_unknown`."""
    step: int
    way: _Way
    value: Scalar


class _Irregular(Exception):
    """The threads do more than such updates."""


def tallied(
    machinery: Machinery, threads: Threads, rivals: Mapping[Thread, Set[int]], memory: Memory
) -> list[Tally] | None:
    """All the runs of threads that have not started. None if they do more than update cells.

    Each is given with the ports on which something must be sent, and no other thread can send.
    """
    keys = sorted({key for each in rivals for key in each.future.footprint.writes}, key=str)
    cells = [cell for key in keys if (cell := machinery.cell_at(key))]
    try:
        _require(len(cells) == len(keys) and machinery.switch.machine.forgets)
        return _Tallying(machinery, threads, cells, memory).run(rivals)
    except _Irregular:
        return None


class _Tallying:
    """Each step finds a variable of its own in each cell, which tells where a write comes from."""

    def __init__(
        self, machinery: Machinery, threads: Threads, cells: list[Cell], first: Memory
    ) -> None:
        self._machinery, self._threads, self._cells, self._first = machinery, threads, cells, first
        self._probes: set[Scalar] = set()
        self._updates: dict[Cell, list[_Update]] = defaultdict(list)
        self._fact: Scalar = 1

    def run(self, rivals: Mapping[Thread, Set[int]]) -> list[Tally]:
        memory, ended = self._first, []
        for thread, ports in rivals.items():
            while thread.ending is None:
                thread, memory = self._step(thread, memory, ports)
            _require(not thread.ending.spawned and not thread.ending.failed)
            ended.append(thread)
        if self._probes_in([(each.facts, each.ending) for each in ended]):
            return self._as_shown(rivals, ended, memory)
        self._machinery.domain.count = self._threads.fresh_unknowns()
        values = {cell: self._last_value(cell) for cell in self._cells}
        return [Tally(ended, self._holding(memory, values), self._fact)]

    def _holding(self, memory: Memory, values: Mapping[Cell, Scalar]) -> Memory:
        memory = memory.fork()
        for cell, value in values.items():
            self._machinery.write(memory, cell, value)
        _require(not self._probes_in(list(memory.changes_from(self._first).values())))
        return memory

    def _as_shown(
        self, rivals: Mapping[Thread, Set[int]], ended: list[Thread], memory: Memory
    ) -> list[Tally]:
        """One for each last write. What a thread sends depends on what its first step read."""
        _require(len(self._cells) == 1 and self._machinery.leaves_order_open)
        cell = self._cells[0]
        found, first = self._probe(cell, 0), self._machinery.read(self._first, cell)
        updates = {each.thread: each for each in self._updates[cell]}
        _require(all(each.step == 1 and each.way is not _Way.ATOMIC for each in updates.values()))
        _require(self._probes_in([(each.facts, each.ending) for each in ended]) == {found})
        facts = {each.first_unknown: every(each.facts) for each in ended}
        writes = {name: each.value for name, each in updates.items()}
        shown = _Shown(found, self._probe(cell, 1), facts, writes)
        try:
            reads, last = shown.by_values(first)
        except _Irregular:
            # Any value that a thread may have read must then give the packets that were seen.
            ours = zip(ended, rivals.values(), strict=True)
            _require(
                all(each.ports == own or not self._probes_in(each.ending) for each, own in ours)
            )
            _require(variables_in(facts.values()) == {found})
            reads, last = shown.by_chain(first)
        ended = []
        for thread in rivals if last else ():
            seen = self._holding(self._first, {cell: reads[thread.first_unknown]})
            steps = list(self._threads.finishes(thread, seen))
            _require(len(steps) == 1)
            ended.append(steps[0].thread)
        return [Tally(ended, self._holding(memory, {cell: each})) for each in sorted(last)]

    def _probe(self, cell: Cell, step: int) -> Scalar:
        name = f"{cell.register.name}({cell.place}) at step {step}"
        self._probes.add(probe := self._machinery.domain.variable(name, cell.width))
        return probe

    def _probes_in(self, value: object) -> set[Scalar]:
        if isinstance(value, list | tuple):
            return set().union(*map(self._probes_in, value))
        return self._probes & variables_in([value]) if isinstance(value, Term) else set()

    def _step(self, thread: Thread, memory: Memory, ports: Set[int]) -> tuple[Thread, Memory]:
        machinery, number, memory = self._machinery, len(thread.views), memory.fork()
        touched = thread.future.footprint.reads | thread.future.footprint.writes
        cells = [cell for cell in self._cells if cell.key in touched]
        for cell in cells:
            machinery.write(memory, cell, self._probe(cell, number))
        steps = [s for s in self._threads.steps(thread, memory) if s.thread.may_send_on(ports)]
        _require(len(steps) == 1)
        values = {cell: machinery.read(steps[0].memory, cell) for cell in cells}
        written = {cell: v for cell, v in values.items() if v is not self._probe(cell, number)}
        for cell, value in written.items():
            update = _Update(thread.first_unknown, number, self._way(cell, number, value), value)
            # Cells that one step writes together would be lost or overwritten together.
            _require(len(written) == 1 or update.way is _Way.ATOMIC)
            self._updates[cell].append(update)
        return steps[0]

    def _way(self, cell: Cell, step: int, value: Scalar) -> _Way:
        _require(isinstance(value, SCALARS))
        before, now = self._probe(cell, step - 1), self._probe(cell, step)
        used = self._probes_in(value)
        _require(used <= {before, now})
        if used == {before, now}:
            # A write under a condition leaves what it finds, and must do nothing else with it.
            _require(isinstance(value, Term) and value.form is Form.SELECT)
            assert isinstance(value, Term)
            _require(now not in self._probes_in([v for v in value.operands if v is not now]))
            _require(value.operands[0] is not now)
        return _Way.RACY if before in used else _Way.ATOMIC if used else _Way.BLIND

    def _last_value(self, cell: Cell) -> Scalar:
        updates, found = self._updates[cell], self._probe(cell, 0)
        first: Scalar = self._machinery.read(self._first, cell)
        _require(isinstance(first, SCALARS))
        if not updates:
            return first
        # Then all can be done with one cell before any comes to the next.
        _require(len({(each.step, each.way) for each in updates}) == 1)
        way, values = updates[0].way, [_with(each.value, self._probes, found) for each in updates]
        if way is _Way.BLIND:
            return self._any_of(values, self._machinery.architecture.copy_order)
        sums = Counter(_with(value, {found}, 0) for value in values)
        if all(self._only_adds(cell, value) for value in dict.fromkeys(values)):
            return (first + self._sum(sums, way)) & ones(cell.width)
        _require(len(set(values)) == 1)
        chain = [first]
        for value in values:
            chain.append(_with(value, {found}, chain[-1]))
        return self._any_of(chain[1:], INTERLEAVING) if way is _Way.RACY else chain[-1]

    def _only_adds(self, cell: Cell, value: Scalar) -> bool:
        probe = self._probe(cell, 0)
        differs = equal(value, (probe + _with(value, {probe}, 0)) & ones(cell.width)) ^ 1
        return differs == 0 or self._machinery.solve([differs]) is None

    def _sum(self, counts: Counter[Scalar], way: _Way) -> Scalar:
        """Of the amounts that are not lost. `counts` says how many threads add each."""
        total: Scalar = 0
        threads: Scalar = 0
        for amount, all_ in counts.items():
            kept = all_ - self._up_to(all_, INTERLEAVING) if way is _Way.RACY else all_
            kept &= ones(all_.bit_length())
            total, threads = total + kept * amount, threads + kept
        self._fact &= less(0, threads)
        return total

    def _any_of(self, values: list[Scalar], rule: str) -> Scalar:
        """The last is that of the all-zero reading."""
        *others, chosen = values
        choice = self._up_to(len(others), rule) if rule else 0
        for number, value in enumerate(others, 1):
            chosen = select(equal(choice, number), value, chosen)
        return chosen

    def _up_to(self, most: int, rule: str) -> Scalar:
        return minimum(self._machinery.switch.machine.unknown(most.bit_length(), rule), most)


class _Shown(NamedTuple):
    """Threads that read one cell, and may write it. Each goes by its `first_unknown`."""

    found: Scalar
    """What a thread reads."""
    kept: Scalar
    """What a write leaves if its condition is false."""
    facts: dict[int, Scalar]
    writes: dict[int, Scalar]

    def by_values(self, first: Scalar) -> tuple[dict[int, int], set[int]]:
        """What each has read, and the last values. None may fit two values that can appear."""
        reads: dict[int, int] = {}
        writes: dict[int, int] = {}
        for value in (values := [_number(first)]):
            for name in filter(partial(self._may_read, value), self.facts):
                _require(reads.setdefault(name, value) == value)
                written = _with(self.writes.get(name, self.kept), {self.found}, value)
                if written is not self.kept:
                    writes[name] = _number(written)
                    values += [writes[name]] * (written not in values)
        if len(reads) < len(self.facts):
            return reads, set()
        last = {writes[each] for each in writes if _can_write_last(each, values[0], reads, writes)}
        return reads, last or {values[0]}

    def by_chain(self, first: Scalar) -> tuple[dict[int, int], set[int]]:
        """A value that each may have read, and the last values. All must write the same way."""
        update, *others = {self.writes.get(name, self.kept) for name in self.facts}
        _require(not others and len(self.facts) <= _LONGEST_CHAIN)
        chain = [_number(first)]
        for _ in self.facts:
            chain.append(_number(_with(update, {self.found}, chain[-1])))
        readers = [list(filter(partial(self._may_read, each), self.facts)) for each in chain[:-1]]
        places = {n: tuple(at for at, some in enumerate(readers) if n in some) for n in self.facts}
        if not all(places.values()):
            return {}, set()
        last: set[int] = set()
        for own, name in {own: name for name, own in places.items()}.items():
            links = [[each for each in some if each != name] for some in readers]
            depth = next(n for n in count() if representatives(links[: n + 1]) is None)
            if all(each[0] <= depth for each in places.values()):
                last |= {chain[at + 1] for at in own if at <= depth}
        return {name: chain[own[0]] for name, own in places.items()}, last

    def _may_read(self, value: int, name: int) -> bool:
        return _with(self.facts[name], {self.found}, value) != 0


def _number(value: object) -> int:
    if not isinstance(value, int):
        raise _Irregular
    return value


def _can_write_last(last: int, first: int, reads: dict[int, int], writes: dict[int, int]) -> bool:
    """Whether the value that each writing thread read can appear without this one's write."""
    appeared, waiting = {first}, set(writes)
    while ready := {each for each in waiting if reads[each] in appeared}:
        waiting -= ready
        appeared |= {writes[each] for each in ready - {last}}
    return not waiting


def _with(value: Scalar, variables: set[Scalar], other: Scalar) -> Scalar:
    return Substitution(lambda term: other if term in variables else None)(value)


def _require(holds: bool) -> None:
    if not holds:
        raise _Irregular
