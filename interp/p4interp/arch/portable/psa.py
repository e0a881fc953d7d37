"""The path of a packet through PSA_Switch."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from enum import IntEnum
from functools import partial
from typing import ClassVar

from p4interp.arch.architecture import Implementation
from p4interp.arch.passes import Queued, Reentry
from p4interp.arch.portable.externs import OBJECTS, psa_rule
from p4interp.arch.replication import Replica, Session
from p4interp.arch.transient import FreshBlock
from p4interp.arch.v1model.rules import ASSERT, ASSUME
from p4interp.instantiation import Instance
from p4interp.semantics import layout
from p4interp.semantics.bitstrings import Piece, as_packet
from p4interp.semantics.blocks import Record, parameter_type
from p4interp.semantics.externs import Call
from p4interp.semantics.layout import Cell
from p4interp.semantics.machine import Machine
from p4interp.semantics.surroundings import Input, Touch, given, touching
from p4interp.values.scalar import Scalar, equal, ones, select

_AFTER_INGRESS = "Behavior of packets after ingress processing is complete"
_AFTER_EGRESS = "Behavior of packets after egress processing is complete"
_INGRESS_DROP = psa_rule("drop.ingress", "`drop` starts true, and drops.", _AFTER_INGRESS)
_UNICAST = psa_rule("unicast", "With no group, a packet goes to `egress_port`.", _AFTER_INGRESS)
_MULTICAST = psa_rule(
    "multicast", "A group other than 0 makes one copy for each member.", "Multicast replication"
)
_RESUBMIT = psa_rule(
    "resubmit", "A resubmitted packet is parsed again as it arrived.", "Packet Resubmission"
)
_INGRESS_CLONE = psa_rule(
    "clone.ingress", "An ingress clone is the packet as it arrived, dropped or not.", _AFTER_INGRESS
)
_EGRESS_CLONE = psa_rule(
    "clone.egress", "An egress clone is the packet as deparsed, dropped or not.", _AFTER_EGRESS
)
_EGRESS_DROP = psa_rule("drop.egress", "In egress `drop` starts false, and drops.", _AFTER_EGRESS)
_RECIRCULATE = psa_rule(
    "recirculate",
    "A packet for the recirculation port is parsed again as deparsed.",
    "Packet Recirculation",
)
_SEND = psa_rule(
    "send", "A packet leaves as egress deparsed it.", "Contents of packets sent out to ports"
)
_METADATA = psa_rule(
    "unspecified.metadata",
    "User metadata, the metadata of other paths, the port and the clone session start undefined.",
    "User-defined metadata for all ingress packets",
)
_CLASS = psa_rule(
    "unspecified.class-of-service",
    "A class of service that the target does not support becomes 0.",
    _AFTER_INGRESS,
)
_TIME = psa_rule("unspecified.time", "A timestamp has any value.", "Timestamps")
_ORDER = psa_rule(
    "unspecified.copy-order", "Copies of a packet are processed in any order.", "Packet ordering"
)

_RECIRCULATION_PORT = 0xFFFFFFFA
_CPU_PORT = 0xFFFFFFFD


class _Path(IntEnum):
    """The members of PSA_PacketPath_t."""

    NORMAL = 0
    NORMAL_UNICAST = 1
    NORMAL_MULTICAST = 2
    CLONE_I2E = 3
    CLONE_E2E = 4
    RESUBMIT = 5
    RECIRCULATE = 6


class _Pipeline:
    """The three blocks of ingress or of egress, and the records that pass between them."""

    def __init__(self, psa: PSA, package: Instance) -> None:
        m, calls = psa.machine, len(psa.machine.compiled.calls)
        parser, control, deparser = map(package.part, package.arguments)
        assert parser.block is not None and deparser.block is not None
        parsed = [Record(m, each.type) for each in parser.block.parameters[1:]]
        headers, self.meta, self.parser_input, *self.received = parsed
        self.input, self.output = (Record(m, parameter_type(control, n)) for n in (2, 3))
        # Three kinds of metadata leave the deparser of ingress, and two that of egress.
        count = 5 - len(self.received)
        self.carried = [Record(m, parameter_type(deparser, 1 + n)) for n in range(count)]
        self.deparser_input = Record(m, deparser.block.parameters[-1].type)
        self.parser = FreshBlock(m, parser, psa.packet_in, *parsed)
        self.control = FreshBlock(m, control, headers, self.meta, self.input, self.output)
        after = (headers, self.meta, self.output, self.deparser_input)
        self.deparser = FreshBlock(m, deparser, psa.packet_out, *self.carried, *after)
        self.stateful = psa.uses_registers(since=calls)
        self._start = [
            (each, m.storage.blank(each.type, _METADATA)) for each in (self.meta, *self.received)
        ]
        output = m.storage.blank(self.output.type, _METADATA)
        for name in ("class_of_service", "clone", "drop", "resubmit", "multicast_group"):
            if name in self.output:
                output[self.output.offset(name)] = 0
        self._start.append((self.output, output))

    def parse(
        self, port_field: str, port: Scalar, path: _Path, carried: tuple[int, list[Cell]] | None
    ) -> None:
        """`carried` says which of the parser's metadata parameters is defined, and its value."""
        for record, cells in self._start:
            record.restore(cells)
        if carried is not None:
            self.received[carried[0]].restore(carried[1])
        for record in (self.parser_input, self.input):
            record[port_field], record["packet_path"] = port, int(path)
        self.parser.run()
        self.input["parser_error"] = self.parser.error


