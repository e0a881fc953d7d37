"""The commands of bmv2's `simple_switch_CLI`.

That program reports a line that it cannot carry out, and goes on. Here a line that does not fit
the P4 program is an error. One that is harmless to skip is skipped as there, with a warning.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable
from difflib import get_close_matches
from functools import partial
from heapq import heappop, heappush
from typing import Generic, TypeVar

import p4stf
from p4conform.entries import EntriesFile
from p4conform.entries.configuration import (
    Configuration,
    Identity,
    Member,
    Node,
    Replication,
    Row,
    action_of,
    identity_of,
    member_of,
    profile_of,
)
from p4interp.arch.stateful import CounterArray, Indexed, MeterArray, RegisterArray
from p4interp.core import tree as c
from p4interp.semantics import layout
from p4interp.semantics.control_plane import TableState
from p4interp.values.scalar import ones
from p4stf import StfError
from p4stf.addresses import address
from p4stf.parser import MAX_NUMBER_DIGITS, read_lines

_T = TypeVar("_T")
_Handler = Callable[..., None]
_COMMANDS: dict[str, tuple[str, _Handler]] = {}
"""The operands of each, and what carries it out."""

_COMMENT = re.compile(r"#|//")
_QUERIES = re.compile(
    r"help|\?|greet|show_\w+|switch_info|get_time_\w+|table_(info|show_actions|num_entries)"
    r"|(table|act_prof|mc)_dump\w*|(counter|register)_read|meter_get_rates|mirroring_get|pvs_get"
)
_SKIPPED = {
    "set_queue_rate": "queues are not modelled",
    "set_queue_depth": "queues are not modelled",
    "table_set_timeout": "entries do not age",
    "port_add": "every port exists",
    "port_remove": "every port exists",
    "write_config_to_file": "it changes nothing in the switch",
    "serialize_state": "it changes nothing in the switch",
    "shell": "no shell is ever started",
}
_UNSUPPORTED = (
    "set_crc16_parameters",
    "set_crc32_parameters",
    "set_toeplitz_hash_key",
    "load_new_config_file",
    "swap_configs",
    "mc_set_lag_membership",
    "pvs_add",
    "pvs_remove",
    "pvs_clear",
)
_SEPARATORS = {"lpm": "/", "ternary": "&&&", "optional": "&&&", "range": "->"}
_FORMS = {"/": "VALUE/LENGTH", "&&&": "VALUE&&&MASK", "->": "LOW->HIGH"}
_VERSION_SHIFT = 24


def read(file: EntriesFile, configuration: Configuration) -> None:
    session, understood, strays = _Session(configuration), False, []
    for number, line in enumerate(read_lines(file.path), 1):
        words = line.split()
        if not words or _COMMENT.match(words[0]):
            continue
        if words == ["EOF"]:
            break
        with configuration.at(number):
            if session.carry_out(words[0], words[1:]):
                understood = True
            else:
                strays.append(number)
    if strays and not understood:
        message = "no line is a command of simple_switch_CLI; name the format with --entries-format"
        raise StfError(message, configuration.filename, strays[0])
    session.rank()


def _command(usage: str, *names: str) -> Callable[[_Handler], _Handler]:
    def register(handler: _Handler) -> _Handler:
        _COMMANDS.update(dict.fromkeys(names or [handler.__name__], (usage, handler)))
        return handler

    return register


class _Handles(Generic[_T]):
    """bmv2 gives out the lowest number that is free. An entry's also counts its earlier uses."""

    def __init__(self, what: str, first: int = 0, versioned: bool = False) -> None:
        self._what, self._next, self._versioned = what, first, versioned
        self._free: list[int] = []
        self._uses: Counter[int] = Counter()
        self.things: dict[int, _T] = {}

    def add(self, thing: _T) -> None:
        slot = heappop(self._free) if self._free else self._next
        self._next = max(self._next, slot + 1)
        self.things[slot | self._uses[slot] % 256 << _VERSION_SHIFT] = thing

    def __getitem__(self, word: str) -> _T:
        if _decimal(word) not in self.things:
            known = ", ".join(map(str, list(self.things)[:8])) or "none"
            raise StfError(f"no {self._what} has the handle {word}; the handles so far are {known}")
        return self.things[_decimal(word)]

    def pop(self, word: str) -> _T:
        thing, slot = self[word], _decimal(word) & ones(_VERSION_SHIFT)
        del self.things[_decimal(word)]
        heappush(self._free, slot)
        self._uses[slot] += self._versioned
        return thing


