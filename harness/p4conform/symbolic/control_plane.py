"""Any control plane: tables, groups, sessions and registers that may hold anything.

Each question that a program asks is answered by a function of the world, and noted with the STF
commands that would make a real control plane answer as a model says.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple, cast

import p4stf
from p4conform.symbolic.world import World, some
from p4interp.arch.replication import Replica, Replication
from p4interp.arch.stateful import MeterArray, RegisterArray
from p4interp.arch.switch import Switch
from p4interp.core import tree as c
from p4interp.core.types import Type, annotation
from p4interp.semantics import layout
from p4interp.semantics.control_plane import TableState, control_plane_name, data_parameters
from p4interp.semantics.entries import Choice, Entry, KeyFormat
from p4interp.semantics.flow import Flow
from p4interp.semantics.layout import Value
from p4interp.semantics.memory import Memory
from p4interp.semantics.parsers import value_sets
from p4interp.values.scalar import Scalar, equal, less, ones, select
from p4interp.values.solver import Model

_TOP_PRIORITY = 9000
"""Above those of entries in programs, and below the 10,000 that p4c's runner subtracts from."""
_FIRST_NUMBER = 1 << 30
_SOME_RATES = (p4stf.Rate(0.5, 1), p4stf.Rate(1.0, 1))


class Question(NamedTuple):
    asked: Scalar
    """The condition under which the program asks it."""
    commands: Callable[[Model], list[p4stf.Command]]
    key: tuple[Scalar, ...] = ()
    answer: tuple[Scalar, ...] = ()
    subject: str = ""


