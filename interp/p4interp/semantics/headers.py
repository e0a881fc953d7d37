"""Validity, and the operations of stacks."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from operator import or_

from p4interp.core import tree as c
from p4interp.core.types import is_union
from p4interp.rules import declare
from p4interp.semantics import places
from p4interp.semantics.access import read
from p4interp.semantics.flow import Thunk
from p4interp.semantics.layout import merge
from p4interp.semantics.machine import Machine, compiles, executes
from p4interp.semantics.observers import EventKind
from p4interp.semantics.places import Place
from p4interp.semantics.views import Header, Stack, Union, member_viewer, viewer
from p4interp.semantics.wording import spell
from p4interp.values.scalar import Scalar, clamped, equal, less, minimum, select

_HEADERS = "Operations on headers"
_UNIONS = "Operations on header unions"
_STACKS = "Operations on header stacks"
_NO_LAST_INDEX = declare(
    "unspecified.last-index", "`lastIndex` of an empty stack has any value.", section=_STACKS
).id
_VALID_AGAIN = declare(
    "unspecified.set-valid-again",
    "`setValid` on a valid header may keep its fields, or make it valid anew with any values.",
    section=_HEADERS,
).id
_UNION_RESET = declare(
    "unspecified.union-set-valid",
    "After `setValid` on a member of a union, a read of any member gives any value.",
    section=_UNIONS,
).id


@compiles(c.BuiltinCall)
def builtin_call(m: Machine, node: c.BuiltinCall) -> Thunk:
    base = places.place(m, node.base)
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
    view = viewer(m, Header, header)
    if header.fixed is None:
        return lambda: view().valid
    store, cell = m.store, header.fixed.cell
    return lambda: bit if (bit := store[cell]).__class__ is int else view().valid


@executes("union.is-valid", section=_UNIONS)
def union_is_valid(m: Machine, node: c.BuiltinCall, union: Place) -> Thunk:
    """A union is valid if any of its members is."""
    view = viewer(m, Union, union)
    return lambda: reduce(or_, (member.valid for member in view().members), 0)


@executes("header.set-valid", section=_HEADERS)
def set_valid(m: Machine, node: c.BuiltinCall, place: Place) -> Thunk:
    """`setValid` sets the validity bit, and initializes no field."""
    view, fresh = viewer(m, Header, place), m.storage.blank(place.type)[1:]
    again = m.storage.blank(place.type, _VALID_AGAIN)[1:]

    def run() -> None:
        header = view()
        header.fields = merge(header.valid, again if m.is_lenient else header.fields, fresh)
        header.valid = 1

    return run


@executes("header.set-invalid", section=_HEADERS)
def set_invalid(m: Machine, node: c.BuiltinCall, header: Place) -> Thunk:
    """`setInvalid` clears the validity bit."""
    view = viewer(m, Header, header)
    return lambda: view().invalidate()


@executes("union.set-valid", section=_UNIONS)
def set_member_valid(m: Machine, node: c.BuiltinCall, place: Place) -> Thunk:
    """`setValid` on a member of a union makes every other member invalid."""
    view, fresh = member_viewer(m, place), m.storage.blank(place.type)[1:]
    again = m.storage.blank(place.type, _UNION_RESET)[1:]

    def run() -> None:
        union, member = view()
        fields = merge(member.valid, again if m.storage.forgets else member.fields, fresh)
        union.invalidate()
        member.valid, member.fields = 1, fields

    return run


@executes("union.set-invalid", section=_UNIONS)
def set_member_invalid(m: Machine, node: c.BuiltinCall, member: Place) -> Thunk:
    """`setInvalid` on any member of a union makes the whole union invalid."""
    view = member_viewer(m, member)
    return lambda: view()[0].invalidate()


def _operands(m: Machine, node: c.BuiltinCall, place: Place) -> Callable[[], tuple[Stack, int]]:
    """The stack, and a count that is at most its size."""
    assert node.count is not None
    view, count = viewer(m, Stack, place), m.compile(node.count)
    return lambda: (stack := view(), m.flow.pick(clamped(count()), stack.size))


@executes("stack.push-front", section=_STACKS)
def push_front(m: Machine, node: c.BuiltinCall, place: Place) -> Thunk:
    """Elements move away from index 0, and those freed at the front become invalid."""
    operands = _operands(m, node, place)

    def run() -> None:
        stack, count = operands()
        stack.rotate(stack.size - count)
        for freed in stack.elements[:count]:
            freed.invalidate()
        stack.next_index = minimum(stack.next_index + count, stack.size)

    return run


@executes("stack.pop-front", section=_STACKS)
def pop_front(m: Machine, node: c.BuiltinCall, place: Place) -> Thunk:
    """Elements move toward index 0, and those freed at the end become invalid."""
    operands = _operands(m, node, place)

    def run() -> None:
        stack, count = operands()
        stack.rotate(count)
        for freed in stack.elements[stack.size - count :]:
            freed.invalidate()
        stack.next_index -= minimum(stack.next_index, count)

    return run


@compiles(c.StackMember)
def stack_member(m: Machine, node: c.StackMember) -> Thunk:
    if node.part in (c.StackPart.NEXT, c.StackPart.LAST):
        return read(m, node)
    return last_index(m, node)


@executes("stack.last-index", section=_STACKS)
def last_index(m: Machine, node: c.StackMember) -> Thunk:
    """`lastIndex` is one less than `nextIndex`."""
    view = viewer(m, Stack, places.place(m, node.base))

    def run() -> Scalar:
        used = view().next_index
        if less(0, used) == 1:
            return used - 1
        anything = m.unknown(32, _NO_LAST_INDEX, node.position)
        return select(equal(used, 0), anything, (used - 1) & 0xFFFFFFFF)

    return run
