"""What a control plane has put into a switch. Readers change it, and it ends as STF commands.

No packet comes between the lines of such a file, so only the last state counts. That is how
handles, shared members and later changes become the few commands that every target takes.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import TypeVar

import p4stf
from p4conform.case import Case
from p4conform.control import ControlPlane, table_matches
from p4interp.arch.stateful import CounterArray, Indexed, MeterArray
from p4interp.arch.switch import Switch
from p4interp.core.tree import Constant
from p4interp.instantiation import InstanceRef
from p4interp.semantics import layout
from p4interp.semantics.control_plane import (
    ControlPlaneError,
    TableState,
    control_plane_name,
    data_parameters,
)
from p4interp.semantics.entries import Choice, KeyFormat
from p4interp.semantics.memory import Memory
from p4interp.values.concrete import Zero
from p4stf import StfError
from p4stf import entries as stf

_T = TypeVar("_T")
_I = TypeVar("_I", bound=Indexed)
SESSION_GROUPS = 1 << 15
"""P4Runtime's server for bmv2 keeps the groups from here on for its clone sessions."""
_DEFAULT_SIZE = 1024
"""What p4c gives a table with no `size`, for bmv2 and in its P4Info."""

Identity = tuple[tuple[p4stf.Key, ...], int | None]
"""The keys and the priority, which tell an entry from the others of its table."""


@dataclass(slots=True, eq=False)
class Member:
    """An action with its data. Entries may share one through an action profile."""

    call: p4stf.ActionCall


@dataclass(slots=True, eq=False)
class Row:
    """An entry or a default action."""

    members: list[Member]
    """Entries that point to one group share this list."""
    line: int
    counts: tuple[int, int] | None = None
    """Packets and bytes, for the table's direct counter."""
    rates: tuple[p4stf.Rate, ...] = ()


@dataclass(slots=True, eq=False)
class Node:
    rid: int
    ports: tuple[int, ...]
    line: int


@dataclass(slots=True)
class Replication:
    nodes: list[Node] = field(default_factory=list)
    groups: dict[int, tuple[list[Node], int]] = field(default_factory=dict)
    """The nodes of each, and its line."""
    sessions: dict[int, p4stf.MirroringAdd | p4stf.MirroringAddMc] = field(default_factory=dict)

    def set_group(self, group: int, replicas: Sequence[tuple[int, int]], line: int) -> None:
        """Each replica is a port and an instance."""
        self.drop_group(group)
        if len(set(replicas)) < len(replicas):
            raise StfError("a replica is given twice, with the same port and instance")
        ports: dict[int, tuple[int, ...]] = {}
        for port, instance in replicas:
            ports[instance] = (*ports.get(instance, ()), port)
        nodes = [Node(instance, ports[instance], line) for instance in sorted(ports)]
        self.nodes += nodes
        self.groups[group] = nodes, line

    def drop_group(self, group: int) -> None:
        for node in self.groups.pop(group, ([], 0))[0]:
            self.nodes.remove(node)

    def set_session(
        self, session: int, replicas: Sequence[tuple[int, int]], length: int, line: int
    ) -> None:
        if length:
            raise StfError("a clone session that truncates its copies is not supported")
        self.drop_session(session)
        if len(replicas) == 1 and not replicas[0][1]:
            self.sessions[session] = p4stf.MirroringAdd(session, replicas[0][0], line=line)
            return
        group = SESSION_GROUPS + session
        while group in self.groups:
            group += 1
        self.set_group(group, replicas, line)
        self.sessions[session] = p4stf.MirroringAddMc(session, group, line=line)

    def drop_session(self, session: int) -> None:
        if isinstance(old := self.sessions.pop(session, None), p4stf.MirroringAddMc):
            self.drop_group(old.group)

    def commands(self) -> Iterator[p4stf.Command]:
        handles = {node: handle for handle, node in enumerate(self.nodes)}
        for node in self.nodes:
            yield p4stf.McNodeCreate(node.rid, node.ports, line=node.line)
        for group, (nodes, line) in self.groups.items():
            yield p4stf.McGroupCreate(group, line=line)
            yield from (p4stf.McNodeAssociate(group, handles[node], line=line) for node in nodes)
        yield from self.sessions.values()


