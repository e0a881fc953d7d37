"""Carries out the control-plane commands of an STF script on the reference."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeVar

import p4stf
from p4conform import dialect
from p4interp.arch.replication import Session
from p4interp.arch.stateful import CounterArray, Indexed, MeterArray, RegisterArray
from p4interp.arch.switch import Switch
from p4interp.core.types import ListType, Type, VarBits, is_union
from p4interp.diagnostics import Position, UnsupportedError
from p4interp.semantics import layout
from p4interp.semantics.control_plane import (
    ControlPlaneError,
    TableState,
    control_plane_name,
    data_parameters,
)
from p4interp.semantics.entries import Choice, Entry, KeyFormat
from p4interp.semantics.keysets import Interval, Match, Ternary
from p4interp.semantics.layout import Value
from p4interp.semantics.memory import Memory
from p4interp.semantics.observers import Part, PartKind
from p4interp.values.scalar import Scalar, ones
from p4stf import StfError
from p4stf import entries as stf
from p4stf.printer import render_entry

_I = TypeVar("_I", bound=Indexed)


class ControlPlane:
    def __init__(self, switch: Switch, filename: str = "") -> None:
        self._switch = switch
        self._filename = filename
        self._added: list[tuple[TableState, Entry]] = []
        self._labels: dict[str, tuple[TableState, int]] = {}
        """The table and the number of each entry that has a label."""
        self.entry_parts = {
            (table.name, number): Part(
                PartKind.ENTRY, entry.position, f"{table.name}: entry {number}"
            )
            for table in switch.tables.values()
            for number, entry in enumerate(table.table.entries, 1)
            if entry.position.line
        }
        """By table and number: the program's own entries, and those that a file has added."""

    def configure(self, command: p4stf.Command, memories: Iterable[Memory]) -> None:
        """Carry out anything but a packet or a check. Raises `StfError` or `UnsupportedError`."""
        try:
            self._configure(command, memories)
        except (StfError, ControlPlaneError) as error:
            raise self._located(error, command) from None

    def reading(self, check: p4stf.CheckCounter | p4stf.CheckRegister, memory: Memory) -> Scalar:
        """The value that a check asks about."""
        self._switch.machine.memory = memory
        try:
            if isinstance(check, p4stf.CheckRegister):
                register = self._array(check.register, RegisterArray, "register")
                if not layout.size(register.type):
                    raise StfError(f"register {register.name} holds no value")
                return register.inspect(self._index(register, check.index), check.part)
            counter = self._array(check.counter, CounterArray, "counter")
            packets, octets = counter.cells[self._index(counter, check.index)]
        except (StfError, ControlPlaneError) as error:
            raise self._located(error, check) from None
        value: Scalar = octets if check.unit is p4stf.Unit.BYTES else packets
        return value

    def _located(self, error: Exception, command: p4stf.Command) -> StfError:
        message = error.message if isinstance(error, StfError) else str(error)
        return StfError(message, command.file or self._filename, command.line)

    def _configure(self, command: p4stf.Command, memories: Iterable[Memory]) -> None:
        replication = self._switch.architecture.replication
        match command:
            case p4stf.Add():
                self._add(command)
            case p4stf.SetDefault():
                table = self._table(command.table)
                command = dialect.spelled_out(command, table, self._switch.architecture)
                table.set_default(choice_of(table, command.action))
            case p4stf.Remove():
                self._remove(command)
            case p4stf.RemoveAll():
                self._forget(self._added)
            case p4stf.RegisterWrite() | p4stf.RegisterReset() | p4stf.CounterWrite():
                for self._switch.machine.memory in memories:
                    self._write(command)
            case p4stf.MeterSetRates():
                meter = self._array(command.meter, MeterArray, "meter")
                meter.configure(self._index(meter, command.index))
            case p4stf.MeterArraySetRates():
                self._array(command.meter, MeterArray, "meter").configure(None)
            case p4stf.McGroupCreate():
                replication.create_group(command.group)
            case p4stf.McNodeCreate():
                replication.create_node(command.rid, command.ports)
            case p4stf.McNodeUpdate():
                replication.update_node(command.node, command.ports)
            case p4stf.McNodeAssociate():
                replication.associate(command.group, command.node)
            case p4stf.MirroringAdd():
                replication.sessions[command.session] = Session(port=command.port)
            case p4stf.MirroringAddMc():
                replication.sessions[command.session] = Session(group=command.group)
            case p4stf.MirroringDelete():
                replication.sessions.pop(command.session, None)
            case p4stf.Clock():
                self._switch.machine.clock = command.nanoseconds
            case p4stf.ShellText():
                raise UnsupportedError(f"line {command.line} needs a shell, which is never started")
            case p4stf.Selector():
                raise UnsupportedError(f"line {command.line}: `selector` is a command of one chip")

    def _add(self, command: p4stf.Add) -> None:
        table, loose = self._table(command.table), self._switch.architecture.loose_scripts
        command = dialect.spelled_out(command, table, self._switch.architecture)
        matches, choice = table_matches(table, command.keys), choice_of(table, command.action)
        has_selector = len(table.matched) < len(table.table.keys)
        replaces = loose and not table.needs_priority
        same = (
            _changeable(table, matches, command.priority or 0) if has_selector or replaces else []
        )
        if same and has_selector:
            # With a selector, the same keys again add a member to the entry's group.
            entry = table.add_member(same[0], choice)
            self._added = [pair for pair in self._added if pair[1] is not same[0]]
        else:
            self._forget([(table, each) for each in same])
            entry = table.add(matches, [choice], command.priority)
            if command.line:
                place = Position(command.file or self._filename, command.line, 1)
                label = f"{table.name}: {render_entry(command)}"
                self.entry_parts[table.name, entry.number] = Part(PartKind.ENTRY, place, label)
        self._labels[command.label] = table, entry.number
        self._added.append((table, entry))

    def _write(
        self, command: p4stf.RegisterWrite | p4stf.RegisterReset | p4stf.CounterWrite
    ) -> None:
        if isinstance(command, p4stf.CounterWrite):
            counter = self._array(command.counter, CounterArray, "counter")
            counter.cells.write(
                self._index(counter, command.index), [command.packets, command.bytes]
            )
        elif isinstance(command, p4stf.RegisterWrite):
            register = self._array(command.register, RegisterArray, "register")
            register.overwrite(self._index(register, command.index), command.value)
        else:
            self._array(command.register, RegisterArray, "register").cells.reset()

    def _remove(self, command: p4stf.Remove) -> None:
        table = self._table(command.table)
        if not command.keys:
            self._forget([pair for pair in self._added if pair[0] is table])
            return
        found = _changeable(table, table_matches(table, command.keys), command.priority)
        if not found:
            raise StfError(f"table {table.name} has no such entry that can be removed")
        self._forget([(table, entry) for entry in found])

    def _forget(self, pairs: list[tuple[TableState, Entry]]) -> None:
        if not pairs:
            return
        gone = {entry for _, entry in pairs}
        for table, entry in pairs:
            table.entries.remove(entry)
        self._added = [pair for pair in self._added if pair[1] not in gone]

    def _table(self, name: str) -> TableState:
        tables = self._switch.tables
        return tables[stf.resolve_name(name, tables, "table")]

    def _array(self, name: str, kind: type[_I], what: str) -> _I:
        arrays = {key: each for key, each in self._switch.externs.items() if isinstance(each, kind)}
        return arrays[stf.resolve_name(name, arrays, what)]

    def _index(self, array: Indexed, index: int | str) -> int:
        if isinstance(index, str):
            if index not in self._labels:
                raise StfError(f"no entry has the label `{index}`")
            table, number = self._labels[index]
            if array.size is None and array.table not in (None, table):
                raise StfError(f"`{index}` is an entry of {table.name}, which has no {array.name}")
            return number
        array.require(index)
        # For a direct object, a script counts the entries of the table from 0.
        return index + 1 if array.size is None else index


