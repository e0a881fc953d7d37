"""Packets and the inputs of hashes: strings of bits whose length may depend on the path."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeAlias

from p4interp.core.types import ListType, Simple, Type, VarBits, is_header
from p4interp.diagnostics import Position, UnsupportedError
from p4interp.semantics import layout
from p4interp.semantics.flow import Flow
from p4interp.semantics.layout import Cell
from p4interp.semantics.machine import Machine
from p4interp.semantics.pieces import Piece as Piece
from p4interp.values.scalar import (
    UNDETERMINED,
    Scalar,
    clamped,
    digest,
    minimum,
    ones,
    select,
    shift_left,
    shift_right,
)

_BOUND = 24
"""Bits for a bound of a piece. That of a prover's payload can lie far past its `size`."""


class Bitstring(NamedTuple):
    bits: Scalar
    width: int

    def piece(self, name: str = "") -> Piece:
        return Piece(self.bits, self.width, 0, self.width, name)


Serializer: TypeAlias = Callable[[list[Cell], int, list[Piece]], None]
"""Appends the pieces of the value that starts at an index of a list of cells."""


def of_bytes(data: bytes) -> Piece:
    return Piece(int.from_bytes(data), 8 * len(data), 0, 8 * len(data))


def settle(flow: Flow, pieces: Iterable[Piece]) -> list[Piece]:
    """The same pieces with known bounds, and none empty. It forks where a bound is open."""
    settled = []
    for piece in pieces:
        if piece.start.__class__ is not int or piece.end.__class__ is not int:
            end = flow.pick(piece.end, piece.size)
            piece = piece._replace(start=flow.pick(piece.start, end), end=end)
        if piece.start != piece.end:
            settled.append(piece)
    return settled


def join(flow: Flow, pieces: Iterable[Piece]) -> Bitstring:
    """The pieces as one number. It forks where a bound is open."""
    return Bitstring(*concatenate(settle(flow, pieces)))


def concatenate(pieces: Iterable[Piece]) -> tuple[Scalar, int]:
    """The bits of pieces whose bounds are known, and their count."""
    bits: Scalar = 0
    width = 0
    for part, size, start, end, _, _ in pieces:
        assert isinstance(start, int) and isinstance(end, int)
        length = end - start
        if length != size:
            part = (part >> size - end) & ones(length)
        bits = bits << length | part if width else part
        width += length
    return bits, width


def all_settled(pieces: Iterable[Piece]) -> bool:
    for piece in pieces:
        if piece.start.__class__ is not int or piece.end.__class__ is not int:
            return False
    return True


def is_empty(pieces: Sequence[Piece]) -> bool:
    """Whether it is plain that they hold no bit."""
    if pieces and pieces[0].start != pieces[0].end:
        return False
    return all(piece.start == piece.end for piece in pieces)


def digest_of(
    name: str, algorithm: Callable[[int, int], int], pieces: Sequence[Piece], size: int
) -> Scalar:
    """A hash of `size` bits, by an algorithm that takes bits and their count. It never forks."""
    if not all_settled(pieces):
        return _digest_of_open_length(name, algorithm, pieces, size)
    bits, width = concatenate(pieces)
    if isinstance(bits, int):
        return algorithm(bits, width)
    return bits.digest(f"{name}/{width}", lambda value: algorithm(value, width), size)


def _digest_of_open_length(
    name: str, algorithm: Callable[[int, int], int], pieces: Sequence[Piece], size: int
) -> Scalar:
    """The function is taken over each piece together with its bounds."""
    packed: Scalar = 0
    for bits, width, start, end, *_ in pieces:
        present = shift_right(ones(width), start, width)
        present ^= present & shift_right(ones(width), end, width)
        packed = ((packed << width | bits & present) << _BOUND | start) << _BOUND | end
    widths = [piece.size for piece in pieces]

    def unpacked(value: int) -> int:
        settled = []
        for width in reversed(widths):
            end, start = value & ones(_BOUND), value >> _BOUND & ones(_BOUND)
            if end > max(width, start):
                return UNDETERMINED
            end = min(end, width)
            value >>= 2 * _BOUND
            settled.append(Piece(value & ones(width), width, min(start, end), end))
            value >>= width
        bits, width = concatenate(reversed(settled))
        assert isinstance(bits, int)
        return algorithm(bits, width)

    return digest(f"{name}/{widths}", unpacked, packed, size)


