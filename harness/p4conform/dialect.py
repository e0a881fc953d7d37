"""Table commands as the runners of Tofino and the BPF targets read them.

Those take more than bmv2's does: an argument that is left out is zero, a value that is too wide
is cut, a key that is masked in the program is masked in the entry, and a whole field may be given
for keys that are slices of it.
"""

from __future__ import annotations

from dataclasses import replace
from typing import TypeVar

import p4stf
from p4interp.arch.architecture import Architecture
from p4interp.core import tree as c
from p4interp.semantics import layout
from p4interp.semantics.control_plane import TableState, control_plane_name, data_parameters
from p4interp.values.scalar import ones
from p4stf import entries as stf

_Command = TypeVar("_Command", p4stf.Add, p4stf.SetDefault)


def spelled_out(command: _Command, table: TableState, architecture: Architecture) -> _Command:
    """The command with every argument and key as bmv2's runner would need it."""
    if not architecture.loose_scripts:
        return command
    command = replace(command, action=_call(command.action, table))
    if isinstance(command, p4stf.SetDefault):
        return command
    declared = table.table.keys
    names = [key.name for key in declared]
    written = list(stf.by_slices(command.keys, names))
    matches = zip(declared, stf.resolve_keys(written, names), strict=True)
    pad = architecture.pads_keys
    keys = (p4stf.Key(key.name, _fitted(match, key, pad)) for key, match in matches if match)
    return replace(command, keys=tuple(keys))


def _call(call: p4stf.ActionCall, table: TableState) -> p4stf.ActionCall:
    actions = {item.action.name: item for item in table.table.actions}
    action = actions[stf.resolve_name(call.name, actions, f"action of table {table.name}")]
    given = {argument.name: argument.value for argument in call.arguments}
    for parameter in data_parameters(action):
        for name, type_, _ in layout.leaves(parameter.type, control_plane_name(parameter)):
            given[name] = given.get(name, 0) & ones(layout.scalar_width(type_))
    return replace(call, arguments=tuple(p4stf.Argument(*each) for each in given.items()))


def _fitted(match: p4stf.Match, key: c.Key, pad: bool) -> p4stf.Match:
    if not isinstance(match, p4stf.Number):
        return match
    number = stf.cut(stf.padded(match) if pad else match, layout.fixed_width(key.expression.type))
    match key.expression:
        case c.Binary(operator=c.BinaryOperator.BIT_AND, right=c.Constant(value=int(kept))):
            return replace(number, value=number.value & kept)
    return number
