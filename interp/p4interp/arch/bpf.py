"""The architectures that compile to BPF: ebpfFilter, xdp and ubpf. Each makes a single pass."""

from __future__ import annotations

from collections.abc import Mapping
from typing import ClassVar

from p4interp.arch.architecture import Implementation
from p4interp.arch.passes import Queued
from p4interp.arch.stateful import CounterArray, RegisterArray, index_of, own_hash, report_call
from p4interp.arch.transient import summed
from p4interp.core.types import Simple
from p4interp.instantiation import Instance
from p4interp.rules import Document, declare
from p4interp.semantics.bitstrings import Piece, join, truncate
from p4interp.semantics.blocks import Block, Record, parameter_type
from p4interp.semantics.externs import Call
from p4interp.semantics.layout import Value
from p4interp.semantics.machine import Machine
from p4interp.semantics.surroundings import (
    Input,
    Touch,
    drawn,
    given,
    report,
    surroundings,
    touches,
)
from p4interp.values.scalar import Scalar, less, ones


def _ebpf(name: str, sentence: str, file: str = "ebpf_model.p4") -> str:
    return declare(f"ebpf.{name}", sentence, section=file, document=Document.EBPF).id


def _ubpf(name: str, sentence: str) -> str:
    return declare(f"ubpf.{name}", sentence, section="ubpf_model.p4", document=Document.UBPF).id


_XDP = "xdp_model.p4"
_REJECTED = _ebpf("reject", "A packet that the parser rejects is dropped.")
_FILTER = _ebpf("filter", "A packet passes unchanged if `accept` is true, and is dropped if not.")
_COUNTER = _ebpf("counter", "A CounterArray adds to a 32-bit cell.")
_XDP_ACTION = _ebpf("xdp-action", "`output_action` drops, passes, returns or redirects.", _XDP)
_REPLACE = _ebpf("checksum", "The checksum functions follow RFC 1071 and RFC 1624.", _XDP)
_KERNEL = _ebpf("unspecified.kernel", "The kernel's clock and its helpers give any value.", _XDP)
_PASS = _ubpf("pass", "A packet passes unless it was last marked to be dropped.")
_UNPARSED = _ubpf("reject", "A packet that the parser rejects passes unchanged.")
_TRUNCATE = _ubpf("truncate", "`truncate` cuts the deparsed packet to a length.")
_REGISTER = _ubpf("register", "A register cell holds what was last written to it.")
_NO_VALUE = _ubpf(
    "unspecified.register", "A cell that was never written, or is out of range, holds any value."
)
_HOST = _ubpf(
    "unspecified.host",
    "The host sets the time, the first value of metadata, the bytes that `lookup3` hashes, "
    "and whether to honour `clone`, `output_action` and a length below 14 bytes.",
)

_ABORT, _DROP, _PASSED, _XDP_REDIRECT = 0, 1, 2, 4
_ETHERNET_BYTES = 14


@touches(Touch.STATE)
class Counters(CounterArray):
    def __init__(self, machine: Machine, instance: Instance) -> None:
        super().__init__(machine, instance)
        if self.argument("sparse"):
            self.size = None

    def increment(self, call: Call) -> None:
        call.note(_COUNTER)
        index, amount = index_of(self, call), call[1] if len(call) > 1 else 1
        self.cells.write(index, [(self.cells[index][0] + amount) & ones(32), 0], self.holds(index))

    add = increment  # type: ignore[assignment]  # P4's name for it hides that of the base.


@touches(Touch.STATE)
class Register(RegisterArray):
    def first_value(self) -> Value:
        return self.unspecified(_NO_VALUE)

    def read(self, call: Call) -> Value:
        call.note(_REGISTER)
        return self.load(index_of(self, call), _NO_VALUE, call.position)

    def write(self, call: Call) -> None:
        self.save(index_of(self, call), call[1])


