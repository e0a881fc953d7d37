"""How values lie in the store.

A scalar takes one cell. Every other value is a flat list of cells, so that copying is slicing and
two stores merge cell by cell:

    header   its validity, then its fields         varbit   its length, then its bits
    stack    its elements, then `nextIndex`        others   their parts in order

Strings, lists and extern objects take one cell and are kept as Python objects.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, wraps
from typing import Any, NamedTuple, TypeAlias, TypeVar

from p4interp.core.types import (
    ArrayType,
    Bits,
    EnumType,
    Simple,
    StructType,
    TupleType,
    Type,
    VarBits,
    is_header,
    is_stack,
)
from p4interp.values.scalar import SCALARS, Scalar, ones, select

Cell: TypeAlias = Any
"""A `Scalar`, an `Unset`, or an object. The checker has already settled which."""
Value: TypeAlias = Any
"""A `Scalar`, an object, or a list of cells."""

_T = TypeVar("_T")
_ERROR_WIDTH = 16
_CACHED_TYPES = 2048
_COMPOUND = frozenset({StructType, ArrayType, TupleType, VarBits})


@dataclass(frozen=True, slots=True)
class Unset:
    """The content of a cell in which the bits of `mask` may differ at each read."""

    rule: str
    width: int
    mask: Scalar
    value: Scalar = 0
    """The other bits."""


@dataclass(frozen=True, slots=True, eq=False)
class EitherList:
    """Two lists that were merged. Their lengths may differ, so whoever uses one has to fork."""

    condition: Scalar
    then: Value
    otherwise: Value


@lru_cache(maxsize=1024)
def unset(rule: str, width: int) -> Cell:
    return Unset(rule, width, ones(width)) if width else 0


def merge(condition: Scalar, then: Value, otherwise: Value) -> Value:
    """`select` for cells and for whole values."""
    if isinstance(condition, int):
        return then if condition else otherwise
    if then is otherwise:
        return then
    if isinstance(then, list) and isinstance(otherwise, list):
        return [
            a if a is b else merge(condition, a, b) for a, b in zip(then, otherwise, strict=True)
        ]
    if isinstance(then, Unset) or isinstance(otherwise, Unset):
        model = max(
            (then, otherwise), key=lambda cell: cell.width if isinstance(cell, Unset) else -1
        )
        (a, a_mask), (b, b_mask) = value_and_mask(then), value_and_mask(otherwise)
        mask = select(condition, a_mask, b_mask)
        return Unset(model.rule, model.width, mask, select(condition, a, b))
    if isinstance(then, SCALARS) and isinstance(otherwise, SCALARS):
        return select(condition, then, otherwise)
    if isinstance(then, tuple | EitherList) and isinstance(otherwise, tuple | EitherList):
        return EitherList(condition, then, otherwise)
    return then if isinstance(otherwise, int | None) else otherwise


def value_and_mask(cell: Cell) -> tuple[Scalar, Scalar]:
    return (cell.value, cell.mask) if isinstance(cell, Unset) else (cell, 0)


class Component(NamedTuple):
    """A direct part of a compound value. `suffix` is written as in P4: `.ttl` or `[2]`."""

    suffix: str
    type: Type
    offset: int


def is_compound(type_: Type) -> bool:
    return type(type_) in _COMPOUND


def scalar_width(type_: Type) -> int:
    """An enum has room for one value more than it names, since an unset one may be unnamed."""
    if isinstance(type_, Bits):
        return type_.width
    if isinstance(type_, EnumType):
        return len(type_.members).bit_length()
    return 1 if type_ is Simple.BOOL else _ERROR_WIDTH if type_ is Simple.ERROR else 0


def _by_identity(function: Callable[[Type], _T]) -> Callable[[Type], _T]:
    """A cache that never compares types, which is slow for large ones. It keeps its keys alive."""
    known: dict[int, tuple[Type, _T]] = {}

    @wraps(function)
    def cached(type_: Type) -> _T:
        found = known.get(id(type_))
        if found is None:
            if len(known) >= _CACHED_TYPES:
                known.clear()
            found = known[id(type_)] = type_, function(type_)
        return found[1]

    return cached


@_by_identity
def components(type_: Type) -> tuple[Component, ...]:
    match type_:
        case StructType():
            named = [(f".{each.name}", each.type) for each in type_.fields]
        case ArrayType():
            named = [(f"[{index}]", type_.element) for index in range(type_.size)]
        case TupleType():
            named = [(f"[{index}]", each) for index, each in enumerate(type_.elements)]
        case _:
            named = []
    found, offset = [], int(is_header(type_))
    for suffix, part in named:
        found.append(Component(suffix, part, offset))
        offset += size(part)
    return tuple(found)


@_by_identity
def _fields(type_: Type) -> dict[str, Component]:
    return {component.suffix[1:]: component for component in components(type_)}


def field(type_: Type, name: str) -> Component:
    return _fields(type_)[name]


def size(type_: Type) -> int:
    """In cells."""
    return _compound_size(type_) if is_compound(type_) else 1


@_by_identity
def _compound_size(type_: Type) -> int:
    if isinstance(type_, VarBits):
        return 2
    if not (parts := components(type_)):
        return int(is_header(type_) or is_stack(type_))
    return parts[-1].offset + size(parts[-1].type) + is_stack(type_)


def value_of(type_: Type, cells: list[Cell]) -> Value:
    """A compound value is its cells, and any other is the content of its only one."""
    return cells if is_compound(type_) else cells[0]


def split(type_: Type, cells: list[Cell]) -> list[Value]:
    """The value of each component."""
    return [
        value_of(part, cells[offset : offset + size(part)]) for _, part, offset in components(type_)
    ]


def leaves(type_: Type, prefix: str = "") -> Sequence[Component]:
    """The scalars and varbits inside a value, in order."""
    if not prefix:
        return _leaves(type_)
    return [Component(prefix + suffix, leaf, offset) for suffix, leaf, offset in _leaves(type_)]


@_by_identity
def _leaves(type_: Type) -> tuple[Component, ...]:
    if isinstance(type_, VarBits) or not is_compound(type_):
        return (Component("", type_, 0),)
    return _within(type_, _leaves)


@_by_identity
def headers(type_: Type) -> tuple[Component, ...]:
    """The headers inside a value, in order. The offset of each is that of its validity."""
    return (Component("", type_, 0),) if is_header(type_) else _within(type_, headers)


def _within(type_: Type, find: Callable[[Type], Iterable[Component]]) -> tuple[Component, ...]:
    return tuple(
        Component(part.suffix + suffix, found, part.offset + offset)
        for part in components(type_)
        for suffix, found, offset in find(part.type)
    )


def cell_widths(values: Iterable[tuple[Type, int]]) -> Iterator[tuple[int, int]]:
    """Each cell that holds a number, with its bits, of values given by type and first cell."""
    for type_, first in values:
        if isinstance(type_, VarBits):
            yield from ((first, type_.max_width.bit_length()), (first + 1, type_.max_width))
        elif width := scalar_width(type_) or int(is_header(type_)):
            yield first, width
        elif is_stack(type_):
            yield first + size(type_) - 1, len(components(type_)).bit_length()
        yield from cell_widths((part.type, first + part.offset) for part in components(type_))


@_by_identity
def fixed_width(type_: Type) -> int:
    """The bits that a value takes in a packet, varbits left out."""
    return sum(scalar_width(leaf.type) for leaf in leaves(type_))


def unpacker(type_: Type) -> Callable[[Scalar], Value]:
    """From the bits of a value's fixed-width fields to the value, with its headers valid."""
    if not is_compound(type_):
        return lambda bits: bits
    template: list[Cell] = [0] * size(type_)
    for header in headers(type_):
        template[header.offset] = 1
    fields, after = [], fixed_width(type_)
    for _, leaf, offset in leaves(type_):
        after -= scalar_width(leaf)
        fields.append((offset, after, ones(scalar_width(leaf))))

    def unpack(bits: Scalar) -> Value:
        cells = template.copy()
        for offset, shift, keep in fields:
            cells[offset] = bits >> shift & keep
        return cells

    return unpack


def unset_cells(type_: Type, rule: str) -> list[Cell]:
    """A value with every header invalid, every stack empty, and all else unset."""
    cells: list[Cell] = [0] * size(type_)
    for _, leaf, offset in leaves(type_):
        if isinstance(leaf, VarBits):
            cells[offset] = unset(rule, leaf.max_width.bit_length())
            cells[offset + 1] = unset(rule, leaf.max_width)
        else:
            cells[offset] = unset(rule, scalar_width(leaf))
    return cells