def only_if(condition: Scalar, pieces: list[Piece]) -> list[Piece]:
    """The same pieces where the condition holds, and empty ones elsewhere."""
    if condition == 1:
        return pieces
    return [piece._replace(start=select(condition, piece.start, piece.end)) for piece in pieces]


def truncate(pieces: Iterable[Piece], width: Scalar) -> list[Piece]:
    kept = []
    for piece in pieces:
        length = minimum(piece.length, width)
        kept.append(piece._replace(end=piece.start + length))
        width = clamped(width - length)
    return kept


def without_first(width: int, pieces: Iterable[Piece]) -> list[Piece]:
    """What follows so many bits of pieces whose bounds are known."""
    kept = []
    for whole in pieces:
        for piece in whole.split() if width else [whole]:
            assert isinstance(piece.start, int) and isinstance(piece.end, int)
            skipped = min(width, piece.end - piece.start)
            kept.append(piece._replace(start=piece.start + skipped))
            width -= skipped
    return kept


def gather(pieces: Sequence[Piece]) -> Piece:
    """The pieces as one that starts at 0, with no fork. Past its end, its bits are 0."""
    size = sum(piece.size for piece in pieces)
    bits: Scalar = 0
    offset: Scalar = 0
    for piece in pieces:
        every = ones(piece.size)
        kept = piece.bits & (shift_right(every, piece.end, piece.size) ^ every)
        aligned = shift_left(kept, piece.start, piece.size) << size - piece.size
        bits |= shift_right(aligned, offset, size)
        offset += piece.length
    return Piece(bits, size, 0, offset)


def as_packet(m: Machine, pieces: Sequence[Piece]) -> Piece:
    """What a deparser made, as the input of a parser."""
    spliced = None if all_settled(pieces) else m.prover.splice(pieces)
    return spliced or join(m.flow, pieces).piece()


def serializer(m: Machine, type_: Type, name: str, at: Position) -> Serializer:
    """Headers give their fields if they are valid, and everything else gives its parts."""
    if is_header(type_) or not layout.headers(type_):
        return _flat(m, type_, name, at)
    parts = [
        (offset, serializer(m, part, name + suffix, at))
        for suffix, part, offset in layout.components(type_)
    ]

    def each(cells: list[Cell], first: int, pieces: list[Piece]) -> None:
        for offset, part in parts:
            part(cells, first + offset, pieces)

    return each


def _flat(m: Machine, type_: Type, name: str, at: Position) -> Serializer:
    """For a header, or a value that holds none. If all of it is known, it is one piece."""
    leaves, has_validity = layout.leaves(type_), is_header(type_)
    for _, leaf, _ in leaves:
        if isinstance(leaf, ListType) or leaf is Simple.INTEGER or leaf is Simple.STRING:
            raise UnsupportedError(f"a value of type {leaf} has no form in bits", at)
    widths = [(offset, layout.scalar_width(leaf)) for _, leaf, offset in leaves]
    names = tuple([(suffix, layout.scalar_width(leaf)) for suffix, leaf, _ in leaves])
    size = layout.fixed_width(type_)
    fixed = not any(isinstance(leaf.type, VarBits) for leaf in leaves)

    def serialize(cells: list[Cell], first: int, pieces: list[Piece]) -> None:
        valid = cells[first] if has_validity else 1
        if fixed and valid == 1:
            bits = 0
            for offset, width in widths:
                value = cells[first + offset]
                if value.__class__ is not int:
                    break
                bits = bits << width | value
            else:
                pieces.append(Piece(bits, size, 0, size, name, names))
                return
        if valid != 0 and (present := m.flow.settle(m.read(valid, at))) != 0:
            # One piece for each field, so that each keeps the origins of its own unknown bits.
            each = [
                _field(m, leaf, cells, first + offset, name + suffix, at)
                for suffix, leaf, offset in leaves
            ]
            pieces += only_if(present, each)

    return serialize


def _field(m: Machine, type_: Type, cells: list[Cell], cell: int, name: str, at: Position) -> Piece:
    if not isinstance(type_, VarBits):
        size = layout.scalar_width(type_)
        return Piece(m.read(cells[cell], at), size, 0, size, name)
    size = type_.max_width
    start = (size - minimum(m.read(cells[cell], at), size)) & ones(size.bit_length())
    return Piece(m.read(cells[cell + 1], at), size, start, size, name)
