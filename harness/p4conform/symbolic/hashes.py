"""What the hash algorithms compute, for when it is not enough that they are functions.

A digest is named `ALGORITHM/BITS`, with the count of the bits that it is taken over.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from random import Random

from p4interp.values.scalar import Scalar, equal, ones
from p4interp.values.symbolic import Term

_AFFINE = re.compile(r"(crc\d+(_custom)?|xor\d+|identity|HashUnit\(.*\))", re.IGNORECASE)
"""Each bit of the result is the exclusive or of a constant and some bits of the data."""
_SUMS = {"csum16": 0xFFFF, "ONES_COMPLEMENT16": 0xFFFF, "sum16": 0}
"""Ones' complement sums, each with the bits that it then inverts."""
_LONGEST = 4096
_PROBES = 16

_Definition = Callable[[Scalar, Scalar], Scalar]
"""That some data has some digest."""


def definition(digest: Term) -> Scalar:
    """That a digest has its real value. It is 1, which says nothing, for an unknown algorithm."""
    name, data = digest.operands
    algorithm, _, count = name.rpartition("/")
    if not count.isdigit() or int(count) > _LONGEST:
        return 1
    bits, whole = int(count), digest.domain.functions[name]

    def real(value: int) -> int:
        return whole(value) & digest.high

    if algorithm in _SUMS:
        holds = _sum(bits, _SUMS[algorithm])
    elif _AFFINE.fullmatch(algorithm):
        holds = _affine(real, bits, digest.width)
    else:
        return 1
    return holds(data, digest) if _fits(holds, real, bits) else 1


def _fits(holds: _Definition, real: Callable[[int], int], bits: int) -> bool:
    """A wrong definition would prove anything, so a name alone is not trusted."""
    random = Random(bits)
    probes = (0, ones(bits), *(random.getrandbits(bits) for _ in range(_PROBES)))
    return all(holds(value, real(value)) == 1 for value in probes)


def _sum(bits: int, inverted: int) -> _Definition:
    def holds(data: Scalar, digest: Scalar) -> Scalar:
        total: Scalar = 0
        for shift in range(0, bits, 16):
            total += data << -bits % 16 >> shift & 0xFFFF
        for _ in range(2):
            total = (total & 0xFFFF) + (total >> 16)
        return equal(total & 0xFFFF ^ inverted, digest)

    return holds


def _affine(real: Callable[[int], int], bits: int, width: int) -> _Definition:
    constant = real(0)
    columns = [real(1 << bit) ^ constant for bit in range(bits)]
    rows = [
        sum((column >> out & 1) << bit for bit, column in enumerate(columns)) | 1 << bits + out
        for out in range(width)
    ]
    rows = _reduced(rows)

    def holds(data: Scalar, digest: Scalar) -> Scalar:
        both = (digest ^ constant) << bits | data
        odd: Scalar = 0
        for row in rows:
            odd |= _parity(both, row)
        return odd ^ 1

    return holds


def _reduced(rows: list[int]) -> list[int]:
    """The same equations, each with a bit of its own. Z3 cannot eliminate for itself."""
    for index in range(len(rows)):
        row = rows[index]
        pivot = row & -row
        rows = [each ^ row if n != index and each & pivot else each for n, each in enumerate(rows)]
    return rows


def _parity(value: Scalar, mask: int) -> Scalar:
    value, width = value & mask, mask.bit_length()
    while width > 1:
        width = (width + 1) // 2
        value = value >> width ^ value & ones(width)
    return value
