"""Arrays in the memory: the one form that state takes between packets."""

from __future__ import annotations

from typing import Protocol

from p4interp.core.types import Type
from p4interp.semantics import layout
from p4interp.semantics.layout import Value, merge
from p4interp.semantics.machine import Machine
from p4interp.values.scalar import Scalar, equal


class Cells:
    """An array in the memory.

    A write at an open index, or under an open condition, goes to a log that each read goes through.
    """

    def __init__(self, machine: Machine, name: object, initial: Value) -> None:
        self.first: Value = initial
        """What a cell holds until it is written."""
        self._m = machine
        self.name = name

    def initial(self, index: Scalar) -> Value:
        """A prover's cells start from any state."""
        return self.first

    def __getitem__(self, index: Scalar) -> Value:
        memory, epoch = self._m.memory, self._epoch()
        if isinstance(index, int):
            value = memory.get((epoch, index))
            value = self.initial(index) if value is None else value
        else:
            value = self.initial(index)
            for key, written in memory.contents().items():
                if isinstance(key, tuple) and key[0] == epoch and isinstance(key[1], int):
                    value = merge(equal(index, key[1]), written, value)
        for condition, at, written in memory.get((epoch, None), ()):
            value = merge(condition & equal(index, at), written, value)
        return value

    def write(self, index: Scalar, value: Value, condition: Scalar = 1) -> None:
        memory, epoch = self._m.memory, self._epoch()
        condition &= self._m.flow.guard
        log = memory.get((epoch, None), ())
        if condition == 0:
            return
        if log or not isinstance(index, int):
            memory[epoch, None] = (*log, (condition, index, value))
        else:
            memory[epoch, index] = value if condition == 1 else merge(condition, value, self[index])

    def written(self) -> dict[object, Value]:
        """All that the memory holds of it."""
        epoch, items = self._epoch(), self._m.memory.contents().items()
        return {key: value for key, value in items if isinstance(key, tuple) and key[0] == epoch}

    def count(self) -> int:
        """At most how many cells have been written."""
        log = self._m.memory.get((self._epoch(), None), ())
        return len(self.written()) - bool(log) + len(log)

    def reset(self) -> None:
        self._m.memory[self.name, "resets"] = self._epoch()[1] + 1

    def _epoch(self) -> tuple[object, int]:
        return self.name, self._m.memory.get((self.name, "resets"), 0)


class Store(Protocol):
    """State that a packet can leave for another to read: a register, or what is `Kept`."""

    machine: Machine
    name: str
    type: Type
    cells: Cells

    def holds(self, index: Scalar) -> Scalar:
        """Whether it has a cell at this index."""


class Kept:
    """A store that no script can set, such as the entries that a table has learned."""

    def __init__(self, machine: Machine, owner: str, what: str, type_: Type) -> None:
        """It starts at zero. `owner` is the name of the table or object that keeps it."""
        self.machine, self.owner, self.what, self.type = machine, owner, what, type_
        self.name = f"{what} of {owner}"
        self.cells = Cells(machine, self.name, layout.value_of(type_, [0] * layout.size(type_)))
        kept(machine).append(self)

    def holds(self, index: Scalar) -> Scalar:
        return 1


def kept(m: Machine) -> list[Kept]:
    return m.compiled.once(Kept, list)
