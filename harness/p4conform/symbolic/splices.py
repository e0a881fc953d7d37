"""Packets that a deparser has made of pieces with open bounds, and that are parsed again.

Such a packet is as wide as its headers and its payload together, and every bit of it depends on
every header's validity. So it is kept as its parts, and only what is read of it is put together.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence

from p4interp.semantics.bitstrings import gather
from p4interp.semantics.pieces import Piece
from p4interp.values.scalar import Scalar, clamped, less, minimum, ones, select, shift_right
from p4interp.values.symbolic import Form, Term

Window = Callable[[Piece, Scalar, int], Scalar]


class Splices:
    def __init__(self) -> None:
        self._made: dict[tuple[Scalar, int], tuple[Scalar, list[Piece]]] = {}
        """The length and the parts of each, by its bits and its size."""

    def join(self, pieces: Sequence[Piece]) -> Piece:
        parts = self.spelled_out(pieces)
        whole = gather(coalesced(parts))
        self._made[whole.bits, whole.size] = whole.end, parts
        return whole

    def spelled_out(self, pieces: Iterable[Piece]) -> list[Piece]:
        """The same bits, in pieces of which none is spliced."""
        return [part for piece in pieces for part in self._parts_within(piece)]

    def window(self, packet: Piece, offset: Scalar, width: int, read: Window) -> Scalar:
        """Bits of a packet, spliced or not. `read` takes them from a piece that is not."""
        made = self._made.get((packet.bits, packet.size))
        if made is None:
            return read(packet, offset, width)
        return window_across(made[1], offset, width, read)

    def _parts_within(self, piece: Piece) -> Iterator[Piece]:
        if (made := self._made.get((piece.bits, piece.size))) is None:
            yield piece
            return
        length, parts = made
        at: Scalar = 0
        for part in parts:
            start = part.start + minimum(_excess(piece.start, at), part.length)
            end = part.end
            if piece.end != length:
                end = part.start + minimum(_excess(piece.end, at), part.length)
            yield part._replace(start=start, end=end)
            at += part.length


def window_across(pieces: Sequence[Piece], offset: Scalar, width: int, read: Window) -> Scalar:
    """Bits of the pieces laid end to end. Those past the end of the last may be anything."""
    *leading, last = coalesced(pieces)
    bits: Scalar = 0
    at: Scalar = 0
    for piece, is_last in (*((each, False) for each in leading), (last, True)):
        if less(at, offset + width) == 0:
            break
        if is_last or less(offset, at + piece.length) != 0:
            first = piece.start + _excess(offset, at)
            own = read(piece, first, width)
            if not is_last and piece.end != piece.size:
                own &= shift_right(ones(width), _excess(piece.end, first), width) ^ ones(width)
            bits |= shift_right(own, _excess(at, offset), width)
        at += piece.length
    return bits


def coalesced(pieces: Iterable[Piece]) -> list[Piece]:
    """With neighbours that are there or not together, such as the fields of a header, as one."""
    joined: list[Piece] = []
    for piece in pieces:
        if joined and (both := _together(joined[-1], piece)):
            joined[-1] = both
        else:
            joined.append(piece)
    return joined


def spare_bits(pieces: Sequence[Piece]) -> Scalar:
    """How many a packet lacks to end with a whole byte."""
    ends = (end for piece in coalesced(pieces) for end in (piece.start, piece.end))
    return 0 if all(map(_is_in_bytes, ends)) else 0 - sum(each.length for each in pieces) & 7


def _is_in_bytes(bits: Scalar) -> bool:
    if isinstance(bits, Term) and bits.form is Form.SHIFT_LEFT and bits.operands[1] >= 3:
        return True
    values = [bits] if isinstance(bits, int) else bits.few_values()
    return bool(values) and not any(each % 8 for each in values or ())


def _together(a: Piece, b: Piece) -> Piece | None:
    if a.end != a.size or b.end != b.size:
        return None
    narrow, wide = sorted((a, b), key=lambda piece: piece.size)
    size = a.size + b.size
    start = _resized(wide.start, wide.size, size)
    if start is None or _resized(wide.start, wide.size, narrow.size) != narrow.start:
        return None
    return Piece(a.bits << b.size | b.bits, size, start, size)


def _resized(start: Scalar, size: int, new_size: int) -> Scalar | None:
    """For a piece that is wholly there or not at all: its start if it had another size."""
    if isinstance(start, int):
        return {size: new_size, 0: 0}.get(start)
    if not isinstance(start, Term) or start.form is not Form.SELECT:
        return None
    condition, *arms = start.operands
    if all(isinstance(arm, Term) for arm in arms):
        return None
    then, otherwise = (_resized(arm, size, new_size) for arm in arms)
    return None if then is None or otherwise is None else select(condition, then, otherwise)


def _excess(a: Scalar, b: Scalar) -> Scalar:
    """By how much `a` is larger, or 0."""
    return a if b == 0 else select(less(b, a), clamped(a - b), 0)
