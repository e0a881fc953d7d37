"""STF's control-plane commands as calls to a running switch.

Each is also noted as a line for `simple_switch_CLI`, with which a report repeats it.
"""

import io
import re
import struct
from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import p4stf as stf
from p4conform.case import Case
from p4conform.targets.agent.thrift import (
    Value,
    boolean,
    double,
    i32,
    i64,
    record,
    request,
    sequence,
    string,
)
from p4conform.targets.bmv2.layout import KeyField, Layout, Table
from p4conform.targets.staging import understood
from p4interp.instantiation import Instantiated
from p4stf import StfError, entries
from p4stf.printer import render_command

_CONTEXT = i32(0)
_MULTICAST_PORTS = 512
_SESSIONS = 1 << 15
_REGISTER_BITS = 64
_LEAST_PRIORITY_BASE = 10_000
_NOT_ADDED = -1
_NOTICE = struct.Struct("=4sQIiQI")
"""The topic, the switch, the context, the list, the buffer and the number of digests."""
_NEXT_VERSION = 1 << 24
"""What bmv2 adds to a handle when it gives it out again."""
_TABLE_FULL, _DUPLICATE_ENTRY, _BAD_MATCH_KEY, _IMMUTABLE = 1, 17, 18, 25
_TABLE_ERRORS = {
    _DUPLICATE_ENTRY: "the table already has an entry with this key",
    20: "the table's default action is const",
    21: "the table's default action is const",
    27: "the table has no key",
}


class _Duplicate(StfError):
    """bmv2 says that the table has an entry with this key."""


class Beyond(Exception):
    """The command is past a limit of bmv2's control plane."""


def _unspecialized(name: str) -> str:
    """p4c numbers a control that `main` constructs with arguments: `In.t` becomes `In_0.t`."""
    return re.sub(r"^(\w+)_\d+\.", r"\1.", name)


class _Operand(NamedTuple):
    """The same thing for Thrift and for the command line."""

    value: Value
    words: str


@dataclass(slots=True)
class _Entry:
    table: Table
    handle: int
    member: int | None = None
    """In a table with a profile: the first that it was given."""
    group: int | None = None
    removed: bool = False
    """bmv2 then gives its handle to the next entry."""


