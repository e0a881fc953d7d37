"""What an architecture builds with: records that it owns, and the blocks that it runs on them."""

from __future__ import annotations

from collections.abc import Iterable

from p4interp.core import tree as c
from p4interp.core.types import Bits, Field, StructKind, StructType, Type
from p4interp.diagnostics import NOWHERE
from p4interp.instantiation import Instance
from p4interp.semantics import expressions, flow, headers, layout, parsers, tables
from p4interp.semantics.calls import block_body, cells_of, uninitialized
from p4interp.semantics.layout import Cell, Value
from p4interp.semantics.machine import Machine

__all__ = ["Block", "Record", "expressions", "headers", "parsers", "tables"]
"""The modules are named because importing them registers their rules."""


class Record:
    """A value that an architecture keeps for one packet. Index it by a path such as `a.b`."""

    def __init__(self, m: Machine, type_: Type) -> None:
        self._m = m
        self._store = m.store
        self.type = type_
        count = layout.size(type_)
        self.first = m.storage.allocate(count)
        compound = layout.is_compound(type_)
        self.cells = slice(self.first, self.first + count)
        self.index: int | slice = self.cells if compound else self.first
        self._paths = {leaf.suffix[1:]: self.first + leaf.offset for leaf in layout.leaves(type_)}
        self.blank: list[Cell] = m.storage.blank(type_)
        """Unset, with invalid headers."""
        self.zero = m.storage.zeroed(type_)

    @classmethod
    def of(cls, m: Machine, **widths: int) -> Record:
        """A record of flags and numbers that the program cannot see."""
        fields = tuple(Field(name, Bits(width)) for name, width in widths.items())
        return cls(m, StructType(StructKind.STRUCT, "", fields))

    def __contains__(self, path: str) -> bool:
        return path in self._paths

    def __getitem__(self, path: str) -> Value:
        cell = self._store[self._paths[path]]
        return cell if cell.__class__ is int else self._m.read(cell, NOWHERE)

    def __setitem__(self, path: str, value: Cell) -> None:
        self._store[self._paths[path]] = value

    def cell(self, path: str) -> Cell:
        """As it is stored, so perhaps `Unset`."""
        return self._store[self._paths[path]]

    def offset(self, path: str) -> int:
        """Of a field, in what `save` gives."""
        return self._paths[path] - self.first

    def save(self) -> list[Cell]:
        return self._store[self.cells]

    def restore(self, cells: Iterable[Cell]) -> None:
        self._store[self.cells] = cells


class Block:
    """A parser or control that an architecture applies, always to the same arguments.

    Each argument is a `Record`, or an object such as a `PacketIn`. Those past the block's
    parameters are ignored, which is how optional parameters are left out. Parameters past the
    arguments take their defaults.
    """

    def __init__(self, m: Machine, instance: Instance, *arguments: object) -> None:
        block = instance.block
        assert block is not None
        self._m, self._parser = m, block if isinstance(block, c.Parser) else None
        self._given: list[tuple[int | slice, Value]] = []
        self._copied_in: list[tuple[int | slice, int | slice]] = []
        self._copied_out: list[tuple[int | slice, int | slice]] = []
        for parameter, argument in zip(block.parameters, arguments, strict=False):
            cells = cells_of(m, parameter)
            if not isinstance(argument, Record):
                self._given.append((cells, argument))
                continue
            if parameter.direction is c.Direction.OUT:
                self._given.append((cells, uninitialized(m, parameter)))
            else:
                self._copied_in.append((cells, argument.index))
            if parameter.direction in (c.Direction.OUT, c.Direction.INOUT):
                self._copied_out.append((argument.index, cells))
        for default in block.defaults:
            if default.value and default.parameter not in block.parameters[: len(arguments)]:
                self._given.append((cells_of(m, default.parameter), m.constant(default.value)))
        self._accepted = m.storage.allocate(1)
        self._no_error = m.error("NoError")
        body, store = block_body(m, block), m.store

        def parse() -> None:
            store[m.parser_error], store[self._accepted] = self._no_error, 0
            body()
            store[self._accepted] = 1

        if self._parser is not None:
            self._body = m.flow.catching(flow.Reject, parse)
        else:
            self._body = m.flow.catching(flow.Exit, body)
        self._idle = (
            isinstance(block, c.Control)
            and not block.body.statements
            and not self._given
            and not any(isinstance(each, c.Declare) for each in block.locals)
        )

    def run(self) -> None:
        """Parameters are copied out however it ends: by `exit` and `reject` too."""
        if self._idle:
            return
        store = self._m.store
        for target, value in self._given:
            store[target] = value
        for target, source in self._copied_in:
            store[target] = store[source]
        self._body()
        if self._parser is not None:
            self._m.prover.parsed(self._parser)
        for target, source in self._copied_out:
            store[target] = store[source]

    @property
    def accepted(self) -> Value:
        """Whether the latest run of this parser ended in `accept`."""
        return self._m.store[self._accepted]

    @property
    def error(self) -> Value:
        """Of the parser that ran last. It is `NoError` after a plain `transition reject`."""
        return self._m.store[self._m.parser_error]


def parameter_type(instance: Instance, index: int) -> Type:
    assert instance.block is not None
    return instance.block.parameters[index].type