class PSA(Queued):
    package = "PSA_Switch"
    copy_order = _ORDER
    intrinsics: ClassVar = {
        "psa_ingress_parser_input_metadata_t": {Touch.PACKET: "ingress_port packet_path"},
        "psa_ingress_input_metadata_t": {
            Touch.PACKET: "ingress_port packet_path parser_error",
            Touch.CLOCK | Touch.INPUT: "ingress_timestamp",
        },
        "psa_ingress_output_metadata_t": {
            Touch.PACKET: "clone clone_session_id drop resubmit multicast_group egress_port",
            Touch.EFFECT: "class_of_service",
        },
        "psa_egress_parser_input_metadata_t": {Touch.PACKET: "egress_port packet_path"},
        "psa_egress_input_metadata_t": {
            Touch.PACKET: "egress_port packet_path instance parser_error",
            Touch.CLOCK | Touch.INPUT: "egress_timestamp",
            Touch.INPUT: "class_of_service",
        },
        "psa_egress_output_metadata_t": {Touch.PACKET: "clone clone_session_id drop"},
        "psa_egress_deparser_input_metadata_t": {Touch.PACKET: "egress_port"},
    }

    def __init__(self, machine: Machine, main: Instance, latitude: frozenset[str]) -> None:
        super().__init__(machine, main, latitude)
        self._ingress = _Pipeline(self, main.part("ingress"))
        self._egress = _Pipeline(self, main.part("egress"))
        self.replication.sessions[0] = Session(port=_CPU_PORT)

    def externs(self) -> Mapping[str, Implementation]:
        def kept(call: Call) -> Scalar:
            return _field(call, 0, "drop") ^ 1

        def recirculates(call: Call) -> Scalar:
            return kept(call) & equal(_field(call, 1, "egress_port"), _RECIRCULATION_PORT)

        functions: dict[str, Implementation] = {
            "psa_clone_i2e": lambda call: _field(call, 0, "clone"),
            "psa_clone_e2e": lambda call: _field(call, 0, "clone"),
            "psa_resubmit": lambda call: kept(call) & _field(call, 0, "resubmit"),
            "psa_normal": lambda call: kept(call) & (_field(call, 0, "resubmit") ^ 1),
            "psa_recirculate": recirculates,
            "assert": partial(self.require, ASSERT),
            "assume": partial(self.require, ASSUME),
        }
        return {**OBJECTS, **touching(Touch.PACKET, functions)}

    def has_port(self, port: Scalar) -> Scalar:
        return super().has_port(port) & (equal(port, _RECIRCULATION_PORT) ^ 1)

    def arrive(self, port: Scalar, packet: Piece) -> None:
        self._run_ingress(port & ones(32), packet, _Path.NORMAL, None)

    def _run_ingress(
        self, port: Scalar, packet: Piece, path: _Path, carried: tuple[int, list[Cell]] | None
    ) -> None:
        m, ingress = self.machine, self._ingress
        decide, output = m.flow.decide, ingress.output
        self.load(packet)
        ingress.parse("ingress_port", port, path, carried)
        first = path is _Path.NORMAL
        now = self.arrival_time(64, _TIME) if first else self.later_time(64, _TIME)
        ingress.input["ingress_timestamp"], output["drop"] = now, 1
        ingress.control.run()
        pieces = self.deparse(ingress.deparser, self.packet_in.rest())
        for_clone, for_resubmit, normal = (each.save() for each in ingress.carried)
        if decide(output["clone"]):
            for replica in self.replication.clones(m.flow, output["clone_session_id"]):
                self.fate(_INGRESS_CLONE, f"cloned to port {replica.port}")
                self._enqueue(replica, packet, _Path.CLONE_I2E, (1, for_clone))
        if decide(output["drop"]):
            self.fate(_INGRESS_DROP, "dropped after ingress")
        elif decide(output["resubmit"]):
            self.fate(_RESUBMIT, "resubmitted")
            self._again(port, packet, _Path.RESUBMIT, for_resubmit)
        else:
            self._forward(pieces, normal)

    def _again(self, port: Scalar, packet: Piece, path: _Path, meta: list[Cell]) -> None:
        parameter = int(path is _Path.RECIRCULATE)

        def start(port: Scalar, packet: Piece, meta: list[Cell]) -> None:
            self._run_ingress(port, packet, path, (parameter, meta))

        type_ = self._ingress.received[parameter].type
        self.reenter(Reentry(path.name, start, port, packet, meta, type_), self._ingress.stateful)

    def _forward(self, pieces: list[Piece], normal: list[Cell]) -> None:
        m, output = self.machine, self._ingress.output
        packet = as_packet(m, pieces)
        group, service = output["multicast_group"], output["class_of_service"]
        if service != 0:
            self.hand_over(output)
            lacking = given(m, Input("lack of a class of service", "", (service,), 1), _CLASS)
            service = select(lacking, 0, service)
        if m.flow.decide(equal(group, 0)):
            m.note(_UNICAST)
            copies, path = [Replica(output["egress_port"])], _Path.NORMAL_UNICAST
        else:
            self.fate(_MULTICAST, f"multicast to group {group}")
            copies, path = self.replication.multicast(m.flow, group), _Path.NORMAL_MULTICAST
        for replica in copies:
            self._enqueue(replica, packet, path, (0, normal), service, pieces)

    def _enqueue(
        self,
        replica: Replica,
        packet: Piece,
        path: _Path,
        carried: tuple[int, list[Cell]],
        service: Scalar = 0,
        made_of: Sequence[Piece] = (),
    ) -> None:
        def run() -> None:
            egress = self._egress
            self.load(packet)
            egress.parse("egress_port", replica.port, path, carried)
            egress.input["class_of_service"], egress.input["instance"] = service, replica.instance
            egress.input["egress_timestamp"] = self.later_time(64, _TIME)
            egress.deparser_input["egress_port"] = replica.port
            egress.control.run()
            self._finish(replica.port, self.deparse(egress.deparser, *self.unparsed(made_of)))

        self.later(run, self._egress.stateful)

    def _finish(self, port: Scalar, pieces: list[Piece]) -> None:
        flow, output = self.machine.flow, self._egress.output
        for_clone, for_ingress = (each.save() for each in self._egress.carried)
        if flow.decide(output["clone"]):
            for replica in self.replication.clones(flow, output["clone_session_id"]):
                self.fate(_EGRESS_CLONE, f"cloned to port {replica.port}")
                self._enqueue(
                    replica, as_packet(self.machine, pieces), _Path.CLONE_E2E, (2, for_clone)
                )
        if flow.decide(output["drop"]):
            self.fate(_EGRESS_DROP, "dropped after egress")
        elif flow.decide(equal(port, _RECIRCULATION_PORT)):
            self.fate(_RECIRCULATE, "recirculated")
            packet = as_packet(self.machine, pieces)
            self._again(_RECIRCULATION_PORT, packet, _Path.RECIRCULATE, for_ingress)
        else:
            self.send(_SEND, port, pieces)


def _field(call: Call, parameter: int, name: str) -> Scalar:
    cell = call[parameter][layout.field(call.type_of(parameter), name).offset]
    value: Scalar = call.machine.read(cell, call.position)
    return value