class Configuration:
    def __init__(self, case: Case) -> None:
        self.filename = ""
        self.line = 0
        """That of the command being read."""
        self.warnings: list[str] = []
        self._switch = Switch(case.instantiated(), Zero())
        self.tables = self._switch.tables
        self.replication = Replication()
        self.clear()

    def clear(self) -> None:
        """What loading the program again forgets. Groups and sessions are not the program's."""
        self.rows: dict[TableState, dict[Identity, Row]] = {t: {} for t in self.tables.values()}
        self.defaults: dict[TableState, Row] = {}
        self.writes: list[p4stf.Command] = []
        """To registers, and to counters and meters that are not direct."""

    def load_again(self, why: str) -> None:
        lines = [row.line for rows in self.rows.values() for row in rows.values()]
        lines += [row.line for row in self.defaults.values()] + [each.line for each in self.writes]
        if lines:
            self.line = min(lines)
            self.warn(f"the entries and the state that this file sets are lost: {why}")
        self.clear()

    @contextmanager
    def at(self, line: int) -> Iterator[None]:
        """Inside, an error or a warning is about this line."""
        self.line = line
        try:
            yield
        except StfError as error:
            raise error.at(self.filename, line) from None
        except ControlPlaneError as error:
            raise StfError(str(error), self.filename, line) from None

    def warn(self, message: str) -> None:
        self.warnings.append(f"{self.filename}:{self.line}: warning: {message}")

    def write(self, command: p4stf.Command) -> None:
        self.writes.append(replace(command, line=self.line))

    def table(self, written: str) -> TableState:
        return named(written, self.tables, "table")

    def array(self, written: str, kind: type[_I], what: str) -> _I:
        externs = self._switch.externs.items()
        return named(written, {name: e for name, e in externs if isinstance(e, kind)}, what)

    def profile(self, written: str) -> str:
        """The full name of an action profile or selector."""
        names = filter(None, map(profile_of, self.tables.values()))
        return named(written, {name: name for name in names}, "action profile")

    def table_with(self, profile: str, action: str) -> TableState:
        """One of the tables of a profile that have the action."""
        full = self.profile(profile)
        tables = (table for table in self.tables.values() if profile_of(table) == full)
        owners = {item.action.name: table for table in tables for item in table.table.actions}
        return named(action, owners, f"action of profile {profile}")

    def initial_actions(self, table: TableState, keys: tuple[p4stf.Key, ...]) -> list[Choice]:
        """Those of the program's own entries with these keys."""
        entries = table.entries.with_matches(table_matches(table, keys))
        return [choice for entry in entries for choice in entry.choices]

    def is_full(self, table: TableState) -> bool:
        return len(self.rows[table]) >= room_in(table)

    def insert(self, table: TableState, identity: Identity, members: list[Member]) -> Row:
        if identity in self.rows[table]:
            earlier = self.rows[table][identity].line
            raise StfError(f"line {earlier} has already given {table.name} these keys")
        if self.is_full(table):
            raise StfError(f"{table.name} is full; give it a larger `size`")
        row = self.rows[table][identity] = Row(members, self.line)
        return row

    def script(self) -> p4stf.Script:
        """Raises `StfError` for what the program does not take."""
        commands = list(self.replication.commands())
        for table, row in self.defaults.items():
            commands += self._default(table, row)
        for table, rows in self.rows.items():
            for number, (identity, row) in enumerate(rows.items(), len(table.table.entries)):
                commands += self._entry(table, identity, row)
                commands += self._direct_state(table, number, row)
        commands += self.writes
        control, memories = ControlPlane(self._switch, self.filename), [Memory()]
        for command in commands:
            control.configure(command, memories)
        return p4stf.Script(tuple(commands), self.filename)

    def _default(self, table: TableState, row: Row) -> Iterator[p4stf.Command]:
        if len({member.call for member in row.members}) != 1:
            message = "a group as the default action is supported only with one member"
            raise StfError(message, self.filename, row.line)
        yield p4stf.SetDefault(table.name, row.members[0].call, line=row.line)

    def _entry(self, table: TableState, identity: Identity, row: Row) -> Iterator[p4stf.Command]:
        if not row.members:
            raise StfError("the entry's group has no member", self.filename, row.line)
        for member in row.members:
            yield p4stf.Add(table.name, identity[0], member.call, identity[1], line=row.line)

    def _direct_state(self, table: TableState, number: int, row: Row) -> Iterator[p4stf.Command]:
        for extern in self._switch.externs.values() if row.counts or row.rates else ():
            if isinstance(extern, CounterArray) and extern.table is table and row.counts:
                yield p4stf.CounterWrite(extern.name, number, *row.counts, line=row.line)
            if isinstance(extern, MeterArray) and extern.table is table and row.rates:
                yield p4stf.MeterSetRates(extern.name, number, row.rates, line=row.line)


