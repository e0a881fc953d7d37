"""The arithmetic of Tofino's hash and math units, over plain integers."""

import math
from dataclasses import dataclass
from typing import Self

from p4interp.arch import hashes
from p4interp.values.scalar import ones

_CRCS = {
    "CRC8": hashes.crc8,
    "CRC16": hashes.crc16,
    "CRC32": hashes.Crc(32, 0x04C11DB7, ones(32), ones(32), True, True),
    "CRC64": hashes.Crc(64, 0x42F0E1EBA9EA3693),
}


@dataclass(frozen=True, slots=True)
class HashUnit:
    """A CRC cut or stretched to `width` bits. Its input is extended on the left to whole bytes."""

    crc: hashes.Crc
    width: int
    highest: bool = False
    """Whether a narrow result is the top of the CRC, and not the bottom."""
    repeated: bool = False
    """Whether a wide result is the CRC over and over, and not zeros above it."""

    @classmethod
    def named(cls, algorithm: str, width: int) -> Self | None:
        return cls(_CRCS[algorithm], width, repeated=True) if algorithm in _CRCS else None

    def __call__(self, value: int, width: int) -> int:
        result = self.crc(value, width + -width % 8)
        spare = self.crc.width - self.width
        if self.highest and spare > 0:
            result >>= spare
        if self.repeated:
            result = sum(result << shift for shift in range(0, self.width, self.crc.width))
        return result & ones(self.width)


def custom_crc(width: int, coeff: int, reverse: bool, init: int, xor: int) -> hashes.Crc:
    """The CRC of a `CRCPolynomial`, whose `xor` comes before the result is reflected."""
    final = hashes.reflect(xor, width) if reverse else xor
    return hashes.Crc(width, coeff, init, final, reverse, reverse)


_POWERS = {"MUL": 1, "SQR": 2, "SQRT": 0.5, "DIV": -1, "RSQR": -2, "RSQRT": -0.5}


@dataclass(frozen=True, slots=True)
class MathUnit:
    """Approximates `factor * x ** power` from the four leading bits of x, as a float would."""

    power: float
    scale: int
    table: tuple[int, ...]
    """By the leading bits: 8 to 15, and for roots also 4 to 7."""

    @classmethod
    def explicit(cls, invert: bool, shift: int, scale: int, data: tuple[int, ...]) -> Self:
        return cls(2.0**shift * (-1 if invert else 1), scale, data[::-1])

    @classmethod
    def fitted(cls, operation: str, factor: float) -> Self:
        """With the finest scale at which every entry of the table fits in a byte."""
        power = _POWERS[operation]
        first = 8 if power == int(power) else 4
        exact = [factor * (n / 8) ** power if n >= first else 0 for n in range(16)]
        scale = min(max(math.frexp(max(exact))[1] - 8, -32), 31)
        return cls(power, scale, tuple(min(round(math.ldexp(v, -scale)), 255) for v in exact))

    def __call__(self, x: int) -> int:
        if not x:
            return 0
        exponent = x.bit_length() - 1
        if exponent * self.power % 1:
            exponent += 1
        entry = self.table[(x << 3) >> exponent]
        shift = self.scale + int(exponent * self.power)
        return entry << shift if shift >= 0 else entry >> -shift
