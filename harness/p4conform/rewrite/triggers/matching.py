"""Triggers for the ways to match: by mask, prefix and range, and in order where sets overlap."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations, dropwhile
from typing import NamedTuple

import p4stf
from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.operands import explicit
from p4conform.edit.typed import Typed
from p4conform.rewrite import keysets
from p4conform.rewrite.hoisting import repeatable, temporary
from p4conform.rewrite.keysets import EVERYTHING, Between, Cell, Masked, Row
from p4conform.rewrite.trigger import Breadth, CannotRewrite, Trigger, register, trigger
from p4interp.core import tree as core
from p4interp.core.types import Bits, given_name
from p4interp.semantics.control_plane import control_plane_name, data_parameters
from p4interp.syntax import tree as t
from p4interp.syntax.walk import find
from p4stf import entries as stf

_RANKED = frozenset({"ternary", "range", "optional"})


class _Entry(NamedTuple):
    source: t.Entry | p4stf.Add
    row: Row
    rank: int
    """The higher wins."""


class _Contents(NamedTuple):
    table: core.Table
    widths: list[int]
    entries: list[_Entry]

    @property
    def is_ranked(self) -> bool:
        return any(key.match_kind in _RANKED for key in self.table.keys)

    def above(self, entry: _Entry) -> list[Row]:
        """The entries that take some of its keys from it."""
        rivals = (each for each in self.entries if each.rank > entry.rank)
        return [each.row for each in rivals if keysets.overlap(each.row, entry.row, self.widths)]


def _script_name(table: core.Table) -> str:
    return given_name(table.annotations, table.name).rpartition(".")[2]


def _contents(typed: Typed, node: t.Table) -> _Contents | None:
    """The entries of the program and of the script, if all are plain numbers."""
    table = typed.declared(node)
    assert isinstance(table, core.Table)
    widths = [width for key in table.keys if (width := keysets.width_of(key.expression.type))]
    if len(widths) < len(table.keys) or any(key.match_kind == "selector" for key in table.keys):
        return None
    contents = _Contents(table, widths, [])
    sign = 1 if table.largest_priority_wins else -1
    found: list[tuple[t.Entry | p4stf.Add, Row | None, int]] = [
        (entry, keysets.row_of(typed, entry.keyset, widths), sign * (checked.priority or 0))
        for (_, entry), checked in zip(find(node, t.Entry), table.entries, strict=True)
    ]
    for add in typed.script.commands:
        if isinstance(add, p4stf.Add) and add.table.rpartition(".")[2] == _script_name(table):
            found.append((add, _added_row(contents, add), add.priority or 0))
    for source, row, priority in found:
        if row is None or (isinstance(source, t.Entry) and source.annotations):
            return None
        length = sum(cell.mask.bit_count() for cell in row if isinstance(cell, Masked))
        contents.entries.append(_Entry(source, row, priority if contents.is_ranked else length))
    return contents


def _added_row(contents: _Contents, add: p4stf.Add) -> Row | None:
    def cell(match: p4stf.Match | None, key: core.Key, width: int) -> Cell:
        if key.match_kind == "range":
            return Between(*stf.as_range(match, width))
        if key.match_kind == "lpm":
            value, length = stf.as_prefix(match, width)
            return Masked(value, (1 << length) - 1 << width - length)
        if key.match_kind == "exact":
            return Masked(stf.as_exact(match, width), (1 << width) - 1)
        return Masked(*stf.as_ternary(match, width))

    keys = contents.table.keys
    try:
        matches = stf.resolve_keys(add.keys, [key.name for key in keys])
        return tuple(map(cell, matches, keys, contents.widths))
    except p4stf.StfError:
        return None


def _script_keys(contents: _Contents, row: Row) -> tuple[p4stf.Key, ...]:
    def spelled(cell: Cell, key: core.Key, width: int) -> p4stf.Key:
        if key.match_kind == "range":
            return p4stf.Key(key.name, p4stf.Range(*keysets.as_range(cell, width)))
        if isinstance(cell, Between):
            raise CannotRewrite
        return p4stf.Key(key.name, p4stf.Number.masked(cell.value, cell.mask, width))

    return tuple(map(spelled, row, contents.table.keys, contents.widths))


def _keep_entries_apart(editor: Editor, node: t.Table) -> None:
    """Each entry gives up the keys that a higher one takes, so all must be there throughout."""
    contents = _contents(editor.typed, node)
    assert contents
    keys, commands = contents.table.keys, editor.script.commands
    adds = [each.source for each in contents.entries if isinstance(each.source, p4stf.Add)]
    late = dropwhile(lambda command: not isinstance(command, p4stf.Packet), commands)
    removes = any(isinstance(command, p4stf.Remove | p4stf.RemoveAll) for command in commands)
    if removes or any(each in adds for each in late) or len({add.table for add in adds}) > 1:
        raise CannotRewrite
    split: dict[int, list[p4stf.Add]] = {}
    for entry in (each for each in contents.entries if contents.above(each)):
        rows, source = (
            keysets.without(entry.row, contents.above(entry), contents.widths),
            entry.source,
        )
        cells = (each for row in rows for each in zip(row, keys, contents.widths, strict=True))
        if any(k.match_kind == "optional" and 0 < c[1].bit_count() < w for c, k, w in cells):
            raise CannotRewrite
        if isinstance(source, p4stf.Add):
            split[id(source)] = [replace(source, keys=_script_keys(contents, r)) for r in rows]
        else:
            types = [key.expression.type for key in keys]
            pieces = (replace(source, keyset=keysets.keyset_of(row, types)) for row in rows)
            editor.replace(source, *pieces)
    if split:
        changed = (each for command in commands for each in split.get(id(command), [command]))
        editor.script = replace(editor.script, commands=tuple(changed))


def _overlapping(ranked: bool, typed: Typed, node: t.Table) -> object:
    contents = _contents(typed, node)
    return contents and contents.is_ranked == ranked and any(map(contents.above, contents.entries))


def _drop(editor: Editor, node: t.Entry) -> None:
    editor.replace(node)


@trigger("empty-range-entry", t.Entry, _drop)
def _empty_range(typed: Typed, node: t.Entry) -> object:
    """An entry with a range whose low end is above its high end."""
    ranges = (cell for cell in node.keyset if isinstance(cell, t.Range))
    ends = ((typed.coerced(each.low), typed.coerced(each.high)) for each in ranges)
    return any(
        isinstance(low, core.Constant)
        and isinstance(high, core.Constant)
        and int(low.value) > int(high.value)
        for low, high in ends
    )


def _add_from_script(editor: Editor, node: t.Table) -> None:
    """The control plane adds the entries that the program held."""
    contents = _contents(editor.typed, node)
    if contents is None or len(contents.entries) > len(contents.table.entries):
        raise CannotRewrite
    table, ranks = contents.table, sorted({each.rank for each in contents.entries})
    adds = []
    for entry, checked in zip(contents.entries, table.entries, strict=True):
        listed = table.actions[checked.action.index]
        data = tuple(_data(data_parameters(listed), checked.action.data))
        name = given_name(listed.action.annotations, listed.action.name).rpartition(".")[2]
        priority = ranks.index(entry.rank) + 1 if contents.is_ranked else None
        keys = _script_keys(contents, entry.row)
        adds.append(p4stf.Add(_script_name(table), keys, p4stf.ActionCall(name, data), priority))
    for _, entries in find(node, t.EntriesProperty):
        editor.replace(entries)
    editor.script = replace(editor.script, commands=(*adds, *editor.script.commands))


def _data(
    parameters: tuple[core.Variable, ...], values: tuple[core.Expression, ...]
) -> Iterator[p4stf.Argument]:
    for parameter, value in zip(parameters, values, strict=True):
        width = keysets.width_of(value.type)
        if not isinstance(value, core.Constant) or not width:
            raise CannotRewrite
        yield p4stf.Argument(control_plane_name(parameter), int(value.value) % (1 << width))


def _has_entries(kind: str, typed: Typed, node: t.Table) -> object:
    table = typed.declared(node)
    assert isinstance(table, core.Table)
    return table.entries and any(key.match_kind == kind for key in table.keys)


for _name, _summary, _ranked, _cause in (
    ("overlapping-entries", "entries that overlap, and have priorities", True, "entry priority"),
    ("nested-prefixes", "entries of which one is a prefix of another", False, "longest prefix"),
):
    _test = partial(_overlapping, _ranked)
    register(Trigger(_name, _summary, Breadth.VARIANT, _cause, t.Table, _test, _keep_entries_apart))
for _kind in ("exact", "ternary", "lpm", "range", "optional"):
    _summary, _test = (
        f"a program's own entries for a key of kind {_kind}",
        partial(_has_entries, _kind),
    )
    register(
        Trigger(
            f"{_kind}-entries",
            _summary,
            Breadth.CONSTRUCT,
            f"{_kind} key",
            t.Table,
            _test,
            _add_from_script,
        )
    )


def _cases(typed: Typed, node: t.Select) -> tuple[list[int], list[Row]]:
    """The widths of the keys, and the cases but for a last `default`. None unless all are plain."""
    widths = [keysets.width_of(typed.type_of(key)) or 0 for key in node.expressions]
    rows = [row for case in node.cases if (row := keysets.row_of(typed, case.keyset, widths))]
    if not all(widths) or len(rows) < len(node.cases):
        return widths, []
    return widths, rows[:-1] if rows and set(rows[-1]) == {EVERYTHING} else rows


def _keep_cases_apart(editor: Editor, node: t.Select) -> None:
    widths, rows = _cases(editor.typed, node)
    types = [type_ for key in node.expressions if (type_ := editor.typed.type_of(key))]
    try:
        apart = [keysets.without(row, rows[:index], widths) for index, row in enumerate(rows)]
    except CannotRewrite:
        _select_by_number(editor, node)
        return
    for case, row, pieces in zip(node.cases, rows, apart, strict=False):
        if pieces != [row]:
            spelled = (keysets.keyset_of(piece, types) for piece in pieces)
            editor.replace(case, *(replace(case, keyset=keyset) for keyset in spelled))


@trigger("overlapping-cases", t.Select, _keep_cases_apart, Breadth.VARIANT, "case order")
def _overlapping_cases(typed: Typed, node: t.Select) -> object:
    """Cases of a select that overlap."""
    widths, rows = _cases(typed, node)
    return any(keysets.overlap(a, b, widths) for a, b in combinations(rows, 2))


def _holds(typed: Typed, key: t.Expression, cell: t.Expression) -> t.Expression:
    match cell:
        case t.Mask(value, mask):
            masked = (t.Binary("&", each, mask) for each in (key, explicit(typed, value)))
            return t.Binary("==", *masked)
        case t.Range(low, high):
            return t.Binary("&&", t.Binary(">=", key, low), t.Binary("<=", key, high))
    return t.Binary("==", key, cell)


def _select_by_number(editor: Editor, node: t.Select) -> None:
    """Some `if` statements find the case, and the select goes by its number."""
    typed = editor.typed
    repeatable(editor, *node.expressions)
    _, rows = _cases(typed, node)
    type_ = Bits(16)
    declaration, chosen = temporary(editor, type_, t.Integer(len(rows)))
    arms, cases = [], []
    for index, case in enumerate(node.cases[: len(rows)]):
        pairs = zip(node.expressions, case.keyset, strict=False)
        tests = [_holds(typed, k, c) for k, c in pairs if not isinstance(c, t.Default | t.DontCare)]
        test = build.joined("&&", tests or [t.Boolean(True)])
        arms.append((test, t.Assignment(chosen, t.Integer(index))))
        cases.append(t.SelectCase((t.Integer(index),), case.state))
    cases += [t.SelectCase((t.Default(),), case.state) for case in node.cases[len(rows) :]]
    editor.append(typed.parent(node) or node, "statements", declaration, build.if_chain(arms))
    editor.replace(node, t.Select((chosen,), tuple(cases)))


@trigger("masked-case", t.Select, _select_by_number, Breadth.CONSTRUCT, "masked case")
def _masked_case(typed: Typed, node: t.Select) -> object:
    """A select case with a mask, a range or a wildcard, which compilers all make masks."""
    cases = node.cases[: len(_cases(typed, node)[1])]
    sets = t.Mask | t.Range | t.Default | t.DontCare
    return any(isinstance(cell, sets) for case in cases for cell in case.keyset)
