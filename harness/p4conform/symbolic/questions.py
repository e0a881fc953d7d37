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
from p4interp.semantics.entries import Choice, KeyFormat
from p4interp.semantics.layout import Cell, Value
from p4interp.values.scalar import Scalar, ones
from p4interp.values.solver import Model

_TOP_PRIORITY = 9000
"""Above those of entries in programs, and below the 10,000 that p4c's runner subtracts from."""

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
        if new and _target(new[0]) not in map(_target, (*before, *commands)):
            nodes = sum(isinstance(each, p4stf.McNodeCreate) for each in (*before, *commands))
            commands += (
                replace(each, node=nodes) if isinstance(each, p4stf.McNodeAssociate) else each
                for each in new
            )
    return commands


def _target(command: p4stf.Command) -> object:
    return (command.table, frozenset(command.keys)) if isinstance(command, p4stf.Add) else command


def entry_commands(
    table: TableState, keys: Iterable[Scalar], answers: Answers, model: Model
) -> list[p4stf.Command]:
    given = [(each, model[key]) for each, key in zip(table.formats, keys, strict=True)]
    # The other of two programs may have asked, with a wider key.
    if any(value >> each.width for each, value in given):
        return []
    matches = tuple(p4stf.Key(each.name, _only(each, value)) for each, value in given)
    priority = _TOP_PRIORITY if table.needs_priority else None
    return [
        p4stf.Add(table.name, matches, call, priority) for call in _calls(table, answers, model)
    ]


def default_commands(table: TableState, answers: Answers, model: Model) -> list[p4stf.Command]:
    return [p4stf.SetDefault(table.name, call) for call in _calls(table, answers, model)]


def cells_in(type_: Type, value: Value) -> list[Cell]:
    cells: list[Cell] = value if layout.is_compound(type_) else [value]
    return cells


def data_leaves(item: c.TableAction, choice: Choice) -> Iterator[tuple[str, Scalar]]:
    for parameter, value in zip(data_parameters(item), choice.data, strict=True):
        for leaf in layout.leaves(parameter.type, control_plane_name(parameter)):
            yield leaf.suffix, cells_in(parameter.type, value)[leaf.offset]


def _only(key: KeyFormat, value: int) -> p4stf.Match:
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
