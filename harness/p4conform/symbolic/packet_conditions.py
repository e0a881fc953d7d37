"""A P4 condition on the packet that came in, and on one that left."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from p4conform.phrases import suggestion
from p4conform.symbolic.conditions import Condition, as_written
from p4conform.symbolic.world import every, some
from p4interp.arch.hashes import csum16
from p4interp.core import tree as c
from p4interp.core.types import ObjectKind, Simple, Type, VarBits
from p4interp.diagnostics import UnsupportedError
from p4interp.instantiation import InstanceRef, Instantiated
from p4interp.semantics import layout
from p4interp.semantics.bitstrings import digest_of
from p4interp.semantics.flow import Halt, raising
from p4interp.semantics.hooks import Prover
from p4interp.semantics.layout import Cell, value_and_mask
from p4interp.semantics.machine import Machine
from p4interp.semantics.pieces import Piece
from p4interp.semantics.storage import UNINITIALIZED
from p4interp.syntax import tree as t
from p4interp.syntax.printer import render
from p4interp.values.scalar import Scalar, equal, ones, select
from p4interp.values.symbolic import Symbolic
from p4stf import StfError

UNTRACED = "?"
"""The name of what is emitted from a variable of the deparser's own."""
IS_VALID = ".isValid()"
_SET_LATER = ".checksum_error"


class Came(NamedTuple):
    port: Scalar
    length: Scalar
    store: Sequence[Cell]
    """As the first parser left it."""


class Left(NamedTuple):
    port: Scalar
    pieces: Sequence[Piece]


class _Header(NamedTuple):
    root: str
    """The type of the parameter that it is in."""
    path: str
    fields: list[str]


class _Seen(NamedTuple):
    came: Came
    left: Left
    sent: int


_Reader = Callable[[_Seen], Scalar]


def top_blocks(program: Instantiated) -> Iterator[c.Parser | c.Control]:
    """Those that the architecture applies."""
    pending = [program.main]
    for instance in pending:
        if instance.block is not None:
            yield instance.block
        elif instance.type.kind is ObjectKind.PACKAGE:
            given = instance.arguments.values()
            pending += (each.instance for each in given if isinstance(each, InstanceRef))


def first_parser(program: Instantiated) -> c.Parser | None:
    return next((each for each in top_blocks(program) if isinstance(each, c.Parser)), None)


class ParserWatch(Prover):
    """Lets the first parser end though a check fails in it, so that a condition can speak of that
    packet too. The switch then halts."""

    machine: Machine

    def is_waiting(self) -> bool:
        """Whether the first parser's result is wanted, and still to come."""
        raise NotImplementedError

    def note_parsed(self) -> None:
        raise NotImplementedError

    def defers_halt(self) -> bool:
        if is_waiting := self.is_waiting():
            self.halted |= self.machine.flow.guard
        return is_waiting

    def parsed(self, parser: c.Parser) -> None:
        if self.is_waiting():
            self.note_parsed()
            halted, self.halted = self.halted, 0
            self.machine.flow.branch(halted, raising(Halt))