class ControlPlane:
    def __init__(
        self,
        call: Callable[[bytes], dict[str, Any]],
        note: Callable[[str], None],
        service: str,
        layout: Layout,
        case: Case,
    ) -> None:
        self._case = case
        self._send = call
        self._note = note
        self._service = service
        self._layout = layout
        self._entries: dict[tuple[str, Value, int], _Entry] = {}
        self._labels: dict[str, _Entry] = {}
        self._ever_added: dict[str, list[_Entry]] = defaultdict(list)
        # In bmv2 the smaller number wins. p4c's runner subtracts from 10,000 too.
        priorities = (c.priority or 0 for c in case.script.commands if isinstance(c, stf.Add))
        self._priority_base = max([_LEAST_PRIORITY_BASE, *priorities])

    @cached_property
    def _program(self) -> Instantiated | None:
        return understood(self._case)

    def _declared(self) -> list[str]:
        """The tables and externs that the source program has."""
        if (program := self._program) is None:
            return []
        return [table.name for table in program.tables] + [i.name for i in program.instances]

    def _has_selector(self, name: str) -> bool:
        tables = self._program.tables if self._program else ()
        names = (name, _unspecialized(name))
        return any(k.match_kind == "selector" for t in tables if t.name in names for k in t.keys)

    def apply(self, command: stf.Command) -> int | None:
        """Carry out a command; a check gives what it read. Raises `StfError` and `Beyond`."""
        try:
            match command:
                case stf.CheckCounter():
                    return self._read_counter(command)
                case stf.CheckRegister():
                    return self._read_register(command)
                case stf.Add() | stf.SetDefault() | stf.Remove() | stf.RemoveAll():
                    self._change_table(command)
                case _:
                    self._change_extern(command)
                    self._change_replication(command)
        except OverflowError:
            raise Beyond("a number is too large for bmv2's control plane") from None
        return None

    def unbatch_digests(self) -> None:
        """Otherwise bmv2 holds them for a second, or until it has 16."""
        for number in self._layout.digests:
            self._call("standard", "bm_learning_set_buffer_size", _CONTEXT, i32(number), i32(1))

    def digests(self, notice: bytes) -> list[tuple[int, ...]]:
        """The values of those in a notification. bmv2 sends none again until it is acknowledged."""
        topic, _, _, number, buffer, count = _NOTICE.unpack_from(notice)
        if topic != b"LEA|":
            return []
        self._call("standard", "bm_learning_ack_buffer", _CONTEXT, i32(number), i64(buffer))
        data, sizes = io.BytesIO(notice[_NOTICE.size :]), self._layout.digests[number]
        return [tuple(int.from_bytes(data.read(size)) for size in sizes) for _ in range(count)]

    def _change_table(self, command: stf.Add | stf.SetDefault | stf.Remove | stf.RemoveAll) -> None:
        if isinstance(command, stf.RemoveAll):
            self._remove(list(self._entries))
            return
        name = self._find(command.table, self._layout.tables, "table")
        if name is None:
            return
        table = self._layout.tables[name]
        match command:
            case stf.Add():
                self._add(table, command)
            case stf.SetDefault(action=call) if table.profile:
                member = self._member(table, call)
                self._say("table_indirect_set_default", name, member)
                self._on_table("indirect_set_default_member", name, i32(member))
            case stf.SetDefault(action=call):
                action, data = self._action(table, call)
                self._say("table_set_default", name, action, data.words)
                self._on_table("set_default_action", name, string(action), data.value)
            case stf.Remove(keys=()):
                self._remove([known for known in self._entries if known[0] == name])
            case stf.Remove(keys=keys, priority=priority):
                wanted = (name, _key(table, keys).value)
                priority = priority if table.needs_priority else None
                found = [
                    known
                    for known in self._entries
                    if known[:2] == wanted and priority in (None, known[2])
                ]
                if not found:
                    raise StfError(f"table `{name}` has no added entry with this key")
                self._remove(found)

    def _add(self, table: Table, command: stf.Add) -> None:
        key = _key(table, command.keys)
        priority = (command.priority or 0) if table.needs_priority else 0
        entry = self._entries.get((table.name, key.value, priority))
        if entry and self._has_selector(table.name):
            self._add_member(entry, key, priority, command.action)
        else:
            try:
                entry = self._new_entry(table, key, priority, command.action)
            except _Duplicate:
                blurred = (k.is_masked or (k.kind == "lpm" and k.width % 8) for k in table.keys)
                if entry or not any(blurred):
                    raise
                # bmv2 masks an entry as it does the key, and counts a prefix from the start of
                # the byte. So it takes two for the same, which is its fault, and packets show it.
                entry = _Entry(table, _NOT_ADDED, removed=True)
            self._entries[table.name, key.value, priority] = entry
            self._ever_added[table.name].append(entry)
        self._labels[command.label] = entry

    def _new_entry(
        self, table: Table, key: _Operand, priority: int, call: stf.ActionCall
    ) -> _Entry:
        if self._priority_base - priority >= 2**31 - 1:
            raise OverflowError
        options = record(i32(self._priority_base - priority))
        name, rank = table.name, self._rank(table, priority)
        if table.profile:
            member = self._member(table, call)
            self._say("table_indirect_add", name, key.words, "=>", member, rank)
            handle = self._on_table("indirect_add_entry", name, key.value, i32(member), options)
            return _Entry(table, handle, member)
        action, data = self._action(table, call)
        self._say("table_add", name, action, key.words, "=>", data.words, rank)
        handle = self._on_table("add_entry", name, key.value, string(action), data.value, options)
        return _Entry(table, handle)

    def _rank(self, table: Table, priority: int) -> str:
        return str(self._priority_base - priority) if table.needs_priority else ""

    def _add_member(
        self, entry: _Entry, key: _Operand, priority: int, call: stf.ActionCall
    ) -> None:
        """The entry points to a group from its second member on."""
        table = entry.table
        if not table.has_groups or entry.member is None:
            raise Beyond(f"the compiler has left out the selector of `{table.name}`")
        if entry.group is None:
            self._say("act_prof_create_group", table.profile)
            group = entry.group = int(self._on_table("act_prof_create_group", table.profile))
            self._join(table, entry.member, group)
            # The command line cannot change an entry, so there it is made anew.
            self._say("table_indirect_delete", table.name, entry.handle)
            rank = self._rank(table, priority)
            self._say("table_indirect_add_with_group", table.name, key.words, "=>", group, rank)
            self._on_table("indirect_ws_modify_entry", table.name, i32(entry.handle), i32(group))
        self._join(table, self._member(table, call), entry.group)

    def _join(self, table: Table, member: int, group: int) -> None:
        self._say("act_prof_add_member_to_group", table.profile, member, group)
        self._on_table("act_prof_add_member_to_group", table.profile, i32(member), i32(group))

    def _action(self, table: Table, call: stf.ActionCall) -> tuple[str, _Operand]:
        renamed = {_unspecialized(name): name for name in table.actions}
        written = call.name if call.name in table.actions else renamed.get(call.name, call.name)
        name = entries.resolve_name(written, table.actions, f"action of `{table.name}`")
        widths = table.actions[name]
        if self._case.options.std == "p4-14":
            # p4c deletes the parameters of a P4_14 action whose values are never used.
            call = stf.ActionCall(name, tuple(a for a in call.arguments if a.name in widths))
        values = zip(entries.resolve_arguments(call, list(widths)), widths.values(), strict=True)
        return name, _listed([_bytes(entries.fit(v, width), width) for v, width in values])

    def _member(self, table: Table, call: stf.ActionCall) -> int:
        action, data = self._action(table, call)
        self._say("act_prof_create_member", table.profile, action, data.words)
        return int(self._on_table("act_prof_add_member", table.profile, string(action), data.value))

    def _remove(self, keys: list[tuple[str, Value, int]]) -> None:
        for entry in map(self._entries.pop, keys):
            verb = "indirect_delete" if entry.table.profile else "delete"
            if entry.handle != _NOT_ADDED:
                handle = entry.handle + _NEXT_VERSION * (entry.group is not None)
                self._say(f"table_{verb}", entry.table.name, handle)
                self._on_table(f"{verb}_entry", entry.table.name, i32(entry.handle))
            entry.removed = True

    def _read_counter(self, check: stf.CheckCounter) -> int | None:
        name = self._find(check.counter, self._layout.counters, "counter")
        if name is None:
            return None
        if table := self._layout.counters[name]:
            handle = self._handle(table, check.index)
            self._say("counter_read", name, handle)
            counts = self._on_table("read_counter", table, i32(handle))
        elif isinstance(check.index, str):
            raise StfError(f"counter `{name}` is not direct, so it takes an index and no label")
        else:
            self._say("counter_read", name, check.index)
            counts = self._on_extern("counter_read", name, i32(check.index))
        return int(counts["1" if check.unit is stf.Unit.BYTES else "2"])

    def _handle(self, table: str, index: int | str) -> int:
        """Of the entry with this label, or this number among all that the table has ever had."""
        entry: _Entry | None
        if isinstance(index, int):
            added, initial = self._ever_added[table], self._layout.tables[table].initial_entries
            if index < initial:
                return index
            entry = added[index - initial] if index - initial < len(added) else None
        elif not (entry := self._labels.get(index)):
            raise StfError(f"no entry has the label `{index}`; end its `add` with `= {index}`")
        elif entry.table.name != table:
            raise StfError(f"`{index}` is an entry of `{entry.table.name}`, and not of `{table}`")
        if entry is None or entry.removed:
            raise Beyond(f"`{table}` has no entry {index} now, so bmv2 has no state for it")
        return entry.handle

    def _read_register(self, check: stf.CheckRegister) -> int | None:
        name = self._find(check.register, self._layout.registers, "register")
        if name is None:
            return None
        width = self._layout.registers[name]
        if width > _REGISTER_BITS or check.part == "hi" or isinstance(check.index, str):
            raise Beyond("bmv2 reads only whole registers of at most 64 bits, by index")
        self._say("register_read", name, check.index)
        value = int(self._on_extern("register_read", name, i32(check.index)))
        if width == _REGISTER_BITS and value == (1 << 63) - 1:
            raise Beyond("bmv2 reads every value from 2 ** 63 - 1 up as that one")
        return value % (1 << width)

    def _change_extern(self, command: stf.Command) -> None:
        layout = self._layout
        match command:
            case stf.RegisterWrite(written, index, value):
                if name := self._find(written, layout.registers, "register"):
                    value %= 1 << layout.registers[name]
                    if value >> _REGISTER_BITS - 1 and layout.registers[name] > _REGISTER_BITS:
                        raise OverflowError
                    signed = int.from_bytes(i64(value).encoded, signed=True)
                    self._say("register_write", name, index, signed)
                    self._on_extern("register_write", name, i32(index), i64(value))
            case stf.RegisterReset(written):
                if name := self._find(written, layout.registers, "register"):
                    self._say("register_reset", name)
                    self._on_extern("register_reset", name)
            case stf.CounterWrite(written, index, packets, octets):
                if name := self._find(written, layout.counters, "counter"):
                    counts = record(i64(octets), i64(packets))
                    if table := layout.counters[name]:
                        index = self._handle(table, index)
                        self._on_table("write_counter", table, i32(index), counts)
                    else:
                        self._on_extern("counter_write", name, i32(index), counts)
                    self._say("counter_write", name, index, packets, octets)
            case stf.MeterSetRates(written, index, rates):
                if name := self._find(written, layout.meters, "meter"):
                    if table := layout.meters[name]:
                        index = self._handle(table, index)
                        self._on_table("set_meter_rates", table, i32(index), _rates(rates).value)
                    else:
                        self._on_extern("meter_set_rates", name, i32(index), _rates(rates).value)
                    self._say("meter_set_rates", name, index, _rates(rates).words)
            case stf.MeterArraySetRates(written, rates):
                if name := self._find(written, layout.meters, "meter"):
                    self._say("meter_array_set_rates", name, _rates(rates).words)
                    self._on_extern("meter_array_set_rates", name, _rates(rates).value)
            # What these would show, no expectation can test. Their names must be right.
            case stf.RegisterRead(written):
                self._find(written, layout.registers, "register")
            case stf.CounterRead(written):
                self._find(written, layout.counters, "counter")
            case stf.MeterGetRates(written):
                self._find(written, layout.meters, "meter")

    def _change_replication(self, command: stf.Command) -> None:
        no_lags = string("")
        match command:
            case stf.McGroupCreate(group):
                self._on_multicast("mgrp_create", i32(group))
            case stf.McNodeCreate(rid, ports):
                self._on_multicast("node_create", i32(rid), _port_map(ports), no_lags)
            case stf.McNodeUpdate(node, ports):
                self._on_multicast("node_update", i32(node), _port_map(ports), no_lags)
            case stf.McNodeAssociate(group, node):
                self._on_multicast("node_associate", i32(group), i32(node))
            case stf.MirroringAdd(session) | stf.MirroringAddMc(session) if session >= _SESSIONS:
                # bmv2 leaves such a session out, and its reply does not say so.
                raise Beyond(f"bmv2 has only clone sessions below {_SESSIONS}")
            case stf.MirroringAdd(session, port):
                self._on_mirroring("add", i32(session), record(i32(port)))
            case stf.MirroringAddMc(session, group):
                self._on_mirroring("add", i32(session), record(None, i32(group)))
            case stf.MirroringDelete(session):
                self._on_mirroring("delete", i32(session))
            case _:
                return
        # STF took these commands from the command line.
        self._note(render_command(command))

    def _say(self, *words: str | int) -> None:
        self._note(" ".join(str(word) for word in words if word != ""))

    def _find(self, written: str, compiled: Collection[str], what: str) -> str | None:
        """None for what the program declares, and the compiler has removed as unreachable."""
        if written in compiled:
            return written
        if any(name.endswith(f".{written}") for name in compiled):
            return entries.resolve_name(written, compiled, what)
        if any(f".{name}".endswith(f".{written}") for name in self._declared()):
            renamed = (name for name in compiled if name not in self._declared())
            return next((name for name in renamed if _unspecialized(name) == written), None)
        # An error lists no table that the compiler has made.
        own = [name for name in compiled if _unspecialized(name) in self._declared()]
        return entries.resolve_name(written, own if what == "table" else compiled, what)

    def _on_table(self, method: str, table: str, *arguments: Value) -> Any:
        reply = self._call("standard", f"bm_mt_{method}", _CONTEXT, string(table), *arguments)
        if "1" not in reply:
            return reply.get("0")
        code = reply["1"]["1"]
        if code in _TABLE_ERRORS:
            kind = _Duplicate if code == _DUPLICATE_ENTRY else StfError
            raise kind(f"bmv2 refuses this for `{table}`: {_TABLE_ERRORS[code]}")
        cause = {
            _TABLE_FULL: "it is full",
            _BAD_MATCH_KEY: "it cannot hold this key",
            _IMMUTABLE: "it changes no table that has initial entries, `const` or not",
        }
        raise Beyond(f"bmv2 refuses {method} on `{table}`: {cause.get(code, f'error {code}')}")

    def _on_extern(self, method: str, name: str, *arguments: Value) -> Any:
        reply = self._call("standard", f"bm_{method}", _CONTEXT, string(name), *arguments)
        if "1" not in reply:
            return reply.get("0")
        if reply["1"]["1"] == 2:
            raise StfError(f"the index is past the end of `{name}`")
        raise Beyond(f"bmv2 refuses {method} on `{name}`: error {reply['1']['1']}")

    def _on_multicast(self, method: str, *arguments: Value) -> None:
        reply = self._call("simple_pre_lag", f"bm_mc_{method}", _CONTEXT, *arguments)
        if "1" in reply and reply["1"]["1"] == _TABLE_FULL:
            raise Beyond("bmv2's multicast tables are full")
        if "1" in reply:
            raise StfError(
                "bmv2 refuses this: create a group and a node first, and use a node once"
            )

    def _on_mirroring(self, method: str, *arguments: Value) -> None:
        self._call(self._service, f"mirroring_session_{method}", *arguments)

    def _call(self, service: str, method: str, *arguments: Value) -> dict[str, Any]:
        reply = self._send(request(service, method, *arguments))
        if "fault" in reply:
            raise Beyond(f"bmv2 cannot do {method}: {reply['fault']}")
        return reply


