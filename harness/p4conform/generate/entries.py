"""Entries for the tables of a program that was not generated here."""

import p4stf
from p4conform.generate.choices import Choices
from p4conform.generate.programs import keysets
from p4conform.generate.programs.types import Bits
from p4interp.core import tree as c
from p4interp.core import types as ct
from p4interp.instantiation.instances import Instantiated
from p4interp.semantics.control_plane import control_plane_name

_KINDS = ("exact", "lpm", "ternary", "optional", "range")


PORTS = 4


def plain_width(type_: ct.Type) -> int | None:
    """The bits of a scalar that the control plane can write."""
    if isinstance(type_, ct.Bits):
        return type_.width
    return 1 if type_ is ct.Simple.BOOL else None


def entries_for(program: Instantiated, choices: Choices) -> tuple[p4stf.Add, ...]:
    """A few entries for each table that takes plain ones from the control plane."""
    return tuple(entry for table in program.tables for entry in _entries(table, choices))


def _entries(table: c.Table, choices: Choices) -> list[p4stf.Add]:
    keys = [(key, Bits(plain_width(key.expression.type) or 0)) for key in table.keys]
    actions = [
        listed.action
        for listed in table.actions
        if not ct.annotation(listed.annotations, "defaultonly")
        and not ct.annotation(listed.action.annotations, "hidden")
        and all(plain_width(parameter.type) for parameter in _data(listed.action))
    ]
    if (
        not (keys and actions)
        or table.constant_entries
        or table.entries
        or ct.annotation(table.annotations, "hidden")
        or any("implementation" in extra.name for extra in table.properties)
        or not all(key.match_kind in _KINDS and type_.width for key, type_ in keys)
    ):
        return []
    near = [choices.edgy_bits(type_.width) for _, type_ in keys]
    count = min(choices.between(0, 2) + len(actions), _size(table))
    rows = dict.fromkeys(
        tuple(
            keysets.keyset(choices, k.match_kind, type_, n)
            for (k, type_), n in zip(keys, near, strict=True)
        )
        for _ in range(count)
    )
    ranked = any(key.match_kind not in ("exact", "lpm") for key in table.keys)
    first = choices.below(len(actions))
    added = []
    for position, row in enumerate(rows):
        cells = zip(table.keys, row, strict=True)
        matches = tuple(p4stf.Key(key.name, cell.installed(key.match_kind)) for key, cell in cells)
        call = _action_call(actions[(first + position) % len(actions)], choices)
        added.append(p4stf.Add(table.name, matches, call, position + 1 if ranked else None))
    return added


def _size(table: c.Table) -> int:
    sizes = (p.value for p in table.properties if p.name == "size")
    return next((int(size.value) for size in sizes if isinstance(size, c.Constant)), 1 << 10)


def _data(action: c.Action) -> list[c.Variable]:
    return [p for p in action.parameters if p.direction is c.Direction.NONE]


def _action_call(action: c.Action, choices: Choices) -> p4stf.ActionCall:
    arguments = []
    for parameter in _data(action):
        width = plain_width(parameter.type) or 0
        # Small values suit the ports and indices that much action data is.
        value = choices.below(PORTS) if 2 <= width <= 9 else choices.edgy_bits(width)
        arguments.append(p4stf.Argument(control_plane_name(parameter), value))
    return p4stf.ActionCall(action.name, tuple(arguments))
