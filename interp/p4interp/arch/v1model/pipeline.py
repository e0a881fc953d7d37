"""The path of a packet through V1Switch."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from enum import IntEnum
from functools import partial
from typing import ClassVar, NamedTuple

from p4interp.arch.architecture import Implementation
from p4interp.arch.passes import Queued, Reentry
from p4interp.arch.replication import Replica
from p4interp.arch.v1model import rules
from p4interp.arch.v1model.field_lists import FieldList, FieldLists
from p4interp.arch.v1model.requests import DROP_PORT, Requests
from p4interp.arch.v1model.stateful import OBJECTS, DirectMeter, MeterOnRead
from p4interp.core.types import Bits
from p4interp.diagnostics import NOWHERE
from p4interp.instantiation import Instance
from p4interp.semantics import layout
from p4interp.semantics.bitstrings import Piece, as_packet, is_empty, truncate
from p4interp.semantics.blocks import Block, Record, parameter_type
from p4interp.semantics.layout import Cell, Unset, merge
from p4interp.semantics.machine import Machine
from p4interp.semantics.surroundings import Input, Touch, drawn, report
from p4interp.values.scalar import Scalar, equal, less, ones, select

_EGRESS_CLOCKS = (
    "enq_timestamp",
    "enq_qdepth",
    "deq_timedelta",
    "deq_qdepth",
    "egress_global_timestamp",
)
_CLOCKS = (*_EGRESS_CLOCKS, "ingress_global_timestamp")
_FCS_BYTES = 4
_RESHAPING_RULES = (
    "header.set-valid",
    "header.set-invalid",
    "union.set-valid",
    "union.set-invalid",
    "statement.assign-compound-value",
    "expression.header",
    "stack.push-front",
    "stack.pop-front",
    "call.out-parameter",
)
_CORE_ERRORS = 7
"""`NoError` and the six that the core library declares after it."""


class Kind(IntEnum):
    """The values of `instance_type`."""

    NORMAL = 0
    INGRESS_CLONE = 1
    EGRESS_CLONE = 2
    RECIRCULATED = 4
    REPLICATED = 5
    RESUBMITTED = 6


_UNWRITTEN = Unset(rules.DEFAULT_PORT, width=0, mask=1)
"""It reads as 0, and its mask tells it from a 0 that the program wrote."""


class _Copy(NamedTuple):
    """A packet on its way to egress."""

    headers: list[Cell]
    meta: list[Cell]
    standard: list[Cell]
    payload: Piece
    length: Scalar
    cut: tuple[Scalar, Scalar] = (0, 0)
    """Whether it is truncated, and to how many bytes."""


class V1Model(Queued):
    package = "V1Switch"
    copy_order = rules.COPY_ORDER
    empty_is_open = True
    tick = 1000
    intrinsics: ClassVar = {
        "standard_metadata_t": {
            Touch.PACKET: "ingress_port egress_spec egress_port instance_type packet_length "
            "mcast_grp egress_rid checksum_error parser_error",
            Touch.CLOCK | Touch.INPUT: "ingress_global_timestamp egress_global_timestamp "
            "enq_timestamp",
            Touch.INPUT: "enq_qdepth deq_qdepth deq_timedelta",
            Touch.EFFECT: "priority",
        }
    }

    def __init__(self, machine: Machine, main: Instance, latitude: frozenset[str]) -> None:
        m = machine
        self._payload = Piece(0, 0, 0, 0)
        parser, verify, ingress, egress, update, deparser = map(main.part, main.arguments)
        self._lists = FieldLists(m, parameter_type(parser, 2), parameter_type(parser, 3))
        self.requests = Requests(m, self._lists, lambda: self._payload, self.require)
        super().__init__(m, main, latitude)
        headers, meta, standard = (Record(m, parameter_type(parser, n)) for n in (1, 2, 3))
        self.headers, self.meta, self.standard = headers, meta, standard
        self._parser = Block(m, parser, self.packet_in, headers, meta, standard)
        self._verify = Block(m, verify, headers, meta)
        self._ingress = Block(m, ingress, headers, meta, standard)
        self._ingress_position = ingress.block.position if ingress.block else NOWHERE
        calls_before = len(m.compiled.calls)
        self._egress = Block(m, egress, headers, meta, standard)
        self._update = Block(m, update, headers, meta)
        self._deparser = Block(m, deparser, self.packet_out, headers)
        self._stateful = self.uses_registers(calls_before)
        self._any_state = self.uses_registers(0)
        self._standard_cells = [
            m.storage.cell_of(each.block.parameters[2]) for each in (ingress, egress) if each.block
        ]
        self._length_varies = "packet_length" in m.compiled.fields and any(
            rule in m.compiled.rules for rule in _RESHAPING_RULES
        )
        self._inputs = [name for name in _CLOCKS if name in m.compiled.fields]
        self._start, self._clocks = self._fresh_standard_metadata()

    def externs(self) -> Mapping[str, Implementation]:
        meter = MeterOnRead if rules.METER_ON_READ in self.latitude else DirectMeter
        return {**OBJECTS, "direct_meter": meter, **self.requests.functions()}

    def _fresh_standard_metadata(self) -> tuple[list[Cell], list[tuple[int, Cell]]]:
        def unset(name: str, rule: str) -> Cell:
            return self.machine.storage.blank(layout.field(self.standard.type, name).type, rule)[0]

        start = list(self.standard.zero)
        for name in _CLOCKS:
            start[self.standard.offset(name)] = unset(name, rules.TIME)
        start[self.standard.offset("egress_port")] = unset("egress_port", rules.EARLY_PORT)
        start[self.standard.offset("egress_spec")] = (
            _UNWRITTEN if self.latitude or self.machine.observer else 0
        )
        clocks = map(self.standard.offset, _EGRESS_CLOCKS)
        return start, [(self.standard.first + offset, start[offset]) for offset in clocks]

    def _take_inputs(self, where: str = "") -> None:
        """Each time or depth that is still open gets one value, which all its reads find."""
        for name in self._inputs:
            if isinstance(cell := self.standard.cell(name), Unset):
                value = drawn(self.machine, Input(name, where, (), cell.width), rules.TIME)
                self.standard[name] = cell.value | value & cell.mask

    def has_port(self, port: Scalar) -> Scalar:
        return less(port, DROP_PORT)

    def arrive(self, port: Scalar, packet: Piece) -> None:
        self._run_ingress(port & DROP_PORT, packet, Kind.NORMAL, self.meta.zero)

    def _parse(self, port: Scalar, packet: Piece, kind: Scalar, meta: list[Cell]) -> None:
        m, standard = self.machine, self.standard
        self.meta.restore(meta)
        standard.restore(self._start)
        standard["ingress_port"], standard["instance_type"] = port, kind
        if kind == Kind.NORMAL and m.clock is not None:
            standard["ingress_global_timestamp"] = self.arrival_time(48, rules.TIME)
        self.load(packet)
        standard["packet_length"] = m.packet_bytes
        self._take_inputs("in ingress")
        self.requests.clear()
        self._parser.run()
        standard["parser_error"] = self._parser.error
        self._payload = self.packet_in.rest()
        self._verify.run()
        standard["checksum_error"] = self.requests.flags["checksum_error"]
        if m.observer and self._parser.accepted != 1:
            m.note(rules.PARSER_ERROR)

    def _run_ingress(self, port: Scalar, packet: Piece, kind: Kind, meta: list[Cell]) -> None:
        m, standard, flags = self.machine, self.standard, self.requests.flags
        decide = m.flow.decide
        self._parse(self._kept(port) if kind else port, packet, int(kind), meta)
        if self.latitude:
            error = self._parser.error
            if self._may(rules.PARSER_ERROR_DROPS, less(0, error) & less(error, _CORE_ERRORS)):
                return
        self.requests.standard = self._standard_cells[0]
        self._ingress.run()
        copy = self._copy(packet.end >> 3)
        asked, cell, group = flags.save(), standard.cell("egress_spec"), standard["mcast_grp"]
        unwritten: Scalar = 0
        if isinstance(cell, Unset) and cell.rule == rules.DEFAULT_PORT and not cell.width:
            spec, unwritten = cell.value, cell.mask & equal(cell.value, 0)
        else:
            spec = standard["egress_spec"]
        if decide(flags["clone"]):
            self._clone_from_ingress(port, packet)
            flags.restore(asked)
        if decide(flags["resubmit"]):
            self.fate(rules.RESUBMIT, "resubmitted")
            kept = self._preserved(copy.meta, self._lists.named(flags["list"]))
            self._again(port, packet, Kind.RESUBMITTED, kept)
        elif self.latitude and self._may(rules.DROP_IS_FINAL, flags["dropped"]):
            return
        elif not decide(equal(group, 0)):
            self.fate(rules.MULTICAST, f"multicast to group {group}")
            if copy.cut[0] != 0:
                copy = copy._replace(cut=(copy.cut[0] & m.either(rules.COPY_METADATA), copy.cut[1]))
            self._enqueue(copy, Kind.REPLICATED, self.replication.multicast(m.flow, group))
            if self._may(rules.UNICAST_WITH_MULTICAST, unwritten ^ 1):
                self._enqueue(copy, Kind.NORMAL, [(spec, None)])
        elif decide(equal(spec, DROP_PORT)):
            self.fate(rules.INGRESS_DROP, "dropped after ingress")
        elif not self._may(rules.UNWRITTEN_PORT, unwritten):
            m.note(rules.UNICAST)
            m.hazard(rules.DEFAULT_PORT, self._ingress_position, unwritten)
            self._enqueue(copy, Kind.NORMAL, [(spec, None)])

    def _clone_from_ingress(self, port: Scalar, packet: Piece) -> None:
        m, flags = self.machine, self.requests.flags
        replicas = self.replication.clones(m.flow, flags["session"])
        if not replicas:
            return
        listed, original = self._lists.named(flags["clone_list"]), self.standard.save()
        kept = self._preserved(self.meta.save(), listed)
        # The manual has the parser see the clone's metadata. simple_switch parses it as a new
        # packet, and then clears all but the field list.
        if m.flow.decide(m.either(rules.COPY_METADATA)):
            self._parse(port, packet, int(Kind.INGRESS_CLONE), kept)
            self.standard["ingress_port"] = self._kept(port)
        else:
            self._parse(port, packet, int(Kind.NORMAL), self.meta.zero)
            self.meta.restore(kept)
            self.standard.restore(self._start)
        self.standard.restore(_with(self.standard.save(), original, listed.standard))
        self._enqueue_clones(self._copy(packet.end >> 3), Kind.INGRESS_CLONE, replicas)

    def _run_egress(self, copy: _Copy, kind: Kind, port: Scalar, instance: Scalar | None) -> None:
        m, standard, flags = self.machine, self.standard, self.requests.flags
        decide = m.flow.decide
        if self.latitude and self._may(rules.ABSENT_PORT, less(67, port & 127)):
            return
        self.headers.restore(copy.headers)
        self.meta.restore(copy.meta)
        standard.restore(copy.standard)
        self._payload, m.packet_bytes = copy.payload, copy.length
        standard["instance_type"] = int(kind)
        standard["egress_port"], standard["egress_spec"] = port & DROP_PORT, 0
        standard["packet_length"] = self._length_in_egress(copy)
        if rules.LENGTH_WITH_FCS in self.latitude and "packet_length" in m.compiled.fields:
            counted = m.either(rules.LENGTH_WITH_FCS)
            with_fcs = (copy.length + _FCS_BYTES) & ones(32)
            standard["packet_length"] = merge(counted, with_fcs, standard.cell("packet_length"))
        if instance is not None:
            standard["egress_rid"] = instance & ones(16)
        for cell, anything in self._clocks:
            m.store[cell] = anything
        if m.clock is not None:
            standard["enq_timestamp"] = self.later_time(32, rules.TIME)
            standard["egress_global_timestamp"] = self.later_time(48, rules.TIME)
        self._take_inputs()
        self.requests.clear()
        flags["truncate"], flags["length"] = copy.cut
        self.requests.standard = self._standard_cells[1]
        self._egress.run()
        if decide(flags["clone"]):
            self._clone_from_egress(copy)
        if decide(equal(standard["egress_spec"], DROP_PORT)):
            self.fate(rules.EGRESS_DROP, "dropped after egress")
        elif not (self.latitude and self._may(rules.DROP_IS_FINAL, flags["dropped"])):
            self._deparse(port)

    def _clone_from_egress(self, original: _Copy) -> None:
        flags = self.requests.flags
        replicas = self.replication.clones(self.machine.flow, flags["session"])
        standard = list(self._start)
        standard[self.standard.offset("ingress_port")] = self._kept(self.standard["ingress_port"])
        listed = self._lists.named(flags["clone_list"])
        standard = _with(standard, self.standard.save(), listed.standard)
        meta = self._preserved(self.meta.save(), listed)
        clone = _Copy(self.headers.save(), meta, standard, original.payload, original.length)
        self._enqueue_clones(clone, Kind.EGRESS_CLONE, replicas)

    def _deparse(self, port: Scalar) -> None:
        m, flags = self.machine, self.requests.flags
        self._update.run()
        pieces = self.deparse(self._deparser, self._payload)
        recirculates = m.flow.decide(flags["recirculate"])
        # `truncate` gives the number of bytes to transmit, and a recirculated packet is not sent.
        if not recirculates and m.flow.decide(flags["truncate"]):
            if m.flow.decide(equal(flags["length"], 0)):
                self.fate(rules.TRUNCATE, "dropped, since it is cut to no bytes")
                return
            pieces = truncate(pieces, flags["length"] << 3)
        if recirculates:
            self.fate(rules.RECIRCULATE, "recirculated")
            packet = as_packet(m, pieces)
            kept = self._preserved(self.meta.save(), self._lists.named(flags["list"]))
            source = self.standard["ingress_port"]
            self._again(source, packet, Kind.RECIRCULATED, kept)
        else:
            self.send(rules.EMPTY if is_empty(pieces) else rules.SEND, port, pieces)

    def _again(self, port: Scalar, packet: Piece, kind: Kind, meta: list[Cell]) -> None:
        def start(port: Scalar, packet: Piece, meta: list[Cell]) -> None:
            self._run_ingress(port, packet, kind, meta)

        self.reenter(Reentry(kind.name, start, port, packet, meta, self.meta.type), self._any_state)

    def _copy(self, length: Scalar) -> _Copy:
        flags = self.requests.flags
        saved = self.headers.save(), self.meta.save(), self.standard.save()
        return _Copy(*saved, self._payload, length, (flags["truncate"], flags["length"]))

    def _enqueue(
        self, copy: _Copy, kind: Kind, places: Sequence[tuple[Scalar, int | None]]
    ) -> None:
        """Each place is a port, with a replication id if there is one."""
        if not places:
            return
        m = self.machine
        priority = m.read(copy.standard[self.standard.offset("priority")], NOWHERE)
        if priority != 0:
            report(m, "priority", "", [(Bits(3), priority)], less(0, priority))
        if priority != 0 and m.flow.decide(less(0, priority) & (m.either(rules.PRIORITY) ^ 1)):
            self.fate(rules.PRIORITY, "dropped for want of a queue")
            return
        for port, instance in places:
            self.later(partial(self._run_egress, copy, kind, port, instance), self._stateful)

    def _enqueue_clones(self, clone: _Copy, kind: Kind, replicas: list[Replica]) -> None:
        rule = rules.INGRESS_CLONE if kind is Kind.INGRESS_CLONE else rules.EGRESS_CLONE
        for replica in replicas:
            self.fate(rule, f"cloned to port {replica.port}")
        self._enqueue(clone, kind, replicas)

    def _preserved(self, meta: list[Cell], listed: FieldList) -> list[Cell]:
        if listed.meta:
            self.machine.note(rules.FIELD_LIST)
        return _with(self.meta.zero, meta, listed.meta)

    def _kept(self, port: Scalar) -> Scalar:
        return 0 if port == 0 else select(self.machine.either(rules.COPY_METADATA), port, 0)

    def _length_in_egress(self, copy: _Copy) -> Cell:
        if not self._length_varies:
            return copy.length
        if self.machine.storage.forgets:
            return layout.unset(rules.LENGTH, 32)
        bits = copy.payload.end - copy.payload.start
        for _, header, offset in layout.headers(self.headers.type):
            bits += copy.headers[offset] * layout.fixed_width(header)
        return bits >> 3 & ones(32)

    def _may(self, rule: str, condition: Scalar) -> bool:
        """Whether the target in hand departs from simple_switch here, where it is free to."""
        if rule not in self.latitude or condition == 0:
            return False
        departs = self.machine.flow.decide(condition & self.machine.either(rule))
        if departs:
            self.fate(rule, f"handled as {rule} allows")
        return departs


def _with(fresh: list[Cell], old: list[Cell], listed: Iterable[int]) -> list[Cell]:
    kept = list(fresh)
    for cell in listed:
        kept[cell] = old[cell]
    return kept
