"""Triggers among the keys of tables and selects, and the labels of switches."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import p4stf
from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.scopes import body_of, calls_of
from p4conform.edit.typed import Typed
from p4conform.rewrite.hoisting import hoist
from p4conform.rewrite.keysets import width_of
from p4conform.rewrite.trigger import CannotRewrite, trigger
from p4interp.core import tree as core
from p4interp.core import types as c
from p4interp.syntax import tree as t
from p4interp.syntax.walk import children

_WORD = 64


class Column(NamedTuple):
    """A key, and what it is matched against."""

    key: t.Expression
    cells: list[t.Expression]
    type: c.Bits


def columns(typed: Typed, node: t.KeyElement | t.Select | t.Switch) -> list[Column]:
    """Those whose type is represented as a number."""
    match node:
        case t.KeyElement(key):
            place = typed.place(node)
            count = len(place.parent.elements) if isinstance(place.parent, t.KeyProperty) else 0
            rows = [each.keyset for each in _entries(typed, node) if len(each.keyset) == count]
            found = [(key, [row[place.offset or 0] for row in rows])]
        case t.Select(keys, cases):
            rows = [each.keyset for each in cases if len(each.keyset) == len(keys)]
            found = [(key, [row[n] for row in rows]) for n, key in enumerate(keys)]
        case t.Switch(subject, labelled):
            found = [(subject, [each.label for each in labelled])]
    typed_keys = ((key, cells, _represented(typed.type_of(key))) for key, cells in found)
    return [Column(key, cells, type_) for key, cells, type_ in typed_keys if type_]


def value_of(typed: Typed, node: t.Node) -> int | None:
    """A constant, as its context takes it."""
    match typed.coerced(node):
        case core.Constant(value=int(value)):
            return value
    return None


def _represented(type_: c.Type | None) -> c.Bits | None:
    if isinstance(type_, c.EnumType):
        return type_.underlying
    return type_ if isinstance(type_, c.Bits) else None


def _table(typed: Typed, node: t.Node) -> t.Table:
    table = typed.enclosing(node, t.Table)
    assert table
    return table


def _entries(typed: Typed, key: t.KeyElement) -> list[t.Entry]:
    lists = (each for each in _table(typed, key).properties if isinstance(each, t.EntriesProperty))
    return [entry for each in lists for entry in each.entries]


def _adds_to(typed: Typed, table: t.Table, command: p4stf.Command) -> bool:
    declared = typed.declared(table)
    names = {table.name, declared.name if isinstance(declared, core.Table) else ""}
    return isinstance(command, p4stf.Add) and command.table.rpartition(".")[2] in names


def _bounds(cell: t.Expression) -> list[t.Node]:
    return children(cell) if isinstance(cell, t.Mask | t.Range) else [cell]


def _is_negative(typed: Typed, column: Column) -> bool:
    values = (value_of(typed, bound) for cell in column.cells for bound in _bounds(cell))
    sign = 1 << column.type.width - 1 if column.type.signed else 0
    return any(value and value & sign for value in values)


def _match_unsigned(editor: Editor, node: t.KeyElement | t.Select | t.Switch) -> None:
    """Match on the bits of each signed key. For a range the sign is flipped, which keeps order."""
    typed = editor.typed
    for key, cells, type_ in columns(typed, node):
        if not type_.signed:
            continue
        plain = c.Bits(type_.width)
        is_ordered = any(isinstance(cell, t.Range) for cell in cells)
        if isinstance(node, t.KeyElement) and node.match_kind == "range":
            is_ordered, table = True, _table(typed, node)
            if any(_adds_to(typed, table, command) for command in editor.script.commands):
                raise CannotRewrite
        flip = is_ordered << type_.width - 1
        signed = key if isinstance(typed.type_of(key), c.Bits) else build.cast(type_, key)
        bits = build.cast(plain, signed)
        editor.replace(key, t.Binary("^", bits, build.number(flip, plain)) if flip else bits)
        for cell in cells:
            editor.replace(cell, _flipped(typed, cell, flip, plain))


def _flipped(typed: Typed, cell: t.Expression, flip: int, type_: c.Bits) -> t.Expression:
    if isinstance(cell, t.Default | t.DontCare):
        return cell
    values = [value for bound in _bounds(cell) if (value := value_of(typed, bound)) is not None]
    match cell, values:
        case t.Mask(), [value, mask]:
            return t.Mask(build.number((value ^ flip) & mask, type_), build.number(mask, type_))
        case t.Range(), [low, high]:
            return t.Range(build.number(low ^ flip, type_), build.number(high ^ flip, type_))
        case _, [value]:
            return build.number(value ^ flip, type_)
    raise CannotRewrite


@trigger("negative-key-constant", t.KeyElement | t.Select | t.Switch, _match_unsigned)
def _negative_constant(typed: Typed, node: t.KeyElement | t.Select | t.Switch) -> object:
    """A negative constant in an entry, a select case or a switch label."""
    return any(_is_negative(typed, column) for column in columns(typed, node))


@trigger("negative-lpm-mask", t.KeyElement, _match_unsigned)
def _negative_prefix(typed: Typed, node: t.KeyElement) -> object:
    """A negative constant in an entry for an lpm key."""
    return node.match_kind == "lpm" and _negative_constant(typed, node)


@trigger("select-negative-second-key", t.Select, _match_unsigned)
def _negative_later_key(typed: Typed, node: t.Select) -> object:
    """A negative value for a key of a select other than the first."""
    later = (each for each in columns(typed, node) if each.key is not node.expressions[0])
    return any(_is_negative(typed, column) for column in later)


@trigger("select-signed-range-and-value", t.Select, _match_unsigned)
def _signed_range(typed: Typed, node: t.Select) -> object:
    """A range for a signed key of a select."""
    signed = (column for column in columns(typed, node) if column.type.signed)
    return any(isinstance(cell, t.Range) for column in signed for cell in column.cells)


def _spell_whole_range(editor: Editor, node: t.KeyElement) -> None:
    ((_, cells, type_),) = columns(editor.typed, node)
    least = type_.signed << type_.width - 1
    for cell in cells:
        if isinstance(cell, t.Default | t.DontCare):
            ends = build.number(least, type_), build.number(least - 1, type_)
            editor.replace(cell, t.Range(*ends))


@trigger("range-wildcard-of-32-bits", t.KeyElement, _spell_whole_range)
def _wide_wildcard(typed: Typed, node: t.KeyElement) -> object:
    """The entry `_` for a range key of 32 bits or more."""
    return node.match_kind == "range" and any(
        column.type.width >= 32 and isinstance(cell, t.Default | t.DontCare)
        for column in columns(typed, node)
        for cell in column.cells
    )


def _match_ternary(editor: Editor, node: t.KeyElement) -> None:
    """An lpm key becomes ternary, and longer prefixes get the higher priority."""
    typed, table = editor.typed, _table(editor.typed, node)
    width, offset = width_of(typed.type_of(node.expression)) or 0, typed.place(node).offset or 0
    keys = typed.parent(node)
    assert isinstance(keys, t.KeyProperty)
    editor.replace(node, replace(node, match_kind="ternary"))
    was_ranked = any(key.match_kind in ("ternary", "range", "optional") for key in keys.elements)
    commands = [
        _ranked(each, width, was_ranked)
        if isinstance(each, p4stf.Add) and _adds_to(typed, table, each)
        else each
        for each in editor.script.commands
    ]
    entries = _entries(typed, node)
    cells = [each.keyset[offset] for each in entries if len(each.keyset) == len(keys.elements)]
    if not was_ranked and entries:
        if len(cells) < len(entries) or commands != list(editor.script.commands):
            raise CannotRewrite
        lengths = [_prefix_length(typed, cell, width) for cell in cells]
        order = sorted(range(len(entries)), key=lambda position: -lengths[position])
        for entry, position in zip(entries, order, strict=True):
            editor.replace(entry, entries[position])
    editor.script = replace(editor.script, commands=tuple(commands))


def _prefix_length(typed: Typed, cell: t.Expression, width: int) -> int:
    if isinstance(cell, t.Mask):
        return ((value_of(typed, cell.mask) or 0) % (1 << width)).bit_count()
    return 0 if isinstance(cell, t.Default | t.DontCare) else width


def _ranked(add: p4stf.Add, width: int, was_ranked: bool) -> p4stf.Add:
    keys, free = [], 0
    for key in add.keys:
        match = key.match
        if isinstance(match, p4stf.Prefix):
            match = p4stf.Number.masked(match.value, -1 << width - match.length, width)
        free += match.wildcard.bit_count() if isinstance(match, p4stf.Number) else 0
        keys.append(replace(key, match=match))
    return replace(add, keys=tuple(keys), priority=add.priority if was_ranked else 1 + width - free)


@trigger("lpm-key-of-part-of-a-byte", t.KeyElement, _match_ternary)
def _narrow_prefix(typed: Typed, node: t.KeyElement) -> object:
    """An lpm key whose width is no multiple of 8."""
    width = width_of(typed.type_of(node.expression)) if node.match_kind == "lpm" else None
    return width and width % 8


@trigger("lpm-wide-key", t.KeyElement, _match_ternary)
def _wide_prefix(typed: Typed, node: t.KeyElement) -> object:
    """A mask in a constant entry for an lpm key of more than 64 bits."""
    return node.match_kind == "lpm" and any(
        column.type.width > _WORD and isinstance(cell, t.Mask)
        for column in columns(typed, node)
        for cell in column.cells
    )


@trigger("table-key-masked-entry", t.KeyElement, lambda editor, key: hoist(editor, key.expression))
def _masked_key(typed: Typed, node: t.KeyElement) -> object:
    """A key under a constant mask, where an entry may have a bit outside the mask."""
    key = node.expression
    if not isinstance(key, t.Binary) or key.operator != "&" or value_of(typed, key) is not None:
        return False
    masks = [mask for side in (key.left, key.right) if (mask := value_of(typed, side)) is not None]
    return masks and (
        node.match_kind == "range"
        or not _entries(typed, node)
        or any(
            (value_of(typed, _bounds(cell)[0]) or 0) & ~masks[0]
            for column in columns(typed, node)
            for cell in column.cells
        )
    )


def _shift_and_cut(editor: Editor, node: t.Slice | t.OffsetSlice) -> None:
    typed = editor.typed
    whole, part, low = typed.type_of(node.base), typed.type_of(node), typed.constant_of(node.low)
    if not isinstance(whole, c.Bits) or part is None:
        raise CannotRewrite
    amount = node.low if low is None else t.Integer(low)
    shifted = t.Binary(">>", build.cast(c.Bits(whole.width), node.base), amount)
    editor.replace(node, build.cast(part, shifted))


@trigger("psa-slice-key", t.Slice | t.OffsetSlice, _shift_and_cut)
def _slice_for_psa(typed: Typed, node: t.Slice | t.OffsetSlice) -> object:
    """A slice that is a key, or is stored in or returned to one, in a program for PSA."""
    match typed.parent(node):
        case t.KeyElement():
            is_key = True
        case t.Assignment(target, value, None) if value is node:
            is_key = any(key.expression == target for key in typed.nodes(t.KeyElement))
        case t.Return():
            calls = calls_of(typed, body_of(typed, node) or node)
            is_key = any(typed.enclosing(call, t.KeyElement) for call in calls)
        case _:
            return False
    return is_key and any(each.name == "PSA_Switch" for each in typed.nodes(t.NamedType))


def _property(table: t.Table, name: str) -> t.Property | None:
    return next((p for p in table.properties if isinstance(p, t.Property) and p.name == name), None)


def _make_direct(editor: Editor, table: t.Table) -> None:
    """Each entry holds its own action, not a member of a profile."""
    implementation = _property(table, "implementation")
    assert implementation
    adds = [each for each in editor.script.commands if isinstance(each, p4stf.Add)]
    rows = [each.keys for each in adds if _adds_to(editor.typed, table, each)]
    if len(set(rows)) < len(rows):
        raise CannotRewrite  # They are the members of one group.
    editor.replace(implementation)
    for keys in (each for each in table.properties if isinstance(each, t.KeyProperty)):
        for key in keys.elements:
            if key.match_kind == "selector":
                editor.replace(key)


@trigger("default-action-with-profile", t.Table, _make_direct)
def _default_of_indirect(_typed: Typed, node: t.Table) -> object:
    """A default action that does something, in a table with an action profile or selector."""
    default = _property(node, "default_action")
    if not (default and _property(node, "implementation")):
        return False
    action = default.value.callee if isinstance(default.value, t.Call) else default.value
    # p4c gives each control copies of its own, which it numbers.
    return not getattr(action, "name", "").startswith("NoAction")


@trigger("action-run-after-miss-with-profile", t.Table, _make_direct)
def _action_run_of_indirect(typed: Typed, node: t.Table) -> object:
    """A switch on the action of a table with an action profile or selector."""
    return _property(node, "implementation") and any(
        getattr(typed.parent(call), "name", None) == "action_run" for call in calls_of(typed, node)
    )