class _Profile:
    def __init__(self) -> None:
        self.members: _Handles[Member] = _Handles("member")
        self.groups: _Handles[list[Member]] = _Handles("group")


class _Session:
    def __init__(self, configuration: Configuration) -> None:
        self._to = configuration
        self._forget()

    def _forget(self) -> None:
        self._entries: dict[TableState, _Handles[Identity]] = {}
        self._profiles: dict[str, _Profile] = defaultdict(_Profile)
        self._nodes: _Handles[Node] = _Handles("multicast node")

    def carry_out(self, word: str, operands: list[str]) -> bool:
        """Whether the word is a command."""
        if _QUERIES.fullmatch(word):
            return True
        if word in _SKIPPED or word.startswith("!"):
            self._to.warn(f"`{word}` is skipped: {_SKIPPED.get(word, _SKIPPED['shell'])}")
            return True
        if word in _UNSUPPORTED:
            raise StfError(f"`{word}` changes what packets do, and is not supported")
        if re.fullmatch(r"updates:?\{?", word):
            raise StfError("this looks like P4Runtime; give it with --entries-format p4runtime")
        if word not in _COMMANDS:
            known = [*_COMMANDS, *_SKIPPED]
            if close := get_close_matches(word[:40].lower(), known, n=1, cutoff=0.7):
                raise StfError(f"`{word[:40]}` is not a command; did you mean `{close[0]}`?")
            self._to.warn(f"`{word[:40]}` is not a command, so the line is skipped")
            return False
        if any(map(_COMMENT.match, operands)):
            self._to.warn(
                "the line is skipped: simple_switch_CLI refuses a comment after a command"
            )
            return True
        usage, handler = _COMMANDS[word]
        least = sum(not each.endswith("...") for each in usage.split() if each.isupper())
        if len(operands) < least or (len(operands) > least and "..." not in usage):
            raise StfError(f"wrong number of operands; write `{word} {usage}`")
        handler(self, *operands)
        return True

    def rank(self) -> None:
        """The lowest priority wins here, and the highest in STF."""
        for table, rows in self._to.rows.items():
            if table.needs_priority:
                order = sorted({priority or 0 for _, priority in rows}, reverse=True)
                ranks = {priority: rank for rank, priority in enumerate(order, 1)}
                self._to.rows[table] = {(k, ranks[p or 0]): row for (k, p), row in rows.items()}

    @_command("TABLE ACTION KEY... => DATA... [priority]")
    def table_add(self, name: str, action: str, *words: str) -> None:
        table = self._table(name, indirect=False)
        action_of(table, action)
        identity, data = self._identity(table, words)
        self._insert(table, identity, [self._member(table, action, data)])

    @_command("TABLE ACTION HANDLE DATA...")
    def table_modify(self, name: str, action: str, handle: str, *data: str) -> None:
        table = self._table(name, indirect=False)
        self._row(table, handle).members = [self._member(table, action, data)]

    @_command("TABLE HANDLE", "table_delete", "table_indirect_delete")
    def _delete(self, name: str, handle: str) -> None:
        table = self._to.table(name)
        del self._to.rows[table][self._handles(table).pop(handle)]

    @_command("TABLE")
    def table_clear(self, name: str) -> None:
        table = self._to.table(name)
        self._to.rows[table].clear()
        self._entries.pop(table, None)

    @_command("TABLE ACTION DATA...")
    def table_set_default(self, name: str, action: str, *data: str) -> None:
        table = self._table(name, indirect=False)
        self._set_default(table, [self._member(table, action, data)])

    @_command("TABLE", "table_reset_default", "table_indirect_reset_default")
    def _reset_default(self, name: str) -> None:
        self._to.defaults.pop(self._to.table(name), None)

    @_command("TABLE KEY... => MEMBER [priority]")
    def table_indirect_add(self, name: str, *words: str, group: bool = False) -> None:
        table = self._table(name, indirect=True)
        identity, handles = self._identity(table, words)
        if len(handles) != 1:
            raise StfError("one handle must follow `=>`")
        self._insert(table, identity, self._pointed_to(table, handles[0], group))

    @_command("TABLE MEMBER")
    def table_indirect_set_default(self, name: str, handle: str, group: bool = False) -> None:
        table = self._table(name, indirect=True)
        self._set_default(table, self._pointed_to(table, handle, group))

    _command("TABLE KEY... => GROUP [priority]", "table_indirect_add_with_group")(
        partial(table_indirect_add, group=True)
    )
    _command("TABLE GROUP", "table_indirect_set_default_with_group")(
        partial(table_indirect_set_default, group=True)
    )

    @_command("PROFILE ACTION DATA...")
    def act_prof_create_member(self, name: str, action: str, *data: str) -> None:
        self._profile(name).members.add(self._profile_member(name, action, data))

    @_command("PROFILE ACTION MEMBER DATA...")
    def act_prof_modify_member(self, name: str, action: str, handle: str, *data: str) -> None:
        self._profile(name).members[handle].call = self._profile_member(name, action, data).call

    @_command("PROFILE MEMBER")
    def act_prof_delete_member(self, name: str, handle: str) -> None:
        profile = self._profile(name)
        member = profile.members[handle]
        if any(member in users for users in (*self._in_use(), *profile.groups.things.values())):
            self._to.warn("the line is skipped: bmv2 keeps a member that is in use")
        else:
            profile.members.pop(handle)

    @_command("PROFILE")
    def act_prof_create_group(self, name: str) -> None:
        self._profile(name).groups.add([])

    @_command("PROFILE GROUP")
    def act_prof_delete_group(self, name: str, handle: str) -> None:
        groups = self._profile(name).groups
        if any(members is groups[handle] for members in self._in_use()):
            self._to.warn("the line is skipped: bmv2 keeps a group that is in use")
        else:
            groups.pop(handle)

    @_command("PROFILE MEMBER GROUP")
    def act_prof_add_member_to_group(self, name: str, member: str, group: str) -> None:
        profile = self._profile(name)
        wanted = {*profile.groups[group], profile.members[member]}
        # bmv2's hash picks among the members in the order of their handles.
        by_handle = sorted(profile.members.things.items())
        profile.groups[group][:] = [each for _, each in by_handle if each in wanted]

    @_command("PROFILE MEMBER GROUP")
    def act_prof_remove_member_from_group(self, name: str, member: str, group: str) -> None:
        profile = self._profile(name)
        if profile.members[member] not in profile.groups[group]:
            raise StfError(f"member {member} is not in group {group}")
        profile.groups[group].remove(profile.members[member])

    @_command("GROUP")
    def mc_mgrp_create(self, group: str) -> None:
        self._to.replication.groups.setdefault(_decimal(group), ([], self._to.line))

    @_command("GROUP")
    def mc_mgrp_destroy(self, group: str) -> None:
        self._group(group)
        del self._to.replication.groups[_decimal(group)]

    @_command("RID PORT...")
    def mc_node_create(self, rid: str, *ports: str) -> None:
        node = Node(_decimal(rid), _ports(ports), self._to.line)
        self._nodes.add(node)
        self._to.replication.nodes.append(node)

    @_command("NODE PORT...")
    def mc_node_update(self, handle: str, *ports: str) -> None:
        self._nodes[handle].ports = _ports(ports)

    @_command("GROUP NODE")
    def mc_node_associate(self, group: str, handle: str) -> None:
        nodes, node = self._group(group), self._nodes[handle]
        if any(node in others for others, _ in self._to.replication.groups.values()):
            self._to.warn(f"the line is skipped: node {handle} is in a group already")
        else:
            nodes.append(node)

    @_command("GROUP NODE")
    def mc_node_dissociate(self, group: str, handle: str) -> None:
        if self._nodes[handle] not in self._group(group):
            raise StfError(f"node {handle} is not in group {group}")
        self._group(group).remove(self._nodes[handle])

    @_command("NODE")
    def mc_node_destroy(self, handle: str) -> None:
        node, replication = self._nodes.pop(handle), self._to.replication
        for nodes in (replication.nodes, *(nodes for nodes, _ in replication.groups.values())):
            nodes[:] = [each for each in nodes if each is not node]

    @_command("SESSION PORT")
    def mirroring_add(self, session: str, port: str) -> None:
        added = p4stf.MirroringAdd(_decimal(session), _decimal(port), line=self._to.line)
        self._to.replication.sessions[added.session] = added

    @_command("SESSION GROUP")
    def mirroring_add_mc(self, session: str, group: str) -> None:
        added = p4stf.MirroringAddMc(_decimal(session), _decimal(group), line=self._to.line)
        self._to.replication.sessions[added.session] = added

    @_command("SESSION")
    def mirroring_delete(self, session: str) -> None:
        self._to.replication.sessions.pop(_decimal(session), None)

    @_command("REGISTER INDEX VALUE")
    def register_write(self, name: str, index: str, value: str) -> None:
        register = self._to.array(name, RegisterArray, "register")
        number = _decimal(value, signed=True) & ones(layout.fixed_width(register.type))
        self._to.write(p4stf.RegisterWrite(register.name, _decimal(index), number))

    @_command("REGISTER")
    def register_reset(self, name: str) -> None:
        register = self._to.array(name, RegisterArray, "register")
        self._to.write(p4stf.RegisterReset(register.name))

    @_command("COUNTER INDEX PACKETS BYTES")
    def counter_write(self, name: str, index: str, packets: str, octets: str) -> None:
        counter = self._to.array(name, CounterArray, "counter")
        counts = _decimal(packets), _decimal(octets)
        if counter.size is None:
            self._direct(counter, index).counts = counts
        else:
            self._to.write(p4stf.CounterWrite(counter.name, _decimal(index), *counts))

    @_command("COUNTER")
    def counter_reset(self, name: str) -> None:
        counter, writes = self._to.array(name, CounterArray, "counter"), self._to.writes
        for row in self._to.rows[counter.table].values() if counter.table else ():
            row.counts = None
        writes[:] = [
            each
            for each in writes
            if not (isinstance(each, p4stf.CounterWrite) and each.counter == counter.name)
        ]

    @_command("METER INDEX RATE:BURST RATE:BURST")
    def meter_set_rates(self, name: str, index: str, *words: str) -> None:
        meter, rates = self._to.array(name, MeterArray, "meter"), tuple(map(_rate, words))
        if meter.size is None:
            self._direct(meter, index).rates = rates
        else:
            self._to.write(p4stf.MeterSetRates(meter.name, _decimal(index), rates))

    @_command("METER RATE:BURST RATE:BURST")
    def meter_array_set_rates(self, name: str, *words: str) -> None:
        meter, rates = self._to.array(name, MeterArray, "meter"), tuple(map(_rate, words))
        self._to.write(p4stf.MeterArraySetRates(meter.name, rates))

    @_command("")
    def reset_state(self) -> None:
        self._to.clear()
        self._to.replication = Replication(sessions=self._to.replication.sessions)
        self._forget()

    def _table(self, name: str, indirect: bool) -> TableState:
        table = self._to.table(name)
        if indirect and not profile_of(table):
            raise StfError(f"{table.name} has no action profile; use `table_add`")
        if profile_of(table) and not indirect:
            raise StfError(f"{table.name} has an action profile; use `table_indirect_add`")
        return table

    def _handles(self, table: TableState) -> _Handles[Identity]:
        if table not in self._entries:
            what, first = f"entry of {table.name}", len(table.table.entries)
            self._entries[table] = _Handles(what, first, versioned=True)
        return self._entries[table]

    def _row(self, table: TableState, handle: str) -> Row:
        return self._to.rows[table][self._handles(table)[handle]]

    def _direct(self, array: Indexed, handle: str) -> Row:
        if array.table is None:
            raise StfError(f"no table has {array.name}")
        return self._row(array.table, handle)

    def _insert(self, table: TableState, identity: Identity, members: list[Member]) -> None:
        if earlier := self._to.rows[table].get(identity):
            self._to.warn(
                f"the line is skipped: bmv2 keeps line {earlier.line}, with the same keys"
            )
        elif self._to.is_full(table):
            self._to.warn(f"the line is skipped: {table.name} is full")
        elif table.table.entries and not table.table.constant_entries:
            self._to.warn(f"the line is skipped: bmv2 adds nothing to the entries of {table.name}")
        else:
            self._to.insert(table, identity, members)
            self._handles(table).add(identity)

    def _set_default(self, table: TableState, members: list[Member]) -> None:
        if table.table.constant_default:
            self._to.warn(f"the line is skipped: the default action of {table.name} is const")
        else:
            self._to.defaults[table] = Row(members, self._to.line)

    def _identity(
        self, table: TableState, words: tuple[str, ...]
    ) -> tuple[Identity, tuple[str, ...]]:
        """Of the words `KEY... => REST... [priority]`; and the rest."""
        if "=>" not in words:
            raise StfError("`=>` must follow the keys, with a space on each side")
        keys, rest = words[: words.index("=>")], words[words.index("=>") + 1 :]
        if len(keys) != len(table.formats):
            wanted = ", ".join(f"{key.name} ({key.kind})" for key in table.formats) or "none"
            raise StfError(f"{len(keys)} keys are given, and those of {table.name} are: {wanted}")
        priority = None
        if table.needs_priority:
            if not rest or not rest[-1].removeprefix("-").isdigit():
                raise StfError(f"an entry of {table.name} must end with its priority")
            priority, rest = _decimal(rest[-1], signed=True), rest[:-1]
        declared = (table.table.keys[place] for place in table.matched)
        matches = dict(enumerate(map(_match, declared, keys)))
        return identity_of(table, matches, priority), rest

    def _member(self, table: TableState, action: str, data: tuple[str, ...]) -> Member:
        name, widths = action_of(table, action)
        data = data[1:] if data[:1] == ("=>",) else data
        if len(data) != len(widths):
            after = ", before the priority" if table.needs_priority and len(widths) else ""
            wanted = ", ".join(widths) or "none"
            raise StfError(f"{len(data)} values are given{after}, and {name} takes: {wanted}")
        given = {}
        for word, (parameter, width) in zip(data, widths.items(), strict=True):
            given[parameter] = (value := _value(word, width, parameter)) & ones(width)
            if value >> width:
                self._to.warn(f"{word} is cut to the {width} bits of `{parameter}`")
        return member_of(table, action, given)

    def _profile(self, name: str) -> _Profile:
        return self._profiles[self._to.profile(name)]

    def _profile_member(self, name: str, action: str, data: tuple[str, ...]) -> Member:
        return self._member(self._to.table_with(name, action), action, data)

    def _pointed_to(self, table: TableState, handle: str, group: bool) -> list[Member]:
        profile = self._profiles[profile_of(table)]
        return profile.groups[handle] if group else [profile.members[handle]]

    def _in_use(self) -> list[list[Member]]:
        rows = (row for rows in self._to.rows.values() for row in rows.values())
        return [row.members for row in (*rows, *self._to.defaults.values())]

    def _group(self, word: str) -> list[Node]:
        if _decimal(word) not in self._to.replication.groups:
            raise StfError(f"multicast group {word} has not been created")
        return self._to.replication.groups[_decimal(word)][0]

    def through_table(self, name: str, *operands: str, handler: _Handler) -> None:
        """The older commands for profiles name a table."""
        handler(self, profile_of(self._table(name, indirect=True)), *operands)


