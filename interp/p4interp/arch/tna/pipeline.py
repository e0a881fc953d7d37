"""The path of a packet through the Switch package of Tofino 1."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from typing import ClassVar, NamedTuple

from p4interp.arch.architecture import Implementation
from p4interp.arch.passes import Queued, Reentry
from p4interp.arch.tna import computation, deparsing, parsing, rules, stateful, validity
from p4interp.arch.tna.deparsing import request
from p4interp.arch.tna.parsing import PORT_METADATA_BITS
from p4interp.arch.tna.thread import Thread
from p4interp.core.types import Bits, Type
from p4interp.diagnostics import UnsupportedError
from p4interp.instantiation import Instance
from p4interp.semantics import layout
from p4interp.semantics.bitstrings import Bitstring, Piece, as_packet
from p4interp.semantics.blocks import Record
from p4interp.semantics.machine import Machine
from p4interp.semantics.surroundings import (
    Input,
    Touch,
    drawn,
    latent,
    report,
    setting,
    surroundings,
    touches,
)
from p4interp.values.scalar import Scalar, equal, less, ones, select

_PORTS_IN_A_PIPE = 72
_FIRST_LOOPBACK = 68
_CPU_PORTS = (64, 65, 66, 67, 192, 320)
"""Those that the CPU may be on."""
_FROM_PARSER = {
    Touch.PACKET: "parser_err",
    Touch.CLOCK | Touch.INPUT: "global_tstamp",
    Touch.INPUT: "global_ver",
}


class _Copy(NamedTuple):
    """A packet on its way to egress."""

    pieces: list[Piece]
    arrived: Scalar
    """The bytes of the frame that it comes from, as ingress received it."""
    length: Scalar
    """What `pkt_length` says, but for the FCS."""


class TNA(Queued):
    package = "Switch"
    copy_order = rules.COPY_ORDER
    loose_scripts = pads_keys = True
    intrinsics: ClassVar = {
        "ingress_intrinsic_metadata_t": {
            Touch.PACKET: "resubmit_flag ingress_port",
            Touch.CLOCK | Touch.INPUT: "ingress_mac_tstamp",
            Touch.INPUT: "packet_version _pad1 _pad2",
        },
        "ingress_intrinsic_metadata_from_parser_t": _FROM_PARSER,
        "ingress_intrinsic_metadata_for_deparser_t": {
            Touch.PACKET: "drop_ctl digest_type resubmit_type mirror_type"
        },
        "ingress_intrinsic_metadata_for_tm_t": {
            Touch.PACKET: "ucast_egress_port bypass_egress mcast_grp_a mcast_grp_b",
            Touch.EFFECT: "deflect_on_drop ingress_cos qid icos_for_copy_to_cpu copy_to_cpu "
            "packet_color disable_ucast_cutthru enable_mcast_cutthru level1_mcast_hash "
            "level2_mcast_hash level1_exclusion_id level2_exclusion_id rid",
        },
        "egress_intrinsic_metadata_t": {
            Touch.PACKET: "egress_port egress_rid deflection_flag pkt_length",
            Touch.INPUT: "enq_qdepth enq_congest_stat enq_tstamp deq_qdepth deq_congest_stat "
            "app_pool_congest_stat deq_timedelta egress_rid_first egress_qid egress_cos "
            + " ".join(f"_pad{number}" for number in range(11)),
        },
        "egress_intrinsic_metadata_from_parser_t": _FROM_PARSER,
        "egress_intrinsic_metadata_for_deparser_t": {
            Touch.PACKET: "drop_ctl mirror_type",
            Touch.EFFECT: "coalesce_flush coalesce_length",
        },
        "egress_intrinsic_metadata_for_output_port_t": {
            Touch.EFFECT: "capture_tstamp_on_tx update_delay_on_tx"
        },
    }

    def __init__(self, machine: Machine, main: Instance, latitude: frozenset[str]) -> None:
        if machine.program.program.types.get("QueueId_t") != Bits(5):
            raise UnsupportedError("programs for Tofino 2 are checked, but not run", main.position)
        super().__init__(machine, main, latitude)
        self._mirror, self._resubmit = request(machine, "Mirror"), request(machine, "Resubmit")
        self._digest = request(machine, "Digest")
        pipes = [main.part(name) for name in main.arguments]
        self._ingresses = [Thread(self, pipe, "ingress") for pipe in pipes]
        self._egresses = [Thread(self, pipe, "egress") for pipe in pipes]

    @classmethod
    def runs(cls, main: Instance) -> bool:
        return super().runs(main) and "pipe0" in main.arguments

    def externs(self) -> Mapping[str, Implementation]:
        return _EXTERNS

    def has_port(self, port: Scalar) -> Scalar:
        return less(port, 512) & less(port & 127, _FIRST_LOOPBACK)

    def arrive(self, port: Scalar, packet: Piece) -> None:
        self._run_ingress(port & ones(9), packet, self.arrival_time(48, rules.DEVICE), None)

    def _run_ingress(self, port: Scalar, frame: Piece, now: Scalar, data: Bitstring | None) -> None:
        """`data` is given for a resubmitted packet."""
        m, thread = self.machine, self._in_pipe(self._ingresses, port)
        again = int(data is not None)
        header = self._header(
            thread.intrinsic.type, resubmit_flag=again, ingress_port=port, ingress_mac_tstamp=now
        )
        if data is None:
            after = setting(m, Input("port metadata", "", (port,), PORT_METADATA_BITS), 0)
        else:
            spare = PORT_METADATA_BITS - data.width
            after = (
                data.bits >> -spare
                if spare < 0
                else data.bits << spare | m.unknown(spare, rules.DEVICE)
            )
        prefix = Bitstring(
            header.bits << PORT_METADATA_BITS | after, header.width + PORT_METADATA_BITS
        )
        # The MAC and the parser each take the time, and a proof must not count on one reading.
        parsed_at = self.later_time if again or surroundings(m).supply else self.arrival_time
        payload, errors = thread.parse(prefix.piece(), frame, parsed_at(48, rules.DEVICE))
        if errors != 0 and m.flow.decide(thread.drops(errors)):
            self.fate(rules.PARSER_ERROR, "dropped by the parser")
            return
        pieces = self._finish(thread, payload)
        asked, dropped = thread.for_deparser, thread.for_deparser["drop_ctl"] & 1
        resubmits = self._resubmit.stands
        if resubmits != 0 and dropped != 0:
            resubmits &= dropped ^ 1 | m.either(rules.DROPPED_RESUBMIT)
        if m.flow.decide(resubmits):
            self.fate(rules.RESUBMIT, "dropped at a second resubmit" if again else "resubmitted")
            if not again:
                self.later(
                    partial(self._run_ingress, port, frame, now, self._resubmit.header()),
                    thread.stateful,
                )
            return
        mirrors, length = self._mirror.stands, frame.end >> 3
        if mirrors != 0 and m.flow.decide(mirrors & less(0, asked["mirror_type"])):
            self._send_mirrors(rules.INGRESS_MIRROR, _Copy([frame], length, length))
        self._ask_the_device(thread, _Copy(pieces, length, length))
        if m.flow.decide(dropped):
            self.fate(rules.INGRESS_DROP, "dropped after ingress")
        else:
            self._replicate(thread.for_next, _Copy(pieces, length, length))

    def _ask_the_device(self, thread: Thread, copy: _Copy) -> None:
        """What the traffic manager is asked for, beyond the copies that a plain run follows."""
        m, tm, cancelled = self.machine, thread.for_next, thread.for_deparser["drop_ctl"]
        to_cpu = tm["copy_to_cpu"] & (cancelled >> 1 & 1 ^ 1)
        self.hand_over(tm, to_cpu | cancelled & 1 ^ 1)
        report(m, "cancelled mirror", "", [], self._mirror.stands & cancelled >> 2)
        which = None if to_cpu == 0 else latent(m, Input("the CPU gets its copy", "", (), 3))
        if which is not None and m.flow.decide(to_cpu & less(0, which)):
            port: Scalar = _CPU_PORTS[0]
            for number, each in enumerate(_CPU_PORTS, 1):
                port = select(equal(which, number), each, port)
            self._enqueue(port, {}, copy, m.flow.decide(tm["bypass_egress"]))

    def _finish(self, thread: Thread, payload: Piece) -> list[Piece]:
        thread.control.run()
        self._mirror.begin(thread.for_deparser)
        self._resubmit.begin(thread.for_deparser)
        self._digest.begin(thread.for_deparser)
        return self.deparse(thread.deparser, payload)

    def _replicate(self, tm: Record, copy: _Copy) -> None:
        m = self.machine
        copies: list[tuple[Scalar, dict[str, Scalar]]] = []
        for name in validity.DESTINATIONS:
            if not m.flow.decide(validity.is_valid(tm.cell(name))):
                continue
            if name == "ucast_egress_port":
                m.note(rules.UNICAST)
                copies.append((tm[name], {"egress_rid": 0, "egress_rid_first": 0}))
            else:
                self.fate(rules.MULTICAST, f"multicast to group {tm[name]}")
                replicas = self.replication.multicast(m.flow, tm[name])
                copies += ((port, {"egress_rid": instance}) for port, instance in replicas)
        if not copies:
            self.fate(rules.NO_DESTINATION, "dropped for want of a destination")
        bypass = bool(copies) and m.flow.decide(tm["bypass_egress"])
        for port, known in copies:
            self._enqueue(port, known, copy, bypass)

    def _enqueue(
        self, port: Scalar, known: dict[str, Scalar], copy: _Copy, bypass: bool = False
    ) -> None:
        """`known` has the fields of egress's intrinsic metadata that tell the kind of copy."""
        flow = self.machine.flow
        if not flow.decide(less(port, 512) & less(port & 127, _PORTS_IN_A_PIPE)):
            self.fate(rules.ABSENT_PORT, f"dropped, since there is no port {port}")
        elif bypass:
            self._transmit(rules.BYPASS, port, copy.pieces)
        else:
            thread = self._in_pipe(self._egresses, port)
            copy = copy._replace(pieces=[as_packet(self.machine, copy.pieces)])
            self.later(partial(self._run_egress, thread, port, known, copy), thread.stateful)

    def _run_egress(
        self, thread: Thread, port: Scalar, known: dict[str, Scalar], copy: _Copy
    ) -> None:
        m = self.machine
        m.note(rules.LENGTH)
        length = copy.length + stateful.FCS_BYTES
        known = known | {"egress_port": port, "deflection_flag": 0, "pkt_length": length}
        for name in ("enq_qdepth", "deq_qdepth") if surroundings(m).supply else ():
            # A proof gives v1model the same inputs.
            known[name] = drawn(m, Input(name, "", (), 19), rules.DEVICE)
        header = self._header(thread.intrinsic.type, **known)
        payload, _ = thread.parse(header.piece(), copy.pieces[0], self.later_time(48, rules.DEVICE))
        pieces = self._finish(thread, payload)
        cancelled = thread.for_deparser["drop_ctl"]
        if m.flow.decide(self._mirror.stands & (cancelled >> 2 ^ 1)):
            # Intel's compiler says that a mirror has the length of the frame as it arrived, but
            # does not set the mirrors of egress apart, which hold another frame.
            deparsed = as_packet(m, pieces).end >> 3
            length = select(m.either(rules.DEVICE), deparsed, copy.arrived)
            self._send_mirrors(rules.EGRESS_MIRROR, _Copy(pieces, copy.arrived, length))
        self.hand_over(thread.for_deparser, self._mirror.stands)
        self.hand_over(thread.for_next, cancelled & 1 ^ 1)
        if m.flow.decide(cancelled & 1):
            self.fate(rules.EGRESS_DROP, "dropped after egress")
        else:
            self._transmit(rules.SEND, port, pieces)

    def _send_mirrors(self, rule: str, copy: _Copy) -> None:
        header = self._mirror.header()
        pieces = [header.piece("mirror header"), *copy.pieces]
        mirrored = _Copy(pieces, copy.arrived, copy.length + (header.width >> 3))
        for port, instance in self.replication.clones(self.machine.flow, self._mirror.session):
            self.fate(rule, f"mirrored to port {port}")
            has_no_id = self.machine.flow.decide(equal(instance, 0))
            self._enqueue(port, {} if has_no_id else {"egress_rid": instance}, mirrored)

    def _transmit(self, rule: str, port: Scalar, pieces: list[Piece]) -> None:
        m = self.machine
        if m.flow.decide(less(port & 127, _FIRST_LOOPBACK)):
            self.send(rule, port, pieces)
            return
        self.fate(rules.RECIRCULATE, f"recirculated through port {port}")

        def start(port: Scalar, frame: Piece, _: object) -> None:
            self._run_ingress(port, frame, self.later_time(48, rules.DEVICE), None)

        reentry = Reentry(rules.RECIRCULATE, start, port, as_packet(m, pieces), [])
        self.reenter(reentry, any(thread.stateful for thread in self._ingresses))

    def _in_pipe(self, threads: Sequence[Thread], port: Scalar) -> Thread:
        """The program's pipelines are dealt out to the four pipes in turn."""
        if len(threads) == 1:
            return threads[0]
        return threads[self.machine.flow.pick(port >> 7, 3) % len(threads)]

    def _header(self, type_: Type, **known: Scalar) -> Bitstring:
        """An intrinsic header in which the device sets the other fields."""
        bits: Scalar = 0
        unknown = total = 0
        for suffix, leaf, _ in layout.components(type_):
            width = layout.scalar_width(leaf)
            value = known.get(suffix[1:])
            bits = bits << width | (0 if value is None else value & ones(width))
            unknown = unknown << width | (ones(width) if value is None else 0)
            total += width
        others = drawn(self.machine, Input(f"content of {type_}", "", (), total), rules.DEVICE)
        return Bitstring(bits | others & unknown, total)


_EXTERNS: dict[str, Implementation] = {
    "verify": touches(Touch.PACKET)(lambda call: call.note(rules.VERIFY)),
    "port_metadata_unpack": parsing.port_metadata_unpack,
    "Checksum": parsing.Checksum,
    "ParserCounter": parsing.ParserCounter,
    "ParserPriority": parsing.ParserPriority,
    "invalidate": validity.invalidate,
    "is_validated": validity.is_validated,
    "Mirror": deparsing.Emitter,
    "Resubmit": deparsing.Emitter,
    "Digest": deparsing.Digest,
    "Hash": computation.Hash,
    "Random": computation.Random,
    "MathUnit": computation.MathUnit,
    "min": computation.extreme,
    "max": computation.extreme,
    "funnel_shift_right": computation.funnel_shift_right,
    "sizeInBits": computation.size_in_bits,
    "sizeInBytes": computation.size_in_bytes,
    "RegisterParam": stateful.RegisterParam,
    **{
        direct + kind.__name__: kind
        for direct in ("", "Direct")
        for kind in (
            stateful.Register,
            stateful.RegisterAction,
            stateful.Counter,
            stateful.Meter,
            stateful.Lpf,
            stateful.Wred,
        )
    },
}
