"""What racing threads read and write, from one run of each in which every read is a variable."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Set
from typing import NamedTuple

from p4conform.oracle.machinery import Machinery
from p4conform.oracle.threads import Thread, Threads
from p4interp.arch.stateful import RegisterArray
from p4interp.semantics import layout
from p4interp.semantics.cells import Cells
from p4interp.semantics.layout import Value, merge
from p4interp.semantics.memory import Memory
from p4interp.values.scalar import SCALARS, Scalar, equal
from p4interp.values.symbolic import Term, variables_in


class Irregular(Exception):
    """The threads do more than the method in hand can work out."""


def require(holds: bool) -> None:
    if not holds:
        raise Irregular


class Access(NamedTuple):
    register: RegisterArray
    at: Scalar
    """The index of the cell."""
    thread: int
    """Its place among the rivals."""
    step: int
    parts: list[Scalar]
    """The cells of the value."""
    is_write: bool = False
    condition: Scalar = 1
    """Under which it writes."""


class Trace(NamedTuple):
    ended: list[Thread]
    accesses: list[Access]
    """Of the cells that any of the threads may write, each thread's in order."""
    memory: Memory
    """Those cells are as they were. The threads' other changes are made."""


def traced(
    machinery: Machinery, threads: Threads, rivals: Mapping[Thread, Set[int]], memory: Memory
) -> Trace:
    """Raises `Irregular` unless the ports of each leave it one path, with no further passes."""
    written = {key for each in rivals for key in each.future.footprint.writes}
    machinery.switch.machine.memory = memory
    taps = [_Tap(register, threads, written) for register in machinery.registers]
    require(all(any(tap.has(key) for tap in taps) for key in written))
    ended: list[Thread] = []
    accesses: list[Access] = []
    try:
        for tap in taps:
            tap.register.cells = tap
        for number, (thread, ports) in enumerate(rivals.items()):
            ways = [
                (step, threads.log)
                for step in threads.traced(thread, memory)
                if step.thread.may_send_on(ports)
            ]
            require(len(ways) == 1)
            (thread, memory), log = ways[0]
            require(thread.ending is not None and not thread.ending.spawned)
            ended.append(thread)
            accesses += (each._replace(thread=number) for each in log)
    finally:
        for tap in taps:
            tap.register.cells = tap.cells
    return Trace(ended, accesses, memory)


class _Tap(Cells):
    """Stands for the cells of a register, and logs the use of those that threads write."""

    def __init__(self, register: RegisterArray, threads: Threads, written: Set[Hashable]) -> None:
        super().__init__(register.machine, register.cells.name, register.cells.first)
        self.register, self.cells = register, register.cells
        self._threads, self._written, self._name = threads, written, self._epoch()

    def has(self, key: Hashable) -> bool:
        return isinstance(key, tuple) and key[0] == self._name

    def __getitem__(self, index: Scalar) -> Value:
        keys = (self._name, index), (self._name, None)
        if isinstance(index, int) and self._written.isdisjoint(keys):
            return self.cells[index]
        threads, type_ = self._threads, self.register.type
        parts: list[Scalar] = [0] * layout.size(type_)
        for cell, width in layout.cell_widths([(type_, 0)]):
            parts[cell] = threads.variable(f"read {len(threads.log)}.{cell}", width)
        value = parts
        for own in threads.log:
            if own.is_write and own.register is self.register and own.step == threads.step:
                value = merge(own.condition & equal(own.at, index), own.parts, value)
        threads.log.append(Access(self.register, index, 0, threads.step, parts))
        return layout.value_of(type_, value)

    def write(self, index: Scalar, value: Value, condition: Scalar = 1) -> None:
        parts = value if isinstance(value, list) else [value]
        require(all(isinstance(each, SCALARS) for each in parts))
        if (condition := condition & self._m.flow.guard) != 0:
            step = self._threads.step
            self._threads.log.append(Access(self.register, index, 0, step, parts, True, condition))


def variables_of(value: object) -> set[Term]:
    """Of a term, or of those in lists and tuples."""
    terms, pending = [], [value]
    while pending:
        each = pending.pop()
        if isinstance(each, list | tuple):
            pending += each
        elif isinstance(each, Term):
            terms.append(each)
    return variables_in(terms)