class AnyControlPlane:
    def __init__(self, switch: Switch, world: World) -> None:
        self._switch, self._world, self._flow = switch, world, switch.machine.flow
        self._beside_entries = False
        self.questions: list[Question] = []
        """Those of the current path."""
        self.wishes: list[Scalar] = []
        """What makes a counterexample easier to install."""
        self.shared_name: Callable[[str], str] = str
        """What the world calls a table, action or register. Equal names hold equal contents."""
        self.barred: set[tuple[str, str]] = set()
        """The tables and actions that the control plane does not put together."""
        self.before_copies: Memory | None = None
        """The state when the current path first asked for a group or a session."""
        self.by_name: set[tuple[str, str]] = set()
        """Tables, with "" or an action, whose keys or data go by name and not by position."""
        self.fixed_defaults: set[str] = set()
        self.lookups: dict[str, dict[tuple[Scalar, ...], None]] = {}
        """The keys that each table was asked for, on any path."""

    def free_tables(self, defaults: bool = True, beside_entries: bool = False) -> None:
        """With `beside_entries`, the entries that are there stay, and keep their keys."""
        self._beside_entries = beside_entries
        for table in self._switch.tables.values():
            if annotation(table.table.annotations, "hidden"):
                continue
            if table.formats and not table.table.constant_entries:
                table.lookup = partial(self._lookup, table, table.lookup)
            if defaults and not (table.table.constant_default or table.name in self.fixed_defaults):
                table.on_miss = partial(self._default, table)

    def free_objects(self) -> None:
        """Value sets and meters."""
        value_sets(self._switch.machine).contains = self._in_value_set
        for meter in self._switch.externs.values():
            if isinstance(meter, MeterArray):
                meter.configure(None)

    def free_replication(self) -> None:
        architecture = self._switch.architecture
        if not architecture.replication.groups and not architecture.replication.sessions:
            architecture.replication = _AnyReplication(self, self._world)

    def free_registers(self) -> None:
        for register in self._switch.externs.values():
            if isinstance(register, RegisterArray):
                register.cells.initial = partial(self._register, register)

    def meter_commands(self) -> Iterator[p4stf.Command]:
        for meter in self._switch.externs.values():
            if isinstance(meter, MeterArray) and meter.is_configured(0) == 1:
                yield p4stf.MeterArraySetRates(meter.name, _SOME_RATES)

    def note_copy(self) -> None:
        if self.before_copies is None:
            self.before_copies = self._switch.machine.memory.fork()

    def ask(self, commands: Callable[[Model], list[p4stf.Command]], **rest: Value) -> None:
        self.questions.append(Question(self._flow.guard, commands, **rest))

    def any_answer(
        self, table: TableState, keys: Sequence[Scalar] | None
    ) -> list[tuple[Scalar, Choice]]:
        """What a table gives for some keys, or by default for None: each action and its condition.

        Actions are told apart by name, so that two programs may list them in any order.
        """
        shared = self.shared_name
        name = shared(table.name) + (" by default" if keys is None else "")
        barred = "defaultonly" if keys is not None else "tableonly"
        arguments, answers = list(keys or ()), []
        if keys and (table.name, "") in self.by_name:
            named = sorted(zip(table.formats, keys, strict=True), key=lambda each: each[0].name)
            arguments = [key for _, key in named]
        left: Scalar = 1
        for index, item in sorted(
            enumerate(table.table.actions), key=lambda e: shared(e[1].action.name)
        ):
            hidden = annotation(item.action.annotations, "hidden")
            if hidden or annotation(item.annotations, barred):
                continue
            if (table.name, item.action.name) in self.barred:
                continue
            subject = f"{name}: {shared(item.action.name)}"
            taken = self._world.function(subject, arguments, 1)
            by_name = (table.name, item.action.name) in self.by_name
            data = tuple(
                self._any_value(
                    f"{subject} {control_plane_name(each) if by_name else number}",
                    arguments,
                    each.type,
                )
                for number, each in enumerate(data_parameters(item))
            )
            answers.append((left & taken, Choice(index, data)))
            left &= taken ^ 1
        return answers

    def _any_value(self, name: str, arguments: Sequence[Scalar], type_: Type) -> Value:
        cells: list[Scalar] = [1] * layout.size(type_)
        for suffix, leaf, offset in layout.leaves(type_):
            cells[offset] = self._world.function(
                name + suffix, arguments, layout.scalar_width(leaf)
            )
        return cells if layout.is_compound(type_) else cells[0]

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
        elif all(each.kind == "exact" for each in table.formats):
            free = some(condition for condition, entry in found if entry.constant) ^ 1
        answers = [(free & condition, choice) for condition, choice in self.any_answer(table, keys)]
        self._note_entry(table, keys, answers)
        added = [
            (condition, Entry(_FIRST_NUMBER, (), (choice,), _FIRST_NUMBER + index))
            for index, (condition, choice) in enumerate(answers)
        ]
        kept = [(self._still_there(table, entry) & when, entry) for when, entry in found]
        return [*added, *kept]

    def _still_there(self, table: TableState, entry: Entry) -> Scalar:
        if entry.constant or self._beside_entries:
            return 1
        present = self._world.domain.variable(f"{table.name} lost {entry.number}", 1) ^ 1
        self.wishes.append(present)
        return present

    def _note_entry(
        self, table: TableState, keys: Sequence[Scalar], answers: list[tuple[Scalar, Choice]]
    ) -> None:
        def commands(model: Model) -> list[p4stf.Command]:
            matches = tuple(
                p4stf.Key(each.name, _only(each, model[key]))
                for each, key in zip(table.formats, keys, strict=True)
            )
            priority = _TOP_PRIORITY if table.needs_priority else None
            return [
                p4stf.Add(table.name, matches, call, priority)
                for call in _calls(table, answers, model)
            ]

        self.ask(commands, key=tuple(keys), answer=_flat(answers), subject=table.name)

    def _default(self, table: TableState) -> list[tuple[Scalar, Choice]]:
        answers = self.any_answer(table, None)
        self.wishes.append(some(condition for condition, _ in answers) ^ 1)
        self.ask(
            lambda model: [p4stf.SetDefault(table.name, c) for c in _calls(table, answers, model)]
        )
        return answers

    def _in_value_set(self, name: str, keys: list[Value]) -> Scalar:
        member = self._world.function(f"value set {name}", keys, 1)
        # STF has no command that fills one.
        self.wishes.append(member ^ 1)
        return member

    def _register(self, register: RegisterArray, index: Scalar) -> Value:
        value = self._any_value(
            f"register {self.shared_name(register.name)}", [index], register.type
        )
        cells = value if layout.is_compound(register.type) else [value]

        def commands(model: Model) -> list[p4stf.Command]:
            number = 0
            for _, leaf, offset in reversed(list(layout.leaves(register.type))):
                number = number << layout.scalar_width(leaf) | model[cells[offset]]
            inside = register.size is not None and model[index] < register.size
            return [p4stf.RegisterWrite(register.name, model[index], number)] if inside else []

        self.ask(commands)
        blank = self._switch.machine.blank(register.type)
        for suffix, header, offset in layout.headers(register.type):
            valid = self._world.function(f"register {register.name}{suffix} valid", [index], 1)
            part = slice(offset, offset + layout.size(header))
            value = [
                *value[:offset],
                *layout.merge(valid, value[part], blank[part]),
                *value[part.stop :],
            ]
        return value


