"""Reading and writing l-values.

While a header is invalid its fields are unset. So a read needs to look at validity only when it
finds an unset cell, and a write must keep the field of an invalid header as it is.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from p4interp.core import tree as c
from p4interp.core.types import Type, is_header
from p4interp.rules import declare
from p4interp.semantics import layout
from p4interp.semantics.flow import Thunk
from p4interp.semantics.layout import Cell, Unset, Value, merge
from p4interp.semantics.machine import Machine, compiles
from p4interp.semantics.places import Address, Place, place
from p4interp.semantics.storage import UNSPECIFIED_SECTION
from p4interp.semantics.views import Union, views_of
from p4interp.values.scalar import Scalar, equal, ones, shift_left, shift_right

Reader: TypeAlias = Callable[[Address], Value]
Writer: TypeAlias = Callable[[Address, Value], None]

INVALID_READ = declare(
    "unspecified.invalid-header",
    "A read of a field of an invalid header gives any value, which may differ at each read.",
    section=UNSPECIFIED_SECTION,
).id
INVALID_WRITE = declare(
    "header.write-invalid",
    "A write to a field of an invalid header changes nothing that is defined.",
    section=UNSPECIFIED_SECTION,
).id
_UNION_WRITE = declare(
    "unspecified.union-member",
    "A write to a field of an invalid member of a union may change the valid member's fields.",
    section=UNSPECIFIED_SECTION,
).id
_UNION_ASSIGN = declare(
    "union.assign-member",
    "Assigning to a member of a union makes every other member invalid.",
    section="Operations on header unions",
).id
_SLICE_WRITE = declare(
    "slice.write",
    "Assigning to a slice leaves the other bits unchanged.",
    section="Operations on fixed-width bit types (unsigned integers)",
).id


@compiles(c.Name)
@compiles(c.Member)
@compiles(c.Index)
def read(m: Machine, node: c.Expression) -> Thunk:
    source = place(m, node)
    load, store, address = reader(m, source), m.store, source.fixed
    if address is None:
        locate = source.locate
        return lambda: load(locate())
    if layout.is_compound(source.type):
        return lambda: load(address)
    cell = address.cell

    def run() -> Value:
        value = store[cell]
        return load(address) if value.__class__ is Unset else value

    return run


def reader(m: Machine, source: Place) -> Reader:
    store, position, count = m.store, source.position, layout.size(source.type)

    def cells(address: Address) -> Value:
        if address.header >= 0:
            m.hazard(INVALID_READ, position, validity(m, address.header, source) ^ 1)
        return store[address.cell : address.cell + count]

    def scalar(address: Address) -> Value:
        cell = store[address.cell]
        if not isinstance(cell, Unset) or address.header < 0:
            return m.read(cell, position)
        valid = validity(m, address.header, source)
        m.hazard(INVALID_READ, position, valid ^ 1)
        return m.read(cell, position, INVALID_READ if valid == 0 else "")

    if source.sliced_width is not None:
        whole = source.sliced_width

        def bits(address: Address) -> Value:
            m.note("slice.read", position)
            return shift_right(scalar(address) & address.window, address.low, whole)

        return bits
    return cells if layout.is_compound(source.type) else scalar


def validity(m: Machine, cell: int, at: Place) -> Scalar:
    valid: Scalar = m.read(m.store[cell], at.position)
    return valid


def writer(m: Machine, target: Place) -> Writer:
    store, count = m.store, layout.size(target.type)
    compound, whole = layout.is_compound(target.type), target.sliced_width
    if target.union is not None and is_header(target.type):
        return _member_writer(m, target, target.union)

    def write(address: Address, value: Value) -> None:
        where = slice(address.cell, address.cell + count) if compound else address.cell
        if whole is not None:
            m.note(_SLICE_WRITE, target.position)
            value = _splice(store[address.cell], address, value, whole)
        if address.header >= 0 and store[address.header] != 1:
            valid = validity(m, address.header, target)
            m.hazard(INVALID_WRITE, target.position, valid ^ 1)
            if m.storage.forgets:
                value = merge(valid, value, store[where])
                if target.union is not None and address.union >= 0:
                    _disturb(m, target.union, address.union, valid, address.header)
        store[where] = value

    return write


def _member_writer(m: Machine, target: Place, type_: Type) -> Writer:
    union_at, count = views_of(m, Union, type_, target.position), layout.size(target.type)

    def write(address: Address, value: Value) -> None:
        m.note(_UNION_ASSIGN, target.position)
        union_at(address.union).invalidate()
        m.store[address.cell : address.cell + count] = value

    return write


def _splice(old: Cell, address: Address, value: Scalar, width: int) -> Cell:
    kept = address.window ^ ones(width)
    bits = shift_left(value, address.low, width) & address.window
    if not isinstance(old, Unset):
        return old & kept | bits
    mask, bits = old.mask & kept & ones(old.width), old.value & kept | bits
    return bits if equal(mask, 0) == 1 else Unset(old.rule, old.width, mask, bits)


def _disturb(m: Machine, union: Type, first: int, valid: Scalar, written: int) -> None:
    garbage = m.storage.blank(union, _UNION_WRITE)
    for _, member, offset in layout.components(union):
        if first + offset != written:
            for cell in range(offset + 1, offset + layout.size(member)):
                m.store[first + cell] = merge(valid, m.store[first + cell], garbage[cell])