def _key(table: Table, keys: tuple[stf.Key, ...]) -> _Operand:
    matches = entries.resolve_keys(keys, [field.name for field in table.keys])
    return _listed(list(map(_match, table.keys, matches)))


def _match(field: KeyField, match: stf.Match | None) -> _Operand:
    """A BmMatchParam: the number of its kind, and that kind's own field."""
    width = field.width
    match field.kind:
        case "exact":
            kind, parts = 0, [_bytes(entries.as_exact(match, width), width)]
        case "lpm":
            value, length = entries.as_prefix(match, width)
            kind, parts = 1, [_bytes(value, width), _Operand(i32(length), str(length))]
        case "ternary" | "optional":
            kind, parts = 2, [_bytes(part, width) for part in entries.as_ternary(match, width)]
        case "valid":
            is_valid = entries.as_exact(match, 1)
            kind, parts = 3, [_Operand(boolean(bool(is_valid)), str(is_valid))]
        case "range":
            kind, parts = 4, [_bytes(end, width) for end in entries.as_range(match, width)]
        case other:
            raise Beyond(f"bmv2 has no match kind `{other}`")
    values, words = zip(*parts, strict=True)
    between = ("", "/", "&&&", "", "->")[kind]
    return _Operand(record(i32(kind), *[None] * kind, record(*values)), between.join(words))


def _bytes(value: int, width: int) -> _Operand:
    return _Operand(string(value.to_bytes((width + 7) // 8)), hex(value))


def _rates(rates: tuple[stf.Rate, ...]) -> _Operand:
    return _listed(
        [_Operand(record(double(r.rate), i32(r.burst)), f"{r.rate}:{r.burst}") for r in rates]
    )


def _listed(items: list[_Operand]) -> _Operand:
    return _Operand(sequence([i.value for i in items]), " ".join(i.words for i in items))


def _port_map(ports: tuple[int, ...]) -> Value:
    if any(port >= _MULTICAST_PORTS for port in ports):
        raise Beyond(f"bmv2 multicasts only to ports below {_MULTICAST_PORTS}")
    return string(f"{sum(1 << port for port in set(ports)):b}")
