"""The path of a packet through PNA_NIC, in both versions: with a pre-control, and without."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial
from typing import ClassVar

from p4interp.arch.architecture import Implementation
from p4interp.arch.passes import Queued
from p4interp.arch.portable.externs import OBJECTS
from p4interp.arch.stateful import report_call
from p4interp.arch.transient import FreshBlock
from p4interp.core import tree as c
from p4interp.core.types import Bits, EnumType, Simple
from p4interp.diagnostics import UnsupportedError
from p4interp.instantiation import Instance
from p4interp.rules import Document, declare
from p4interp.semantics import layout
from p4interp.semantics.bitstrings import Piece, as_packet
from p4interp.semantics.blocks import Record, parameter_type
from p4interp.semantics.control_plane import TableState, table_state
from p4interp.semantics.entries import Choice
from p4interp.semantics.externs import Call
from p4interp.semantics.layout import Value, merge
from p4interp.semantics.learning import Learning
from p4interp.semantics.machine import Machine
from p4interp.semantics.surroundings import (
    Input,
    Touch,
    drawn,
    given,
    report,
    setting,
    surroundings,
    touches,
    touching,
)
from p4interp.values.scalar import Scalar, equal, ones


def _rule(name: str, sentence: str, section: str) -> str:
    return declare(f"pna.{name}", sentence, section=section, document=Document.PNA).id


_DIRECTING = "Functions for directing packets"
_SEND = _rule("send", "After `send_to_port`, the last such call, a packet leaves.", _DIRECTING)
_DROP = _rule("drop", "After `drop_packet`, the last such call, a packet is dropped.", _DIRECTING)
_RECIRCULATE = _rule(
    "recirculate", "A recirculated packet is parsed again as deparsed.", "Packet recirculation"
)
_MIRROR = _rule("mirror", "Each mirror slot that was set makes one copy.", "Packet Mirroring")
_ADD = _rule(
    "add-on-miss",
    "`add_entry` adds an entry for the key that has just missed.",
    "Tables with add-on-miss capability",
)
_FULL = _rule(
    "unspecified.full-table",
    "`add_entry` may fail once the table holds as many entries as its size.",
    "Tables with add-on-miss capability",
)
_UNDIRECTED = _rule(
    "unspecified.destination", "A packet that nothing directs goes anywhere or nowhere.", _DIRECTING
)
_MIRRORED = _rule(
    "unspecified.mirror-contents",
    "A mirror session that does not say so copies the packet before or after its changes.",
    "Packet Mirroring",
)
_DEVICE = _rule(
    "unspecified.device",
    "The device sets times, flow ids, the first value of user metadata, which ports face the "
    "host, and whether the main control sees the pre-control's metadata.",
    "Initial values of packets processed by main parser",
)

_NOWHERE, _DROPPED, _SENT, _RECIRCULATED = range(4)
_SLOTS = 4
"""Every target has these mirror slots."""
_INPUT_FIELDS = {
    Touch.PACKET: "input_port pass recirculated parser_error",
    Touch.CLOCK | Touch.INPUT: "timestamp",
    Touch.INPUT: "direction loopedback class_of_service",
}


class PNA(Queued):
    package = "PNA_NIC"
    intrinsics: ClassVar = {
        "pna_main_parser_input_metadata_t": _INPUT_FIELDS,
        "pna_pre_input_metadata_t": _INPUT_FIELDS,
        "pna_main_input_metadata_t": _INPUT_FIELDS,
        # A program that asks for decryption is not run.
        "pna_pre_output_metadata_t": {Touch.PACKET: "decrypt said decrypt_start_offset"},
        "pna_main_output_metadata_t": {Touch.EFFECT: "class_of_service"},
    }

    def __init__(self, machine: Machine, main: Instance, latitude: frozenset[str]) -> None:
        super().__init__(machine, main, latitude)
        m = machine
        slots = {f"slot{n}": 16 for n in range(_SLOTS)}
        self._asked = Record.of(m, fate=2, port=32, table=32, latest=32, **slots)
        parser, control, deparser = (
            main.part(f"main_{n}") for n in ("parser", "control", "deparser")
        )
        headers, self._meta, parser_input = (
            Record(m, parameter_type(parser, n)) for n in (1, 2, 3)
        )
        main_input, self._output = (Record(m, parameter_type(control, n)) for n in (2, 3))
        self._inputs = [parser_input, main_input]
        self._fresh_meta = m.storage.blank(self._meta.type, _DEVICE)
        self._parser = FreshBlock(m, parser, self.packet_in, headers, self._meta, parser_input)
        self._pre_control = None
        if "pre_control" in main.arguments:
            pre = main.part("pre_control")
            if (parameter_type(pre, 0), parameter_type(pre, 1)) != (headers.type, self._meta.type):
                raise UnsupportedError(
                    "PNA does not say how a pre-control's own types are filled", pre.position
                )
            pre_input, self._pre_output = (Record(m, parameter_type(pre, n)) for n in (2, 3))
            self._inputs.append(pre_input)
            self._pre_control = FreshBlock(m, pre, headers, self._meta, pre_input, self._pre_output)
        self._control = FreshBlock(m, control, headers, self._meta, main_input, self._output)
        self._deparser = FreshBlock(m, deparser, self.packet_out, headers, self._meta, self._output)
        self._tables = [table_state(m, each) for each in m.program.tables]
        for number, table in enumerate(self._tables, 1):
            table.on_hit.append(partial(self._note_hit, number))
        self._learning: list[Learning] = []
        for table in self._tables:
            self._watch(table)

    def externs(self) -> Mapping[str, Implementation]:
        ageing = (
            "set_entry_expire_time",
            "set_entry_expire_time_if",
            "restart_expire_timer",
            "update_expire_info",
        )
        directing: dict[str, Implementation] = {
            "drop_packet": partial(self._direct, _DROPPED),
            "send_to_port": partial(self._direct, _SENT),
            "recirculate": partial(self._direct, _RECIRCULATED),
            "mirror_packet": self._mirror,
            "SelectByDirection": _select_by_direction,
        }
        adding = {"add_entry": self._add_entry, "add_entry_if": self._add_entry_if}
        return {
            **OBJECTS,
            **touching(Touch.EFFECT, dict.fromkeys(ageing, self._age)),
            **touching(Touch.PACKET, directing),
            **touching(Touch.STATE | Touch.INPUT | Touch.EFFECT, adding),
            "allocate_flow_id": _allocate_flow_id,
            "is_host_port": _faces_the_host,
            "is_net_port": touches(Touch.INPUT)(lambda call: _faces_the_host(call) ^ 1),
        }

    def arrive(self, port: Scalar, packet: Piece) -> None:
        direction = given(self.machine, Input("direction", "", (), 1), _DEVICE)
        self._run(port & ones(32), packet, direction, 0)

    def _run(self, port: Scalar, packet: Piece, direction: Scalar, passes: int) -> None:
        m, asked = self.machine, self._asked
        for record in (asked, self._output, *self._inputs):
            record.restore(record.zero)
        self._meta.restore(self._fresh_meta)
        self._give("input_port", port)
        self._give("direction", direction)
        self._give("pass", passes & 7)
        self._give("recirculated", int(passes > 0))
        for field, width in (("loopedback", 1), ("class_of_service", 8)):
            self._give(field, setting(m, Input(field, "", (port, passes), width), 0))
        later = Input("time of pass", "", (passes,), 64)
        self._give(
            "timestamp", given(m, later, _DEVICE) if passes else self.arrival_time(64, _DEVICE)
        )
        self.load(packet)
        self._parser.run()
        self._give("parser_error", self._parser.error)
        if self._pre_control is not None:
            before = self._meta.save()
            self._pre_output.restore(self._pre_output.zero)
            self._pre_control.run()
            if m.flow.decide(self._pre_output["decrypt"]):
                raise UnsupportedError(
                    "the decryption that the pre-control asks for is the device's own"
                )
            self._meta.restore(merge(m.either(_DEVICE), before, self._meta.save()))
        self._control.run()
        pieces = self.deparse(self._deparser, self.packet_in.rest())
        self._send_mirrors(packet, pieces)
        fate = m.flow.pick(asked["fate"], _RECIRCULATED)
        if fate == _SENT:
            self.hand_over(self._output)
            self.send(_SEND, asked["port"], pieces)
        elif fate == _RECIRCULATED:
            self.fate(_RECIRCULATE, "recirculated")
            self.hand_over(self._output)
            self.later(
                partial(self._run, port, as_packet(self.machine, pieces), direction, passes + 1)
            )
        elif fate == _NOWHERE and m.flow.decide(m.either(_UNDIRECTED)):
            self.send(_UNDIRECTED, m.unknown(32, _UNDIRECTED), pieces)
        else:
            self.fate(_DROP, "dropped")

    def _give(self, field: str, value: Scalar) -> None:
        """Each version has some of the fields, in some of its input metadata."""
        for record in self._inputs:
            if field in record:
                record[field] = value

    def _send_mirrors(self, packet: Piece, changed: list[Piece]) -> None:
        m = self.machine
        for slot in range(_SLOTS):
            session = self._asked[f"slot{slot}"]
            for replica in self.replication.clones(m.flow, session) if session != 0 else ():
                after = m.flow.decide(m.either(_MIRRORED))
                self.send(_MIRROR, replica.port, changed if after else [packet])

    def _direct(self, fate: int, call: Call) -> None:
        self._asked["fate"], self._asked["port"] = fate, call[0] if len(call) else 0

    def _mirror(self, call: Call) -> None:
        slot = self.machine.flow.pick(call[0], _SLOTS)
        if slot == _SLOTS:
            raise UnsupportedError(f"PNA promises only {_SLOTS} mirror slots", call.position)
        self._asked[f"slot{slot}"] = call[1]

    def _watch(self, table: TableState) -> None:
        """`add_entry` does not name its table, so note which one is being applied."""
        properties = dict(_constant_properties(table.table))
        adds = bool(properties.get("add_on_miss"))
        expires = properties.get("pna_idle_timeout") == "AUTO_DELETE" or bool(
            properties.get("idle_timeout_with_auto_delete")
        )
        calls = (each for each in self.machine.compiled.calls if each.name.startswith("add_entry"))
        given = (argument.value for call in calls if adds for argument in call.arguments)
        names = {each.value for each in given if isinstance(each, c.Constant)}
        actions = {_action_named(table, n) for n in names if isinstance(n, str)} - {-1}
        if adds or expires:
            self._learning.append(Learning(self.machine, table, actions, _DEVICE * expires))
            table.on_lookup.append(partial(self._note_lookup, len(self._learning)))

    def _note_lookup(self, number: int, table: TableState) -> None:
        self._asked["table"] = number

    def _note_hit(self, number: int, table: TableState) -> None:
        self._asked["latest"], self._asked["table"] = number, 0

    def _age(self, call: Call) -> None:
        """What the program asks of an entry's timer is an effect."""
        if not surroundings(self.machine).records:
            return
        name, values = call.node.name, [(call.type_of(n), call[n]) for n in range(len(call))]
        when = values.pop(0)[1] if name in ("set_entry_expire_time_if", "update_expire_info") else 1
        m = self.machine
        for number, table in enumerate(self._tables, 1):
            entry, is_latest = m.store[table.entry_cell], equal(self._asked["latest"], number)
            kind = f"{name.removesuffix('_if')} in table"
            report(m, kind, table.name, [(Bits(64), entry), *values], when & is_latest)

    def _add_entry_if(self, call: Call) -> Value:
        return self._add_entry(call) if self.machine.flow.decide(call[0]) else 1

    def _add_entry(self, call: Call) -> Value:
        call.note(_ADD)
        m = self.machine
        number = m.flow.pick(self._asked["table"], len(self._learning))
        if not number:
            message = "`add_entry` is defined only after a miss in a table with `add_on_miss`"
            raise UnsupportedError(message, call.position)
        learning, name, last = self._learning[number - 1], call["action_name"], len(call) - 1
        table = learning.table
        if (index := _action_named(table, name)) not in learning.actions:
            raise UnsupportedError(f"table {table.name} cannot learn `{name}`", call.position)
        self._asked["table"] = 0
        # The earlier version tells success by `true`, and the later by a status of 0.
        success = int(call.node.type is Simple.BOOL)

        def add() -> int:
            learning.add(Choice(index, _action_data(call)))
            report(m, "expiry in table", table.name, [(call.type_of(last), call[last])])
            return success

        if (fails := learning.is_full()) != 0:
            fails &= m.either(_FULL, call.position)
        return m.flow.branch(fails, lambda: success ^ 1, add)


