"""What a program has asked of a control plane that may hold anything, and the STF that answers."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import p4stf
from p4interp.core import tree as c
from p4interp.core.types import Type
from p4interp.semantics import layout
from p4interp.semantics.control_plane import TableState, control_plane_name, data_parameters
from p4interp.semantics.entries import Choice, Entry, KeyFormat
from p4interp.semantics.keysets import Interval, Match, Ternary
from p4interp.semantics.layout import Cell, Value
from p4interp.values.scalar import Scalar, ones
from p4interp.values.solver import Model

_TOP_PRIORITY = 9000
"""Above those of most programs, and below the 10,000 that p4c's runner subtracts from."""
_OF_A_NODE = (p4stf.McNodeCreate, p4stf.McNodeAssociate)

Answers = list[tuple[Scalar, Choice]]
"""Each action that a table may give, with its data, and the condition under which it does."""


class Question(NamedTuple):
    subject: str
    """A table, a register or the like. Two programs that share one call it the same."""
    key: tuple[Scalar, ...]
    commands: Callable[[Model], list[p4stf.Command]]
    """Those that make a real control plane answer as a model says."""
    answer: tuple[Scalar, ...] = ()
    asked: Scalar = 1
    """The condition under which the program asks it."""


def setup(
    model: Model, questions: Iterable[Question], before: list[p4stf.Command]
) -> list[p4stf.Command]:
    """The commands that answer the questions as the model does, but for those given before."""
    commands: list[p4stf.Command] = []
    for question in questions:
        new = question.commands(model) if model[question.asked] else []
        done = [_target(each) for each in (*before, *commands)] if new else []
        new = [each for each in new if not (isinstance(each, p4stf.Remove) and each in done)]
        if any(_target(each) in done for each in new if not isinstance(each, _OF_A_NODE)):
            continue
        for each in new:
            if isinstance(each, p4stf.McNodeAssociate):
                nodes = sum(isinstance(one, p4stf.McNodeCreate) for one in (*before, *commands))
                commands.append(replace(each, node=nodes - 1))
            else:
                commands.append(each)
    return commands


def _target(command: p4stf.Command) -> object:
    if isinstance(command, p4stf.MirroringAdd | p4stf.MirroringAddMc):
        return command.session
    return (command.table, frozenset(command.keys)) if isinstance(command, p4stf.Add) else command


def is_unbeatable(table: TableState, entry: Entry) -> bool:
    """Whether no entry can be added that wins against this one, which then matches one key."""
    return not table.needs_priority and all(
        match == Ternary(match[0], ones(key.width))
        for match, key in zip(entry.matches, table.formats, strict=True)
    )


def removal(table: TableState, entry: Entry) -> p4stf.Remove:
    keys = map(written_key, table.formats, entry.matches)
    has_twin = len(table.entries.with_matches(entry.matches)) > 1
    return p4stf.Remove(table.name, tuple(keys), entry.rank if has_twin else None)


def written_key(key: KeyFormat, match: Match) -> p4stf.Key:
    first, second = match
    assert isinstance(first, int) and isinstance(second, int)
    if isinstance(match, Interval):
        return p4stf.Key(key.name, p4stf.Range(first, second))
    if second == ones(key.width):
        return p4stf.Key(key.name, only(key, first))
    return p4stf.Key(key.name, p4stf.Masked(first & second, second))


def entry_commands(
    table: TableState, keys: Iterable[Scalar], answers: Answers, model: Model
) -> list[p4stf.Command]:
    given = [(each, model[key]) for each, key in zip(table.formats, keys, strict=True)]
    # The other of two programs may have asked, with a wider key.
    if any(value >> each.width for each, value in given):
        return []
    matches = tuple(p4stf.Key(each.name, only(each, value)) for each, value in given)
    if not (calls := list(_calls(table, answers, model))):
        return []
    rivals = [entry for _, entry in table.entries.matching([value for _, value in given])]
    priority = max([_TOP_PRIORITY, *(each.rank + 1 for each in rivals)])
    return [
        *(removal(table, e) for e in rivals if is_unbeatable(table, e) and not e.constant),
        p4stf.Add(table.name, matches, calls[0], priority if table.needs_priority else None),
    ]


def default_commands(table: TableState, answers: Answers, model: Model) -> list[p4stf.Command]:
    return [p4stf.SetDefault(table.name, call) for call in _calls(table, answers, model)]


def cells_in(type_: Type, value: Value) -> list[Cell]:
    cells: list[Cell] = value if layout.is_compound(type_) else [value]
    return cells


def data_fields(item: c.TableAction) -> list[tuple[str, Type]]:
    """The numbers that a script gives an action, by their names."""
    named = (layout.leaves(each.type, control_plane_name(each)) for each in data_parameters(item))
    return [(leaf.suffix, leaf.type) for leaves in named for leaf in leaves]


def data_leaves(item: c.TableAction, choice: Choice) -> Iterator[tuple[str, Scalar]]:
    for parameter, value in zip(data_parameters(item), choice.data, strict=True):
        for leaf in layout.leaves(parameter.type, control_plane_name(parameter)):
            yield leaf.suffix, cells_in(parameter.type, value)[leaf.offset]


def only(key: KeyFormat, value: int) -> p4stf.Match:
    if key.kind == "range":
        return p4stf.Range(value, value)
    if key.kind in ("ternary", "lpm", "optional") and key.width:
        return p4stf.Number.masked(value, ones(key.width), key.width)
    return p4stf.Number(value)


def _calls(table: TableState, answers: Answers, model: Model) -> Iterator[p4stf.ActionCall]:
    for condition, choice in answers:
        if model[condition]:
            item = table.table.actions[choice.action]
            given = (
                p4stf.Argument(name, model[value]) for name, value in data_leaves(item, choice)
            )
            yield p4stf.ActionCall(item.action.name, tuple(given))
