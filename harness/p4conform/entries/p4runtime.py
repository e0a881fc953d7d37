"""P4Runtime `WriteRequest`s, as text or binary. The P4Info gives the names of their numbers."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, MutableMapping
from itertools import chain, count, repeat
from typing import Any, TypeVar

import p4stf
from p4conform.control import choice_of
from p4conform.entries import P4RUNTIME_BINARY, EntriesFile
from p4conform.entries.configuration import (
    Configuration,
    Identity,
    Member,
    Row,
    identity_of,
    key_named,
    member_of,
)
from p4conform.entries.protos import read_message, read_text
from p4interp.arch.stateful import CounterArray, Indexed, MeterArray, RegisterArray
from p4interp.semantics.control_plane import TableState
from p4stf import StfError

_T = TypeVar("_T")
_INSERT, _MODIFY, _DELETE = 1, 2, 3
_BINARY_ENDINGS = (".bin", ".binpb", ".pb")
_TOKENS = re.compile(r""""(?:\\.|[^"\\\n])*+"|'(?:\\.|[^'\\\n])*+'|#.*|[{}<>\n]|\w+""")
_MICROSECONDS = 1e6


def read(file: EntriesFile, configuration: Configuration) -> None:
    if file.p4info is None:
        raise StfError("P4Runtime has only numbers; give their names with --p4info", str(file.path))
    binary = file.kind == P4RUNTIME_BINARY
    request = read_message("WriteRequest", file.path, binary)
    info = read_message("P4Info", file.p4info, file.p4info.suffix in _BINARY_ENDINGS)
    if binary and not request.updates and request.ByteSize():
        raise StfError("this is no WriteRequest with updates", str(file.path))
    server = _Server(info, configuration, request.updates)
    lines = count(1) if binary else chain(_update_lines(read_text(file.path)), repeat(0))
    for update, line in zip(request.updates, lines, strict=False):
        with configuration.at(line):
            server.write(update)


def _update_lines(text: str) -> Iterator[int]:
    line, depth, field = 1, 0, ""
    for token in (found[0] for found in _TOKENS.finditer(text)):
        line += token == "\n"
        if token in "{<" and not depth and field == "updates":
            yield line
        depth += (token in "{<") - (token in "}>")
        field = token if not depth and token.isidentifier() else field


