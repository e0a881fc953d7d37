"""The metadata that a clone, a resubmitted or a recirculated packet keeps."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from p4interp.core import tree as c
from p4interp.core.types import StructType, Type, is_header
from p4interp.diagnostics import UnsupportedError
from p4interp.semantics import layout
from p4interp.semantics.externs import Call
from p4interp.semantics.machine import Machine
from p4interp.semantics.wording import spell
from p4interp.values.scalar import Scalar

NO_LIST = 256
"""The lists of `@field_list` have the numbers below it, and those written in calls the higher."""


class FieldList(NamedTuple):
    """Cells of the user metadata, and of the standard metadata."""

    meta: list[int]
    standard: list[int]


class FieldLists:
    def __init__(self, m: Machine, meta: Type, standard: Type) -> None:
        self._m = m
        self._meta, self._standard = meta, standard
        self._lists: dict[int, FieldList] = defaultdict(lambda: FieldList([], []))
        self._written: dict[Call, int] = {}
        for number, cells in _annotated(meta, 0):
            if number < NO_LIST:
                self._lists[number].meta.extend(cells)

    def named(self, index: Scalar) -> FieldList:
        return self._lists[self._m.flow.pick(index, NO_LIST + len(self._written))]

    def index(self, call: Call, parameter: int) -> Scalar:
        """The deprecated forms take the fields themselves. As in P4_14, the argument only names
        them, and they are kept with the values that they have at the end of the control."""
        if call.node.name.endswith("_field_list"):
            return call.number(parameter)
        if call not in self._written:
            listed = FieldList([], [])
            self._add(listed, call, call.expression(parameter))
            self._written[call] = NO_LIST + len(self._written) + 1
            self._lists[self._written[call]] = listed
        return self._written[call]

    def _add(self, listed: FieldList, call: Call, data: c.Expression | None) -> None:
        if isinstance(data, c.Construct):
            for part in data.parts:
                self._add(listed, call, part)
        elif isinstance(data, c.Cast):
            self._add(listed, call, data.operand)
        elif data is not None and not isinstance(data, c.Constant):
            self._add_field(listed, call, data)

    def _add_field(self, listed: FieldList, call: Call, data: c.Expression) -> None:
        root, offset = data, 0
        while isinstance(root, c.Member) and not is_header(root.base.type):
            offset += layout.field(root.base.type, root.name).offset
            root = root.base
        cells = range(offset, offset + layout.size(data.type))
        is_clone = call.node.name == "clone3"
        if isinstance(root, c.Name) and root.type == self._meta:
            listed.meta.extend(cells)
        elif isinstance(root, c.Name) and root.type == self._standard and is_clone:
            listed.standard.extend(cells)
        else:
            kept = "user or standard metadata" if is_clone else "user metadata"
            raise UnsupportedError(
                f"the deprecated `{call.node.name}` keeps only fields of the {kept}, "
                f"and not `{spell(data)}`; use the form that takes a field list",
                call.position,
            )


def _annotated(type_: Type, offset: int) -> Iterator[tuple[int, range]]:
    """The number in each `@field_list`, with the cells of its field."""
    if not isinstance(type_, StructType):
        return
    for field, part in zip(type_.fields, layout.components(type_), strict=True):
        first = offset + part.offset
        yield from _annotated(field.type, first)
        for marked in field.annotations:
            for number in marked.arguments if marked.name == "field_list" else ():
                if isinstance(number, str):
                    raise UnsupportedError(
                        f"`@field_list` on {type_}.{field.name} takes numbers, not `{number}`"
                    )
                yield number, range(first, first + layout.size(field.type))