_COMMANDS.update(
    {
        name.replace("act_prof", "table_indirect"): (
            usage.replace("PROFILE", "TABLE"),
            partial(_Session.through_table, handler=handler),
        )
        for name, (usage, handler) in _COMMANDS.items()
        if name.startswith("act_prof")
    }
)


def _match(key: c.Key, word: str) -> p4stf.Match:
    """bmv2 matches on the whole field of a key that is masked or a slice, under a mask."""
    width = layout.fixed_width(key.expression.type)
    whole, low, kept = width, 0, ones(width)
    match key.expression:
        case c.Slice(base=base, low=c.Constant(value=int(low))):
            whole = layout.fixed_width(base.type)
        case (
            c.Binary(operator=c.BinaryOperator.BIT_AND, right=c.Constant(value=int(mask)))
            | c.Binary(operator=c.BinaryOperator.BIT_AND, left=c.Constant(value=int(mask)))
        ):
            kept &= mask

    def value(text: str) -> int:
        return _value(text, whole, key.name) >> low & kept

    if (separator := _SEPARATORS.get(key.match_kind)) is None:
        return p4stf.Number(value(word))
    if word.count(separator) != 1:
        form = _FORMS[separator]
        raise StfError(f"`{key.name}` is matched as {key.match_kind}; write {form}, not `{word}`")
    first, second = word.split(separator)
    if separator == "/":
        if _decimal(second) > whole:
            raise StfError(f"a prefix of {second} bits is longer than `{key.name}`, with {whole}")
        length = min(max(_decimal(second) - (whole - low - width), 0), width)
        return p4stf.Prefix(value(first), length)
    return (p4stf.Range if separator == "->" else p4stf.Masked)(value(first), value(second))