class _Server:
    def __init__(self, info: Any, configuration: Configuration, updates: Iterable[Any]) -> None:
        self._to = configuration
        kinds = ("tables", "actions", "action_profiles", "registers", "counters", "meters")
        self._described = {k: {each.preamble.id: each for each in getattr(info, k)} for k in kinds}
        self._strings = {
            name
            for name, type_ in info.type_info.new_types.items()
            if type_.translated_type.HasField("sdn_string")
        }
        self._numbers: dict[str, dict[bytes, int]] = defaultdict(lambda: {b"": 0})
        """What stands for each string of a translated type."""
        self._members: dict[tuple[int, int], Member] = {}
        self._groups: dict[tuple[int, int], list[Member]] = {}
        self._numerals = set(_numerals(updates)) if self._strings else set()

    def write(self, update: Any) -> None:
        kind = update.entity.WhichOneof("entity")
        if kind is None or update.type not in (_INSERT, _MODIFY, _DELETE):
            raise StfError("an update needs a `type` and an `entity`")
        if (handler := getattr(self, f"_{kind}", None)) is None:
            raise StfError(f"`{kind}` is not supported")
        handler(update.type, getattr(update.entity, kind))

    def _table_entry(self, change: int, entry: Any) -> None:
        described = self._find("tables", entry.table_id)
        table = self._to.table(described.preamble.name)
        if entry.is_default_action:
            self._to.defaults.pop(table, None)
            if entry.HasField("action") and change != _DELETE:
                members = self._action(table, described, entry.action)
                self._to.defaults[table] = Row(members, self._to.line)
            return
        identity, rows = self._identity(table, described, entry), self._to.rows[table]
        if identity not in rows and (initial := self._to.initial_actions(table, identity[0])):
            if change != _INSERT:
                raise StfError("changing an entry of the program itself is not supported")
            # p4c writes the program's own entries in this form.
            members = self._action(table, described, entry.action)
            if all(choice_of(table, each.call) in initial for each in members):
                return
        if table.needs_priority and entry.priority <= 0:
            raise StfError(f"an entry of {table.name} needs a `priority` above 0")
        if change == _INSERT:
            self._to.insert(table, identity, [])
        row = self._row(table, identity)
        if change == _DELETE:
            del rows[identity]
            return
        if change == _INSERT or entry.HasField("action"):
            row.members = self._action(table, described, entry.action)
        if entry.HasField("counter_data"):
            row.counts = _counts(entry.counter_data)
        row.rates = _rates(entry, "meter_config")

    def _action_profile_member(self, change: int, entry: Any) -> None:
        key = entry.action_profile_id, entry.member_id
        if _changed(self._members, key, change, f"member {entry.member_id}"):
            name = self._find("action_profiles", entry.action_profile_id).preamble.name
            action = self._find("actions", entry.action.action_id).preamble.name
            member = self._member(self._to.table_with(name, action), entry.action)
            self._members.setdefault(key, member).call = member.call

    def _action_profile_group(self, change: int, entry: Any) -> None:
        profile = entry.action_profile_id
        if _changed(self._groups, (profile, entry.group_id), change, f"group {entry.group_id}"):
            members = [_known(self._members, profile, m.member_id, "member") for m in entry.members]
            self._groups.setdefault((profile, entry.group_id), [])[:] = members

    def _packet_replication_engine_entry(self, change: int, entry: Any) -> None:
        replication, line = self._to.replication, self._to.line
        if entry.HasField("multicast_group_entry"):
            group = entry.multicast_group_entry
            number = group.multicast_group_id
            _require(number in replication.groups, change, f"multicast group {number}")
            replication.drop_group(number)
            if change != _DELETE:
                replication.set_group(number, self._replicas(group), line)
            return
        session = entry.clone_session_entry
        number = session.session_id
        _require(number in replication.sessions, change, f"clone session {number}")
        replication.drop_session(number)
        if change != _DELETE:
            length = session.packet_length_bytes
            replication.set_session(number, self._replicas(session), length, line)

    def _register_entry(self, _: int, entry: Any) -> None:
        name = self._find("registers", entry.register_id).preamble.name
        register, kind = self._to.array(name, RegisterArray, "register"), entry.data
        if kind.WhichOneof("data") not in ("bitstring", "bool"):
            raise StfError("a register takes a `bitstring` or a `bool`")
        value = int.from_bytes(kind.bitstring) or int(kind.bool)
        for index in _indices(register, entry):
            self._to.write(p4stf.RegisterWrite(register.name, index, value))

    def _counter_entry(self, _: int, entry: Any) -> None:
        name = self._find("counters", entry.counter_id).preamble.name
        counter, counts = self._to.array(name, CounterArray, "counter"), _counts(entry.data)
        for index in _indices(counter, entry):
            self._to.write(p4stf.CounterWrite(counter.name, index, *counts))

    def _meter_entry(self, _: int, entry: Any) -> None:
        name = self._find("meters", entry.meter_id).preamble.name
        meter = self._to.array(name, MeterArray, "meter")
        if not (rates := _rates(entry, "config")):
            self._to.warn("the update is skipped: it has no `config`")
        elif entry.HasField("index"):
            self._to.write(p4stf.MeterSetRates(meter.name, entry.index.index, rates))
        else:
            self._to.write(p4stf.MeterArraySetRates(meter.name, rates))

    def _direct_counter_entry(self, _: int, entry: Any) -> None:
        self._owner(entry.table_entry).counts = _counts(entry.data)

    def _direct_meter_entry(self, _: int, entry: Any) -> None:
        self._owner(entry.table_entry).rates = _rates(entry, "config")

    def _digest_entry(self, _: int, entry: Any) -> None:
        """It says how digests are batched, which no packet shows."""

    def _find(self, kind: str, number: int) -> Any:
        if number not in self._described[kind]:
            what = kind.replace("_", " ")
            raise StfError(f"the P4Info has none of its {what} with the id {number}")
        return self._described[kind][number]

    def _owner(self, entry: Any) -> Row:
        described = self._find("tables", entry.table_id)
        table = self._to.table(described.preamble.name)
        return self._row(table, self._identity(table, described, entry))

    def _row(self, table: TableState, identity: Identity) -> Row:
        if identity not in self._to.rows[table]:
            raise StfError(f"{table.name} has no entry with these keys and this priority")
        return self._to.rows[table][identity]

    def _identity(self, table: TableState, described: Any, entry: Any) -> Identity:
        fields = {field.id: (place, field) for place, field in enumerate(described.match_fields)}
        names = [key.name for key in table.formats]
        matches = {}
        for match in entry.match:
            if match.field_id not in fields:
                raise StfError(f"the P4Info gives {table.name} no key with the id {match.field_id}")
            place, field = fields[match.field_id]
            if names[place : place + 1] != [field.name]:
                place = key_named(table, field.name)
            matches[place] = self._match(table.formats[place].kind, field, match)
        return identity_of(table, matches, entry.priority)

    def _match(self, kind: str, field: Any, match: Any) -> p4stf.Match:
        if (given := match.WhichOneof("field_match_type")) != kind:
            raise StfError(f"`{field.name}` is matched as {kind}, not as {given}")
        written = getattr(match, kind)
        if kind == "range":
            return p4stf.Range(int.from_bytes(written.low), int.from_bytes(written.high))
        value = self._value(field, written.value)
        if kind == "lpm":
            return p4stf.Prefix(value, max(written.prefix_len, 0))
        if kind == "ternary":
            return p4stf.Masked(value, int.from_bytes(written.mask))
        return p4stf.Number(value)

    def _action(self, table: TableState, described: Any, action: Any) -> list[Member]:
        profile = described.implementation_id
        match action.WhichOneof("type"):
            case "action":
                return [self._member(table, action.action)]
            case "action_profile_member_id":
                return [_known(self._members, profile, action.action_profile_member_id, "member")]
            case "action_profile_group_id":
                return _known(self._groups, profile, action.action_profile_group_id, "group")
            case "action_profile_action_set":
                given = action.action_profile_action_set.action_profile_actions
                return [self._member(table, each.action) for each in given]
        raise StfError("the entry needs an `action`")

    def _member(self, table: TableState, action: Any) -> Member:
        described = self._find("actions", action.action_id)
        name, parameters = described.preamble.name, {each.id: each for each in described.params}
        given = {}
        for argument in action.params:
            if (parameter := parameters.get(argument.param_id)) is None:
                raise StfError(f"{name} has no parameter with the id {argument.param_id}")
            given[parameter.name] = self._value(parameter, argument.value)
        return member_of(table, name, given)

    def _value(self, described: Any, written: bytes) -> int:
        type_ = described.type_name.name
        return self._number(type_, written) if type_ in self._strings else int.from_bytes(written)

    def _number(self, type_: str, string: bytes) -> int:
        """A numeral stands for its number, and any other string for the lowest that is free."""
        if _is_numeral(string):
            return int(string)
        numbers = self._numbers[type_]
        if string not in numbers:
            above = count(next(reversed(numbers.values())) + 1)
            numbers[string] = next(each for each in above if each not in self._numerals)
        return numbers[string]

    def _replicas(self, owner: Any) -> list[tuple[int, int]]:
        ports = [name for name in self._strings if "port" in name.lower()]

        def port(replica: Any) -> int:
            if not replica.port:
                return int(replica.egress_port)
            return self._number(ports[0], replica.port) if ports else int.from_bytes(replica.port)

        return [(port(replica), replica.instance) for replica in owner.replicas]