def _changeable(table: TableState, matches: list[Match], priority: int | None) -> list[Entry]:
    """The entries for these keys that are not constant. With no priority, those of any."""
    return [
        entry
        for entry in table.entries.with_matches(matches)
        if not entry.constant and (not table.needs_priority or priority in (None, entry.rank))
    ]


def table_matches(table: TableState, keys: tuple[p4stf.Key, ...]) -> list[Match]:
    written = stf.resolve_keys(keys, [key.name for key in table.table.keys])
    return [_match(written[i], each) for i, each in zip(table.matched, table.formats, strict=True)]


def _match(written: p4stf.Match | None, key: KeyFormat) -> Match:
    every = ones(key.width)
    if key.kind == "lpm":
        value, length = stf.as_prefix(written, key.width)
        return Ternary(value, every & ~(every >> length))
    if key.kind == "range":
        return Ternary(0, 0) if written is None else Interval(*stf.as_range(written, key.width))
    if key.kind in ("ternary", "optional"):
        return Ternary(*stf.as_ternary(written, key.width))
    return Ternary(stf.as_exact(written, key.width), every)


def choice_of(table: TableState, call: p4stf.ActionCall) -> Choice:
    names = [item.action.name for item in table.table.actions]
    index = names.index(stf.resolve_name(call.name, names, f"action of table {table.name}"))
    parameters = data_parameters(table.table.actions[index])
    # Compound data is written field by field, as `parameter.field`.
    leaves = [list(layout.leaves(each.type, control_plane_name(each))) for each in parameters]
    numbers = iter(stf.resolve_arguments(call, [leaf.suffix for some in leaves for leaf in some]))
    data: list[Value] = []
    for parameter, some in zip(parameters, leaves, strict=True):
        if not _is_writable(parameter.type):
            raise UnsupportedError(f"STF has no way to write action data of type {parameter.type}")
        cells = [0] * layout.size(parameter.type)
        for header in layout.headers(parameter.type):
            cells[header.offset] = 1
        for leaf in some:
            cells[leaf.offset] = stf.fit(next(numbers), layout.scalar_width(leaf.type))
        data.append(layout.value_of(parameter.type, cells))
    return Choice(index, tuple(data))


def _is_writable(type_: Type) -> bool:
    """Whether a number for each field says all about a value."""
    if is_union(type_) or isinstance(type_, VarBits | ListType):
        return False
    return all(_is_writable(part.type) for part in layout.components(type_))