def named(written: str, things: Mapping[str, _T], what: str) -> _T:
    """The thing with this name, or the only one whose name ends so after a dot."""
    if written in things:
        return things[written]
    found = [name for name in things if f".{name}".endswith(f".{written.lstrip('.')}")]
    if len(found) > 1:
        raise stf.ambiguous(what, written, found)
    if not found:
        raise stf.unknown(what, written, things)
    return things[found[0]]


def profile_of(table: TableState) -> str:
    """The name of its action profile or selector, if it has one."""
    values = (each.value for each in table.table.properties if "implementation" in each.name)
    return next((each.instance.name for each in values if isinstance(each, InstanceRef)), "")


def room_in(table: TableState) -> int:
    """For how many more entries than it has now, by its `size`."""
    sizes = (each.value for each in table.table.properties if each.name == "size")
    size = next((each.value for each in sizes if isinstance(each, Constant)), None)
    most = size if isinstance(size, int) and size else _DEFAULT_SIZE
    return most - sum(1 for _ in table.entries)


def action_of(table: TableState, written: str) -> tuple[str, dict[str, int]]:
    """The full name of one of a table's actions, and the width of each piece of its data."""
    items = {item.action.name: item for item in table.table.actions}
    item = named(written, items, f"action of table {table.name}")
    return item.action.name, {
        leaf.suffix: layout.scalar_width(leaf.type)
        for parameter in data_parameters(item)
        for leaf in layout.leaves(parameter.type, control_plane_name(parameter))
    }


def member_of(table: TableState, action: str, given: Mapping[str, int]) -> Member:
    name, widths = action_of(table, action)
    call = p4stf.ActionCall(name, tuple(p4stf.Argument(*each) for each in given.items()))
    values = zip(widths.items(), stf.resolve_arguments(call, list(widths)), strict=True)
    data = (p4stf.Argument(each, _fit(value, width, each)) for (each, width), value in values)
    return Member(p4stf.ActionCall(name, tuple(data)))


def _fit(value: int, width: int, name: str) -> int:
    try:
        return stf.fit(value, width)
    except StfError as error:
        raise StfError(f"`{name}`: {error.message}") from None


def key_named(table: TableState, written: str) -> int:
    """The place of a key among those that entries match on."""
    names = [key.name for key in table.formats]
    try:
        found = stf.resolve_keys([p4stf.Key(written, p4stf.Number(0))], names)
    except StfError:
        raise stf.unknown(f"key of {table.name}", written, names) from None
    return next(place for place, match in enumerate(found) if match)


def identity_of(
    table: TableState, matches: Mapping[int, p4stf.Match], priority: int | None
) -> Identity:
    """Each set of keys is spelled in one way, which p4c's runner reads if it reads any."""
    repeated = Counter(key.name for key in table.formats)
    keys = []
    for place, key in enumerate(table.formats):
        if place not in matches and key.kind == "exact":
            raise StfError(f"the exact key `{key.name}` of {table.name} needs a value")
        try:
            keys.append(p4stf.Key(key.name, _spelled(key, matches.get(place))))
        except StfError as error:
            which = f" {place + 1}" if repeated[key.name] > 1 else ""
            raise StfError(f"key{which} `{key.name}`: {error.message}") from None
    return tuple(keys), priority if table.needs_priority else None


def _spelled(key: KeyFormat, match: p4stf.Match | None) -> p4stf.Match:
    if key.kind == "lpm":
        value, length = stf.as_prefix(match, key.width)
        return p4stf.Number.masked(value, -1 << key.width - length, key.width)
    if key.kind == "range":
        low, high = stf.as_range(match, key.width) if match else (key.sign, key.sign - 1)
        high %= 1 << key.width
        if high - low + 1 == 1 << key.width:
            low, high = key.sign, (key.sign - 1) % (1 << key.width)
        if high ^ key.sign < low ^ key.sign:
            advice = f"; the key is signed, so split it before {key.sign}" * (low <= high)
            raise StfError(f"the range ends before it starts{advice}")
        return p4stf.Range(low, high)
    if key.kind in ("ternary", "optional"):
        return p4stf.Number.masked(*stf.as_ternary(match, key.width), key.width)
    return replace(p4stf.Number(stf.as_exact(match, key.width)), bits=-(-key.width // 4) * 4)
