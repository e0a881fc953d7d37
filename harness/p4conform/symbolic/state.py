"""Any state: registers, learned entries and the like that may hold anything before the packet."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import count
from typing import NamedTuple

import p4stf
from p4conform.symbolic.questions import cells_in
from p4conform.symbolic.races import Races, Use
from p4conform.symbolic.sharing import AnyValues, Slot
from p4conform.symbolic.world import World, some
from p4interp.arch.stateful import CounterArray, RegisterArray
from p4interp.arch.switch import Switch
from p4interp.semantics import layout
from p4interp.semantics.cells import Cells, Store, kept
from p4interp.semantics.layout import Cell, Value, merge, value_and_mask
from p4interp.semantics.memory import Memory
from p4interp.values.scalar import Scalar, equal


class Access(NamedTuple):
    """An element of a store, as a packet finds it or leaves it."""

    store: str
    at: Scalar
    cells: tuple[Scalar, ...]
    when: Scalar = 1
    is_unset: Scalar = 0
    occasion: str = ""


class AnyState:
    def __init__(self, switch: Switch, world: World, values: AnyValues) -> None:
        self._machine, self._world, self._values = switch.machine, world, values
        self.stores = stores_of(switch)
        self.registers = [each for each in self.stores if isinstance(each, RegisterArray)]
        self.place = ""
        """Tells the stores of one switch in a network from those of another."""
        self.occasion = ""
        """On another occasion the stores may hold other values."""
        self.leaves_unset = False
        """Whether a cell that nothing has set reads as unspecified, and not as an input."""
        self.has_copied: Callable[[], bool] = bool
        self._start: Memory | None = None
        self._read: dict[str, dict[tuple[str, Scalar], Access]] = {}
        self._reads = Counter[str]()
        self.races = Races(switch)

    def begin_path(self) -> None:
        self._reads.clear()
        self.races.begin_path()

    def is_forgotten(self, store: Store) -> bool:
        """Then nothing is known of it from one packet to the next."""
        return store.name in self._world.precision.forgotten

    def free(self, start: Memory | None) -> None:
        """`start` is what a script has set up. With none, a control plane may write anything."""
        self._start, self.races.is_traced = start, bool(self._world.precision.forgotten)
        for store in self.stores:
            store.cells = _Watched(store, self)

    def key(self, store: Store) -> str:
        """Two programs that share a store call it the same."""
        return f"{self.place}{self._values.sharing.store(store)}"

    def readings(self) -> tuple[Access, ...]:
        """All that has been read on this occasion, on any path."""
        return tuple(self._read.get(self.occasion, {}).values())

    def writes(self, memory: Memory, when: Scalar) -> Iterator[Access]:
        for store in self.stores:
            for index in written_indices(store, memory):
                cells = element(store, memory, index)
                yield self._access(store, index, cells)._replace(when=when & store.holds(index))

    def set_up(self, store: Store, index: Scalar) -> list[Cell]:
        """What the architecture and the script have put in an element."""
        m, cells = self._machine, store.cells
        before, m.memory = m.memory, self._start or Memory()
        try:
            return contents(store, Cells(m, cells.name, cells.first)[index])
        finally:
            m.memory = before

    def telling_indices(self, store: Store) -> list[int]:
        """Those that the script has written, and one that it has not."""
        indices = {n for n in written_indices(store, self._start or Memory()) if isinstance(n, int)}
        return [*indices, next(n for n in count() if n not in indices)]

    def at_start(self, store: Store, index: Scalar) -> Access:
        """What it holds before any packet. It is unset where that may be anything."""
        found = self._access(store, index, self.set_up(store, index))
        is_free = self._start is None and isinstance(store, RegisterArray) and store.size
        return found._replace(is_unset=1) if is_free else found

    def first_content(self, store: Store, index: Scalar, occasion: str) -> Access:
        return self._access(store, index, contents(store, self._any(store, index, occasion)))

    def commands(self, firsts: Iterable[Access]) -> list[p4stf.Command]:
        """Those that put plain numbers in the cells of registers, where they are not there."""
        registers = {self.key(each): each for each in self.registers if each.size}
        commands: dict[p4stf.Command, None] = {}
        for name, index, cells, *_ in firsts:
            register = registers.get(name)
            if register is None or register.holds(index) != 1:
                continue
            number: Scalar = 0
            for _, leaf, offset in reversed(list(layout.leaves(register.type))):
                number = number << layout.scalar_width(leaf) | cells[offset]
            assert isinstance(index, int) and isinstance(number, int)
            if list(cells) != contents(register, register.cells.first):
                commands[p4stf.RegisterWrite(register.name, index, number)] = None
        return list(commands)

    def _access(self, store: Store, index: Scalar, cells: list[Cell]) -> Access:
        parts = [value_and_mask(each) for each in cells]
        is_unset = some(equal(mask, 0) ^ 1 for _, mask in parts)
        return Access(self.key(store), index, tuple(value for value, _ in parts), 1, is_unset)

    def found(self, store: Store, index: Scalar) -> Value:
        value, is_unset = self._any(store, index, self.occasion), self._stays_unset(store, index)
        name, cells = self.key(store), self._access(store, index, contents(store, value)).cells
        read, when = self._read.setdefault(self.occasion, {}), self._machine.flow.guard
        if (name, index) in read:
            when |= read[name, index].when
        read[name, index] = Access(name, index, cells, when, is_unset, self.occasion)
        return merge(is_unset, store.cells.first, value)

    def _stays_unset(self, store: Store, index: Scalar) -> Scalar:
        first = self._access(store, index, contents(store, store.cells.first))
        if not self.leaves_unset or first.is_unset == 0:
            return 0
        untouched = self._world.function(f"{self.key(store)} is unset", [index], 1)
        return untouched & self.at_start(store, index).is_unset

    def forgotten(self, store: Store) -> Value | None:
        """What a read gives in place of what was written, if anything."""
        if not (self.is_forgotten(store) and (self.has_copied() or self.races.may_race)):
            return None
        self._reads[store.name] += 1
        return self._any(store, 0, f"{self.occasion}read {self._reads[store.name]}")

    def used(self, store: Store, at: Scalar, value: Value, when: Scalar, writes: bool) -> None:
        use = Use(self.key(store), at, when & self._machine.flow.guard, writes)
        if self.is_forgotten(store):
            self.races.trace(use, store.type, value)
        else:
            self.races.note(use)

    def _any(self, store: Store, index: Scalar, occasion: str) -> Value:
        name, type_ = self.key(store), store.type
        value, blank = self._values.value(occasion, Slot(name, type_), [index]), None
        for path, header, offset in layout.headers(type_):
            blank = blank or self._machine.storage.blank(type_)
            valid = self._world.function(f"{occasion}: {name}{path} valid", [index], 1)
            part = slice(offset, offset + layout.size(header))
            value[part] = merge(valid, value[part], blank[part])
        return value


class _Watched(Cells):
    """Cells that tell of each use that a packet makes of them."""

    def __init__(self, store: Store, state: AnyState) -> None:
        super().__init__(store.machine, store.cells.name, store.cells.first)
        self._store, self._state, self._is_writing = store, state, False

    def initial(self, index: Scalar) -> Value:
        return self._state.found(self._store, index)

    def __getitem__(self, index: Scalar) -> Value:
        if self._is_writing or not self._state.races.is_running:
            return super().__getitem__(index)
        value = self._state.forgotten(self._store)
        value = super().__getitem__(index) if value is None else value
        self._state.used(self._store, index, value, 1, writes=False)
        return value

    def write(self, index: Scalar, value: Value, condition: Scalar = 1) -> None:
        self._state.used(self._store, index, value, condition, writes=True)
        self._is_writing = True
        super().write(index, value, condition)
        self._is_writing = False


def stores_of(switch: Switch) -> list[Store]:
    registers = (each for each in switch.externs.values() if isinstance(each, RegisterArray))
    return [*registers, *kept(switch.machine)]


def written(array: Store | CounterArray, memory: Memory) -> dict[object, Cell]:
    array.machine.memory = memory
    return array.cells.written()


def written_indices(array: Store | CounterArray, memory: Memory) -> list[Scalar]:
    indices: list[Scalar] = []
    for key, value in written(array, memory).items():
        assert isinstance(key, tuple)
        indices += [index for _, index, _ in value] if key[1] is None else [key[1]]
    return list(dict.fromkeys(indices))


def element(array: Store | CounterArray, memory: Memory, index: Scalar) -> list[Cell]:
    array.machine.memory, array.machine.flow.guard = memory, 1
    return contents(array, array.cells[index])


def contents(array: Store | CounterArray, value: Value) -> list[Cell]:
    """The cells of an element, with zeros for the fields of its invalid headers."""
    if isinstance(array, CounterArray):
        return list(value)
    cells = list(cells_in(array.type, value))
    for _, header, offset in layout.headers(array.type):
        fields = slice(offset + 1, offset + layout.size(header))
        valid = value_and_mask(cells[offset])[0]
        cells[fields] = (merge(valid, cell, 0) for cell in cells[fields])
    return cells
