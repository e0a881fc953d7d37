"""P4 values as trees of terms, and the variables that hold them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

from p4conform.targets.tofino.flat import Header
from p4conform.targets.tofino.limits import not_modelled
from p4conform.targets.tofino.terms import Const, Kind, Ref, Term, Var, concat, part
from p4interp.core import types as t
from p4interp.diagnostics import Position

INTEGER_BITS = 512
"""The width in which an `int`, which is always a constant, is folded."""
COUNT_BITS = 16
"""The width of a varbit's length, of a stack's next index and of an `error`."""
MOST_VARIABLES = 100_000

VALIDATED_FIELDS = {
    "ingress_intrinsic_metadata_for_tm_t": ("ucast_egress_port", "mcast_grp_a", "mcast_grp_b"),
    "ingress_intrinsic_metadata_for_deparser_t": ("digest_type", "resubmit_type"),
    "egress_intrinsic_metadata_for_deparser_t": ("mirror_type",),
    "standard_metadata_t": ("egress_spec", "drop_ctl"),
}
"""Fields that start invalid. `drop_ctl` is no field of v1model: it is the bit alone."""


@dataclass(slots=True, eq=False)
class Record:
    """A struct, header, union, stack or tuple. A varbit is one too: its bits, then its length."""

    type: t.Type
    parts: list[Value]
    hidden: list[Term]
    """A header's validity, a stack's next index, or the validity of intrinsic fields."""
    siblings: list[Ref] = field(default_factory=list)
    """The validity bits of the other members of the union that holds this header."""

    def member(self, name: str) -> Value:
        assert isinstance(self.type, t.StructType)
        return self.parts[[each.name for each in self.type.fields].index(name)]

    def validity(self, name: str) -> Term:
        assert isinstance(self.type, t.StructType)
        return self.hidden[VALIDATED_FIELDS[self.type.name].index(name)]


Value: TypeAlias = Term | Record


def scalar(value: Value) -> Term:
    assert not isinstance(value, Record)
    return value


def record(value: Value) -> Record:
    assert isinstance(value, Record)
    return value


def reference(value: Value) -> Ref:
    if not isinstance(value, Ref):
        raise not_modelled("a write to the counter of a loop")
    return value


def is_signed(type_: t.Type) -> bool:
    return type_ is t.Simple.INTEGER or (isinstance(type_, t.Bits) and type_.signed)


def width_of(type_: t.Type) -> int:
    """The width of a scalar."""
    match type_:
        case t.Bits():
            return type_.width
        case t.EnumType():
            return max(len(type_.members) - 1, 1).bit_length()
        case t.Simple.BOOL:
            return 1
        case t.Simple.ERROR:
            return COUNT_BITS
        case t.Simple.INTEGER:
            return INTEGER_BITS
    return 0


def parts_of(type_: t.Type) -> list[tuple[str, t.Type]] | None:
    """The suffix and the type of each part; None for a scalar."""
    match type_:
        case t.StructType():
            return [(f".{each.name}", each.type) for each in type_.fields]
        case t.ArrayType():
            if type_.size > MOST_VARIABLES:
                raise not_modelled(f"an array of more than {MOST_VARIABLES} elements")
            return [(f"[{index}]", type_.element) for index in range(type_.size)]
        case t.TupleType():
            return [(f"[{index}]", each) for index, each in enumerate(type_.elements)]
        case t.VarBits():
            return [("", t.Bits(type_.max_width)), (".$length", t.Bits(COUNT_BITS))]
    return None


def hidden_of(type_: t.Type) -> list[tuple[str, int]]:
    if t.is_header(type_):
        return [(".$valid", 1)]
    if t.is_stack(type_):
        return [(".$next", COUNT_BITS)]
    if isinstance(type_, t.StructType):
        return [(f".{name}.$valid", 1) for name in VALIDATED_FIELDS.get(type_.name, ())]
    return []


def constructed(type_: t.Type, parts: list[Value]) -> Record:
    """The value of an expression that lists all the parts."""
    return Record(type_, parts, [Const(t.is_header(type_), w) for _, w in hidden_of(type_)])


def zero(type_: t.Type) -> Value:
    parts = parts_of(type_)
    if parts is None:
        return Const(0, width_of(type_))
    hidden: list[Term] = [Const(0, width) for _, width in hidden_of(type_)]
    return Record(type_, [zero(each) for _, each in parts], hidden)


def records(value: Value) -> Iterator[Record]:
    if isinstance(value, Record):
        yield value
        for each in value.parts:
            yield from records(each)


def has_varbit(value: Value) -> bool:
    return any(isinstance(each.type, t.VarBits) for each in records(value))


def fields(value: Value) -> Iterator[Term]:
    """The scalars of a value in wire order, without validity bits or lengths."""
    if not isinstance(value, Record):
        yield value
        return
    for each in value.parts[:1] if isinstance(value.type, t.VarBits) else value.parts:
        yield from fields(each)


def leaves(value: Value) -> Iterator[Term]:
    if not isinstance(value, Record):
        yield value
        return
    for each in value.parts:
        yield from leaves(each)
    yield from value.hidden


def bits(value: Value) -> Term:
    return concat(fields(value))


def size_in_bits(type_: t.Type) -> int:
    """The width of a value of any type, without validity bits or lengths."""
    return bits(zero(type_)).width


def from_bits(type_: t.Type, source: Term) -> Value:
    """A value of a fixed-size type, read from the top of `source`. Its headers are valid."""
    left = source.width

    def take(each: t.Type) -> Value:
        nonlocal left
        parts = parts_of(each)
        if parts is not None:
            return constructed(each, [take(inner) for _, inner in parts])
        left -= width_of(each)
        return part(source, left, width_of(each))

    return take(type_)


def combine(function: Callable[[Term, Term], Term], first: Value, second: Value) -> Value:
    """Apply `function` to each pair of leaves."""
    if not isinstance(first, Record):
        return function(first, scalar(second))
    other = record(second)
    if len(first.parts) != len(other.parts):
        raise not_modelled("a choice between lists of different lengths")
    return Record(
        first.type,
        [combine(function, a, b) for a, b in zip(first.parts, other.parts, strict=True)],
        [function(a, b) for a, b in zip(first.hidden, other.hidden, strict=True)],
    )


class Storage:
    """Makes variables, and remembers which header each field belongs to."""

    def __init__(self) -> None:
        self.headers: list[Header] = []
        self.homes: dict[Var, tuple[Var, int]] = {}
        """For a header's field: the validity bit, and how many bits come before the field."""
        self._count = 0

    def allocate(self, name: str, type_: t.Type, kind: Kind, position: Position) -> Value:
        parts = parts_of(type_)
        self._count += 1
        if self._count > MOST_VARIABLES:
            raise not_modelled(f"a program of more than {MOST_VARIABLES} fields once inlined")
        if parts is None:
            return Var(name, width_of(type_), kind, position).whole
        lasting = kind in (Kind.METADATA, Kind.ZEROED, Kind.HEADER)
        header = t.is_header(type_)
        inner = Kind.HEADER if header and lasting else kind
        made = Record(
            type_, [self.allocate(name + s, each, inner, position) for s, each in parts], []
        )
        for suffix, width in hidden_of(type_):
            hidden = kind if kind is Kind.SCRATCH else Kind.VALIDITY if header else Kind.ZEROED
            made.hidden.append(Var(name + suffix, width, hidden, position).whole)
        if header:
            self._note_header(name, made, lasting)
        elif t.is_union(type_):
            members = [record(each) for each in made.parts]
            for member in members:
                member.siblings = [reference(m.hidden[0]) for m in members if m is not member]
        elif isinstance(type_, t.VarBits) and kind is not Kind.SCRATCH:
            reference(made.parts[1]).var.kind = Kind.ZEROED
        elif isinstance(type_, t.StructType) and made.hidden:
            for each, value in zip(type_.fields, made.parts, strict=True):
                if each.name in VALIDATED_FIELDS[type_.name]:
                    reference(value).var.validated_by = reference(made.validity(each.name)).var
        return made

    def _note_header(self, name: str, header: Record, lasting: bool) -> None:
        valid = reference(header.hidden[0]).var
        own = tuple(reference(each).var for each in fields(header))
        offset = 0
        for var in own:
            self.homes[var] = valid, offset
            offset += var.width
        if lasting:
            self.headers.append(Header(name, valid, own))
