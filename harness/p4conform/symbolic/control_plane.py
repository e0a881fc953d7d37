"""Any control plane: tables, groups, sessions and registers that may hold anything.

Each question that a program asks is answered by a function of the world, and noted.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import count

import p4stf
from p4conform.symbolic.questions import (
    Answers,
    Question,
    cells_in,
    default_commands,
    entry_commands,
    is_unbeatable,
    removal,
)
from p4conform.symbolic.replication import SUBJECTS, AnyReplication
from p4conform.symbolic.world import PORT_BITS, World, some
from p4interp.arch.stateful import Cells, MeterArray, RegisterArray
from p4interp.arch.switch import Switch
from p4interp.core import tree as c
from p4interp.core.types import EnumType, Simple, Type, annotation
from p4interp.semantics import layout
from p4interp.semantics.control_plane import TableState, control_plane_name, data_parameters
from p4interp.semantics.entries import Choice, Entry
from p4interp.semantics.layout import Value
from p4interp.semantics.memory import Memory
from p4interp.semantics.parsers import value_sets
from p4interp.values.scalar import Scalar, minimum, ones, select
from p4interp.values.solver import Model

_FIRST_NUMBER = 1 << 30
_SOME_RATES = (p4stf.Rate(0.5, 1), p4stf.Rate(1.0, 1))
_PORT_BITS = {"V1Switch": 9, "Switch": 9}
"""By package, where it is not `PORT_BITS`."""


@dataclass(slots=True)
class Sharing:
    """How a program shares its control plane with another. Names are the program's own."""

    names: dict[str, str] = field(default_factory=dict)
    """What the world calls a table, action or register. Equal names hold equal contents."""
    barred: set[tuple[str, str]] = field(default_factory=set)
    """The tables and actions that the control plane does not put together."""
    by_name: set[tuple[str, str]] = field(default_factory=set)
    """Tables, with "" or an action, whose keys or data go by name and not by position."""
    fixed_entries: set[str] = field(default_factory=set)
    fixed_defaults: set[str] = field(default_factory=set)
    largest: dict[str, int] = field(default_factory=dict)
    """Of the values whose type differs in the other, as `AnyControlPlane.largest` names them."""

    def name(self, own: str) -> str:
        return self.names.get(own, own)