@touches(Touch.INPUT | Touch.EFFECT)
def _allocate_flow_id(call: Call) -> Scalar:
    report_call(call, "allocation of a flow id")
    return drawn(call.machine, Input("flow id", "", (), 32), _DEVICE, call.position)


@touches(Touch.INPUT)
def _faces_the_host(call: Call) -> Scalar:
    return given(call.machine, Input("host port", "", (call[0],), 1), _DEVICE, call.position)


def _action_named(table: TableState, name: str) -> int:
    names = [f".{item.action.name}" for item in table.table.actions]
    return next((n for n, full in enumerate(names) if full.endswith(f".{name}")), -1)


def _constant_properties(table: c.Table) -> Iterator[tuple[str, object]]:
    """An enum goes by its member's name."""
    for each in table.properties:
        if isinstance(given := each.value, c.Constant):
            if isinstance(given.type, EnumType) and given.type.underlying is None:
                yield each.name, given.type.members[int(given.value)]
            else:
                yield each.name, given.value


def _action_data(call: Call) -> tuple[Value, ...]:
    type_, cells = call.type_of("action_params"), call["action_params"]
    return tuple(layout.split(type_, cells)) if layout.is_compound(type_) else (cells,)


def _select_by_direction(call: Call) -> Value:
    from_network = call[0] if call.type_of(0) is Simple.BOOL else call[0] & 1 ^ 1
    return merge(from_network, call[1], call[2])
