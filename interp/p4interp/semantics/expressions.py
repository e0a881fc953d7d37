"""Constants, casts, slices, conditionals and the building of compound values."""

from __future__ import annotations

from collections.abc import Callable
from operator import itemgetter

from p4interp.core import tree as c
from p4interp.core.types import Bits, ListType, Simple, Type, is_header, is_stack
from p4interp.rules import declare
from p4interp.semantics import layout
from p4interp.semantics.access import reader
from p4interp.semantics.flow import Thunk, nothing
from p4interp.semantics.layout import Cell, Unset, Value
from p4interp.semantics.machine import Machine, compiles, executes
from p4interp.semantics.operators import brancher, mask
from p4interp.semantics.places import cells_named, place
from p4interp.values.scalar import minimum, ones, signed

_CASTS = "Explicit casts"
_HEADER_LITERAL = declare(
    "expression.header",
    "A header that is built from its fields is valid.",
    section="Operations on headers",
).id
_STACK_LITERAL = declare(
    "expression.stack",
    "A stack expression gives each element in order.",
    section="Header stack expressions",
).id
_NEXT_INDEX = declare(
    "unspecified.next-index",
    "The `nextIndex` of a stack expression is anything from 0 to its size.",
    section="Header stack expressions",
).id
_STRUCT_LITERAL = declare(
    "expression.struct",
    "The parts of a struct, tuple or list are evaluated in the order in which they are written.",
    section="Operations on structure-valued expressions",
).id


@compiles(c.Constant)
def constant(m: Machine, node: c.Constant) -> Thunk:
    value: Value = node.value
    if isinstance(value, int):
        value = int(value) & mask(node.type)
    return lambda: value


@compiles(c.Conditional)
@executes("expression.conditional", section="Conditional operator")
def conditional(m: Machine, node: c.Conditional) -> Thunk:
    """Only the operand that the condition chooses is evaluated."""
    condition, then, otherwise = map(m.compile, (node.condition, node.then, node.otherwise))
    branch = brancher(m, node.then, node.otherwise)
    return lambda: branch(condition(), then, otherwise)


@compiles(c.Slice)
@executes("slice.read", section="Operations on fixed-width bit types (unsigned integers)")
def bit_slice(m: Machine, node: c.Slice) -> Thunk:
    """A slice is the unsigned value of a run of bits."""
    if isinstance(node.low, c.Constant):
        base, low, keep = m.compile(node.base), int(node.low.value), mask(node.type)
        return lambda: base() >> low & keep
    if node.base.type is Simple.INTEGER:
        number, offset, keep = m.compile(node.base), m.compile(node.low), mask(node.type)
        return lambda: number() >> offset() & keep
    source = place(m, node)
    load = reader(m, source)
    return lambda: load(source.locate())


@compiles(c.Cast)
def cast(m: Machine, node: c.Cast) -> Thunk:
    operand, source, target = m.compile(node.operand), node.operand.type, node.type
    if layout.is_compound(target):
        return lambda: _convert(source, target, operand())
    if isinstance(source, Bits) and source.signed and not 0 < mask(target) <= mask(source):
        return sign_extend(m, node, operand)
    if isinstance(target, Bits) and (source is Simple.INTEGER or mask(target) < mask(source)):
        return truncate(m, node, operand)
    return keep_bits(m, node, operand)


@executes("cast.sign-extend", section=_CASTS)
def sign_extend(m: Machine, node: c.Cast, operand: Thunk) -> Thunk:
    """A cast to a wider signed type extends the sign."""
    width, keep = layout.scalar_width(node.operand.type), mask(node.type)
    return lambda: signed(operand(), width) & keep


@executes("cast.truncate", section=_CASTS)
def truncate(m: Machine, node: c.Cast, operand: Thunk) -> Thunk:
    """A cast to a narrower type keeps the least significant bits."""
    keep = ones(layout.scalar_width(node.type))
    return lambda: operand() & keep


@executes("cast.keep-bits", section=_CASTS)
def keep_bits(m: Machine, node: c.Cast, operand: Thunk) -> Thunk:
    """Any other cast keeps the bits, and pads them with zeros."""
    return operand


def _convert(source: Type, target: Type, cells: list[Cell]) -> list[Cell]:
    """A tuple as a struct, header or stack."""
    if source == target or not layout.components(target):
        return cells or [1] * is_header(target)
    converted: list[Cell] = [1] * is_header(target)
    for old, new in zip(layout.components(source), layout.components(target), strict=True):
        part = cells[old.offset : old.offset + layout.size(old.type)]
        converted += _convert(old.type, new.type, part)
    return converted + [0] * is_stack(target)


def _next_index(m: Machine, node: c.Construct) -> Thunk:
    """Of a stack expression. Only a parser can tell what it is."""
    size = len(node.parts)
    if not m.compiled.in_parser:
        return lambda: 0
    return lambda: minimum(m.unknown(size.bit_length(), _NEXT_INDEX, node.position), size)


def _stored(m: Machine, parts: tuple[c.Expression, ...]) -> Callable[[], list[Cell] | None]:
    """Reads a list of fields at once, as for a checksum. None where each needs its own read."""
    places = [cells.start for part in parts if (cells := cells_named(m, part))]
    if m.detailed or not 1 < len(places) == len(parts):
        return nothing
    fetch, store = itemgetter(*places), m.store
    return lambda: None if Unset in map(type, cells := fetch(store)) else list(cells)


@compiles(c.Construct)
def construct(m: Machine, node: c.Construct) -> Thunk:
    parts = [m.compile(part) for part in node.parts]
    compound = [layout.is_compound(part.type) for part in node.parts]
    order = node.order or range(len(parts))
    header, stack = is_header(node.type), is_stack(node.type)
    next_index = _next_index(m, node)
    stored = _stored(m, node.parts)

    def scalars_in_order() -> Value:
        cells = stored() or [part() for part in parts]
        return [1, *cells] if header else cells

    def run() -> Value:
        values: list[Value] = [None] * len(parts)
        for index in order:
            values[index] = parts[index]()
        if isinstance(node.type, ListType):
            return tuple(values)
        cells: list[Cell] = [1] * header
        for value, spread in zip(values, compound, strict=True):
            cells += value if spread else [value]
        return [*cells, next_index()] if stack else cells

    rule = _HEADER_LITERAL if header else _STACK_LITERAL if stack else _STRUCT_LITERAL
    plain = not (node.order or any(compound) or stack or isinstance(node.type, ListType))
    return m.noting(rule, node.position, scalars_in_order if plain else run)


@compiles(c.Default)
@executes("expression.default", section="Default values")
def default(m: Machine, node: c.Default) -> Thunk:
    """By default a number is zero, an enum is its first member, and a header is invalid."""
    cells = m.storage.zeroed(node.type)
    for _, type_, offset in layout.leaves(node.type):
        if type_ is Simple.ERROR:
            cells[offset] = m.error("NoError")
    if node.type is Simple.STRING:
        return lambda: ""
    return cells.copy if layout.is_compound(node.type) else lambda: cells[0]
