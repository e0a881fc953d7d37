"""Table commands as the runners of Tofino and the BPF targets read them.

Those take more than bmv2's does: an argument that is left out is zero, a value that is too wide
is cut, a key that is masked in the program is masked in the entry, and a whole field may be given
for keys that are slices of it.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import TypeVar

import p4stf
from p4interp.core import tree as c
from p4interp.semantics import layout
from p4interp.semantics.control_plane import TableState, control_plane_name, data_parameters
from p4interp.values.scalar import ones
from p4stf import entries as stf

_Command = TypeVar("_Command", p4stf.Add, p4stf.SetDefault)
_SLICE = re.compile(r"(.*)\[(\d+):(\d+)\]")


def spelled_out(command: _Command, table: TableState) -> _Command:
    """The command with every argument and key as bmv2's runner would need it."""
    command = replace(command, action=_call(command.action, table))
    if isinstance(command, p4stf.SetDefault):
        return command
    declared = table.table.keys
    names = [key.name for key in declared]
    written = [each for key in command.keys for each in _by_slice(key, names)]
    matches = zip(declared, stf.resolve_keys(written, names), strict=True)
    keys = (p4stf.Key(key.name, _fitted(match, key)) for key, match in matches if match)
    return replace(command, keys=tuple(keys))


def _call(call: p4stf.ActionCall, table: TableState) -> p4stf.ActionCall:
    actions = {item.action.name: item for item in table.table.actions}
    action = actions[stf.resolve_name(call.name, actions, f"action of table {table.name}")]
    given = {argument.name: argument.value for argument in call.arguments}
    for parameter in data_parameters(action):
        for name, type_, _ in layout.leaves(parameter.type, control_plane_name(parameter)):
            given[name] = given.get(name, 0) & ones(layout.scalar_width(type_))
    return replace(call, arguments=tuple(p4stf.Argument(*each) for each in given.items()))


def _by_slice(key: p4stf.Key, names: list[str]) -> Iterator[p4stf.Key]:
    def is_named(name: str) -> bool:
        return f".{name}".endswith(f".{key.name}")

    slices = [found for name in names if (found := _SLICE.fullmatch(name)) and is_named(found[1])]
    if not slices or any(map(is_named, names)) or not isinstance(key.match, p4stf.Number):
        yield key
        return
    for found in slices:
        high, low = int(found[2]), int(found[3])
        yield p4stf.Key(found[0], _part(key.match, low, ones(high - low + 1)))


def _fitted(match: p4stf.Match, key: c.Key) -> p4stf.Match:
    if not isinstance(match, p4stf.Number):
        return match
    mask = ones(layout.fixed_width(key.expression.type))
    match key.expression:
        case c.Binary(operator=c.BinaryOperator.BIT_AND, right=c.Constant(value=int(kept))):
            return replace(_part(match, 0, mask), value=match.value & mask & kept)
    return _part(match, 0, mask)


def _part(number: p4stf.Number, low: int, mask: int) -> p4stf.Number:
    bits = min(max(number.bits - low, 0), mask.bit_length())
    return p4stf.Number(number.value >> low & mask, bits, number.wildcard >> low & mask)
