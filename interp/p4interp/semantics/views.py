"""Headers, unions and stacks as views of the cells that they lie in.

A view holds no state of its own, so that each is made once.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, cached_property, partial
from typing import TypeVar

from p4interp.core.types import ArrayType, Type
from p4interp.diagnostics import Position
from p4interp.semantics import layout
from p4interp.semantics.layout import Cell
from p4interp.semantics.machine import Machine
from p4interp.semantics.places import Place
from p4interp.values.scalar import Scalar

_V = TypeVar("_V", bound="View")


class View:
    def __init__(self, m: Machine, type_: Type, position: Position, first: int) -> None:
        self._m, self._store = m, m.store
        self._type, self._position = type_, position
        self._first, self._end = first, first + layout.size(type_)

    def invalidate(self) -> None:
        """Each header in it becomes invalid. Its fields are unset, or stale if nothing forgets."""
        if self._m.storage.forgets:
            self._store[self._first : self._end] = self._blank
        else:
            for header in layout.headers(self._type):
                self._store[self._first + header.offset] = 0

    @cached_property
    def _blank(self) -> list[Cell]:
        return self._m.storage.blank(self._type)

    def _parts(self, kind: type[_V]) -> list[_V]:
        parts = layout.components(self._type)
        return [kind(self._m, p.type, self._position, self._first + p.offset) for p in parts]


class Header(View):
    @property
    def valid(self) -> Scalar:
        bit: Scalar = self._store[self._first]
        return bit if bit.__class__ is int else self._m.read(bit, self._position)

    @valid.setter
    def valid(self, bit: Scalar) -> None:
        self._store[self._first] = bit

    @property
    def fields(self) -> list[Cell]:
        return self._store[self._first + 1 : self._end]

    @fields.setter
    def fields(self, cells: list[Cell]) -> None:
        self._store[self._first + 1 : self._end] = cells


class Union(View):
    @cached_property
    def members(self) -> list[Header]:
        return self._parts(Header)


class Stack(View):
    @cached_property
    def size(self) -> int:
        assert isinstance(self._type, ArrayType)
        return self._type.size

    @cached_property
    def elements(self) -> list[View]:
        return self._parts(View)

    def rotate(self, count: int) -> None:
        """The element at this index becomes the first, and those before it go to the end."""
        store, first, end = self._store, self._first, self._end - 1
        if 0 < count < self.size:
            cut = self.elements[count]._first
            store[first:end] = store[cut:end] + store[first:cut]

    @property
    def next_index(self) -> Scalar:
        index: Scalar = self._store[self._end - 1]
        return index

    @next_index.setter
    def next_index(self, index: Scalar) -> None:
        self._store[self._end - 1] = index


def views_of(m: Machine, kind: type[_V], type_: Type, at: Position) -> Callable[[int], _V]:
    """The view of a value of the type, by its first cell."""
    return cache(partial(kind, m, type_, at))


def viewer(m: Machine, kind: type[_V], place: Place) -> Callable[[], _V]:
    """Evaluates an l-value to its view."""
    view_at, locate = views_of(m, kind, place.type, place.position), place.locate
    if place.fixed is None:
        return lambda: view_at(locate().cell)
    view = view_at(place.fixed.cell)
    return lambda: view


def member_viewer(m: Machine, member: Place) -> Callable[[], tuple[Union, Header]]:
    """For a member of a union."""
    assert member.union is not None
    union_at = views_of(m, Union, member.union, member.position)
    header_at = views_of(m, Header, member.type, member.position)

    def locate() -> tuple[Union, Header]:
        address = member.locate()
        return union_at(address.union), header_at(address.cell)

    return locate