@touches(Touch.PACKET)
def _replace_in_checksum(call: Call) -> Scalar:
    call.note(_REPLACE)
    without = summed(call[0] ^ 0xFFFF, call.bits(1), negate=True)
    return summed(without, call.bits(2)) ^ 0xFFFF


@touches(Touch.PACKET)
def _ipv4_checksum(call: Call) -> Scalar:
    call.note(_REPLACE)
    pieces = [piece for field in range(len(call)) for piece in call.pieces(field)]
    return summed(0, join(call.machine.flow, pieces)) ^ 0xFFFF


@touches(Touch.INPUT | Touch.EFFECT)
def _event_output(call: Call) -> Scalar:
    report_call(call, "event")
    return drawn(call.machine, Input("status of an event", "", (), 32), _KERNEL, call.position)


_CHECKSUMS = {"csum_replace2": _replace_in_checksum, "csum_replace4": _replace_in_checksum}


class _Bpf(Queued):
    loose_scripts = True
    _parser: Block

    def _now(self, width: int, rule: str) -> Scalar:
        """A test's clock stands still while a packet is processed. A proof must not count on it."""
        goes_on = surroundings(self.machine).supply is not None
        return (self.later_time if goes_on else self.arrival_time)(width, rule)

    def _parses(self, packet: Piece) -> bool:
        self.load(packet)
        self._parser.run()
        return self.machine.flow.decide(self._parser.accepted)


class Filter(_Bpf):
    package = "ebpfFilter"

    def __init__(self, machine: Machine, main: Instance, latitude: frozenset[str]) -> None:
        super().__init__(machine, main, latitude)
        parser, control = map(main.part, main.arguments)
        headers = Record(machine, parameter_type(parser, 1))
        self._accept = Record(machine, Simple.BOOL)
        self._parser = Block(machine, parser, self.packet_in, headers)
        self._control = Block(machine, control, headers, self._accept)

    def externs(self) -> Mapping[str, Implementation]:
        return {"CounterArray": Counters}

    def arrive(self, port: Scalar, packet: Piece) -> None:
        if not self._parses(packet):
            self.fate(_REJECTED, "dropped by the parser")
            return
        self._control.run()
        if self.machine.flow.decide(self._accept[""]):
            self.send(_FILTER, port, [packet])
        else:
            self.fate(_FILTER, "dropped by the filter")


class Xdp(_Bpf):
    package = "xdp"
    intrinsics: ClassVar = {
        "xdp_input": {Touch.PACKET: "input_port"},
        "xdp_output": {Touch.PACKET: "output_action output_port"},
    }

    def __init__(self, machine: Machine, main: Instance, latitude: frozenset[str]) -> None:
        super().__init__(machine, main, latitude)
        parser, control, deparser = map(main.part, main.arguments)
        records = [Record(machine, parameter_type(control, n)) for n in range(3)]
        headers, self._input, self._output = records
        self._parser = Block(machine, parser, self.packet_in, headers)
        self._control = Block(machine, control, *records)
        self._deparser = Block(machine, deparser, headers, self.packet_out)

    def externs(self) -> Mapping[str, Implementation]:
        return {
            **_CHECKSUMS,
            "CounterArray": Counters,
            "ebpf_ipv4_checksum": _ipv4_checksum,
            "BPF_KTIME_GET_NS": touches(Touch.CLOCK)(lambda call: self._now(32, _KERNEL)),
            "BPF_PERF_EVENT_OUTPUT": _event_output,
        }

    def arrive(self, port: Scalar, packet: Piece) -> None:
        if not self._parses(packet):
            self.fate(_REJECTED, "dropped by the parser")
            return
        self._input["input_port"] = port & ones(32)
        self._control.run()
        action = self.machine.flow.pick(self._output["output_action"], _XDP_REDIRECT)
        if action in (_ABORT, _DROP):
            self.fate(_XDP_ACTION, "dropped")
            return
        report(self.machine, "delivery to the host", "", [], int(action == _PASSED))
        port = self._output["output_port"] if action == _XDP_REDIRECT else port
        self.send(_XDP_ACTION, port, self.deparse(self._deparser, self.packet_in.rest()))


