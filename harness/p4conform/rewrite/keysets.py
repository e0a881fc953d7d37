"""Sets of keys as numbers: those of entries and of select cases, and how to keep them apart."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from p4conform.edit import build
from p4conform.edit.typed import Typed
from p4conform.rewrite.trigger import CannotRewrite
from p4interp.check.nesting import representation
from p4interp.core import tree as core
from p4interp.core.types import Bits, Simple, Type
from p4interp.syntax import tree as t

MAX_PIECES = 256


class Masked(NamedTuple):
    value: int
    mask: int


class Between(NamedTuple):
    low: int
    high: int


Cell: TypeAlias = Masked | Between
Row: TypeAlias = tuple[Cell, ...]
"""A set for each key, over its bits read as an unsigned number."""
EVERYTHING = Masked(0, 0)


def width_of(type_: Type | None) -> int | None:
    shape = representation(type_) if type_ else None
    return shape.width if isinstance(shape, Bits) else 1 if shape is Simple.BOOL else None


def row_of(typed: Typed, keyset: Sequence[t.Expression], widths: Sequence[int]) -> Row | None:
    """None unless it is constants, one for each key, with no range that holds a negative number."""
    if len(keyset) == 1 and isinstance(keyset[0], t.Default | t.DontCare):
        return (EVERYTHING,) * len(widths)
    cells = [_cell(typed, *pair) for pair in zip(keyset, widths, strict=False)]
    row = tuple(filter(None, cells))
    return row if len(row) == len(keyset) == len(widths) else None


def _cell(typed: Typed, node: t.Expression, width: int) -> Cell | None:
    every = (1 << width) - 1
    match node:
        case t.Default() | t.DontCare():
            return EVERYTHING
        case t.Mask(first, second) | t.Range(first, second):
            values = typed.coerced(first), typed.coerced(second)
        case _:
            values = typed.coerced(node), core.Constant(Simple.INTEGER, every)
    match values:
        case core.Constant(value=int(a)), core.Constant(value=int(b)):
            if not isinstance(node, t.Range):
                return Masked(a & b & every, b & every)
            return Between(a, b) if min(a, b) >= 0 else None
    return None


def keyset_of(row: Row, types: Sequence[Type]) -> tuple[t.Expression, ...]:
    def spelled(cell: Cell, type_: Type) -> t.Expression:
        if cell == EVERYTHING and isinstance(cell, Masked):
            return t.DontCare()
        first, second = (_constant(value, type_) for value in cell)
        if isinstance(cell, Between):
            return t.Range(first, second)
        return first if cell.mask.bit_count() == width_of(type_) else t.Mask(first, second)

    return tuple(map(spelled, row, types))


def _constant(value: int, type_: Type) -> t.Expression:
    plain = build.literal(value, representation(type_))
    assert plain
    return plain if type_ == representation(type_) else build.cast(type_, plain)


def overlap(a: Row, b: Row, widths: Sequence[int]) -> bool:
    return all(_common(*each) for each in zip(a, b, widths, strict=True))


def without(row: Row, others: Sequence[Row], widths: Sequence[int]) -> list[Row]:
    """Rows that do not overlap, and together hold what only the first one holds."""
    pieces = [row]
    for other in others:
        pieces = [rest for piece in pieces for rest in _outside(piece, other, widths)]
        if len(pieces) > MAX_PIECES:
            raise CannotRewrite
    return pieces


def _outside(row: Row, other: Row, widths: Sequence[int]) -> Iterator[Row]:
    if not overlap(row, other, widths):
        yield row
        return
    for index, width in enumerate(widths):
        before, cell, after = row[:index], row[index], row[index + 1 :]
        if isinstance(cell, Between) or isinstance(other[index], Between):
            (low, high), (start, end) = as_range(cell, width), as_range(other[index], width)
            sides = (Between(low, start - 1), Between(end + 1, high))
            yield from ((*before, side, *after) for side in sides if side.low <= side.high)
            cell = Between(max(low, start), min(high, end))
        else:
            # From the top down, so that the pieces of a prefix are prefixes.
            value, mask = other[index]
            for bit in (1 << n for n in reversed(range(width)) if (mask & ~cell.mask) >> n & 1):
                yield (*before, Masked(cell.value | ~value & bit, cell.mask | bit), *after)
                cell = Masked(cell.value | value & bit, cell.mask | bit)
        row = (*before, cell, *after)


def as_range(cell: Cell, width: int) -> Between:
    """Raises `CannotRewrite` for a mask that is no prefix."""
    if isinstance(cell, Between):
        return cell
    free = ~cell.mask & (1 << width) - 1
    if free & free + 1:
        raise CannotRewrite
    return Between(cell.value, cell.value | free)


def _common(a: Cell, b: Cell, width: int) -> bool:
    """Of a mask and a range, it may say yes where the answer is no."""
    if isinstance(a, Masked) and isinstance(b, Masked):
        return not (a.value ^ b.value) & a.mask & b.mask
    lows, highs = zip(*(_hull(cell, width) for cell in (a, b)), strict=True)
    return bool(max(lows) <= min(highs))


def _hull(cell: Cell, width: int) -> Between:
    if isinstance(cell, Between):
        return cell
    return Between(cell.value, cell.value | ~cell.mask & (1 << width) - 1)
