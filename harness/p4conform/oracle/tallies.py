"""Races that show only in the registers, worked out in one piece and not searched.

Let each thread update a cell by a read and then a write. Whatever the interleaving, the cell ends
up with the updates of some of them, applied one after another, and those of the others are lost.
Any threads but all can be the lost ones, by running between another's read and write. So where the
order of the updates does not matter, it is enough to choose how many are lost.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from p4conform.oracle.threads import Thread, Threads
from p4conform.oracle.unknowns import Cell, Machinery
from p4interp.semantics.concurrency import INTERLEAVING
from p4interp.semantics.memory import Memory
from p4interp.values.scalar import SCALARS, Scalar, equal, less, minimum, ones, select
from p4interp.values.symbolic import Form, Substitution, Term, variables_in


class Tally(NamedTuple):
    ended: list[Thread]
    memory: Memory
    fact: Scalar
    """What must hold of the choices that the memory depends on."""


class _Way(Enum):
    BLIND = auto()
    """What is written does not depend on what the cell held."""
    ATOMIC = auto()
    """One step reads and writes."""
    RACY = auto()
    """One step reads, and the next writes."""


class _Update(NamedTuple):
    step: int
    way: _Way
    value: Scalar
    """In terms of what the first step finds in the cell."""


class _Irregular(Exception):
    """The threads do more than such updates."""


def tallied(
    machinery: Machinery, threads: Threads, rivals: Sequence[Thread], memory: Memory
) -> Tally | None:
    """All the runs of threads that have not started, if they only update cells."""
    keys = sorted({key for each in rivals for key in each.future.footprint.writes}, key=str)
    cells = [machinery.cell_at(key) for key in keys]
    try:
        if all(cells):
            return _Tallying(machinery, threads, list(filter(None, cells))).run(rivals, memory)
    except _Irregular:
        pass
    return None


class _Tallying:
    """Each step finds a variable of its own in each cell, which tells where a write comes from."""

    def __init__(self, machinery: Machinery, threads: Threads, cells: list[Cell]) -> None:
        self._machinery, self._threads, self._cells = machinery, threads, cells
        self._probes: set[Scalar] = set()
        self._updates: dict[Cell, list[_Update]] = defaultdict(list)
        self._fact: Scalar = 1

    def run(self, rivals: Sequence[Thread], first: Memory) -> Tally:
        machinery, memory, ended = self._machinery, first, []
        for thread in rivals:
            while thread.ending is None:
                thread, memory = self._step(thread, memory)
            _require(not thread.ending.spawned and not thread.ending.failed)
            _require(not self._probes_in([thread.facts, thread.ending.sending]))
            ended.append(thread)
        memory, machinery.domain.count = memory.fork(), self._threads.fresh_unknowns()
        for cell in self._cells:
            value = machinery.read(first, cell)
            _require(isinstance(value, SCALARS))
            machinery.write(memory, cell, self._last_value(cell, value))
        _require(not self._probes_in(list(memory.changes_from(first).values())))
        return Tally(ended, memory, self._fact)

    def _probe(self, cell: Cell, step: int) -> Scalar:
        name = f"{cell.register.name}({cell.place}) at step {step}"
        self._probes.add(probe := self._machinery.domain.variable(name, cell.width))
        return probe

    def _probes_in(self, value: object) -> set[Scalar]:
        if isinstance(value, list | tuple):
            return set().union(*map(self._probes_in, value))
        return self._probes & variables_in([value]) if isinstance(value, Term) else set()

    def _step(self, thread: Thread, memory: Memory) -> tuple[Thread, Memory]:
        machinery, number, memory = self._machinery, len(thread.views), memory.fork()
        touched = thread.future.footprint.reads | thread.future.footprint.writes
        cells = [cell for cell in self._cells if cell.key in touched]
        for cell in cells:
            machinery.write(memory, cell, self._probe(cell, number))
        steps = self._threads.steps(thread, memory)
        _require(len(steps) == 1)
        values = {cell: machinery.read(steps[0].memory, cell) for cell in cells}
        written = [cell for cell in cells if values[cell] is not self._probe(cell, number)]
        for cell in written:
            update = self._update(cell, number, values[cell])
            # Cells that one step writes together would be lost or overwritten together.
            _require(len(written) == 1 or update.way is _Way.ATOMIC)
            self._updates[cell].append(update)
        return steps[0]

    def _update(self, cell: Cell, step: int, value: Scalar) -> _Update:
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
        way = _Way.RACY if before in used else _Way.ATOMIC if used else _Way.BLIND
        return _Update(step, way, _with(value, used, self._probe(cell, 0)))

    def _last_value(self, cell: Cell, first: Scalar) -> Scalar:
        updates, probe = self._updates[cell], {self._probe(cell, 0)}
        if not updates:
            return first
        # Then all can be done with one cell before any comes to the next.
        _require(len({(each.step, each.way) for each in updates}) == 1)
        way, values = updates[0].way, [each.value for each in updates]
        if way is _Way.BLIND:
            return self._any_of(values, self._machinery.architecture.copy_order)
        sums = Counter(_with(value, probe, 0) for value in values)
        if all(self._only_adds(cell, value) for value in dict.fromkeys(values)):
            return (first + self._sum(sums, way)) & ones(cell.width)
        _require(len(set(values)) == 1)
        chain = [first]
        for value in values:
            chain.append(_with(value, probe, chain[-1]))
        return self._any_of(chain[1:], INTERLEAVING) if way is _Way.RACY else chain[-1]

    def _only_adds(self, cell: Cell, value: Scalar) -> bool:
        probe = self._probe(cell, 0)
        differs = equal(value, (probe + _with(value, {probe}, 0)) & ones(cell.width)) ^ 1
        return differs == 0 or self._machinery.solve([differs]) is None

    def _sum(self, counts: Counter[Scalar], way: _Way) -> Scalar:
        """Of the amounts that are not lost. `counts` says how many threads add each."""
        total: Scalar = 0
        threads: Scalar = 0
        for amount, count in counts.items():
            kept = count - self._up_to(count, INTERLEAVING) if way is _Way.RACY else count
            kept &= ones(count.bit_length())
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


def _with(value: Scalar, variables: set[Scalar], other: Scalar) -> Scalar:
    return Substitution(lambda term: other if term in variables else None)(value)


def _require(holds: bool) -> None:
    if not holds:
        raise _Irregular
