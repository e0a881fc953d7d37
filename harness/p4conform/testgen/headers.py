"""The headers of a packet as a program's parser takes them, and mending those that are standard."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import p4stf
from p4conform.bitfields import bits_at, with_bits
from p4conform.case import Case
from p4conform.symbolic.packet_conditions import Came, PacketCondition
from p4interp.arch.hashes import csum16
from p4interp.arch.switch import Switch
from p4interp.semantics import layout
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.hooks import Prover
from p4interp.semantics.memory import Memory
from p4interp.semantics.observers import Extract, Observer
from p4interp.semantics.pieces import Piece
from p4interp.values.concrete import Zero
from p4interp.values.scalar import Scalar

ETHERNET_BYTES = 14
SHORTEST_FRAME = 60
LONGEST_FRAME = 1514
_PAYLOAD = 8
_ETHERNET = [48, 48, 16]
_TAGS = (0x8100, 0x88A8)
_VERSIONS = {0x0800: 4, 0x86DD: 6}
_ICMP, _TCP, _UDP, _ICMP6 = 1, 6, 17, 58
_TRANSPORTS = {_ICMP: (2, 8), _ICMP6: (2, 8), _TCP: (16, 20), _UDP: (6, 8)}
"""The offset of the checksum, and the size of the header."""

Mend = Callable[[bytes], bytes]


class Field(NamedTuple):
    """In bits."""

    name: str
    offset: int
    width: int


class Parsed(NamedTuple):
    headers: tuple[tuple[Field, ...], ...]
    is_allowed: bool
    """Whether the packet meets the condition."""

    @property
    def fields(self) -> list[Field]:
        return [field for header in self.headers for field in header]


class _Ended(Exception):
    pass


class Dissector(Observer, Prover):
    """Runs the first parser alone."""

    detailed = True
    counts_parts = False

    def __init__(self, case: Case, condition: str = "") -> None:
        """Raises `ValueError` with what is wrong in the condition."""
        self._extracts: list[Extract] = []
        self._switch = Switch(case.instantiated(), Zero(), None, self)
        self._switch.machine.prover = self
        self._size = 0
        self._condition = PacketCondition(condition, self._switch.machine) if condition else None

    def extract(self, extract: Extract) -> None:
        self._extracts.append(extract)

    def window(self, packet: Piece, offset: Scalar, width: int) -> Scalar:
        self._size = packet.size
        return packet.window(offset, width)

    def parsed(self, parser: object) -> None:
        raise _Ended

    def allows(self, packet: p4stf.Packet) -> bool:
        return self._condition is None or self.parse(packet).is_allowed

    def parse(self, packet: p4stf.Packet) -> Parsed:
        self._extracts, is_allowed, size = [], False, 8 * len(packet.data)
        try:
            self._switch.outcomes(Memory(), packet.port, packet.data)
        except _Ended:
            came = Came(packet.port, len(packet.data), self._switch.machine.store)
            is_allowed = self._condition is None or self._condition.holds(came) == 1
        except BoundReached:
            pass
        # Tofino puts metadata before the packet.
        before = max(self._size - size, 0)
        inside = (each for each in self._extracts if each.offset >= before)
        return Parsed(tuple(tuple(_fields(each, before)) for each in inside), is_allowed)


def _fields(extract: Extract, before: int) -> Iterator[Field]:
    leaves = layout.leaves(extract.type, extract.name)
    widths = [layout.scalar_width(each.type) for each in leaves]
    offset, variable = extract.offset - before, extract.width - sum(widths)
    for leaf, width in zip(leaves, widths, strict=True):
        if width := width or variable:
            yield Field(leaf.suffix, offset, width)
        offset += width


def with_most(
    packet: p4stf.Packet,
    values: Mapping[Field, int],
    accepts: Callable[[p4stf.Packet], bool],
    mend: Mend = bytes,
) -> p4stf.Packet:
    """With each of the values that leaves it acceptable. Most do, so they are tried by halves."""
    pending = [list(values)]
    while pending:
        data = packet.data
        for field in (fields := pending.pop()):
            data = with_bits(data, field.offset, field.width, values[field])
        if accepts(changed := replace(packet, data=mend(data))):
            packet = changed
        elif half := len(fields) // 2:
            pending += fields[half:], fields[:half]
    return packet


def mend_for(
    packet: p4stf.Packet,
    parsed: Parsed,
    score: Callable[[p4stf.Packet], tuple[int, ...]],
    cuts: bool = True,
) -> Mend:
    """It sets each length, version and checksum that it can without lowering the packet's score.

    With `cuts` it leaves only a short payload.
    """

    def apply(mends: list[Mend], data: bytes) -> bytes:
        for mend in (each for each in every if each in mends):
            data = mend(data)
        return data

    def scored(mends: list[Mend]) -> tuple[int, ...]:
        return score(replace(packet, data=apply(mends, packet.data)))

    cut, shape, sums = _mends(packet.data, parsed)
    shape = [cut] * cuts + shape
    every = [*shape, *sums]
    if scored(every) >= (best := scored([])):
        return partial(apply, every)
    kept: list[Mend] = []
    for mend in (*reversed(sums), *shape):
        if (now := scored([*kept, mend])) >= best:
            kept, best = [*kept, mend], now
    return partial(apply, kept)


def _mends(data: bytes, parsed: Parsed) -> tuple[Mend, list[Mend], list[Mend]]:
    """That of the size, those of the layout and those of the checksums, in the order of use."""
    end = max((field.offset + field.width + 7 >> 3 for field in parsed.fields), default=0)
    shape: list[Mend] = []
    sums: list[Mend] = []
    for at, version in sorted(_ip_headers(data, parsed).items()):
        end = max(end, at + (40 if version == 4 else 60))
        shape.append(partial(_put, 8 * at, 4, version))
        if version == 4:
            shape += partial(_put, 8 * at + 4, 4, 5), partial(_put, 8 * at + 48, 16, 0)
            sums.insert(0, partial(_ip_checksum, at))
        shape += partial(_ip_length, at, version), partial(_transport_length, at, version)
        sums.insert(0, partial(_transport_checksum, at, version))
    size = max(end + _PAYLOAD, SHORTEST_FRAME)
    return lambda data: data[:size], shape, sums


def _ip_headers(data: bytes, parsed: Parsed) -> dict[int, int]:
    """The version of each, by its offset: behind Ethernet, and where the parser finds one."""
    found = {}
    shapes = [(each[0].offset, [f.width for f in each]) for each in parsed.headers if each]
    if shapes[:1] == [(0, _ETHERNET)]:
        at = 12
        while bits_at(data, 8 * at, 16) in _TAGS:
            at += 4
        if version := _VERSIONS.get(bits_at(data, 8 * at, 16)):
            found[at + 2] = version
    for offset, widths in shapes:
        if not offset % 8 and sum(widths) == 160 and widths[-5:] == [8, 8, 16, 32, 32]:
            found[offset // 8] = 4
        if not offset % 8 and sum(widths) == 320 and widths[-4:] == [8, 8, 128, 128]:
            found[offset // 8] = 6
    return found


def _put(offset: int, width: int, value: int, data: bytes) -> bytes:
    fits = offset + width <= 8 * len(data) and value >= 0
    return with_bits(data, offset, width, value) if fits else data


def _transport(at: int, version: int, data: bytes) -> tuple[int, int]:
    """Where it starts, and its protocol. That is 0 if it is unknown or cut short."""
    start = at + (40 if version == 6 else 4 * max(bits_at(data, 8 * at + 4, 4), 5))
    protocol = bits_at(data, 8 * (at + (6 if version == 6 else 9)), 8)
    is_whole = protocol in _TRANSPORTS and start + _TRANSPORTS[protocol][1] <= len(data)
    return start, protocol if is_whole else 0


def _ip_length(at: int, version: int, data: bytes) -> bytes:
    place, counted = (2, at) if version == 4 else (4, at + 40)
    return _put(8 * (at + place), 16, len(data) - counted, data)


def _transport_length(at: int, version: int, data: bytes) -> bytes:
    start, protocol = _transport(at, version, data)
    if protocol == _TCP:
        return _put(8 * (start + 12), 4, 5, data)
    return _put(8 * (start + 4), 16, len(data) - start, data) if protocol == _UDP else data


def _ip_checksum(at: int, data: bytes) -> bytes:
    data = _put(8 * (at + 10), 16, 0, data)
    return _put(8 * (at + 10), 16, _checksum(data[at : _transport(at, 4, data)[0]]), data)


def _transport_checksum(at: int, version: int, data: bytes) -> bytes:
    start, protocol = _transport(at, version, data)
    if not protocol:
        return data
    place = 8 * (start + _TRANSPORTS[protocol][0])
    data = _put(place, 16, 0, data)
    addresses = data[at + 12 : at + 20] if version == 4 else data[at + 8 : at + 40]
    pseudo = addresses + protocol.to_bytes(2) + (len(data) - start).to_bytes(4)
    total = _checksum(pseudo * (protocol != _ICMP) + data[start:])
    return _put(place, 16, total or 0xFFFF * (protocol == _UDP), data)


def _checksum(data: bytes) -> int:
    return csum16(int.from_bytes(data), 8 * len(data))
