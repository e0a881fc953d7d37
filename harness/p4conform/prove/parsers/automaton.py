"""One parser on a machine of its own, without the architecture around it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple, TypeAlias

from p4conform.case import Case
from p4conform.reference import Reference
from p4conform.symbolic.control_plane import membership
from p4conform.symbolic.packet_conditions import IS_VALID, first_parser
from p4conform.symbolic.world import some
from p4interp.arch.v1model.pipeline import V1Model
from p4interp.core import tree as c
from p4interp.core.types import (
    ObjectKind,
    ObjectType,
    Simple,
    StructType,
    Type,
    VarBits,
    annotation,
    is_header,
    is_union,
)
from p4interp.diagnostics import UnsupportedError
from p4interp.instantiation import Instantiated, instantiate
from p4interp.semantics import blocks, layout  # noqa: F401 (importing `blocks` registers the rules)
from p4interp.semantics.calls import block_body, cells_of, uninitialized
from p4interp.semantics.flow import Flow
from p4interp.semantics.hooks import Contents
from p4interp.semantics.layout import Value, merge
from p4interp.semantics.machine import Machine
from p4interp.semantics.packets import PacketIn
from p4interp.semantics.surroundings import Input, Touch
from p4interp.values.scalar import Domain, Origin, Scalar, equal, ones, select

_PORT, _LENGTH = ".ingress_port", ".packet_length"
_STANDARD = "standard_metadata_t"
_SET_BY_V1MODEL = {".instance_type"} | {
    f".{name}"
    for touch, names in V1Model.intrinsics[_STANDARD].items()
    if Touch.INPUT in touch
    for name in names.split()
}
_COPIED_OUT = (c.Direction.OUT, c.Direction.INOUT)


def has_main(case: Case) -> bool:
    return any(each.name == "main" for each in case.checked().declarations)


class Caller(Enum):
    """What is known of a parser's arguments, from the most to the least."""

    V1MODEL = auto()
    """The metadata that no `@field_list` marks starts at zero, each time that the parser runs."""
    ARCHITECTURE = auto()
    """Headers that the parser may change start invalid, and errors at zero."""
    ANY = auto()


def caller_of(case: Case, name: str) -> Caller:
    if not has_main(case) or (name and not _is_first(case, name)):
        return Caller.ANY
    calls = Reference(case).switch.machine.compiled.calls
    keeps_any = any(each.name in ("resubmit", "recirculate", "clone3") for each in calls)
    is_v1model = case.instantiated().main.type.name == "V1Switch"
    return Caller.V1MODEL if is_v1model and not keeps_any else Caller.ARCHITECTURE


def _is_first(case: Case, name: str) -> bool:
    parser = first_parser(case.instantiated())
    return parser is not None and parser.name == name


def parser_of(case: Case, name: str = "") -> tuple[Instantiated, c.Parser]:
    """The parser of that name, or else the first that `main` has, or else the last declared."""
    program = case.checked()
    declared = [each for each in program.declarations if isinstance(each, c.Parser)]
    if not name and has_main(case):
        closed = case.instantiated()
        if parser := first_parser(closed):
            return closed, parser
    chosen = next((each for each in reversed(declared) if name in ("", each.name)), None)
    if chosen is None:
        raise ValueError(f"{case.filename} has no parser {f'named `{name}`' if name else 'at all'}")
    if chosen.constructor_parameters or chosen.type_parameters:
        raise UnsupportedError(f"parser {chosen.name} needs arguments", chosen.position)
    type_ = ObjectType(ObjectKind.PARSER, chosen.name)
    main = c.Instantiation("main", c.Variable("main", type_), c.New(type_, (), (), chosen))
    others = (each for each in program.declarations if each.name != "main")
    closed = instantiate(replace(program, declarations=(*others, main)))
    assert isinstance(closed.main.block, c.Parser)
    return closed, closed.main.block


class Field(NamedTuple):
    """A scalar or varbit inside a parameter, or the validity of a header."""

    written: str
    type: Type
    cell: int


Key: TypeAlias = tuple[int, str]
"""The position of a parameter among those that hold data, and a path in it."""


class Inputs(NamedTuple):
    """What a parser is given besides the packet's bytes."""

    port: Scalar
    length: Scalar
    fields: Mapping[Key, Scalar]
    """The others start at zero."""
    takes_unaligned: Scalar
    """Whether the target takes sizes that are not whole bytes. It is one target for both."""
    errors: Sequence[str]
    """Those that both declare. A field of that type is given as a place among them."""
    is_member: Callable[[Input], Scalar]


