"""L-values: finding the cells that an expression stands for."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from p4interp.core import tree as c
from p4interp.core.types import ArrayType, Bits, Type, is_header, is_union
from p4interp.diagnostics import Position
from p4interp.immutable import by_value
from p4interp.rules import declare
from p4interp.semantics import layout
from p4interp.semantics.flow import Reject, Thunk
from p4interp.semantics.machine import Machine
from p4interp.semantics.observers import EventKind
from p4interp.semantics.storage import UNSPECIFIED_SECTION
from p4interp.values.scalar import Scalar, less, ones, select, shift_left

_STACKS = "Operations on header stacks"
OUT_OF_RANGE = declare(
    "unspecified.index",
    "An element out of range has any value and any validity, and a write to it changes nothing.",
    section=UNSPECIFIED_SECTION,
).id
_RUN_TIME_INDEX = declare(
    "stack.run-time-index", "An index may be computed at run time.", section=_STACKS
).id
_NEXT = declare("stack.next", "`next` is the element at `nextIndex`.", section=_STACKS).id
_LAST = declare("stack.last", "`last` is the element before `nextIndex`.", section=_STACKS).id
_OUT_OF_BOUNDS = declare(
    "stack.out-of-bounds",
    "`next` of a full stack and `last` of an empty one reject with `StackOutOfBounds`.",
    section=_STACKS,
).id
_VARIABLE_SLICE = declare(
    "slice.run-time-offset",
    "Of a slice at a run-time offset, only the bits within the base are read or written.",
    section="Operations on fixed-width bit types (unsigned integers)",
).id


class Address(NamedTuple):
    cell: int
    header: int = -1
    """The validity cell of the header that this is a field of."""
    union: int = -1
    """The first cell of the union that this is inside."""
    counter: int = -1
    """The `nextIndex` cell of the stack whose `next` this is, or is a member of."""
    low: Scalar = 0
    window: Scalar = -1
    """For a slice: its lowest bit, and the bits of the cell that it covers."""


@by_value
class Place:
    type: Type
    position: Position
    locate: Callable[[], Address]
    fixed: Address | None = None
    """The address, if it is the same at each evaluation."""
    union: Type | None = None
    sliced_width: int | None = None
    """For a slice: the width of the whole cell."""

    def derive(self, node: c.Expression, step: Callable[[Address], Address]) -> Place:
        """The place of a part that lies a constant step from this one."""
        if self.fixed is not None:
            address = step(self.fixed)
            return Place(node.type, node.position, lambda: address, address, self.union)
        locate = self.locate
        return Place(node.type, node.position, lambda: step(locate()), None, self.union)


def fixed_place(type_: Type, cell: int, position: Position) -> Place:
    address = Address(cell)
    return Place(type_, position, lambda: address, address)


def place(m: Machine, node: c.Expression) -> Place:
    """Any expression has one: if it is no l-value, its value is put in cells of its own."""
    match node:
        case c.Name():
            return fixed_place(node.type, m.storage.cell_of(node.variable), node.position)
        case c.Member():
            m.compiled.fields.add(node.name)
            offset = layout.field(node.base.type, node.name).offset
            return _component(place(m, node.base), node, offset)
        case c.Index(index=c.Constant(value=int(index))) if (
            0 <= index < len(layout.components(node.base.type))
        ):
            offset = layout.components(node.base.type)[index].offset
            return _component(place(m, node.base), node, offset)
        case c.Index():
            return _element(m, node)
        case c.StackMember(part=c.StackPart.NEXT | c.StackPart.LAST):
            return _next_or_last(m, node)
        case c.Slice():
            return _slice(m, node)
    return _temporary(m, node)


def cells_named(m: Machine, node: c.Expression) -> range | None:
    """Those of a variable, or of a part of one that is the same at each evaluation."""
    match node:
        case c.Name():
            first = m.storage.cell_of(node.variable)
        case c.Member() if base := cells_named(m, node.base):
            first = base.start + layout.field(node.base.type, node.name).offset
        case c.Index(index=c.Constant(value=int(index))) if (
            0 <= index < len(layout.components(node.base.type))
        ) and (base := cells_named(m, node.base)):
            first = base.start + layout.components(node.base.type)[index].offset
        case _:
            return None
    return range(first, first + layout.size(node.type))


def rejecting(m: Machine, error: str, rule: str, position: Position) -> Thunk:
    code, store, cell = m.error(error), m.store, m.parser_error

    def reject() -> None:
        store[cell] = code
        raise Reject

    text = f"reject with error.{error}"
    return m.noting(rule, position, m.telling(EventKind.REJECT, position, text, reject))


def _component(base: Place, node: c.Expression, offset: int) -> Place:
    if is_header(base.type):
        return base.derive(node, lambda a: Address(a.cell + offset, a.cell, a.union, a.counter))
    if is_union(base.type):
        member = base.derive(node, lambda a: Address(a.cell + offset, a.header, a.cell, a.counter))
        return replace(member, union=base.type)
    return base.derive(node, lambda a: Address(a.cell + offset, a.header, a.union, a.counter))


def _element(m: Machine, node: c.Index) -> Place:
    array = node.base.type
    assert isinstance(array, ArrayType)
    base, index = place(m, node.base), m.compile(node.index)
    stride, count, position = layout.size(array.element), array.size, node.position
    # A negative index has a bit pattern that a large array could take for a valid one.
    kind = node.index.type
    if isinstance(kind, Bits) and kind.signed:
        count = min(count, 1 << kind.width >> 1)
    spare, garbage = m.storage.allocate(stride), m.storage.blank(array.element, OUT_OF_RANGE)
    if m.storage.forgets:
        for header in layout.headers(array.element):
            garbage[header.offset] = layout.unset(OUT_OF_RANGE, 1)

    def locate() -> Address:
        address, wanted = base.locate(), index()
        if isinstance(wanted, int) and wanted < 0:
            wanted = count
        m.note(_RUN_TIME_INDEX, position)
        m.hazard(OUT_OF_RANGE, position, less(wanted, count) ^ 1)
        chosen = m.flow.pick(wanted, count)
        if chosen < count:
            return address._replace(cell=address.cell + chosen * stride)
        m.store[spare : spare + stride] = garbage
        return Address(spare)

    return Place(node.type, position, locate, None, base.union)


def _next_or_last(m: Machine, node: c.StackMember) -> Place:
    stack = node.base.type
    assert isinstance(stack, ArrayType)
    base, stride, count = place(m, node.base), layout.size(stack.element), stack.size
    if base.fixed:
        m.compiled.counters.append(base.fixed.cell + stride * count)
    is_next = node.part is c.StackPart.NEXT
    out_of_bounds = rejecting(m, "StackOutOfBounds", _OUT_OF_BOUNDS, node.position)

    def locate() -> Address:
        first = base.locate().cell
        counter = first + stride * count
        m.note(_NEXT if is_next else _LAST, node.position)
        index = m.flow.pick(m.store[counter], count) - (not is_next)
        if not 0 <= index < count:
            out_of_bounds()
        return Address(first + index * stride, counter=counter if is_next else -1)

    return Place(node.type, node.position, locate)


def _slice(m: Machine, node: c.Slice) -> Place:
    base, width = place(m, node.base), layout.scalar_width(node.type)
    whole = layout.scalar_width(base.type) if base.sliced_width is None else base.sliced_width

    def narrow(address: Address, offset: Scalar) -> Address:
        low = address.low + offset
        window = shift_left(ones(width), low, whole) & address.window
        return address._replace(low=select(less(low, whole), low, whole), window=window)

    if isinstance(node.low, c.Constant):
        offset = int(node.low.value)
        return replace(base.derive(node, lambda a: narrow(a, offset)), sliced_width=whole)
    low = m.noting(_VARIABLE_SLICE, node.position, m.compile(node.low))
    return Place(
        node.type, node.position, lambda: narrow(base.locate(), low()), None, base.union, whole
    )


def _temporary(m: Machine, node: c.Expression) -> Place:
    value, count, store = m.compile(node), layout.size(node.type), m.store
    address, compound = Address(m.storage.allocate(count)), layout.is_compound(node.type)

    def locate() -> Address:
        store[address.cell : address.cell + count] = value() if compound else [value()]
        return address

    return Place(node.type, node.position, locate)
