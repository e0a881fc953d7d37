"""Validity, and the operations of stacks."""

from __future__ import annotations

from p4interp.core import tree as c
from p4interp.core.types import ArrayType, is_union
from p4interp.rules import declare
from p4interp.semantics import layout
from p4interp.semantics.access import invalidate, read, validity
from p4interp.semantics.flow import Thunk
from p4interp.semantics.layout import merge
from p4interp.semantics.machine import Machine, compiles, executes
from p4interp.semantics.observers import EventKind
from p4interp.semantics.places import Place, place
from p4interp.semantics.wording import spell
from p4interp.values.scalar import Scalar, clamped, equal, less, minimum, select

_HEADERS = "Operations on headers"
_UNIONS = "Operations on header unions"
_STACKS = "Operations on header stacks"
_NO_LAST_INDEX = declare(
    "unspecified.last-index", "`lastIndex` of an empty stack has any value.", section=_STACKS
).id
_UNION_RESET = declare(
    "unspecified.union-set-valid",
    "After `setValid` on a member of a union, a read of any member gives any value.",
    section=_UNIONS,
).id


@compiles(c.BuiltinCall)
def builtin_call(m: Machine, node: c.BuiltinCall) -> Thunk:
    base = place(m, node.base)
    match node.method:
        case c.Builtin.IS_VALID:
            return (union_is_valid if is_union(base.type) else is_valid)(m, node, base)
        case c.Builtin.SET_VALID:
            run = (set_valid if base.union is None else set_member_valid)(m, node, base)
        case c.Builtin.SET_INVALID:
            run = (set_invalid if base.union is None else set_member_invalid)(m, node, base)
        case c.Builtin.PUSH_FRONT:
            run = push_front(m, node, base)
        case c.Builtin.POP_FRONT:
            run = pop_front(m, node, base)
    text = f"{spell(node.base)}.{node.method.value}({spell(node.count) if node.count else ''})"
    return m.telling(EventKind.WRITE, node.position, text, run)


@executes("header.is-valid", section=_HEADERS)
def is_valid(m: Machine, node: c.BuiltinCall, header: Place) -> Thunk:
    """`isValid` gives the validity bit."""
    if header.fixed is None:
        return lambda: validity(m, header.locate().cell, header)
    store, cell = m.store, header.fixed.cell
    return lambda: bit if (bit := store[cell]).__class__ is int else validity(m, cell, header)


@executes("union.is-valid", section=_UNIONS)
def union_is_valid(m: Machine, node: c.BuiltinCall, union: Place) -> Thunk:
    """A union is valid if any of its members is."""

    def run() -> Scalar:
        first = union.locate().cell
        valid: Scalar = 0
        for member in layout.components(union.type):
            valid |= validity(m, first + member.offset, union)
        return valid

    return run


@executes("header.set-valid", section=_HEADERS)
def set_valid(m: Machine, node: c.BuiltinCall, header: Place) -> Thunk:
    """`setValid` sets the validity bit, and initializes no field."""
    store, fresh = m.store, [1, *m.blank(header.type)[1:]]

    def run() -> None:
        cell = header.locate().cell
        if not m.forgets and store[cell] == 0:
            store[cell : cell + len(fresh)] = fresh
        store[cell] = 1

    return run


@executes("header.set-invalid", section=_HEADERS)
def set_invalid(m: Machine, node: c.BuiltinCall, header: Place) -> Thunk:
    """`setInvalid` clears the validity bit."""
    clear = invalidate(m, header.type)
    return lambda: clear(header.locate().cell)


@executes("union.set-valid", section=_UNIONS)
def set_member_valid(m: Machine, node: c.BuiltinCall, member: Place) -> Thunk:
    """`setValid` on a member of a union makes every other member invalid."""
    assert member.union is not None
    clear, store, count = invalidate(m, member.union), m.store, layout.size(member.type)
    fresh, again = m.blank(member.type), m.blank(member.type, _UNION_RESET)

    def run() -> None:
        address = member.locate()
        cells = slice(address.cell, address.cell + count)
        valid = validity(m, address.cell, member)
        fields = merge(valid, again if m.forgets else store[cells], fresh)
        clear(address.union)
        store[cells] = [1, *fields[1:]]

    return run


@executes("union.set-invalid", section=_UNIONS)
def set_member_invalid(m: Machine, node: c.BuiltinCall, member: Place) -> Thunk:
    """`setInvalid` on any member of a union makes the whole union invalid."""
    assert member.union is not None
    clear = invalidate(m, member.union)
    return lambda: clear(member.locate().union)


def _shift(m: Machine, node: c.BuiltinCall, stack: Place, toward_front: bool) -> Thunk:
    assert isinstance(stack.type, ArrayType) and node.count is not None
    store, length, stride = m.store, stack.type.size, layout.size(stack.type.element)
    given, clear = m.compile(node.count), invalidate(m, stack.type.element)

    def run() -> None:
        first = stack.locate().cell
        count, counter = m.flow.pick(clamped(given()), length), first + length * stride
        cut = (count if toward_front else length - count) * stride
        freed = range(length - count, length) if toward_front else range(count)
        store[first:counter] = store[first + cut : counter] + store[first : first + cut]
        for index in freed:
            clear(first + index * stride)
        used = store[counter]
        if toward_front:
            store[counter] = used - minimum(used, count)
        else:
            store[counter] = minimum(used + count, length)

    return run


@executes("stack.push-front", section=_STACKS)
def push_front(m: Machine, node: c.BuiltinCall, stack: Place) -> Thunk:
    """Elements move away from index 0, and those freed at the front become invalid."""
    return _shift(m, node, stack, toward_front=False)


@executes("stack.pop-front", section=_STACKS)
def pop_front(m: Machine, node: c.BuiltinCall, stack: Place) -> Thunk:
    """Elements move toward index 0, and those freed at the end become invalid."""
    return _shift(m, node, stack, toward_front=True)


@compiles(c.StackMember)
def stack_member(m: Machine, node: c.StackMember) -> Thunk:
    if node.part in (c.StackPart.NEXT, c.StackPart.LAST):
        return read(m, node)
    return last_index(m, node)


@executes("stack.last-index", section=_STACKS)
def last_index(m: Machine, node: c.StackMember) -> Thunk:
    """`lastIndex` is one less than `nextIndex`."""
    stack = place(m, node.base)
    offset = layout.size(stack.type) - 1

    def run() -> Scalar:
        used: Scalar = m.store[stack.locate().cell + offset]
        if less(0, used) == 1:
            return used - 1
        anything = m.unknown(32, _NO_LAST_INDEX, node.position)
        return select(equal(used, 0), anything, (used - 1) & 0xFFFFFFFF)

    return run
