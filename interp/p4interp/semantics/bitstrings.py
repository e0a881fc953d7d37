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
    Scalar,
    clamped,
    digest,
    minimum,
    ones,
    select,
    shift_left,
    shift_right,
)
from p4interp.values.symbolic import bounds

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
    bits: Scalar = 0
    width = 0
    for piece in settle(flow, pieces):
        part, size, start, end = piece[:4]
        assert isinstance(start, int) and isinstance(end, int)
        if end - start != size:
            part = (part >> size - end) & ones(end - start)
        bits = bits << end - start | part
        width += end - start
    return Bitstring(bits, width)


def digest_of(
    name: str, algorithm: Callable[[int, int], int], pieces: Sequence[Piece], size: int
) -> Scalar:
    """A hash of `size` bits, by an algorithm that takes bits and their count. It never forks."""
    if all(piece.is_settled for piece in pieces):
        bits, width = join(Flow(), pieces)
        return digest(f"{name}/{width}", lambda value: algorithm(value, width), bits, size)
    # The length is open, so the function is taken over each piece together with its bounds.
    packed: Scalar = 0
    for bits, width, start, end, *_ in pieces:
        present = shift_right(ones(width), start, width)
        present ^= present & shift_right(ones(width), end, width)
        packed = ((packed << width | bits & present) << _BOUND | start) << _BOUND | end
    widths = [piece.size for piece in pieces]

    def unpacked(value: int) -> int:
        settled = []
        for width in reversed(widths):
            end, start = min(value & ones(_BOUND), width), value >> _BOUND & ones(_BOUND)
            value >>= 2 * _BOUND
            settled.append(Piece(value & ones(width), width, min(start, end), end))
            value >>= width
        bits, width = join(Flow(), reversed(settled))
        assert isinstance(bits, int)
        return algorithm(bits, width)

    return digest(f"{name}/{widths}", unpacked, packed, size)


def truncate(pieces: Iterable[Piece], width: Scalar) -> list[Piece]:
    kept = []
    for piece in pieces:
        length = minimum(piece.length, width)
        kept.append(piece._replace(end=piece.start + length))
        width = clamped(width - length)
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
    if not m.flow.merges or all(piece.is_settled for piece in pieces):
        return join(m.flow, pieces).piece()
    *headers, last = pieces
    whole = gather([*headers, last._replace(end=last.size)])
    # A prover's payload can be longer than the bits that stand for it. Keep only what is sure.
    sure = whole.size
    if bounds(last.end)[1] > last.size:
        sure = sum(bounds(piece.length)[0] for piece in headers)
        sure += max(last.size - bounds(last.start)[1], 0)
    return Piece(whole.bits >> whole.size - sure, sure, 0, sum(piece.length for piece in pieces))


def serializer(m: Machine, type_: Type, name: str, at: Position) -> Serializer:
    """Headers give their fields if they are valid, and everything else gives its parts."""
    if is_header(type_):
        return _header(m, type_, name, at)
    if not any(layout.headers(type_)):
        fields = _fields(m, type_, name, at)
        return lambda cells, first, pieces: fields(cells, first, pieces, 1)
    parts = [
        (offset, serializer(m, part, name + suffix, at))
        for suffix, part, offset in layout.components(type_)
    ]

    def each(cells: list[Cell], first: int, pieces: list[Piece]) -> None:
        for offset, part in parts:
            part(cells, first + offset, pieces)

    return each


def _header(m: Machine, type_: Type, name: str, at: Position) -> Serializer:
    leaves, fields = list(layout.leaves(type_)), _fields(m, type_, name, at)
    widths = [(offset, layout.scalar_width(leaf)) for _, leaf, offset in leaves]
    names = tuple((leaf.suffix, width) for leaf, (_, width) in zip(leaves, widths, strict=True))
    size = layout.fixed_width(type_)
    fixed = not any(isinstance(leaf.type, VarBits) for leaf in leaves)

    def header(cells: list[Cell], first: int, pieces: list[Piece]) -> None:
        valid = cells[first]
        if valid == 0:
            return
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
        fields(cells, first, pieces, m.flow.settle(m.read(valid, at)))

    return header


def _fields(
    m: Machine, type_: Type, name: str, at: Position
) -> Callable[[list[Cell], int, list[Piece], Scalar], None]:
    """One piece for each field, so that each keeps the origins of its own unknown bits."""
    leaves = list(layout.leaves(type_, name))
    for _, leaf, _ in leaves:
        if isinstance(leaf, ListType) or leaf in (Simple.INTEGER, Simple.STRING):
            raise UnsupportedError(f"a value of type {leaf} has no form in bits", at)

    def fields(cells: list[Cell], first: int, pieces: list[Piece], present: Scalar) -> None:
        if present == 0:
            return
        for field, leaf, offset in leaves:
            bits = m.read(cells[first + offset], at)
            start: Scalar = 0
            size = layout.scalar_width(leaf)
            if isinstance(leaf, VarBits):
                size = leaf.max_width
                start = (size - minimum(bits, size)) & ones(size.bit_length())
                bits = m.read(cells[first + offset + 1], at)
            pieces.append(Piece(bits, size, select(present, start, size), size, field))

    return fields
