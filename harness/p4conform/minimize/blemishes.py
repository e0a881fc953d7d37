"""What makes a reader doubt the report of a valid program. No reduction step may add one."""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum

from p4conform.edit.operands import is_constant
from p4conform.edit.typed import Typed
from p4interp.check.nesting import size_in_bits
from p4interp.core import tree as core
from p4interp.core.types import ArrayType, Bits, ObjectType, StructType, is_header
from p4interp.p4_14 import tree as p4_14
from p4interp.syntax import tree as t
from p4interp.syntax.walk import walk


class Blemish(Enum):
    CONSTANT_KEY = "a table or a select on a constant"
    CONSTANT_LOOP = "a loop whose condition is a constant"
    CONSTANT_BRANCH = "an if or a switch on a constant"
    FOLDED_OPERATOR = "an operator on constants, which takes another way through a compiler"
    OVERFLOW = "a number that its type cannot hold"
    PART_OF_A_BYTE = "a header that is not whole bytes, which switches refuse"
    NO_TRANSITION = "a state with no transition, of which compilers warn"
    NEVER_VALID = "a read of a header that the program's parser does not extract, nor anything set"
    NO_DIRECTION = "a parameter that has lost its direction, and is no action data or extern"
    EMPTY_LIST = "an empty list where the grammar of P4_14 wants an item"


def of_p4_16(typed: Typed) -> Iterator[Blemish]:
    for node in typed.nodes(t.KeyElement | t.Select | t.For | t.If | t.Switch | t.Binary | t.State):
        match node:
            case t.KeyElement(key) if is_constant(typed, key):
                yield Blemish.CONSTANT_KEY
            case t.Select(keys) if any(is_constant(typed, key) for key in keys):
                yield Blemish.CONSTANT_KEY
            case t.For(condition=test) if is_constant(typed, test):
                yield Blemish.CONSTANT_LOOP
            case t.If(test) | t.Switch(test) if is_constant(typed, test):
                yield Blemish.CONSTANT_BRANCH
            case t.Binary() if is_constant(typed, node):
                yield Blemish.FOLDED_OPERATOR
            case t.State(transition=None):
                yield Blemish.NO_TRANSITION
    yield from (Blemish.OVERFLOW for number in typed.nodes(t.Integer) if _overflows(typed, number))
    yield from (
        Blemish.NO_DIRECTION for p in typed.nodes(t.Parameter) if _lacks_direction(typed, p)
    )
    for header in (typed.core.types.get(each.name) for each in typed.nodes(t.Header)):
        if header and (size_in_bits(header, largest=False) or 0) % 8:
            yield Blemish.PART_OF_A_BYTE
    if any(getattr(each.type, "name", "") == "packet_in" for each in typed.nodes(t.Parameter)):
        yield from (Blemish.NEVER_VALID for _ in _headers_never_set(typed))


def _lacks_direction(typed: Typed, node: t.Parameter) -> bool:
    if node.direction is not t.Direction.NONE or typed.place(node).field != "parameters":
        return False
    type_, owner = typed.type_of(node), typed.parent(node)
    if isinstance(owner, t.Action):
        return isinstance(type_, StructType | ArrayType)
    is_routine = isinstance(owner, t.Function | t.Control | t.Parser)
    return is_routine and not isinstance(type_, ObjectType)


def _headers_never_set(typed: Typed) -> set[str]:
    """The types of those whose fields are used, and that are never used as a whole."""
    by_field, whole = set[str](), set[str]()
    for node in typed.nodes(t.Member | t.Name | t.Index):
        type_, parent = typed.type_of(node), typed.parent(node)
        if isinstance(type_, StructType) and is_header(type_):
            is_field = isinstance(parent, t.Member) and parent.name != "setValid"
            (by_field if is_field else whole).add(type_.name)
    return by_field - whole


def _overflows(typed: Typed, number: t.Integer) -> bool:
    match typed.coerced(number):
        case core.Constant(Bits(), value) if value != number.value:
            # The least signed number is written as the negation of one that does not fit.
            return not isinstance(typed.parent(number), t.Unary)
    return False


def of_p4_14(root: t.Node) -> Iterator[Blemish]:
    return (Blemish.EMPTY_LIST for node in walk(root) if _is_empty(node))


def _is_empty(node: t.Node) -> bool:
    match node:
        case p4_14.HeaderType(fields=()) | p4_14.FieldList(entries=()):
            return True
        case p4_14.CalculatedField(clauses=()) | p4_14.Select(cases=()) | p4_14.Select(keys=()):
            return True
        case p4_14.Attribute("actions" | "input", ()):
            return True
    return False
