"""`==` and `!=`, on values of every type."""

from functools import reduce
from operator import and_

from p4interp.core import tree as c
from p4interp.core.types import ListType, Type, VarBits, is_header, is_stack, is_union
from p4interp.diagnostics import Position
from p4interp.rules import declare
from p4interp.semantics import layout
from p4interp.semantics.flow import Thunk
from p4interp.semantics.layout import Cell, Value
from p4interp.semantics.machine import Machine
from p4interp.values.scalar import Scalar, equal

_SCALARS = declare(
    "equal.scalar",
    "Two scalars are equal if all their bits are.",
    section="Operations on fixed-width bit types (unsigned integers)",
).id
_VARBITS = declare(
    "equal.varbit",
    "Two varbits are equal if they have the same dynamic width and the same bits.",
    section="Operations on variable-size bit types",
).id
_HEADERS = declare(
    "equal.header",
    "Two headers are equal if both are invalid, or both are valid and have equal fields.",
    section="Operations on headers",
).id
_UNIONS = declare(
    "equal.union",
    "Two unions are equal if their corresponding members are.",
    section="Operations on header unions",
).id
_STACKS = declare(
    "equal.stack",
    "Two stacks are equal if their corresponding elements are, whatever their `nextIndex`.",
    section="Operations on header stacks",
).id
_STRUCTS = declare(
    "equal.struct",
    "Two structs or tuples are equal if their corresponding fields are.",
    section="Operations on struct types",
).id


def compare(m: Machine, node: c.Binary, a: Thunk, b: Thunk) -> Thunk:
    type_, position = node.left.type, node.position
    negate = int(node.operator is c.BinaryOperator.NOT_EQUAL)
    if layout.scalar_width(type_):
        run: Thunk = (lambda: equal(a(), b()) ^ 1) if negate else (lambda: equal(a(), b()))
        return m.noting(_SCALARS, position, run)
    return lambda: values_equal(m, type_, a(), b(), position) ^ negate


def values_equal(m: Machine, type_: Type, left: Value, right: Value, at: Position) -> Scalar:
    if not layout.is_compound(type_):
        left, right = [left], [right]
    return _equal(m, type_, left, right, 0, at)


def _equal(
    m: Machine, type_: Type, left: list[Cell], right: list[Cell], cell: int, at: Position
) -> Scalar:
    def same(offset: int) -> Scalar:
        return equal(m.read(left[cell + offset], at), m.read(right[cell + offset], at))

    if isinstance(type_, VarBits):
        m.note(_VARBITS, at)
        return same(0) & same(1)
    if isinstance(type_, ListType):
        ours, theirs = m.elements(left[cell], at), m.elements(right[cell], at)
        pairs = zip(ours, theirs, strict=False)
        each = (values_equal(m, type_.element, a, b, at) for a, b in pairs)
        return reduce(and_, each, 1) if len(ours) == len(theirs) else 0
    if not layout.is_compound(type_):
        return same(0) if layout.scalar_width(type_) else int(left[cell] == right[cell])

    def fields() -> Scalar:
        result: Scalar = 1
        for _, part, offset in layout.components(type_):
            result &= _equal(m, part, left, right, cell + offset, at)
        return result

    if not is_header(type_):
        m.note(_UNIONS if is_union(type_) else _STACKS if is_stack(type_) else _STRUCTS, at)
        return fields()
    m.note(_HEADERS, at)
    a, b = m.read(left[cell], at), m.read(right[cell], at)
    result: Scalar = m.flow.choose(a & b, fields, lambda: (a | b) ^ 1)
    return result