class AnyControlPlane:
    def __init__(self, switch: Switch, world: World) -> None:
        self._switch, self._world, self._flow = switch, world, switch.machine.flow
        self._beside_entries = False
        self._askers: dict[str, Callable[[tuple[Scalar, ...]], Question]] = {}
        self._reads = count()
        self._replication: AnyReplication | None = None
        self.sharing = Sharing()
        self.port_bits = _PORT_BITS.get(switch.architecture.package, PORT_BITS)
        self.registers = [r for r in switch.externs.values() if isinstance(r, RegisterArray)]
        self.lookups: dict[str, dict[tuple[Scalar, ...], None]] = {}
        """The keys that each table was asked for, on any path."""
        self.begin_path()

    def begin_path(self) -> None:
        self.questions: list[Question] = []
        self.wishes: list[Scalar] = []
        """What makes a counterexample easier to install."""
        self.outside_value_sets: Scalar = 1
        """That no value set has matched. STF has no command that fills one."""
        if self._replication:
            self._replication.begin_path()
        self.before_copies: Memory | None = None
        """The state when the path first made a copy for a group or a session."""

    def free_tables(self, defaults: bool = True, beside_entries: bool = False) -> None:
        """With `beside_entries`, the entries that are there stay, and keep their keys."""
        self._beside_entries = beside_entries
        for table in self._switch.tables.values():
            if takes_entries(table) and table.name not in self.sharing.fixed_entries:
                table.lookup = partial(self._lookup, table, table.lookup)
                self._askers[self._subject(table)] = partial(self._entry_in_shared_order, table)
                for entry in () if beside_entries else table.entries:
                    if not entry.constant:
                        loss = partial(self._loss, table, entry)
                        self._askers[loss().subject] = loss
            if defaults and takes_default(table) and table.name not in self.sharing.fixed_defaults:
                table.on_miss = partial(self._on_miss, table)
                self._askers[self._subject(table, default=True)] = partial(self._default, table)

    def free_objects(self) -> None:
        """Value sets and meters."""
        value_sets(self._switch.machine).contains = self._in_value_set
        for meter in self._switch.externs.values():
            if isinstance(meter, MeterArray):
                meter.configure(None)

    def free_replication(self, may_be_empty: bool = False) -> None:
        replication = AnyReplication(self._world, self.port_bits, may_be_empty, self._note_copy)
        self._switch.architecture.replication = self._replication = replication

    def free_registers(self) -> None:
        for register in self.registers:
            if register.name in self._world.precision.forgotten:
                register.cells = _Forgetful(register, partial(self._forgotten, register))
            register.cells.initial = partial(self._first_value, register)
            self._askers[self._register_name(register)] = partial(self.cell, register)

    def meter_commands(self) -> Iterator[p4stf.Command]:
        for meter in self._switch.externs.values():
            if isinstance(meter, MeterArray) and meter.is_configured(0) == 1:
                yield p4stf.MeterArraySetRates(meter.name, _SOME_RATES)

    def retold(self, question: Question) -> Question | None:
        """Any program's question, in this one's names. None if it has no such subject."""
        if asker := self._askers.get(question.subject):
            return asker(question.key)._replace(asked=question.asked)
        return question if question.subject in SUBJECTS else None

    def largest(self) -> dict[str, int]:
        """The largest value of each piece of action data, and of each field of a register."""
        values = [(self._register_name(each), each.type) for each in self.registers]
        for table in self._switch.tables.values():
            values += (each for item in table.table.actions for each in self._data(table, item))
        return {
            leaf.suffix: self._largest(leaf.type)
            for name, type_ in values
            for leaf in layout.leaves(type_, name)
        }

    def any_answer(self, table: TableState, keys: Sequence[Scalar] | None) -> Answers:
        """What a table gives for some keys, or by default for None.

        Actions are told apart by name, so that two programs may list them in any order.
        """
        shared, subject = self.sharing.name, self._subject(table, default=keys is None)
        barred = "tableonly" if keys is None else "defaultonly"
        arguments = () if keys is None else self._in_shared_order(table, keys)
        answers: Answers = []
        left: Scalar = 1
        for index, item in sorted(
            enumerate(table.table.actions), key=lambda each: shared(each[1].action.name)
        ):
            if (
                annotation(item.action.annotations, "hidden")
                or annotation(item.annotations, barred)
                or (table.name, item.action.name) in self.sharing.barred
            ):
                continue
            taken = self._world.function(f"{subject}: {shared(item.action.name)}", arguments, 1)
            data = (self._any_value(subject, *each, arguments) for each in self._data(table, item))
            answers.append((left & taken, Choice(index, tuple(data))))
            left &= taken ^ 1
        return answers

    def entry(self, table: TableState, keys: Sequence[Scalar], answers: Answers) -> Question:
        commands = partial(entry_commands, table, keys, answers)
        shared = self._in_shared_order(table, keys)
        return Question(self._subject(table), shared, commands, _flat(answers))

    def _ask(self, question: Question) -> None:
        self.questions.append(question._replace(asked=self._flow.guard))

    def _subject(self, table: TableState, default: bool = False) -> str:
        name = self.sharing.name(table.name)
        return f"default of {name}" if default else f"table {name}/{len(table.formats)}"

    def _register_name(self, register: RegisterArray) -> str:
        return f"register {self.sharing.name(register.name)}"

    def _key_order(self, table: TableState) -> list[int]:
        places = range(len(table.formats))
        by_name = (table.name, "") in self.sharing.by_name
        return sorted(places, key=lambda place: table.formats[place].name if by_name else "")

    def _in_shared_order(self, table: TableState, keys: Sequence[Scalar]) -> tuple[Scalar, ...]:
        return tuple(keys[place] for place in self._key_order(table))

    def _entry_in_shared_order(self, table: TableState, shared: tuple[Scalar, ...]) -> Question:
        by_place = dict(zip(self._key_order(table), shared, strict=True))
        keys = [by_place[place] for place in sorted(by_place)]
        return self.entry(table, keys, self.any_answer(table, keys))

    def _data(self, table: TableState, item: c.TableAction) -> Iterator[tuple[str, Type]]:
        by_name = (table.name, item.action.name) in self.sharing.by_name
        for number, each in enumerate(data_parameters(item)):
            label = control_plane_name(each) if by_name else number
            yield f"{self.sharing.name(item.action.name)} {label}", each.type

    def _any_value(self, owner: str, name: str, type_: Type, arguments: Sequence[Scalar]) -> Value:
        cells: list[Scalar] = [1] * layout.size(type_)
        for path, leaf, offset in layout.leaves(type_, name):
            most = self.sharing.largest.get(path, self._largest(leaf))
            value = self._world.function(f"{owner}: {path}", arguments, most.bit_length())
            cells[offset] = value if most == ones(most.bit_length()) else minimum(value, most)
        return cells if layout.is_compound(type_) else cells[0]

    def _largest(self, type_: Type) -> int:
        """A control plane gives an enum or an error by name, so never one that has none."""
        if isinstance(type_, EnumType) and type_.underlying is None:
            return len(type_.members) - 1
        if type_ is Simple.ERROR:
            return len(self._switch.machine.program.program.errors) - 1
        return ones(layout.scalar_width(type_))

    def _lookup(
        self,
        table: TableState,
        written: Callable[[list[Scalar]], list[tuple[Scalar, Entry]]],
        keys: list[Scalar],
    ) -> list[tuple[Scalar, Entry]]:
        found = written(keys)
        self.lookups.setdefault(table.name, {})[tuple(keys)] = None
        # The control plane can outrank an entry of the program, but not give its keys again.
        free: Scalar = 1
        if self._beside_entries:
            # An entry for a table with an implementation would need members and groups.
            indirect = any("implementation" in each.name for each in table.table.properties)
            free = 0 if indirect else some(condition for condition, _ in found) ^ 1
        else:
            free = some(when for when, e in found if e.constant and is_unbeatable(table, e)) ^ 1
        answers = [(free & condition, choice) for condition, choice in self.any_answer(table, keys)]
        self._ask(self.entry(table, keys, answers))
        added = [
            (condition, Entry(_FIRST_NUMBER, (), (choice,), _FIRST_NUMBER + index))
            for index, (condition, choice) in enumerate(answers)
        ]
        kept = [(self._still_there(table, entry) & when, entry) for when, entry in found]
        return [*added, *kept]

    def _still_there(self, table: TableState, entry: Entry) -> Scalar:
        if entry.constant or self._beside_entries:
            return 1
        question = self._loss(table, entry)
        self._ask(question)
        self.wishes.append(question.answer[0] ^ 1)
        return question.answer[0] ^ 1

    def _loss(self, table: TableState, entry: Entry, _: object = ()) -> Question:
        """Whether the control plane has removed an entry of the program."""
        above = sum(each.rank > entry.rank for each in table.entries.with_matches(entry.matches))
        name = f"{self._subject(table)} lost {entry.matches} {above}"
        lost = self._world.domain.variable(name, 1)
        return Question(
            name, (), lambda model: [removal(table, entry)] if model[lost] else [], (lost,)
        )

    def _default(self, table: TableState, _: object = ()) -> Question:
        commands = partial(default_commands, table, self.any_answer(table, None))
        return Question(self._subject(table, default=True), (), commands)

    def _on_miss(self, table: TableState) -> Answers:
        answers = self.any_answer(table, None)
        self.wishes.append(some(condition for condition, _ in answers) ^ 1)
        self._ask(self._default(table))
        return answers

    def _in_value_set(self, name: str, keys: list[Value]) -> Scalar:
        member = in_any_value_set(self._world, self.sharing.name(name), keys)
        self.outside_value_sets &= (self._flow.guard & member) ^ 1
        return member

    def _note_copy(self, question: Question, wish: Scalar) -> None:
        self._ask(question)
        self.wishes.append(wish)
        if self.before_copies is None:
            self.before_copies = self._switch.machine.memory.fork()

    def cell(self, register: RegisterArray, key: tuple[Scalar, ...]) -> Question:
        name, type_ = self._register_name(register), register.type
        cells = cells_in(type_, self._any_value("", name, type_, key))

        def commands(model: Model) -> list[p4stf.Command]:
            number, index = 0, model[key[0]]
            for _, leaf, offset in reversed(list(layout.leaves(type_))):
                number = number << layout.scalar_width(leaf) | model[cells[offset]]
            inside = register.size is not None and index < register.size
            return [p4stf.RegisterWrite(register.name, index, number)] if inside else []

        return Question(name, key, commands)

    def _first_value(self, register: RegisterArray, index: Scalar) -> Value:
        self._ask(self.cell(register, (index,)))
        return self._any_content("", register, index)

    def _forgotten(self, register: RegisterArray) -> Value | None:
        if self.before_copies is None:
            return None
        return self._any_content(f"read {next(self._reads)}", register, 0)

    def _any_content(self, owner: str, register: RegisterArray, index: Scalar) -> Value:
        name, type_ = self._register_name(register), register.type
        value, blank = self._any_value(owner, name, type_, [index]), None
        for path, header, offset in layout.headers(type_):
            blank = blank or self._switch.machine.blank(type_)
            valid = self._world.function(f"{owner}: {name}{path} valid", [index], 1)
            part = slice(offset, offset + layout.size(header))
            value[part] = layout.merge(valid, value[part], blank[part])
        return value


class _Forgetful(Cells):
    """Cells that give what `forgotten` does, if that is anything, in place of what was written."""

    def __init__(self, register: RegisterArray, forgotten: Callable[[], Value | None]) -> None:
        super().__init__(register.machine, register.instance, 0)
        self._forgotten = forgotten

    def __getitem__(self, index: Scalar) -> Value:
        value = self._forgotten()
        return super().__getitem__(index) if value is None else value


def takes_entries(table: TableState) -> bool:
    hidden = annotation(table.table.annotations, "hidden")
    return bool(table.formats) and not (hidden or table.table.constant_entries)


def takes_default(table: TableState) -> bool:
    return not (annotation(table.table.annotations, "hidden") or table.table.constant_default)


def in_any_value_set(world: World, name: str, keys: list[Value]) -> Scalar:
    flat = [cell for key in keys for cell in (key if isinstance(key, list) else [key])]
    return world.function(f"value set {name}", flat, 1)


def _flat(answers: Answers) -> tuple[Scalar, ...]:
    flat: list[Scalar] = []
    for condition, choice in answers:
        flat.append(condition)
        for value in choice.data:
            flat += (
                select(condition, cell, 0)
                for cell in (value if isinstance(value, list) else [value])
            )
    return tuple(flat)
