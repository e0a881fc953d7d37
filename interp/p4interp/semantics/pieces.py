"""A run of bits whose bounds may depend on the path. A packet is a sequence of them."""

from __future__ import annotations

from typing import NamedTuple

from p4interp.values.scalar import Scalar, by_cases, clamped, ones, shift_left


class Piece(NamedTuple):
    """The bits from `start` up to `end`, counted from the left, of a number of `size` bits."""

    bits: Scalar
    size: int
    start: Scalar
    end: Scalar
    name: str = ""
    fields: tuple[tuple[str, int], ...] = ()
    """The suffixes and widths of its parts, if it has several."""

    @property
    def length(self) -> Scalar:
        return clamped(self.end - self.start)

    def split(self) -> list[Piece]:
        """One piece for each of its `fields`, if it has any. Such a piece is known and whole."""
        pieces, offset = [], 0
        for suffix, width in self.fields:
            pieces.append(Piece(self.window(offset, width), width, 0, width, self.name + suffix))
            offset += width
        return pieces or [self]

    def window(self, offset: Scalar, width: int) -> Scalar:
        """The `width` bits from an offset. Those past `size` are 0."""
        if isinstance(offset, int):
            after = self.size - offset - width
            return (self.bits >> after if after >= 0 else self.bits << -after) & ones(width)
        if offsets := offset.few_values():
            return by_cases(offset, offsets, lambda each: self.window(max(each, 0), width))
        return shift_left(self.bits << width, offset, self.size + width) >> self.size
