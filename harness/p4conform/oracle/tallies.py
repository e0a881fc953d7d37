"""Closed forms for the races on one cell, which a solver would take too long to count through.

Let each thread update the cell by a read and then a write. Whatever the interleaving, the cell ends
up with the updates of some of them, applied one after another, and those of the others are lost.
Any threads but all can be the lost ones, by running between another's read and write. So where the
order of the updates does not matter, it is enough to choose how many are lost.

Where each thread shows what it read, nothing is left to choose but the last write. A thread can
read as soon as its value appears and write at any later time, so each value only has to appear.
If each shows only in which set its value lay, and all make the same update, the values that can
appear are a chain, whose links must be made by different threads.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from itertools import count
from typing import NamedTuple

from p4conform.oracle.machinery import Machinery
from p4conform.oracle.traces import Access, Irregular, require
from p4conform.symbolic.world import every
from p4interp.semantics import layout
from p4interp.semantics.concurrency import INTERLEAVING
from p4interp.values.scalar import SCALARS, Scalar, equal, less, minimum, ones, select
from p4interp.values.symbolic import Substitution, variables_in
from p4stf.matching import representatives

_LONGEST_CHAIN = 128


class _Write(NamedTuple):
    condition: Scalar
    value: Scalar


class Updates(NamedTuple):
    """Of one cell. Threads go by their place among the rivals."""

    machinery: Machinery
    first: Scalar
    width: int
    found: Scalar
    """Stands for what a thread has read."""
    reads: dict[int, Scalar]
    writes: dict[int, _Write]
    """In terms of `found`."""
    are_atomic: bool

    def last_value(self) -> tuple[Scalar, Scalar]:
        """With what must hold of the choices in it. The updates must commute."""
        writes = list(self.writes.values())
        if not writes:
            return self.first, 1
        if all(map(self._only_adds, dict.fromkeys(writes))):
            total, fact = self._sum(Counter(_with(each.value, self.found, 0) for each in writes))
            return (self.first + total) & ones(self.width), fact
        chain = self._chain(len(writes))[:0:-1]
        return _at(chain, 0 if self.are_atomic else self._up_to(len(chain) - 1)), 1

    def along_chain(self) -> tuple[Scalar, Scalar]:
        """`last_value` where the reads matter too. Each finds some link of the chain."""
        free, links = self.machinery.domain.free, len(self.writes)
        chain = self._chain(links)
        link = self._links(chain)
        depths = {name: free(links.bit_length()) for name in self.reads}
        facts = [equal(read, link(depths[name])) for name, read in self.reads.items()]
        facts += (less(depths[name], links + (name not in self.writes)) for name in depths)
        once: list[Scalar] = [0] * (links + 1)
        twice = once.copy()
        for depth in range(links):
            for name in self.writes:
                twice[depth] |= once[depth] & equal(depths[name], depth)
                once[depth] |= equal(depths[name], depth)
            facts += (once[depth] | equal(each, depth + 1) ^ 1 for each in depths.values())
        if self.are_atomic or not self.machinery.interleaves:
            return chain[-1], every([*facts, *(each ^ 1 for each in twice), *once[:-1]])
        last = free((links - 1).bit_length())
        may_be_last = [once[at] & (twice[at] | once[at + 1] ^ 1) for at in range(links)]
        return link(last + 1), every([*facts, less(last, links), _at(may_be_last, last)])

    def _links(self, chain: list[Scalar]) -> Callable[[Scalar], Scalar]:
        """The value at a depth. For the solver, a sum is simpler than a choice."""
        if not self._only_adds(write := next(iter(self.writes.values()))):
            return partial(_at, chain)
        amount = _with(write.value, self.found, 0)
        return lambda depth: (self.first + depth * amount) & ones(self.width)

    def _only_adds(self, write: _Write) -> bool:
        added = (self.found + _with(write.value, self.found, 0)) & ones(self.width)
        differs = equal(write.value, added) ^ 1
        return write.condition == 1 and self.machinery.flow.solve_anywhere(differs) is None

    def _sum(self, counts: Counter[Scalar]) -> tuple[Scalar, Scalar]:
        """Of the amounts that are not lost. `counts` says how many threads add each."""
        total: Scalar = 0
        threads: Scalar = 0
        for amount, all_ in counts.items():
            kept = all_ if self.are_atomic else (all_ - self._up_to(all_)) & ones(all_.bit_length())
            total, threads = total + kept * amount, threads + kept
        return total, less(0, threads)

    def _up_to(self, most: int) -> Scalar:
        return minimum(self.machinery.switch.machine.unknown(most.bit_length(), INTERLEAVING), most)

    def _chain(self, links: int) -> list[Scalar]:
        """The first value, and that after each update. All must be the same."""
        require(len(set(self.writes.values())) == 1)
        update = select(*next(iter(self.writes.values())), self.found)
        chain = [self.first]
        for _ in range(links):
            chain.append(_with(update, self.found, chain[-1]))
        return chain

    def by_values(self, facts: Sequence[Scalar]) -> tuple[dict[int, int], set[int]]:
        """What each has read, and the last values. None may fit two values that can appear."""
        require(not self.are_atomic)
        reads: dict[int, int] = {}
        writes: dict[int, int] = {}
        for value in (values := [_number(self.first)]):
            for name in self._readers(facts, value):
                require(reads.setdefault(name, value) == value)
                condition, written = self.writes.get(name, (0, 0))
                if _number(_with(condition, self.found, value)):
                    writes[name] = _number(_with(written, self.found, value))
                    values += [writes[name]] * (writes[name] not in values)
        if len(reads) < len(facts):
            return reads, set()
        last = {writes[each] for each in writes if _can_write_last(each, values[0], reads, writes)}
        return reads, last or {values[0]}

    def by_chain(self, facts: Sequence[Scalar]) -> tuple[dict[int, int], set[int]]:
        """A value that each may have read, and the last values."""
        require(not self.are_atomic and len(self.writes) == len(facts) <= _LONGEST_CHAIN)
        require(variables_in(facts) <= set(self.reads.values()))
        chain = [_number(each) for each in self._chain(len(facts))]
        readers = [self._readers(facts, each) for each in chain[:-1]]
        places = {n: tuple(at for at, some in enumerate(readers) if n in some) for n in self.reads}
        if not all(places.values()):
            return {}, set()
        last: set[int] = set()
        for own, name in {own: name for name, own in places.items()}.items():
            links = [[each for each in some if each != name] for some in readers]
            depth = next(n for n in count() if representatives(links[: n + 1]) is None)
            if all(each[0] <= depth for each in places.values()):
                last |= {chain[at + 1] for at in own if at <= depth}
        return {name: chain[own[0]] for name, own in places.items()}, last

    def _readers(self, facts: Sequence[Scalar], value: int) -> list[int]:
        return [name for name, read in self.reads.items() if _with(facts[name], read, value) != 0]


def updates_of(machinery: Machinery, accesses: Sequence[Access]) -> Updates:
    """Raises `Irregular` unless each thread reads the cell once, and then may write it once."""
    register, index = accesses[0].register, accesses[0].at
    first, width = register.cells[index], layout.scalar_width(register.type)
    require(isinstance(first, SCALARS))
    found = machinery.domain.variable(f"found/{width}", width)
    reads: dict[int, Access] = {}
    writes: dict[int, _Write] = {}
    ways = set()
    for each in accesses:
        require(each.is_write == (each.thread in reads) and each.thread not in writes)
        read = reads.setdefault(each.thread, each)
        if each.is_write:
            terms = (_with(term, read.parts[0], found) for term in (each.condition, *each.parts))
            writes[each.thread] = _Write(*terms)
            ways.add(each.step == read.step)
    require(len(ways) <= 1)
    variables = {name: each.parts[0] for name, each in reads.items()}
    return Updates(machinery, first, width, found, variables, writes, all(ways))


def _at(values: Sequence[Scalar], place: Scalar) -> Scalar:
    """The first stands for those past the end."""
    chosen = values[0]
    for number, value in enumerate(values[1:], 1):
        chosen = select(equal(place, number), value, chosen)
    return chosen


def _number(value: Scalar) -> int:
    if not isinstance(value, int):
        raise Irregular
    return value


def _can_write_last(last: int, first: int, reads: dict[int, int], writes: dict[int, int]) -> bool:
    """Whether the value that each writing thread read can appear without this one's write."""
    appeared, waiting = {first}, set(writes)
    while ready := {each for each in waiting if reads[each] in appeared}:
        waiting -= ready
        appeared |= {writes[each] for each in ready - {last}}
    return not waiting


def _with(value: Scalar, variable: Scalar, other: Scalar) -> Scalar:
    return Substitution(lambda term: other if term is variable else None)(value)