def _value(word: str, width: int, name: str) -> int:
    """It may fill the whole bytes that the width takes."""
    if found := address(word):
        if found.bits != width:
            raise StfError(f"`{name}` has {width} bits, and the address {word} has {found.bits}")
        return found.value
    try:
        value = int(word[:MAX_NUMBER_DIGITS], 0)
    except ValueError:
        raise StfError(f"`{name}` takes a number or an address, not `{word[:60]}`") from None
    if value < 0:
        raise StfError(f"bmv2 would read {word} as 0; write `{name}` in two's complement")
    if value >> -(-width // 8) * 8 or len(word) > MAX_NUMBER_DIGITS:
        raise StfError(f"{word[:60]} does not fit in the {width} bits of `{name}`")
    return value


def _decimal(word: str, signed: bool = False) -> int:
    if not re.fullmatch(r"-?[0-9]{1,40}" if signed else r"[0-9]{1,40}", word):
        raise StfError(f"simple_switch_CLI takes a decimal number here, not `{word[:60]}`")
    return int(word)


def _ports(words: tuple[str, ...]) -> tuple[int, ...]:
    if "|" in words[:-1]:
        raise StfError("link aggregation groups are not supported")
    return tuple(_decimal(word) for word in words if word != "|")


def _rate(word: str) -> p4stf.Rate:
    found = re.fullmatch(r"((?:\d{1,30}\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?):(\d{1,30})", word)
    if not found:
        raise StfError(f"`{word[:60]}` is not of the form RATE:BURST")
    return p4stf.Rate(float(found[1]), int(found[2]))
