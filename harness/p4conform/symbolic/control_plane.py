"""Any control plane: tables, groups, sessions and registers that may hold anything.

Each question that a program asks is answered by a function of the world, and noted.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import cast

import p4stf
from p4conform.symbolic.questions import (
    Answers,
    Question,
    default_commands,
    entry_commands,
    is_unbeatable,
    removal,
)
from p4conform.symbolic.replication import SUBJECTS, AnyReplication
from p4conform.symbolic.sharing import AnyValues, Sharing, Slot
from p4conform.symbolic.state import AnyState
from p4conform.symbolic.world import PORT_BITS, World, some
from p4interp.arch.stateful import MeterArray
from p4interp.arch.switch import Switch
from p4interp.core import tree as c
from p4interp.core.types import annotation
from p4interp.semantics.control_plane import (
    LEARNED,
    TableState,
    control_plane_name,
    data_parameters,
)
from p4interp.semantics.entries import Choice, Entry, Matching
from p4interp.semantics.hooks import Contents
from p4interp.semantics.layout import Value
from p4interp.semantics.memory import Memory
from p4interp.semantics.surroundings import Draw, Input, surroundings
from p4interp.values.scalar import Scalar, select

_TOP_RANK = 1 << 62
_APART = 1 << 32
_ENTRY_BITS = 8
_CLOCK_BITS = 64
SOME_RATES = (p4stf.Rate(0.5, 1), p4stf.Rate(1.0, 1))
_PORT_BITS = {"V1Switch": 9, "Switch": 9}
"""By package, where it is not `PORT_BITS`."""


class AnyControlPlane(Contents):
    def __init__(self, switch: Switch, world: World, sharing: Sharing) -> None:
        self._switch, self._world, self._flow = switch, world, switch.machine.flow
        self._beside_entries = False
        self._free_entries: set[TableState] = set()
        self._free_defaults: set[TableState] = set()
        switch.machine.contents = self
        self._askers: dict[str, Callable[[tuple[Scalar, ...]], Question]] = {}
        self._replication: AnyReplication | None = None
        self.sharing = sharing
        errors = len(switch.machine.program.program.errors)
        self.values = AnyValues(world, self.sharing, errors)
        self.state = AnyState(switch, world, self.values)
        self.state.has_copied = lambda: self.before_copies is not None
        self._has_settings = False
        self.port_bits = _PORT_BITS.get(switch.architecture.package, PORT_BITS)
        self.lookups: dict[str, dict[tuple[Scalar, ...], None]] = {}
        """The keys that each table was asked for, on any path."""
        self.begin_path()

    def begin_path(self) -> None:
        self.questions: list[Question] = []
        self.wishes: list[Scalar] = []
        """What makes a counterexample easier to install."""
        self.memberships: list[Draw] = []
        """Whether each value set has matched. STF has no command that fills one."""
        self.state.begin_path()
        if self._replication:
            self._replication.begin_path()
        self.before_copies: Memory | None = None
        """The state when the path first made a copy for a group or a session."""
        self.unknowns_before_copies: int | None = None

    def free_tables(self, defaults: bool = True, beside_entries: bool = False) -> None:
        """With `beside_entries`, the entries that are there stay, and keep their keys."""
        self._beside_entries = beside_entries
        for table in self._switch.tables.values():
            if takes_entries(table):
                self._free_entries.add(table)
                self._askers[self._subject(table)] = partial(self._entry_in_shared_order, table)
                for entry in () if beside_entries else table.entries:
                    if not entry.constant:
                        loss = partial(self._loss, table, entry)
                        self._askers[loss().subject] = loss
            if defaults and takes_default(table) and table.name not in self.sharing.related:
                self._free_defaults.add(table)
                self._askers[self._subject(table, default=True)] = partial(self._default, table)

    def free_objects(self) -> None:
        """Value sets, meters, and the settings that no script can change."""
        self._has_settings = True
        for meter in self._switch.externs.values():
            if isinstance(meter, MeterArray):
                meter.configure(None)

    def free_replication(self, may_be_empty: bool = False) -> None:
        replication = AnyReplication(self._world, self.port_bits, may_be_empty, self._note_copy)
        self._switch.architecture.replication = self._replication = replication

    def free_inputs(self, occasion: str = "") -> None:
        """The clock, colours, random numbers and the like are the world's, for one occasion."""
        m = self._switch.machine
        m.clock = self._world.variable(f"{occasion}clock", _CLOCK_BITS)
        surroundings(m).supply = partial(self._supply, occasion, self._has_settings)

    def meter_commands(self) -> Iterator[p4stf.Command]:
        for meter in self._switch.externs.values():
            if isinstance(meter, MeterArray) and meter.is_configured(0) == 1:
                yield p4stf.MeterArraySetRates(meter.name, SOME_RATES)

    def retold(self, question: Question) -> Question | None:
        """Any program's question, in this one's names. None if it has no such subject."""
        if asker := self._askers.get(question.subject):
            return asker(question.key)._replace(asked=question.asked)
        return question if question.subject in SUBJECTS else None

    def largest(self) -> tuple[dict[str, int], dict[str, int]]:
        """The largest value of each field of a register, and of each piece of action data."""
        tables = self._switch.tables.values()
        cells = [Slot(self.state.key(each), each.type) for each in self.state.registers]
        data = [each for t in tables for item in t.table.actions for each in self._data(t, item)]

        def of(slots: list[Slot]) -> dict[str, int]:
            return {
                leaf.suffix: self.values.largest(leaf.type) for s in slots for leaf in s.leaves()
            }

        return of(cells), of(data)

    def any_answer(self, table: TableState, keys: Sequence[Scalar] | None) -> Answers:
        """What a table gives for some keys, or by default for None.

        Actions are told apart by name, so that two programs may list them in any order.
        """
        shared, subject = self.sharing.name, self._subject(table, default=keys is None)
        arguments = () if keys is None else self._in_shared_order(table, keys)
        answers: Answers = []
        left: Scalar = 1
        for index, item in sorted(
            enumerate(table.table.actions), key=lambda each: shared(each[1].action.name)
        ):
            if not self.may_be_given(table, item, as_default=keys is None):
                continue
            taken = self._world.function(f"{subject}: {shared(item.action.name)}", arguments, 1)
            data = (self.values.value(subject, each, arguments) for each in self._data(table, item))
            answers.append((left & taken, Choice(index, tuple(data))))
            left &= taken ^ 1
        return answers

    def may_be_given(self, table: TableState, item: c.TableAction, as_default: bool) -> bool:
        if not as_default and (table.name, item.action.name) in self.sharing.default_only:
            return False
        barred = annotation(item.annotations, "tableonly" if as_default else "defaultonly")
        return not (barred or annotation(item.action.annotations, "hidden"))

    def entry(self, table: TableState, keys: Sequence[Scalar], answers: Answers) -> Question:
        commands = partial(entry_commands, table, keys[: len(table.formats)], answers)
        shared = self._in_shared_order(table, keys)
        return Question(self._subject(table), shared, commands, _flat(answers))

    def _ask(self, question: Question) -> None:
        self.questions.append(question._replace(asked=self._flow.guard))

    def _subject(self, table: TableState, default: bool = False) -> str:
        name = self.sharing.name(table.name)
        return f"default of {name}" if default else f"table {name}/{len(table.formats)}"

    def _in_shared_order(self, table: TableState, keys: Sequence[Scalar]) -> tuple[Scalar, ...]:
        """Those that select a member of a group may follow the others."""
        return (
            *(keys[place] for place in self.sharing.key_order(table)),
            *keys[len(table.formats) :],
        )

    def _entry_in_shared_order(self, table: TableState, shared: tuple[Scalar, ...]) -> Question:
        by_place = dict(zip(self.sharing.key_order(table), shared, strict=False))
        keys = [*(by_place[place] for place in sorted(by_place)), *shared[len(by_place) :]]
        return self.entry(table, keys, self.any_answer(table, keys))

    def _data(self, table: TableState, item: c.TableAction) -> Iterator[Slot]:
        by_name = (table.name, item.action.name) in self.sharing.by_name
        for number, each in enumerate(data_parameters(item)):
            label = control_plane_name(each) if by_name else number
            yield Slot(f"{self.sharing.name(item.action.name)} {label}", each.type, by_name)

    def entries(self, table: TableState, found: Matching) -> Matching:
        if table not in self._free_entries:
            return found
        keys = table.keys
        self.lookups.setdefault(table.name, {})[tuple(keys)] = None
        # The control plane can outrank an entry of the program, but not give its keys again.
        free: Scalar = 1
        if self._beside_entries:
            # An entry for a table with an implementation would need members and groups.
            indirect = any("implementation" in each.name for each in table.table.properties)
            free = 0 if indirect else some(condition for condition, _ in found) ^ 1
        else:
            free = some(when for when, e in found if e.constant and is_unbeatable(table, e)) ^ 1
        number: Scalar = LEARNED
        if not self._beside_entries:
            # Which entry it is tells apart the cells of direct objects.
            shared = self._in_shared_order(table, keys)
            number += self._world.function(f"{self._subject(table)} entry", shared, _ENTRY_BITS)
            keys = keys if table.name in self.sharing.related else [*keys, *table.selectors]
        answers = [(free & condition, choice) for condition, choice in self.any_answer(table, keys)]
        self._ask(self.entry(table, keys, answers))
        added = [
            (condition, Entry(cast(int, number), (), (choice,), _TOP_RANK + index))
            for index, (condition, choice) in enumerate(answers)
        ]
        kept = [(self._still_there(table, entry) & when, entry) for when, entry in found]
        return [*added, *kept]

    def _still_there(self, table: TableState, entry: Entry) -> Scalar:
        if entry.constant or self._beside_entries or not entry.matches:
            return 1
        question = self._loss(table, entry)
        self._ask(question)
        self.wishes.append(question.answer[0] ^ 1)
        return question.answer[0] ^ 1

    def _loss(self, table: TableState, entry: Entry, _: object = ()) -> Question:
        """Whether the control plane has removed an entry of the program."""
        above = sum(each.rank > entry.rank for each in table.entries.with_matches(entry.matches))
        name = f"{self._subject(table)} lost {self.sharing.matches(table, entry)} {above}"
        lost = self._world.domain.variable(name, 1)
        return Question(
            name, (), lambda model: [removal(table, entry)] if model[lost] else [], (lost,)
        )

    def _default(self, table: TableState, _: object = ()) -> Question:
        answers = self.any_answer(table, None)
        commands = partial(default_commands, table, answers)
        return Question(self._subject(table, default=True), (), commands, _flat(answers))

    def defaults(self, table: TableState) -> Answers:
        if table not in self._free_defaults:
            return []
        answers = self.any_answer(table, None)
        self.wishes.append(some(condition for condition, _ in answers) ^ 1)
        self._ask(self._default(table))
        return answers

    def in_value_set(self, name: str, keys: list[Value]) -> Scalar:
        if not self._has_settings:
            return 0
        wanted = membership(name, keys)
        member = self._world.function(f"value set {self.sharing.name(name)}", wanted.key, 1)
        self.memberships.append(Draw(wanted, self._flow.guard, member))
        return member

    def _note_copy(self, question: Question, wish: Scalar) -> None:
        self._ask(question)
        self.wishes.append(wish)
        if self.before_copies is None:
            self.before_copies = self._switch.machine.memory.fork()
            # What is drawn from here on may differ in each copy, so it is nothing drawn before.
            self.unknowns_before_copies = len(self._world.domain.drawn)
            self._world.domain.count += _APART

    def _supply(self, occasion: str, settings: bool, own: Input) -> Scalar | None:
        if own.is_setting and not settings:
            return None
        kind, name, key, width, *_ = self.sharing.input(own)
        if kind == "random number" and self.before_copies is not None:
            kind += " of a copy"
        return self._world.function(f"{occasion}input {kind} {name}", key, width)


def takes_entries(table: TableState) -> bool:
    hidden = annotation(table.table.annotations, "hidden")
    return bool(table.formats) and not (hidden or table.table.constant_entries)


def takes_default(table: TableState) -> bool:
    return not (annotation(table.table.annotations, "hidden") or table.table.constant_default)


def membership(value_set: str, keys: list[Value]) -> Input:
    flat = (cell for key in keys for cell in (key if isinstance(key, list) else [key]))
    return Input(
        "value set {} has a member that matches", value_set, tuple(flat), 1, is_latent=True
    )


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