class _AnyReplication(Replication):
    """One copy to any port stands for any number, as long as no copy writes to shared state."""

    def __init__(self, plane: AnyControlPlane, world: World) -> None:
        super().__init__()
        self._plane, self._world = plane, world

    def multicast(self, flow: Flow, group: Scalar) -> list[Replica]:
        port, instance = self._copy("group", group)

        def commands(model: Model) -> list[p4stf.Command]:
            # The script's builder gives each node its handle.
            node = p4stf.McNodeCreate(model[instance], (model[port],))
            return [p4stf.McGroupCreate(model[group]), node, p4stf.McNodeAssociate(model[group], 0)]

        self._plane.ask(commands, key=(group,), answer=(port, instance), subject="group")
        return [Replica(cast(int, port), cast(int, instance))]

    def clones(self, flow: Flow, session: Scalar) -> list[Replica]:
        port, instance = self._copy("session", session)
        self._plane.wishes.append(equal(instance, 0) & less(session, 1 << 15))
        self._plane.ask(
            lambda model: [p4stf.MirroringAdd(model[session], model[port])],
            key=(session,),
            answer=(port,),
            subject="session",
        )
        return [Replica(cast(int, port), cast(int, instance))]

    def _copy(self, kind: str, key: Scalar) -> tuple[Scalar, Scalar]:
        port = self._world.function(f"{kind} port", [key], 9)
        self._plane.wishes.append(less(port, 8))
        self._plane.note_copy()
        return port, self._world.function(f"{kind} instance", [key], 16)


def _only(key: KeyFormat, value: int) -> p4stf.Match:
    if key.kind == "range":
        return p4stf.Range(value, value)
    if key.kind in ("ternary", "lpm", "optional") and key.width:
        return p4stf.Number.masked(value, ones(key.width), key.width)
    return p4stf.Number(value)


def data_leaves(item: c.TableAction, choice: Choice) -> Iterator[tuple[str, Scalar]]:
    for parameter, value in zip(data_parameters(item), choice.data, strict=True):
        cells = value if layout.is_compound(parameter.type) else [value]
        for leaf in layout.leaves(parameter.type, control_plane_name(parameter)):
            yield leaf.suffix, cells[leaf.offset]


def _calls(
    table: TableState, answers: list[tuple[Scalar, Choice]], model: Model
) -> Iterator[p4stf.ActionCall]:
    for condition, choice in answers:
        if model[condition]:
            item = table.table.actions[choice.action]
            given = (
                p4stf.Argument(name, model[value]) for name, value in data_leaves(item, choice)
            )
            yield p4stf.ActionCall(item.action.name, tuple(given))


def _flat(answers: list[tuple[Scalar, Choice]]) -> tuple[Scalar, ...]:
    flat: list[Scalar] = []
    for condition, choice in answers:
        flat.append(condition)
        for value in choice.data:
            flat += (
                select(condition, cell, 0)
                for cell in (value if isinstance(value, list) else [value])
            )
    return tuple(flat)
