"""The externs of Tofino's parsers and deparsers: checksums, the counter and port metadata."""

from __future__ import annotations

from typing import ClassVar

from p4interp.arch.stateful import report_call
from p4interp.arch.tna import rules
from p4interp.arch.transient import Transient, summed
from p4interp.core import tree as c
from p4interp.core.types import is_header
from p4interp.semantics import layout
from p4interp.semantics.bitstrings import Bitstring, Piece, as_packet, join
from p4interp.semantics.externs import Call, Extern
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.layout import Value
from p4interp.semantics.machine import Machine
from p4interp.semantics.packets import PacketIn
from p4interp.semantics.places import rejecting
from p4interp.semantics.surroundings import Touch, touches
from p4interp.values.scalar import Scalar, equal, less, select, shift_right

PORT_METADATA_BITS = 64


class PrefixedPacket(PacketIn):
    """A frame behind intrinsic metadata.

    What lies wholly in the frame is read from the frame alone, so that its unknown bits are not
    put down to the device, which leaves much of the prefix open.
    """

    def __init__(self, m: Machine) -> None:
        super().__init__(m)
        self._frame, self._skipped = self.packet, 0

    def load_behind(self, prefix: Piece, frame: Piece) -> None:
        self._frame, self._skipped = frame, prefix.size
        self.load(as_packet(self._m, [prefix, frame]))

    def peek(self, width: int, skip: Scalar = 0) -> Scalar:
        offset = self.cursor + skip
        if isinstance(offset, int) and offset >= self._skipped:
            return self._m.prover.window(self._frame, offset - self._skipped, width)
        return super().peek(width, skip)

    def rest(self) -> Piece:
        cursor = self.cursor
        if isinstance(cursor, int) and cursor >= self._skipped:
            return self._frame._replace(start=cursor - self._skipped, name="payload")
        return super().rest()


class Deposits:
    """A deposit depends on what is parsed after it, so a parser that makes one runs twice."""

    def __init__(self, m: Machine, packet_in: PacketIn) -> None:
        self._m = m
        self._packet_in = packet_in
        self._made = m.storage.allocate(1)
        self._end: Scalar | None = None

    def begin(self) -> None:
        self._m.store[self._made], self._end = 0, None

    def needs_second_run(self) -> bool:
        self._end = self._packet_in.cursor
        return self._m.flow.decide(self._m.store[self._made])

    def still_to_parse(self) -> Bitstring:
        """In words that are aligned as the packet's are. It is empty on the first run."""
        self._m.store[self._made] = 1
        if self._end is None:
            return Bitstring(0, 0)
        flow, rest = self._m.flow, self._packet_in.packet._replace(start=self._packet_in.cursor)
        if flow.decide(less(rest.size, self._end)):
            raise BoundReached("a checksum's residual covers more bytes than a proof can join")
        bits, width = join(flow, [rest._replace(end=self._end)])
        return Bitstring(bits, width + flow.pick(rest.start, rest.size) % 16)


@touches(Touch.PACKET)
class Checksum(Transient):
    fields: ClassVar = {"sum": 16, "offset": 4}

    def add(self, call: Call) -> None:
        """The unit only adds, and `get` inverts. Each field takes the next free byte lane."""
        bits, width = call.bits(0)
        width += self.machine.flow.pick(self.state["offset"], 15)
        self.state["sum"] = summed(self.state["sum"], Bitstring(bits, width))
        self.state["offset"] = width % 16

    subtract = add

    def verify(self, call: Call) -> Scalar:
        # The include file says the opposite, but Intel's tests and programs all read it this way.
        call.note(rules.CHECKSUM_VERIFY)
        return equal(self.state["sum"], 0xFFFF) ^ 1

    def get(self, call: Call) -> Scalar:
        call.note(rules.CHECKSUM_RESIDUAL)
        return summed(self.state["sum"], deposits(self.machine).still_to_parse()) ^ 0xFFFF

    def subtract_all_and_deposit(self, call: Call) -> None:
        call[0] = self.get(call)

    def update(self, call: Call) -> Scalar:
        call.note(rules.CHECKSUM_UPDATE)
        flow = self.machine.flow
        # A field that is left out keeps its place, so that the others stay in their byte lanes.
        pieces = [
            Piece(0, each.size, 0, each.size) if flow.decide(equal(each.start, each.end)) else each
            for each in call.pieces(0, skip_invalid=True)
        ]
        checksum = summed(0, join(flow, pieces)) ^ 0xFFFF
        zeros_as_ones = call[1] if call.expression(1) else 0
        return select(zeros_as_ones & equal(checksum, 0), 0xFFFF, checksum)


def deposits(m: Machine, packet_in: PacketIn | None = None) -> Deposits:
    """The architecture asks first, and gives its packet."""

    def make() -> Deposits:
        assert packet_in is not None
        return Deposits(m, packet_in)

    return m.compiled.once(Deposits, make)


@touches(Touch.PACKET)
class ParserCounter(Transient):
    fields: ClassVar = {"count": 8}

    def set(self, call: Call) -> None:
        call.note(rules.PARSER_COUNTER)
        if len(call) == 1:
            self.state["count"] = call[0] & 0xFF
            return
        m, byte = self.machine, call["field"] << _place_in_byte(call.expression(0)) & 0xFF
        too_large = rejecting(m, "CounterRange", rules.COUNTER_RANGE, call.position)
        m.flow.branch(less(call["max"], byte), too_large)
        rotated = shift_right(byte << 8 | byte, call["rotate"] & 7, 16)
        kept = shift_right(0xFF, call["mask"] ^ 7, 8)
        self.state["count"] = (rotated & kept) + call["add"] & 0xFF

    def increment(self, call: Call) -> None:
        self.state["count"] = self.state["count"] + call[0] & 0xFF

    def decrement(self, call: Call) -> None:
        self.state["count"] = self.state["count"] - call[0] & 0xFF

    def is_zero(self, call: Call) -> Scalar:
        return equal(self.state["count"], 0)

    def is_negative(self, call: Call) -> Scalar:
        sign: Scalar = self.state["count"] >> 7
        return sign


def _place_in_byte(field: c.Expression | None) -> int:
    """The counter is loaded from the whole byte that a header field lies in."""
    match field:
        case c.Cast():
            return _place_in_byte(field.operand)
        case c.Slice(low=c.Constant(value=int(low))):
            return (_place_in_byte(field.base) + low) % 8
        case c.Member() if is_header(field.base.type):
            offset = layout.field(field.base.type, field.name).offset
            earlier = (each for each in layout.components(field.base.type) if each.offset <= offset)
            return -sum(layout.fixed_width(each.type) for each in earlier) % 8
    return 0


@touches(Touch.EFFECT)
class ParserPriority(Extern):
    def set(self, call: Call) -> None:
        """It matters only under congestion."""
        report_call(call, "parser priority")


@touches(Touch.PACKET)
def port_metadata_unpack(call: Call) -> Value:
    call.note(rules.PORT_METADATA)
    packet: PacketIn = call[0]
    type_ = call.node.type
    too_short = rejecting(call.machine, "PacketTooShort", rules.PARSER_ERROR, call.position)
    call.machine.flow.branch(packet.lacks(PORT_METADATA_BITS), too_short)
    bits = packet.peek(layout.fixed_width(type_))
    packet.advance(PORT_METADATA_BITS)
    return layout.unpacker(type_)(bits)
