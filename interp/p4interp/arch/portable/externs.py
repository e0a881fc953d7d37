"""The extern objects of PSA, which PNA takes over."""

from __future__ import annotations

from typing import ClassVar

from p4interp.arch import hashes
from p4interp.arch.stateful import (
    CounterArray,
    MeterArray,
    RegisterArray,
    index_of,
    own_hash,
    random_bits,
    report_call,
)
from p4interp.arch.transient import Transient, summed
from p4interp.rules import Document, declare
from p4interp.semantics import layout
from p4interp.semantics.bitstrings import Bitstring, digest_of
from p4interp.semantics.externs import Call, Extern
from p4interp.semantics.layout import Value
from p4interp.semantics.surroundings import Touch, touches
from p4interp.values.scalar import Scalar, equal, minimum, ones, select


def psa_rule(name: str, sentence: str, section: str) -> str:
    return declare(f"psa.{name}", sentence, section=section, document=Document.PSA).id


_REGISTER = psa_rule("register", "A register cell holds what was last written to it.", "Registers")
_NO_VALUE = psa_rule(
    "unspecified.register",
    "A cell that has no initial value, or is out of range, holds any value.",
    "Registers",
)
_COUNTER = psa_rule("counter", "`count` adds the packet to a cell that is in range.", "Counter")
_METER = psa_rule("meter", "A meter that has been given no rates is green.", "Meters")
_COLOUR = psa_rule(
    "unspecified.colour", "A meter that has rates, or is out of range, has any colour.", "Meters"
)
_RANDOM = psa_rule("unspecified.random", "`read` gives any number from `min` to `max`.", "Random")
_HASH = psa_rule("hash", "`get_hash` gives `base + hash(data) % max`.", "Hash function")
_OWN_HASH = psa_rule(
    "unspecified.hash",
    "The target chooses its custom and default algorithms, how to hash a part of a byte or the "
    "identity of more than 64 bits, and what a `max` of 0 gives.",
    "Hashes",
)
_CHECKSUM = psa_rule("checksum", "A checksum covers all data since `clear`.", "Basic checksum")
_INTERNET = psa_rule(
    "internet-checksum",
    "An InternetChecksum gives the complement of the sum of what was added, less what was "
    "subtracted.",
    "Incremental checksum",
)
_DIGEST = psa_rule("digest", "A digest goes to the control plane alone.", "Packet Digest")

_RED, _GREEN, _YELLOW = range(3)
_LONGEST_CHECKSUMMED = 1 << 20
_ALGORITHMS: dict[str, tuple[hashes.Algorithm, int]] = {
    "IDENTITY": (hashes.identity, 64),
    "CRC16": (hashes.crc16, 16),
    "CRC32": (hashes.crc32, 32),
    "ONES_COMPLEMENT16": (hashes.csum16, 16),
}


@touches(Touch.STATE)
class Register(RegisterArray):
    def first_value(self) -> Value:
        return self.argument(1, self.unspecified(_NO_VALUE))

    def read(self, call: Call) -> Value:
        call.note(_REGISTER)
        return self.load(index_of(self, call), _NO_VALUE, call.position)

    def write(self, call: Call) -> None:
        self.save(index_of(self, call), call[1])


@touches(Touch.STATE)
class Counter(CounterArray):
    """Direct or not. DPDK and PNA let the last argument stand for the packet's length."""

    def count(self, call: Call) -> None:
        call.note(_COUNTER)
        index, length = (self.entry(), 0) if self.size is None else (index_of(self, call), 1)
        self.add(index, call[length] if call.expression(length) else None)


@touches(Touch.INPUT | Touch.EFFECT)
class Meter(MeterArray):
    def execute(self, call: Call) -> Scalar:
        call.note(_METER)
        index = self.entry() if self.size is None else index_of(self, call)
        is_open = self.is_configured(index) | self.holds(index) ^ 1
        if is_open == 0:
            return _GREEN
        if call.expression("pkt_len") or call.expression("color"):
            is_plain = 0 if call.expression("pkt_len") else equal(call["color"], _GREEN)
            report_call(call, "use of colour or length in meter", self.name, is_plain ^ 1)
        # Green is where the choice is zero, as a meter is before its buckets run dry.
        colour = minimum(self.marking(index, _COLOUR, call.position) ^ _GREEN, _YELLOW)
        return select(is_open, colour, _GREEN)

    dpdk_execute = execute


