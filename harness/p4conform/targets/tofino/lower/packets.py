"""The externs of core.p4: reading a packet, and writing one."""

from p4conform.targets.tofino import flat
from p4conform.targets.tofino.limits import DoesNotFitError, not_modelled
from p4conform.targets.tofino.lower import shapes
from p4conform.targets.tofino.lower.lowering import Extern, ExternCall, Lowering
from p4conform.targets.tofino.lower.shapes import COUNT_BITS, Record, Value, record, scalar
from p4conform.targets.tofino.terms import (
    TRUE,
    Const,
    Kind,
    Term,
    Var,
    binary,
    concat,
    invert,
    part,
    resize,
)
from p4interp.core import tree as c
from p4interp.core import types as t

LENGTH_BITS = 32


def peek(lowering: Lowering, width: int, length: Term | None = None) -> Term:
    window = Var("$window", width, Kind.SCRATCH)
    length = length or Const(width, LENGTH_BITS)
    lowering.emit(flat.Peek(window, length, position=lowering.position))
    return window.whole


def shift(lowering: Lowering, length: Term) -> None:
    lowering.emit(flat.Shift(length, position=lowering.position))


def _padding(type_: t.Type) -> int:
    """The bits that fill up a header whose layout is the compiler's to choose."""
    spare = -shapes.size_in_bits(type_) % 8
    if spare and not _is_flexible(type_):
        raise DoesNotFitError(f"a header must be whole bytes, and {type_} is not")
    return spare


def _is_flexible(type_: t.Type) -> bool:
    if not isinstance(type_, t.StructType):
        return False
    marks = [type_.annotations, *(each.annotations for each in type_.fields)]
    return any(t.annotation(each, "flexible") for each in marks) or any(
        _is_flexible(each.type) for each in type_.fields
    )


def _extract(lowering: Lowering, call: ExternCall) -> None:
    type_ = call.type(0)
    if len(call.node.parameters) == 2:
        value, length = _with_varbit(lowering, type_, call.term(1))
    else:
        width = shapes.size_in_bits(type_) + _padding(type_)
        value, length = shapes.from_bits(type_, peek(lowering, width)), Const(width, LENGTH_BITS)
    lowering.store_at(call.place(0), value)
    shift(lowering, length)
    target = next(a.value for a in call.node.arguments if a.parameter is call.node.parameters[0])
    if isinstance(target, c.Member):
        target = target.base
    if isinstance(target, c.StackMember) and target.part is c.StackPart.NEXT:
        cursor = record(lowering.value(target.base)).hidden[0]
        lowering.store(cursor, binary("add", cursor, Const(1, COUNT_BITS)))


def _with_varbit(lowering: Lowering, type_: t.Type, asked: Term) -> tuple[Value, Term]:
    """A header with a varbit field, and the number of bits that it takes."""
    types = [each for _, each in shapes.parts_of(type_) or ()]
    at = next((i for i, each in enumerate(types) if isinstance(each, t.VarBits)), None)
    if at is None:
        raise not_modelled("a varbit field inside a struct of a header")
    before, after = t.TupleType(tuple(types[:at])), t.TupleType(tuple(types[at + 1 :]))
    head, most, tail = (shapes.size_in_bits(x) for x in (before, types[at], after))
    asked = scalar(lowering.copy_of(resize(asked, LENGTH_BITS + 1)))
    total = binary("add", asked, Const(head + tail, asked.width))
    lowering.fail_if(_is_ragged(total), "ParserInvalidArgument")
    window = peek(lowering, head + most + tail, total)
    lowering.fail_if(binary("lt", Const(most, asked.width), asked), "HeaderTooShort")
    rest = part(window, 0, most + tail)
    unused = binary("sub", Const(most, asked.width), asked)
    data = binary("shl", binary("shru", part(rest, tail, most), unused), unused)
    parts = [
        *record(shapes.from_bits(before, window)).parts,
        Record(types[at], [data, resize(asked, COUNT_BITS)], []),
        *record(shapes.from_bits(after, binary("shl", rest, asked))).parts,
    ]
    return Record(type_, parts, [TRUE]), total


def _is_ragged(length: Term) -> Term:
    return invert(binary("eq", part(length, 0, 3), Const(0, 3)))


def _lookahead(lowering: Lowering, call: ExternCall) -> Value:
    type_ = call.node.type
    return shapes.from_bits(type_, peek(lowering, shapes.size_in_bits(type_)))


def _advance(lowering: Lowering, call: ExternCall) -> None:
    if isinstance(call.term(0), Const) and _is_ragged(call.term(0)) == TRUE:
        raise DoesNotFitError("the parser advances by whole bytes only")
    lowering.fail_if(_is_ragged(call.term(0)), "ParserInvalidArgument")
    shift(lowering, call.term(0))


def _emit(lowering: Lowering, call: ExternCall) -> None:
    for header in shapes.records(call.value(0)):
        if not t.is_header(header.type):
            continue
        with lowering.when(header.hidden[0]):
            fixed: list[Term] = []
            for each in header.parts:
                if isinstance(each, Record) and isinstance(each.type, t.VarBits):
                    data, length = map(scalar, each.parts)
                    lowering.emit(flat.Emit(concat(fixed), position=lowering.position))
                    lowering.emit(flat.Emit(data, length, position=lowering.position))
                    fixed = []
                else:
                    fixed.append(shapes.bits(each))
            fixed.append(Const(0, 0 if shapes.has_varbit(header) else _padding(header.type)))
            lowering.emit(flat.Emit(concat(fixed), position=lowering.position))


PACKET_EXTERNS: dict[str, Extern] = {
    "packet_in.extract": _extract,
    "packet_in.lookahead": _lookahead,
    "packet_in.advance": _advance,
    "packet_out.emit": _emit,
    "static_assert": lambda _lowering, _call: TRUE,
}
