"""Fields in the bytes of a packet. Offsets count bits from the left."""

from collections.abc import Iterable


def packed(fields: Iterable[tuple[int, int]]) -> bytes:
    """From widths and values, which are cut to fit. Zeros fill the last byte."""
    number = length = 0
    for width, value in fields:
        number = number << width | value % (1 << width)
        length += width
    return (number << -length % 8).to_bytes(length + 7 >> 3)


def with_bits(data: bytes, offset: int, width: int, value: int) -> bytes:
    shift = 8 * len(data) - offset - width
    kept = int.from_bytes(data) & ~((1 << width) - 1 << shift)
    return (kept | value % (1 << width) << shift).to_bytes(len(data))


def bits_at(data: bytes, offset: int, width: int) -> int:
    """The bits of a packet from `offset` on. Those past its end read as 0."""
    spare = 8 * len(data) - offset - width
    number = int.from_bytes(data)
    return (number >> spare if spare >= 0 else number << -spare) & ((1 << width) - 1)