class PacketCondition:
    """Over `in.FIELD`, or just `FIELD`, and with `outputs` over `out.FIELD` and `sent` too.

    A field is one of the first parser's parameters, or `port` or `length`. One that is not there
    reads as 0. `csum16(HEADER)` is 0 for a header whose Internet checksum is right.
    """

    def __init__(self, text: str, machine: Machine, outputs: bool = False) -> None:
        """Raises `ValueError` with what is wrong in the text."""
        self._outputs, self._machine = outputs, machine
        self._places: dict[str, tuple[Type, int]] = {}
        self._headers: dict[str, _Header] = {}
        parser = first_parser(machine.program)
        for parameter in parser.parameters[1:] if parser else ():
            first, name = machine.storage.cell_of(parameter), parameter.name
            for suffix, type_, offset in layout.leaves(parameter.type, name):
                if not isinstance(type_, VarBits):
                    self._places[suffix] = type_, first + offset
            for suffix, type_, offset in layout.headers(parameter.type):
                self._places[name + suffix + IS_VALID] = type_, first + offset
                fields = [each.suffix for each in layout.leaves(type_)]
                self._headers[name + suffix] = _Header(str(parameter.type), suffix, fields)
        self.read_in_out: set[str] = set()
        """The headers whose fields `out` names."""
        self.named_in_out: set[str] = set()
        """Those, and the ones whose validity it names."""
        self._readers: list[_Reader] = []
        self.reads_out = self.counts = False
        self._condition = Condition(text, machine, self._atom)

    def holds(self, came: Came, left: Sequence[Left] = ()) -> Scalar:
        """If it names `out`, for each packet that left."""
        seen = (_Seen(came, each, len(left)) for each in (left if self.reads_out else [_NONE]))
        return every(self._condition.holds([read(s) for read in self._readers]) for s in seen)

    def has(self, header: str, left: Sequence[Left]) -> Scalar:
        """Whether any of the packets holds the header."""
        return some(self._in_output(header + IS_VALID, each) for each in left)

    def is_missed(self, header: str, came: Came, left: Left) -> Scalar:
        """Whether the packet came with the header, and no deparser emitted that."""
        seen, validity = _Seen(came, left, 1), header + IS_VALID
        return self._came(validity, seen) & (self._left(validity, seen) ^ 1)

    def _atom(self, node: t.Node) -> str | None:
        text = render(node)
        is_sum = text.startswith("csum16(") and isinstance(node, t.Call)
        if is_sum:
            text = text.removeprefix("csum16(").removesuffix(")") + IS_VALID
        elif not _is_path(node):
            return None
        is_out = text.startswith("out_.")
        if (is_out or text == "sent") and not self._outputs:
            raise StfError("only the packet that comes in can be named here")
        self.reads_out |= is_out
        self.counts |= text == "sent"
        path = text.removeprefix("out_." if is_out else "in_.")
        if plain := (_OF_OUTPUT if is_out else _OF_INPUT).get(path):
            self._readers.append(plain)
            return "bit<32>"
        name = self._resolved(path)
        type_, read = self._places[name][0], self._left if is_out else self._came
        if is_out and (header := self._header_of(name)) is None:
            raise StfError(f"`{path}` is in no header, so it does not leave")
        if is_out and header:
            self.named_in_out.add(header)
        if is_out and header and (is_sum or not name.endswith(IS_VALID)):
            self.read_in_out.add(header)
        if is_sum:
            fields = layout.leaves(type_, name.removesuffix(IS_VALID))
            if any(isinstance(each.type, VarBits) for each in fields):
                raise StfError("`csum16` takes a header of a fixed size")
            self._readers.append(partial(_checksum, fields, read))
            return "bit<16>"
        self._readers.append(partial(read, name))
        return "bool" if name.endswith(IS_VALID) else as_written(type_)

    def _resolved(self, path: str) -> str:
        """A name may leave out its first parts, if it is then still that of one field."""
        ends = [name for name in self._places if name.endswith(f".{path}")]
        found = [path] if path in self._places else ends
        if len(found) > 1:
            raise StfError(f"`{path}` may be {' or '.join(found[:3])}")
        if not found:
            raise StfError(f"the parser has no field `{path}`; {suggestion(path, self._places)}")
        if found[0].endswith(_SET_LATER):
            raise StfError(f"the parser does not set `{path}`; write `csum16(HEADER) == 0`")
        return found[0]

    def _came(self, name: str, seen: _Seen) -> Scalar:
        type_, cell = self._places[name]
        is_verdict = type_ is Simple.ERROR and name.endswith(".parser_error")
        m, store = self._machine, seen.came.store
        value, unset = value_and_mask(store[m.parser_error if is_verdict else cell])
        if header := self._header_of(name):
            unset = select(store[self._places[header + IS_VALID][1]], unset, 0)
        if unset == 0:
            return value
        width = layout.scalar_width(type_)
        if isinstance(m.domain, Symbolic):
            # An unknown of its own would put the program's out of step with those of another.
            return value | m.domain.variable(f"unset {name}", width) & unset
        return value | m.unknown(width, UNINITIALIZED) & unset

    def _header_of(self, name: str) -> str | None:
        return next((each for each in self._headers if name.startswith(f"{each}.")), None)

    def _left(self, name: str, seen: _Seen) -> Scalar:
        return self._in_output(name, seen.left)

    def _in_output(self, name: str, left: Left) -> Scalar:
        """Of two emits, the first counts."""
        header, is_validity = self._header_of(name), name.endswith(IS_VALID)
        assert header is not None
        place = -1 if is_validity else self._headers[header].fields.index(name.removeprefix(header))
        value: Scalar = 0
        for fields in reversed(list(self._emits(header, left.pieces))):
            piece = fields[place]
            # A short varbit does not start at 0, so a header's first field tells its start.
            first = fields[0] if is_validity else piece
            is_whole = equal(first.start, 0) & equal(piece.end, piece.size)
            value = select(is_whole, 1 if is_validity else piece.bits, value)
        return value

    def _emits(self, header: str, pieces: Sequence[Piece]) -> Iterator[Sequence[Piece]]:
        """The pieces must have the names that `prove.emits` gives."""
        suffixes, fields = self._headers[header].fields, [f for p in pieces for f in p.split()]
        for at, first in enumerate(fields if suffixes else ()):
            run, called = fields[at : at + len(suffixes)], first.name.removesuffix(suffixes[0])
            is_alike = [each.name for each in run] == [called + each for each in suffixes]
            if is_alike and header in (may_be := self._known_as(called, suffixes)):
                if len(may_be) > 1:
                    raise UnsupportedError(f"a header that is emitted may be {' or '.join(may_be)}")
                yield run

    def _known_as(self, called: str, fields: list[str]) -> list[str]:
        """One of a type that the parser does not have goes by its path, or else by its fields."""
        alike = {name: each for name, each in self._headers.items() if each.fields == fields}
        exact = [name for name, each in alike.items() if called == each.root + each.path]
        root = re.split(r"[.\[]", called)[0]
        by_path = [name for name, each in alike.items() if called == root + each.path]
        return exact[:1] or (by_path if root != UNTRACED else []) or list(alike)


