"""The fixed-function units: hashes, checksums and the math unit's lookup."""

import math
from dataclasses import dataclass
from enum import Enum
from functools import cache

from p4conform.targets.tofino.terms import ones


def _reflect(value: int, width: int) -> int:
    return int(f"{value:0{width}b}"[::-1], 2)


@cache
def _crc_table(polynomial: int, width: int) -> tuple[int, ...]:
    table = []
    for byte in range(256):
        remainder = byte << width
        for bit in reversed(range(8)):
            if remainder >> (width + bit) & 1:
                remainder ^= (1 << width | polynomial) << bit
        table.append(remainder)
    return tuple(table)


@dataclass(frozen=True, slots=True)
class Crc:
    """A CRC in the usual parameters. Data that is not whole bytes is padded at the front."""

    width: int
    polynomial: int
    reflected: bool = False
    initial: int = 0
    final_xor: int = 0

    def __call__(self, data: int, width: int) -> int:
        table = _crc_table(self.polynomial, self.width)
        remainder = self.initial
        for byte in data.to_bytes((width + 7) // 8):
            shifted = remainder << 8 ^ (_reflect(byte, 8) if self.reflected else byte) << self.width
            remainder = table[shifted >> self.width] ^ shifted & ones(self.width)
        remainder ^= self.final_xor
        return _reflect(remainder, self.width) if self.reflected else remainder


CRC8 = Crc(8, 0x07)
CRC16 = Crc(16, 0x8005, reflected=True)
CRC32 = Crc(32, 0x04C11DB7, reflected=True, initial=ones(32), final_xor=ones(32))
CRC64 = Crc(64, 0x42F0E1EBA9EA3693)


@dataclass(frozen=True, slots=True)
class XorFold:
    width: int

    def __call__(self, data: int, width: int) -> int:
        folded = 0
        for low in range(0, width, self.width):
            folded ^= data >> low
        return folded & ones(self.width)


def identity(data: int, _width: int) -> int:
    return data


def ones_complement_sum(data: int, width: int) -> int:
    """The sum of the 16-bit words of `data`, whose last word is padded with zeros."""
    data <<= -width % 16
    return data and (data - 1) % 0xFFFF + 1


def internet_checksum(data: int, width: int) -> int:
    return ones_complement_sum(data, width) ^ 0xFFFF


class MathOp(Enum):
    """Whether the exponent is negated, and how far it is shifted."""

    MUL = (False, 0)
    SQR = (False, 1)
    SQRT = (False, -1)
    DIV = (True, 0)
    RSQR = (True, 1)
    RSQRT = (True, -1)


@dataclass(frozen=True, slots=True)
class MathUnit:
    """Looks up the four leading bits of its input, and shifts the entry by their exponent."""

    invert: bool
    shift: int
    scale: int
    table: tuple[int, ...]

    def __call__(self, value: int, _width: int) -> int:
        exponent = max(value.bit_length() - 1, 0)
        mantissa = value << 3 >> exponent
        if self.shift < 0:
            mantissa >>= exponent & 1
            exponent = (exponent + 1) >> 1
        else:
            exponent <<= self.shift
        exponent = self.scale + (-exponent if self.invert else exponent)
        entry = self.table[mantissa]
        return entry << exponent if exponent >= 0 else entry >> -exponent


def approximate(operation: MathOp, factor: float) -> MathUnit:
    """The unit for `factor * operation(x)`, scaled so that its largest entry fills eight bits."""
    invert, shift = operation.value
    power = 2.0**shift * (-1 if invert else 1)
    first = 4 if shift < 0 else 8
    exact = [factor * (index / 8) ** power if index >= first else 0.0 for index in range(16)]
    scale = max(-32, min(math.frexp(max(exact))[1] - 8, 31))
    return MathUnit(invert, shift, scale, tuple(min(round(x / 2.0**scale), 255) for x in exact))
