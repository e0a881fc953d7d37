"""The hash and checksum algorithms that the architectures share, over plain integers.

An algorithm takes a bit string as `(value, width)`, with the first bit the most significant.
Those defined on bytes or words fill the last one with zeros, as bmv2 does.
"""

import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

Algorithm = Callable[[int, int], int]


def _padded(value: int, width: int, unit: int) -> tuple[int, int]:
    padding = -width % unit
    return value << padding, width + padding


def _octets(value: int, width: int) -> bytes:
    value, width = _padded(value, width, 8)
    return value.to_bytes(width // 8)


def reflect(value: int, width: int) -> int:
    return int(f"{value:0{width}b}"[::-1], 2)


_REFLECTED_OCTETS = bytes(reflect(octet, 8) for octet in range(256))


@cache
def _remainders(width: int, polynomial: int) -> tuple[int, ...]:
    """The remainder of each octet followed by `width` zeros."""
    divisor = 1 << width | polynomial
    table = []
    for octet in range(256):
        remainder = octet << width
        for shift in reversed(range(8)):
            if remainder >> (width + shift) & 1:
                remainder ^= divisor << shift
        table.append(remainder)
    return tuple(table)


@dataclass(frozen=True, slots=True)
class Crc:
    """A CRC of any width, in the parameters of the usual catalogues."""

    width: int
    polynomial: int
    """Without its highest term."""
    initial: int = 0
    final_xor: int = 0
    reflect_input: bool = False
    reflect_output: bool = False

    def __call__(self, value: int, width: int) -> int:
        octets = _octets(value, width)
        if self.reflect_input:
            octets = octets.translate(_REFLECTED_OCTETS)
        table = _remainders(self.width, self.polynomial)
        mask = (1 << self.width) - 1
        remainder = self.initial & mask
        for octet in octets:
            remainder <<= 8
            remainder = table[remainder >> self.width ^ octet] ^ remainder & mask
        if self.reflect_output:
            remainder = reflect(remainder, self.width)
        return (remainder ^ self.final_xor) & mask


crc8 = Crc(8, 0x07)
crc16 = Crc(16, 0x8005, reflect_input=True, reflect_output=True)


def crc32(value: int, width: int) -> int:
    return zlib.crc32(_octets(value, width))


def ones_complement_sum(value: int, width: int) -> int:
    """The sum of the 16-bit words with end-around carry, which is 0 only if they all are."""
    value, _ = _padded(value, width, 16)
    return value and (value - 1) % 0xFFFF + 1


def csum16(value: int, width: int) -> int:
    """The Internet checksum of RFC 1071."""
    return ones_complement_sum(value, width) ^ 0xFFFF


@dataclass(frozen=True, slots=True)
class Xor:
    """The exclusive or of the words of `width` bits."""

    width: int

    def __call__(self, value: int, width: int) -> int:
        value, width = _padded(value, width, self.width)
        result = 0
        for shift in range(0, width, self.width):
            result ^= value >> shift
        return result & (1 << self.width) - 1


xor16 = Xor(16)


def identity(value: int, width: int) -> int:
    """bmv2's identity: the first eight octets."""
    return int.from_bytes(_octets(value, width)[:8])


V1MODEL_ALGORITHMS: dict[str, Algorithm] = {
    "crc16": crc16,
    "crc16_custom": crc16,
    "crc32": crc32,
    "crc32_custom": crc32,
    "csum16": csum16,
    "identity": identity,
    "xor16": xor16,
}
"""By member of `HashAlgorithm`. The custom CRCs are those that bmv2 starts with."""
