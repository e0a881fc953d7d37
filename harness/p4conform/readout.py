"""The registers, counters and digests of the reference, as plain numbers. None is unspecified."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from p4conform.case import Case
from p4conform.reference import Reference, Undefined
from p4interp.arch.stateful import CounterArray, RegisterArray
from p4interp.arch.switch import Switch
from p4interp.arch.v1model.requests import ADDRESSED_DIGEST
from p4interp.semantics import layout
from p4interp.semantics.cells import Store, kept
from p4interp.semantics.layout import Cell
from p4interp.semantics.memory import Memory
from p4interp.semantics.surroundings import begin_packet, effects, surroundings

Content: TypeAlias = int | dict[str, int | None] | None
"""Of a register's cell. A struct or a header gives its fields by name."""


class Count(NamedTuple):
    packets: int | None
    bytes: int | None


class Digest(NamedTuple):
    name: str
    """Of the extern object, where the architecture has one."""
    fields: dict[str, int | None]
    """Data that is one number is called `data`. v1model's receiver is left out."""

    @property
    def values(self) -> tuple[int | None, ...]:
        return tuple(self.fields.values())


class State(NamedTuple):
    """Only the cells that were written."""

    registers: dict[str, dict[int, Content]]
    counters: dict[str, dict[int, Count]]
    digests: list[tuple[int, Digest]]
    """Each with its packet, counted from 1."""


def final_state(case: Case, undefined: Undefined) -> State:
    """After the case's script, where each unspecified choice goes as on bmv2."""
    reference, sent = Reference(case, undefined=undefined), []
    switch = reference.switch
    surroundings(switch.machine).records = True
    for number, (_, outcomes) in enumerate(reference.steps(every_state=False), 1):
        sent += [(number, each) for each in digests(outcomes[0].memory)]
        begin_packet(outcomes[0].memory)
    memory = reference.states[0]
    registers = {
        name: {index: content(each, memory, index) for index in indices_written(each, memory)}
        for name, each in registers_of(switch).items()
    }
    counters = {
        name: {index: count(each, memory, index) for index in indices_written(each, memory)}
        for name, each in counters_of(switch).items()
    }
    return State(registers, counters, sent)


def registers_of(switch: Switch) -> dict[str, RegisterArray]:
    return {name: e for name, e in switch.externs.items() if isinstance(e, RegisterArray)}


def stores_of(switch: Switch) -> list[Store]:
    """The state that a later packet can read."""
    return [*registers_of(switch).values(), *kept(switch.machine)]


def counters_of(switch: Switch) -> dict[str, CounterArray]:
    return {name: e for name, e in switch.externs.items() if isinstance(e, CounterArray)}


def content(register: RegisterArray, memory: Memory, index: int) -> Content:
    """A direct object counts the entries of its table from 0, here and below."""
    register.machine.memory = memory
    value = register.cells[index + (register.size is None)]
    if not layout.is_compound(register.type):
        return _number(value)
    return {name[1:]: _number(value[offset]) for name, _, offset in layout.leaves(register.type)}


def count(counter: CounterArray, memory: Memory, index: int) -> Count:
    counter.machine.memory = memory
    return Count(*map(_number, counter.cells[index + (counter.size is None)]))


def indices_written(array: RegisterArray | CounterArray, memory: Memory) -> list[int]:
    """After a write at an unspecified index, other cells may have changed too."""
    array.machine.memory = memory
    found: set[object] = set()
    for key, value in array.cells.written().items():
        assert isinstance(key, tuple)
        found.update([index for _, index, _ in value] if key[1] is None else [key[1]])
    known = (each for each in found if isinstance(each, int) and array.holds(each) == 1)
    return sorted(index for each in known if (index := each - (array.size is None)) >= 0)


def digests(memory: Memory) -> list[Digest]:
    """Those of the latest packet, if the machine's surroundings record effects."""
    found = []
    for effect in (each for each in effects(memory) if each.kind in ("digest", ADDRESSED_DIGEST)):
        told = list(zip(effect.labels, map(_number, effect.values), strict=True))
        name, data = ("", told[1:]) if effect.kind == ADDRESSED_DIGEST else (effect.name, told)
        # Beside fields, what has no label is the validity of a header.
        fields = {label: value for label, value in data if label}
        found.append(Digest(name, {"data": data[0][1]} if data and not fields else fields))
    return found


def _number(cell: Cell) -> int | None:
    return cell if isinstance(cell, int) else None