@touches(Touch.INPUT)
class Random(Extern):
    def read(self, call: Call) -> Scalar:
        low: int = self.argument(0)
        span = (self.argument(1) - low) & ones(layout.scalar_width(call.node.type))
        return low + minimum(random_bits(call, span.bit_length(), _RANDOM, self.name), span)


def _hash(call: Call, name: str, data: Bitstring) -> Scalar:
    standard = name.removesuffix("_CUSTOM")
    if standard not in _ALGORITHMS:
        return own_hash(call, name, data, layout.scalar_width(call.node.type), _OWN_HASH)
    algorithm, width = _ALGORITHMS[standard]
    # psa_switch fills a part of a byte on the left.
    octets = data._replace(width=data.width + -data.width % 8)
    value = digest_of(standard, algorithm, [octets.piece()], width)
    if standard != name or data.width % 8 or (name == "IDENTITY" and data.width > width):
        value ^= own_hash(call, name, data, max(width, data.width), _OWN_HASH)
    return value


@touches(Touch.INPUT)
class Hash(Extern):
    def get_hash(self, call: Call) -> Scalar:
        call.note(_HASH)
        data = call.bits("data", skip_invalid=not self.machine.storage.forgets)
        value = _hash(call, self.argument(0), data)
        if len(call) == 1:
            return value
        base, count = call["base"], call["max"]
        result: Scalar = self.machine.flow.choose(
            equal(count, 0),
            lambda: base ^ call.unknown(layout.scalar_width(call.node.type), _OWN_HASH),
            lambda: base + value % count,
        )
        return result


@touches(Touch.INPUT)
class Checksum(Transient):
    fields: ClassVar = {"bits": _LONGEST_CHECKSUMMED, "width": 32}

    def clear(self, call: Call) -> None:
        self.state.restore(self.state.zero)

    def update(self, call: Call) -> None:
        bits, width = call.bits(0)
        self.state["bits"] = self.state["bits"] << width | bits
        self.state["width"] += width

    def get(self, call: Call) -> Scalar:
        call.note(_CHECKSUM)
        width = self.machine.flow.pick(self.state["width"], _LONGEST_CHECKSUMMED)
        return _hash(call, self.argument(0), Bitstring(self.state["bits"], width))


@touches(Touch.PACKET)
class InternetChecksum(Transient):
    fields: ClassVar = {"sum": 16}

    def clear(self, call: Call) -> None:
        self.state["sum"] = 0

    def add(self, call: Call) -> None:
        self._include(call, negate=False)

    def subtract(self, call: Call) -> None:
        self._include(call, negate=True)

    def get(self, call: Call) -> Scalar:
        call.note(_INTERNET)
        return self.get_state(call) ^ 0xFFFF

    def get_state(self, call: Call) -> Scalar:
        total: Scalar = self.state["sum"]
        return total

    def set_state(self, call: Call) -> None:
        self.state["sum"] = call[0]

    def _include(self, call: Call, negate: bool) -> None:
        data = call.bits(0, skip_invalid=not self.machine.storage.forgets)
        self.state["sum"] = summed(self.state["sum"], data, negate)
        if data.width % 16:
            self.state["sum"] ^= call.unknown(16, _OWN_HASH)


@touches(Touch.EFFECT)
class Digest(Extern):
    def pack(self, call: Call) -> None:
        call.note(_DIGEST)
        report_call(call, "digest", self.name)


OBJECTS: dict[str, type[Extern]] = {
    "Register": Register,
    "Counter": Counter,
    "DirectCounter": Counter,
    "Meter": Meter,
    "DirectMeter": Meter,
    "Random": Random,
    "Hash": Hash,
    "Checksum": Checksum,
    "InternetChecksum": InternetChecksum,
    "Digest": Digest,
}