class Ubpf(_Bpf):
    package = "ubpf"
    intrinsics: ClassVar = {
        "standard_metadata": {
            Touch.PACKET: "input_port packet_length output_action output_port clone clone_port"
        }
    }

    def __init__(self, machine: Machine, main: Instance, latitude: frozenset[str]) -> None:
        super().__init__(machine, main, latitude)
        parser, control, deparser = map(main.part, main.arguments)
        headers, self._meta = (Record(machine, parameter_type(control, n)) for n in (0, 1))
        # The earliest version has no standard metadata, and its blocks ignore this record.
        self._standard = Record(
            machine, machine.program.program.types.get("standard_metadata", Simple.BOOL)
        )
        self._asked = Record.of(machine, drop=1, truncate=1, length=32)
        self._fresh_meta = machine.storage.blank(self._meta.type, _HOST)
        self._parser = Block(machine, parser, self.packet_in, headers, self._meta, self._standard)
        self._control = Block(machine, control, headers, self._meta, self._standard)
        self._deparser = Block(machine, deparser, self.packet_out, headers)

    def externs(self) -> Mapping[str, Implementation]:
        @touches(Touch.PACKET)
        def mark(call: Call) -> None:
            self._asked["drop"] = int(call.node.name == "mark_to_drop")

        @touches(Touch.PACKET)
        def cut(call: Call) -> None:
            call.note(_TRUNCATE)
            self._asked["truncate"], self._asked["length"] = 1, call[0]

        @touches(Touch.INPUT)
        def lookup3(call: Call) -> None:
            call[0] = own_hash(call, "lookup3", call.bits(len(call) - 1), 32, _HOST)

        return {
            **_CHECKSUMS,
            "Register": Register,
            "mark_to_drop": mark,
            "mark_to_pass": mark,
            "truncate": cut,
            "hash": lookup3,
            "ubpf_time_get_ns": touches(Touch.CLOCK)(lambda call: self._now(48, _HOST)),
        }

    def arrive(self, port: Scalar, packet: Piece) -> None:
        standard, decide = self._standard, self.machine.flow.decide
        self._meta.restore(self._fresh_meta)
        self._asked.restore(self._asked.zero)
        standard.restore(standard.zero)
        if "input_port" in standard:
            standard["input_port"], standard["packet_length"] = port & ones(32), packet.end >> 3
            standard["output_action"] = _PASSED
        if not self._parses(packet):
            self.send(_UNPARSED, 0, [packet])
            return
        self._control.run()
        if decide(self._asked["drop"]):
            self.fate(_PASS, "dropped")
            return
        pieces = self._cut(self.deparse(self._deparser, self.packet_in.rest()))
        if "input_port" not in standard:
            self.send(_PASS, 0, pieces)
            return
        if self._host_may("clone", standard["clone"]):
            self.send(_HOST, standard["clone_port"], pieces)
        if not self._host_may("drop", less(standard["output_action"], _PASSED)):
            report(self.machine, "redirection", "", [], less(_PASSED, standard["output_action"]))
            self.send(_PASS, standard["output_port"], pieces)

    def _host_may(self, what: str, condition: Scalar) -> bool:
        m = self.machine
        return condition != 0 and m.flow.decide(
            condition & given(m, Input(f"host honours {what}", "", (), 1), _HOST)
        )

    def _cut(self, pieces: list[Piece]) -> list[Piece]:
        flow = self.machine.flow
        if not flow.decide(self._asked["truncate"]):
            return pieces
        length = flow.settle(self._asked["length"], sum(piece.size for piece in pieces) // 8 + 1)
        if self._host_may("least length", less(length, _ETHERNET_BYTES)):
            length = _ETHERNET_BYTES
        return truncate(pieces, length << 3)
