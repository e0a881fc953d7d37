"""All the interleavings of threads that have not started, worked out in one piece.

Cells that every thread visits in the same order do not constrain one another: all threads can be
done with one before any comes to the next. So the accesses fall into phases. Each gets a closed
form from `tallies` if it has one, and otherwise is left to the solver by `schedules`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Set
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from p4conform.oracle.machinery import Machinery
from p4conform.oracle.schedules import scheduled
from p4conform.oracle.tallies import Updates, updates_of
from p4conform.oracle.threads import Step, Thread, Threads
from p4conform.oracle.traces import Access, Irregular, Trace, require, traced, variables_of
from p4conform.symbolic.world import every
from p4interp.arch.stateful import RegisterArray
from p4interp.semantics.memory import Memory
from p4interp.values.scalar import Scalar, equal

_Place: TypeAlias = tuple[RegisterArray, Scalar | None]
"""A cell, or with None all those of a register that is used at an open index."""


class Race(NamedTuple):
    ended: list[Thread]
    memory: Memory


def races(
    machinery: Machinery,
    threads: Threads,
    rivals: Mapping[Thread, Set[int]],
    memory: Memory,
    schedules: bool,
) -> list[Race] | None:
    """None if they have to be searched for, as those that need a schedule do without `schedules`.

    Each thread is given with the ports on which something must be sent, and no other can send.
    """
    try:
        require(machinery.interleaves or machinery.any_order)
        trace = traced(machinery, threads, rivals, memory)
        return _Racing(machinery, threads, rivals, memory, trace).run(schedules)
    except Irregular:
        return None


class _Racing:
    def __init__(
        self,
        machinery: Machinery,
        threads: Threads,
        rivals: Mapping[Thread, Set[int]],
        first: Memory,
        trace: Trace,
    ) -> None:
        self._machinery, self._threads, self._rivals = machinery, threads, rivals
        self._first, self._trace, self._memory = first, trace, trace.memory.fork()
        self._facts: list[Scalar] = []
        self._places = _by_place(trace.accesses)
        self._sent = variables_of([(each.facts, each.ending) for each in trace.ended])
        self._kept = variables_of(list(trace.memory.changes_from(first).values()))
        self._uses = {
            place: variables_of([(e.at, e.condition, e.is_write and e.parts) for e in accesses])
            for place, accesses in self._places.items()
        }

    def run(self, schedules: bool) -> list[Race]:
        machinery, left = self._machinery, self._places
        machinery.domain.count = self._threads.fresh_unknowns()
        machinery.switch.machine.memory, machinery.flow.guard = self._memory, 1
        for place in list(left):
            self._tally(place, may_race=not machinery.interleaves)
        phases = _phases(left)
        phases = [each for each in phases if len(each) > 1 or not self._tally(each[0], True)]
        if len(left) == 1 and machinery.interleaves and machinery.any_order:
            with suppress(Irregular):
                return self._as_shown(*left)
        if not (machinery.interleaves and machinery.any_order):
            phases = [list(left)] if left else []
        for phase in phases:
            self._leave_to_solver(phase, schedules)
        return [self._race(self._trace.ended, self._memory)]

    def _leave_to_solver(self, phase: list[_Place], schedules: bool) -> None:
        """The chain of a cell says all if it is alone. Otherwise it spares the solver counting."""
        machinery, chains = self._machinery, {}
        machinery.domain.count = self._threads.fresh_unknowns()
        machinery.switch.machine.memory, machinery.flow.guard = self._memory, 1
        for register, index in phase:
            with suppress(Irregular):
                require(index is not None)
                chains[register, index] = updates_of(
                    machinery, self._places[register, index]
                ).along_chain()
        is_said = len(chains) == len(phase) == 1 and machinery.interleaves and machinery.any_order
        if not is_said:
            require(schedules)
            accesses = [each for place in phase for each in self._places[place]]
            accesses.sort(key=lambda each: each.thread)
            self._facts.append(scheduled(machinery, accesses, self._memory))
        for (register, index), (last, fact) in chains.items():
            assert index is not None
            self._facts += [fact] if is_said else [fact, equal(last, register.cells[index])]
            register.cells.write(index, last)

    def _race(self, ended: list[Thread], memory: Memory) -> Race:
        *others, last = ended
        return Race([*others, replace(last, facts=(*last.facts, every(self._facts)))], memory)

    def _updates(self, place: _Place) -> Updates:
        """Raises `Irregular` if what is read there is also stored elsewhere."""
        require(place[1] is not None)
        updates = updates_of(self._machinery, self._places[place])
        stored = self._kept.union(*(uses for at, uses in self._uses.items() if at != place))
        require(stored.isdisjoint(updates.reads.values()))
        return updates

    def _tally(self, place: _Place, may_race: bool) -> bool:
        """Is done with a cell whose updates show in nothing but itself, if it has a closed form."""
        try:
            updates = self._updates(place)
            require(self._sent.isdisjoint(updates.reads.values()))
            require(may_race or updates.are_atomic)
            value, fact = updates.last_value()
        except Irregular:
            return False
        access = self._places.pop(place)[0]
        access.register.cells.write(access.at, value)
        self._facts.append(fact)
        return True

    def _as_shown(self, place: _Place) -> list[Race]:
        """One for each last write, where what a thread sends tells what it read."""
        updates, ended = self._updates(place), self._trace.ended
        require(len(updates.reads) == len(ended))
        facts = [every(each.facts) for each in ended]
        try:
            reads, last = updates.by_values(facts)
        except Irregular:
            # Any value that a thread may have read must then give the packets that were seen.
            for number, (thread, own) in enumerate(zip(ended, self._rivals.values(), strict=True)):
                is_shown = updates.reads[number] in variables_of(thread.ending)
                require(thread.ports == own or not is_shown)
            reads, last = updates.by_chain(facts)
        access = self._places[place][0]
        if not last:
            return []
        again = [self._finding(access, reads[n], each) for n, each in enumerate(self._rivals)]
        return [self._race(again, self._holding(self._memory, access, v)) for v in sorted(last)]

    def _finding(self, access: Access, value: int, thread: Thread) -> Thread:
        """The thread at its end, if it finds this value in the cell."""
        found = self._holding(self._first, access, value)
        steps: list[Step] = list(self._threads.finishes(thread, found))
        require(len(steps) == 1)
        return steps[0].thread

    def _holding(self, memory: Memory, access: Access, value: int) -> Memory:
        m = self._machinery.switch.machine
        m.memory, m.flow.guard = memory.fork(), 1
        access.register.cells.write(access.at, value)
        return m.memory


def _by_place(accesses: list[Access]) -> dict[_Place, list[Access]]:
    whole = {each.register for each in accesses if not isinstance(each.at, int)}
    places: dict[_Place, list[Access]] = defaultdict(list)
    for each in accesses:
        places[each.register, None if each.register in whole else each.at].append(each)
    return dict(places)


def _phases(places: Mapping[_Place, list[Access]]) -> list[list[_Place]]:
    """Two places are in one phase if threads, between them, lead from each to the other."""
    visits: dict[int, list[tuple[int, _Place]]] = defaultdict(list)
    for place, accesses in places.items():
        for each in accesses:
            visits[each.thread].append((each.step, place))
    later: dict[_Place, set[_Place]] = {place: set() for place in places}
    for steps in visits.values():
        for step, place in steps:
            later[place].update(other for at, other in steps if at >= step)
    for between in places:
        for reached in later.values():
            if between in reached:
                reached |= later[between]
    phases: dict[frozenset[_Place], list[_Place]] = defaultdict(list)
    for place, reached in later.items():
        phases[frozenset(reached)].append(place)
    return list(phases.values())