_NONE = Left(0, ())
_OF_INPUT: dict[str, _Reader] = {
    "port": lambda seen: seen.came.port,
    "length": lambda seen: seen.came.length,
    "sent": lambda seen: seen.sent,
}
_OF_OUTPUT: dict[str, _Reader] = {
    "port": lambda seen: seen.left.port,
    "length": lambda seen: sum(each.length for each in seen.left.pieces) + 7 >> 3 & ones(32),
}


def _is_path(node: t.Node) -> bool:
    if isinstance(node, t.Call) and render(node).endswith(IS_VALID):
        node = node.callee
    while isinstance(node, t.Member | t.Index):
        node = node.base
    return isinstance(node, t.Name)


def _checksum(
    fields: Sequence[layout.Component], read: Callable[[str, _Seen], Scalar], seen: _Seen
) -> Scalar:
    """A program sums the other fields. To sum those in the same way spares the solver the sum."""
    others: list[Piece] = []
    total: Scalar = 0
    for name, type_, _ in fields:
        bits, size = read(name, seen), layout.scalar_width(type_)
        is_word = size == 16 and sum(each.size for each in others) % 16 == 0
        if is_word and "sum" in name.rpartition(".")[2].lower():
            total += bits
        else:
            others.append(Piece(bits, size, 0, size))
    total += digest_of("csum16", csum16, others, 16) ^ 0xFFFF
    for _ in range(2):
        total = (total & 0xFFFF) + (total >> 16)
    return total & 0xFFFF ^ 0xFFFF
