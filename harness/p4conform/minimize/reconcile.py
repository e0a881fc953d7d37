"""Keeps a script in step with a program that has lost tables, keys, parameters or width."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import p4stf
from p4conform.case import Case
from p4interp.core.tree import Table
from p4interp.core.types import Bits, Type
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.instantiation import Instantiated
from p4interp.semantics import layout
from p4interp.semantics.control_plane import control_plane_name
from p4stf.entries import resolve_keys, resolve_name


def reconcile(case: Case) -> p4stf.Script:
    """Drop the commands and the parts of entries that name what is gone, and cut values to fit."""
    if len(case.script.commands) == len(case.script.packets):
        return case.script
    try:
        program = case.instantiated()
    except (ProgramError, UnsupportedError):
        return case.script
    kept = []
    for command in case.script.commands:
        with suppress(p4stf.StfError):
            kept.append(_fitted(command, program))
    return replace(case.script, commands=tuple(kept))


def _fitted(command: p4stf.Command, program: Instantiated) -> p4stf.Command:
    """Raises `StfError` if the command has nothing left to act on."""
    tables = {table.name: table for table in program.tables}
    match command:
        case p4stf.Add():
            table = tables[resolve_name(command.table, tables, "table")]
            if not table.keys:
                return p4stf.SetDefault(command.table, _call(command.action, table))
            ranked = any(key.match_kind not in ("exact", "lpm", "selector") for key in table.keys)
            return replace(
                command,
                keys=_keys(command.keys, table),
                action=_call(command.action, table),
                priority=command.priority if ranked else None,
            )
        case p4stf.SetDefault():
            table = tables[resolve_name(command.table, tables, "table")]
            return replace(command, action=_call(command.action, table))
        case p4stf.Remove():
            table = tables[resolve_name(command.table, tables, "table")]
            return replace(command, keys=_keys(command.keys, table))
    for kind in ("counter", "register", "meter", "profile"):
        if name := getattr(command, kind, None):
            resolve_name(name, [instance.name for instance in program.instances], kind)
    return command


def _keys(keys: tuple[p4stf.Key, ...], table: Table) -> tuple[p4stf.Key, ...]:
    names = [key.name for key in table.keys]
    kept = []
    for key in keys:
        with suppress(p4stf.StfError):
            place = resolve_keys([key], names).index(key.match)
            kept.append(replace(key, match=_match(key.match, table.keys[place].expression.type)))
    if keys and len(kept) < min(len(keys), len(names)):
        raise p4stf.StfError("a key has changed its name")
    return tuple(kept)


def _match(match: p4stf.Match, type_: Type) -> p4stf.Match:
    if not isinstance(type_, Bits):
        return match
    width = type_.width
    every = (1 << width) - 1
    match match:
        case p4stf.Number(value, bits, wildcard) if value > every or bits > width + 3:
            return p4stf.Number(value & every, min(bits, width), wildcard & every)
        case p4stf.Prefix(value, length):
            return p4stf.Prefix(value & every, min(length, width))
        case p4stf.Masked(value, mask):
            return p4stf.Masked(value & every, mask & every)
        case p4stf.Range(low, high) if high > every:
            return p4stf.Range(min(low, every), every)
    return match


def _call(call: p4stf.ActionCall, table: Table) -> p4stf.ActionCall:
    actions = {listed.action.name: listed.action for listed in table.actions}
    action = actions[resolve_name(call.name, actions, "action")]
    types = {
        leaf.suffix: leaf.type
        for parameter in action.parameters
        for leaf in layout.leaves(parameter.type, control_plane_name(parameter))
    }
    arguments = tuple(
        replace(argument, value=argument.value % (1 << type_.width))
        if isinstance(type_ := types[argument.name], Bits) and argument.value >= 0
        else argument
        for argument in call.arguments
        if argument.name in types
    )
    return replace(call, arguments=arguments)
