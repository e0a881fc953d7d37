"""Any interleaving of some accesses, as one condition for the solver.

Each step gets a time, and a read finds what the latest write before it left.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from p4conform.oracle.machinery import Machinery
from p4conform.oracle.traces import Access, require
from p4conform.symbolic.world import every, some
from p4interp.diagnostics import NOWHERE
from p4interp.semantics import layout
from p4interp.semantics.memory import Memory
from p4interp.values.scalar import Scalar, equal, less

_MOST_PAIRS = 10_000
"""Of a read and a write that may meet."""


def scheduled(machinery: Machinery, accesses: Sequence[Access], memory: Memory) -> Scalar:
    """The condition that one schedule gives each read its value. It leaves its writes in memory."""
    machinery.switch.machine.memory, machinery.flow.guard = memory, 1
    writes = _last_of_each_step([each for each in accesses if each.is_write])
    places = {(each.register, each.at): each for each in writes}
    lasts = [_after_all(machinery, each) for each in places.values()]
    reads = [each for each in accesses if not each.is_write] + lasts
    rivals = [[w for w in writes if _hits(w, read) != 0] for read in reads]
    require(sum(map(len, rivals)) <= _MOST_PAIRS)
    schedule = _Schedule(machinery, accesses)
    facts = [schedule.order, *map(schedule.finds_latest, reads, rivals)]
    for last, some_writes in zip(lasts, rivals[len(reads) - len(lasts) :], strict=True):
        value = layout.value_of(last.register.type, last.parts)
        last.register.cells.write(last.at, value, some(_hits(w, last) for w in some_writes))
    return every(facts)


_END = -1
"""The step of a read that follows all the threads."""


def _after_all(machinery: Machinery, write: Access) -> Access:
    parts: list[Scalar] = [0] * len(write.parts)
    for cell, width in layout.cell_widths([(write.register.type, 0)]):
        parts[cell] = machinery.domain.free(width)
    return write._replace(step=_END, parts=parts, is_write=False, condition=1)


def _hits(write: Access, other: Access) -> Scalar:
    if write.register is not other.register:
        return 0
    return write.condition & equal(write.at, other.at)


def _last_of_each_step(writes: list[Access]) -> list[Access]:
    """A write does not count where a later one of the same step replaces it."""
    steps: dict[tuple[int, int], list[Access]] = defaultdict(list)
    for each in writes:
        earlier = steps[each.thread, each.step]
        earlier[:] = [e._replace(condition=e.condition & (_hits(each, e) ^ 1)) for e in earlier]
        earlier.append(each)
    return [each for some_writes in steps.values() for each in some_writes if each.condition != 0]


class _Schedule:
    def __init__(self, machinery: Machinery, accesses: Sequence[Access]) -> None:
        self._machinery = machinery
        steps: dict[int, set[int]] = defaultdict(set if machinery.any_order else lambda: {0})
        for each in accesses:
            steps[each.thread].add(each.step)
        # The low bits of a time are the thread's number, so that no two threads tie.
        own = max(steps).bit_length()
        turns = sum(map(len, steps.values())) if machinery.interleaves else len(steps)
        inner = 0 if machinery.interleaves else max(map(max, steps.values())).bit_length()
        self._width = (turns - 1).bit_length() + own + inner
        self._times: dict[tuple[int, int], Scalar] = {}
        chains = []
        for thread, numbers in steps.items():
            start = None
            for step in sorted(numbers):
                if start is None or machinery.interleaves:
                    start = machinery.domain.free((turns - 1).bit_length()) << own | thread
                self._times[thread, step] = start << inner | step if inner else start
            chains.append([self._times[thread, step] for step in sorted(numbers)])
        if not machinery.any_order:
            chains.append([each[0] for each in chains])
        self.order = every(less(*pair) for each in chains for pair in pairwise(each))

    def finds_latest(self, read: Access, writes: list[Access]) -> Scalar:
        machinery = self._machinery
        latest = machinery.domain.free(self._width)
        earlier, is_latest, sources = [], [], []
        for write in writes:
            time = self._times[write.thread, write.step]
            earlier.append(before := _hits(write, read) & self._is_before(write, read))
            is_latest.append((before ^ 1) | (less(latest, time) ^ 1))
            sources.append(before & equal(latest, time) & _same(read.parts, write.parts))
        first = read.register.cells[read.at]
        m, cells = machinery.switch.machine, first if isinstance(first, list) else [first]
        sources.append((some(earlier) ^ 1) & _same(read.parts, [m.read(c, NOWHERE) for c in cells]))
        return every(is_latest) & some(sources)

    def _is_before(self, write: Access, read: Access) -> Scalar:
        if read.step == _END or write.thread == read.thread:
            return int(read.step == _END or write.step < read.step)
        return less(self._times[write.thread, write.step], self._times[read.thread, read.step])


def _same(ones: list[Scalar], others: list[Scalar]) -> Scalar:
    return every(map(equal, ones, others))