def _is_numeral(string: bytes) -> bool:
    return string.isdigit() and len(string) < 20


def _numerals(messages: Iterable[Any]) -> Iterator[int]:
    """The numbers that any byte string in these messages spells."""
    for value in (value for message in messages for _, value in message.ListFields()):
        if isinstance(value, bytes) and _is_numeral(value):
            yield int(value)
        elif hasattr(value, "ListFields"):
            yield from _numerals([value])
        elif hasattr(value, "add"):
            yield from _numerals(value)


def _require(exists: bool, change: int, what: str) -> None:
    if exists == (change == _INSERT):
        raise StfError(f"{what} {'exists already' if exists else 'has not been inserted'}")


def _changed(
    things: MutableMapping[tuple[int, int], _T], key: tuple[int, int], change: int, what: str
) -> bool:
    """Whether the update leaves the thing to be set. If it deletes it, that is done."""
    _require(key in things, change, what)
    if change == _DELETE:
        del things[key]
    return change != _DELETE


def _known(things: dict[tuple[int, int], _T], profile: int, number: int, what: str) -> _T:
    _require((profile, number) in things, _MODIFY, f"{what} {number}")
    return things[profile, number]


def _indices(array: Indexed, entry: Any) -> Iterable[int]:
    """An update with no index is for every cell."""
    return [entry.index.index] if entry.HasField("index") else range(array.size or 0)


def _counts(data: Any) -> tuple[int, int]:
    return max(data.packet_count, 0), max(data.byte_count, 0)


def _rates(entry: Any, field: str) -> tuple[p4stf.Rate, ...]:
    if not entry.HasField(field):
        return ()
    config = getattr(entry, field)
    pairs = (config.cir, config.cburst), (config.pir, config.pburst)
    return tuple(p4stf.Rate(max(rate, 0) / _MICROSECONDS, max(burst, 0)) for rate, burst in pairs)