class Automaton(Contents):
    def __init__(self, program: Instantiated, parser: c.Parser, domain: Domain, flow: Flow) -> None:
        self._domain = _OneTarget(domain)
        m = self.machine = Machine(program, self._domain, flow)
        m.is_lenient, m.contents = True, self
        self._last_parts = Counter(each.name.rpartition(".")[2] for each in program.instances)
        self._types = {each.name: each.type for each in program.instances}
        self._is_member: Callable[[Input], Scalar] = lambda wanted: 0
        self.packet_in = PacketIn(m)
        self.body = block_body(m, parser)
        if "packet.length" in m.compiled.rules:
            raise UnsupportedError("the parser calls the packet's `length`", parser.position)
        self._objects = [each for each in parser.parameters if isinstance(each.type, ObjectType)]
        self._data = [each for each in parser.parameters if each not in self._objects]
        self.given = self._fields(lambda direction: direction is not c.Direction.OUT)
        """What the caller passes in."""
        self.results = self._fields(lambda direction: direction in _COPIED_OUT)
        """What the caller gets back."""

    def _fields(self, wanted: Callable[[c.Direction], bool]) -> dict[Key, Field]:
        found = {}
        for number, parameter in enumerate(self._data):
            first, whole = self.machine.storage.cell_of(parameter), parameter.type
            for path, type_, offset in (*layout.headers(whole), *layout.leaves(whole)):
                path += IS_VALID * is_header(type_)
                if wanted(parameter.direction):
                    found[number, path] = Field(parameter.name + path, type_, first + offset)
        return found

    def free_inputs(self, caller: Caller) -> dict[Key, int]:
        """The width of each field that a caller could set, and of each header's validity."""
        kept = {(n, path) for n, each in enumerate(self._data) for path in _listed(each.type)}

        def is_free(key: Key, type_: Type) -> bool:
            if key in kept or caller is Caller.ANY:
                return True
            if caller is Caller.V1MODEL:
                return self._standard(key) in _SET_BY_V1MODEL
            is_blank = is_header(type_) or type_ is Simple.ERROR or self._header_of(key)
            return not (is_blank and key in self.results)

        return {
            key: width
            for key, (_, type_, _) in self.given.items()
            if self._standard(key) not in (_PORT, _LENGTH) and is_free(key, type_)
            if (width := layout.scalar_width(type_) or int(is_header(type_)))
        }

    def enter(self, inputs: Inputs) -> None:
        m, self._domain.takes_unaligned = self.machine, inputs.takes_unaligned
        self._is_member = inputs.is_member
        for parameter in self._objects:
            m.store[m.storage.cell_of(parameter)] = self.packet_in
        for parameter in self._data:
            m.store[cells_of(m, parameter)] = uninitialized(m, parameter)
        rivals = dict(
            pair for each in self._data for pair in _rivals(each.type, m.storage.cell_of(each))
        )
        known = {_PORT: inputs.port, _LENGTH: inputs.length}
        for key, (_, type_, cell) in self.given.items():
            value = known.get(self._standard(key), inputs.fields.get(key, 0))
            if is_header(type_):
                m.store[cell] = value & (some(m.store[n] for n in rivals.get(cell, ())) ^ 1)
            elif not isinstance(type_, VarBits):
                value = self._error(value, inputs) if type_ is Simple.ERROR else value
                # What the parser cannot change is the same to both, even in an invalid header.
                header = self._header_of(key) if key in self.results else None
                is_set = m.store[header.cell] if header else 1
                m.store[cell] = merge(
                    is_set, value & ones(layout.scalar_width(type_)), m.store[cell]
                )

    def in_value_set(self, name: str, keys: list[Value]) -> Scalar:
        """Two parsers share the sets that they name alike, but for the blocks that hold them."""
        last = name.rpartition(".")[2]
        shared = last if self._last_parts[last] == 1 else name.partition(".")[2]
        width = layout.fixed_width(self._types[name].arguments[0])
        return self._is_member(membership(f"{shared} of {width} bits", keys))

    def _standard(self, key: Key) -> str:
        """The path of a field, if it is in v1model's own metadata."""
        return key[1] if str(self._data[key[0]].type) == _STANDARD else ""

    def _error(self, number: Scalar, inputs: Inputs) -> Scalar:
        own: Scalar = 0
        for place, name in enumerate(inputs.errors):
            own = select(equal(number, place), self.machine.error(name), own)
        return own

    def _header_of(self, key: Key) -> Field | None:
        headers = layout.headers(self._data[key[0]].type)
        found = next((each for each in headers if key[1].startswith(f"{each.suffix}.")), None)
        return found and self.given[key[0], found.suffix + IS_VALID]


def _rivals(type_: Type, first: int) -> Iterator[tuple[int, list[int]]]:
    """The cell of each member of a union, with those of the members before it."""
    parts = [(each.type, first + each.offset) for each in layout.components(type_)]
    for number, (part, cell) in enumerate(parts):
        if is_union(type_):
            yield cell, [earlier for _, earlier in parts[:number]]
        yield from _rivals(part, cell)


def _listed(type_: Type, prefix: str = "") -> Iterator[str]:
    """The paths of the fields that a packet may bring back to the parser."""
    for field in type_.fields if isinstance(type_, StructType) else ():
        path = f"{prefix}.{field.name}"
        if annotation(field.annotations, "field_list"):
            yield from (each.suffix for each in layout.leaves(field.type, path))
        yield from _listed(field.type, path)


class _OneTarget:
    """A domain in which what the target does with an unaligned size has been chosen once."""

    def __init__(self, domain: Domain) -> None:
        self._domain = domain
        self.takes_unaligned: Scalar = 0

    def unknown(self, width: int, origin: Origin) -> Scalar:
        if origin.rule == "unspecified.unaligned-size":
            return self.takes_unaligned
        return self._domain.unknown(width, origin)
