"""When two symbolic runs leave the same registers and counters."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from p4conform.symbolic.exploration import written
from p4conform.symbolic.questions import cells_in
from p4conform.symbolic.world import every
from p4interp.arch.stateful import CounterArray, RegisterArray
from p4interp.arch.switch import Switch
from p4interp.semantics import layout
from p4interp.semantics.layout import Cell, Unset, Value, merge, value_and_mask
from p4interp.semantics.memory import Memory
from p4interp.values.scalar import Scalar, equal

Array: TypeAlias = RegisterArray | CounterArray
Agreement: TypeAlias = Callable[[Cell, Cell], Scalar]


class Pair(NamedTuple):
    """An array of one run, and the array of the other that starts with the same contents."""

    first: Array
    second: Array

    def indices(self, memories: Sequence[Memory]) -> list[Scalar]:
        """Those at which either may have written. Elsewhere they are still the same."""
        both = zip(self, memories, strict=True)
        return list(dict.fromkeys(at for each in both for at in _written_indices(*each)))

    def has(self, index: Scalar) -> Scalar:
        return self.first.holds(index) & self.second.holds(index)


def compared_arrays(switch: Switch) -> dict[str, Array]:
    """All but the direct counters, which go by the numbers of entries and change no packet."""
    return {
        name: array
        for name, array in switch.externs.items()
        if isinstance(array, RegisterArray)
        or (isinstance(array, CounterArray) and array.size is not None)
    }


def kind_of(array: Array) -> tuple[type, bool]:
    """Only arrays of one kind can stand for one another."""
    return type(array), array.size is None


def same_state(pairs: Sequence[Pair], memories: Sequence[Memory], agree: Agreement) -> Scalar:
    def same_cell(pair: Pair, index: Scalar) -> Scalar:
        ours, theirs = (_stored(*each, index) for each in zip(pair, memories, strict=True))
        return (pair.has(index) ^ 1) | all_agree(ours, theirs, agree)

    return every(same_cell(pair, index) for pair in pairs for index in pair.indices(memories))


def all_agree(ours: Sequence[Cell], theirs: Sequence[Cell], agree: Agreement) -> Scalar:
    return every(map(agree, ours, theirs)) if len(ours) == len(theirs) else 0


def allows(wider: Cell, narrower: Cell) -> Scalar:
    """The first may hold whatever the second does."""
    (value, mask), (other, other_mask) = value_and_mask(wider), value_and_mask(narrower)
    if mask == 0:
        return equal(value, other) & equal(other_mask, 0)
    return equal(value ^ other | other_mask | mask, mask)


def fixed_and_equal(a: Cell, b: Cell) -> Scalar:
    return allows(a, b) & equal(value_and_mask(a)[1], 0)


def leaves_unset(memory: Memory) -> Iterator[Unset]:
    """The unset cells that have been stored."""
    return (cell for cell in stored_cells(memory) if isinstance(cell, Unset))


def stored_cells(memory: Memory) -> Iterator[Cell]:
    pending = list(memory.contents().values())
    for value in pending:
        if isinstance(value, list | tuple):
            pending += value
        else:
            yield value


def contents(array: Array, value: Value) -> list[Cell]:
    """The cells of an element, with zeros for the fields of its invalid headers."""
    if isinstance(array, CounterArray):
        return list(value)
    cells = list(cells_in(array.type, value))
    for _, header, offset in layout.headers(array.type):
        fields = slice(offset + 1, offset + layout.size(header))
        valid = value_and_mask(cells[offset])[0]
        cells[fields] = (merge(valid, cell, 0) for cell in cells[fields])
    return cells


def _stored(array: Array, memory: Memory, index: Scalar) -> list[Cell]:
    array.machine.memory, array.machine.flow.guard = memory, 1
    return contents(array, array.cells[index])


def _written_indices(array: Array, memory: Memory) -> Iterator[Scalar]:
    for key, value in written(array, memory).items():
        assert isinstance(key, tuple)
        yield from (index for _, index, _ in value) if key[1] is None else (key[1],)
