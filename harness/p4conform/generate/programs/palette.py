"""The types, constants and headers of one program, chosen before any statement."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from p4conform.generate.features import Feature
from p4conform.generate.programs import types as t
from p4conform.generate.programs import values
from p4conform.generate.programs.draft import Draft
from p4conform.generate.programs.scope import Routine, Scope, Site, Variable
from p4conform.generate.programs.text import commas, record
from p4conform.generate.programs.types import ERROR, USER_ERRORS

_T = TypeVar("_T")
_WIDTHS = (16, 32, 1, 2, 3, 4, 7, 9, 12, 15, 17, 24, 31, 33)
_WIDE = (64, 48, 63, 65, 127, 128, 129, 200)
VARBIT_BYTES = 5


def choose_palette(draft: Draft) -> None:
    _choose_numbers(draft)
    draft.type_declarations.append(f"error {{ {commas((*_crowd(draft), *USER_ERRORS))} }}")
    scalars = _scalars(draft)
    on_wire = [type_ for type_ in scalars if not isinstance(type_, t.Enum)]
    if not draft.has(Feature.BOOL_FIELD):
        on_wire.remove(t.BOOL)
    if draft.wants(Feature.NESTED_TYPE, 50):
        # The nesting rules do not list `type` for a struct within a header.
        plain = [type_ for type_ in on_wire if not isinstance(type_, t.NewType)]
        inner = t.Struct("inner_t", _fields("f", _some(draft, plain, 1, 2)))
        draft.type_declarations += record("struct", inner.name, inner.fields)
        on_wire += [inner] * 2
    data = _header(draft, "data_t", [*draft.numbers, *_some(draft, on_wire, 1, 3)])
    small = [t.BYTE, *(type_ for type_ in on_wire if t.wire_width(type_) <= 33)]
    first, second = (
        _header(draft, draft.name("h") + "_t", _some(draft, small, 1, 2)) for _ in "12"
    )
    draft.headers = {"data": data, "opt": t.loose(first)}
    draft.types = [type_ for type_ in scalars if not isinstance(type_, t.Bits)]
    if draft.wants(Feature.HEADER_VARIABLE):
        draft.types += [first, t.loose(first)]
    _add_header_collections(draft, first, second)
    _add_aggregates(draft, scalars, first)
    records = [each for each in draft.types if t.has_constants(each)]
    nested = [r for r in records if isinstance(r, t.Struct)] * draft.wants(Feature.NESTED_TYPE)
    held = [first] * (first in draft.types and draft.wants(Feature.NESTED_TYPE))
    draft.metadata = _fields("m", _some(draft, scalars + nested * 3 + held * 2, 1, 2))
    others = _some(draft, records, 0, 2) if draft.wants(Feature.CONSTANT_EXPRESSION) else []
    for type_ in [*_some(draft, draft.numbers, 0, 2), *others]:
        name = draft.name("K")
        scope = Scope(draft, draft.features, Routine(Site.CONTROL, False), None, [])
        value = values.known(scope, type_)
        draft.type_declarations.append(f"const {type_} {name} = {value};")
        # p4c stops at `.K` for a constant that it does not fold away.
        is_number = isinstance(type_, t.Bits)
        draft.constants.append(Variable(name, type_, known=True, shadowable=is_number))


def _crowd(draft: Draft) -> list[str]:
    """Now and then so many members that the later ones need more than a few bits."""
    count = draft.choices.pick((14, 126, 254, 300)) * draft.wants(Feature.MANY_DECLARATIONS, 10)
    return [draft.name("Idle") for _ in range(count)]


def _choose_numbers(draft: Draft) -> None:
    choices = draft.choices
    widths = [width for width in _WIDTHS if width % 8 == 0 or draft.has(Feature.ODD_FIELD)]
    numbers = [t.BYTE, *(t.Bits(choices.pick(widths)) for _ in range(choices.between(1, 2)))]
    if draft.wants(Feature.WIDE):
        numbers.append(t.Bits(choices.pick(_WIDE)))
    if draft.wants(Feature.SIGNED):
        widths = [max(choices.pick(numbers).width, 2) for _ in range(choices.between(1, 2))]
        numbers += (t.Bits(width, signed=True) for width in widths)
    draft.numbers = list(dict.fromkeys(numbers))
    if choices.chance(30):
        draft.type_declarations.append(f"typedef {draft.numbers[-1]} number_t;")
        draft.numbers[-1] = replace(draft.numbers[-1], alias="number_t")


def _scalars(draft: Draft) -> list[t.Type]:
    scalars: list[t.Type] = [*draft.numbers, t.BOOL]
    if draft.wants(Feature.ENUM):
        plain = t.Enum("kind_t", ("A", "B", "C", "D")[: draft.choices.between(2, 4)])
        draft.type_declarations.append(
            f"enum {plain} {{ {commas((*_crowd(draft), *plain.members))} }}"
        )
        scalars += [draft.choices.pick((plain, plain, ERROR))]
        underlying = draft.choices.pick(draft.numbers)
        if not draft.wants(Feature.DEFAULT_OF_TYPEDEF_ENUM):
            underlying = replace(underlying, alias="")
        count = 2 if Feature.MIXED_ENUMS in draft.features else draft.choices.between(1, 2)
        scalars += (_serial_enum(draft, underlying) for _ in range(count))
    if draft.wants(Feature.NEW_TYPE):
        new = t.NewType("id_t", draft.choices.pick(draft.numbers))
        draft.type_declarations.append(f"type {new.underlying} {new};")
        scalars.append(new)
    return scalars


def _serial_enum(draft: Draft, underlying: t.Bits) -> t.SerialEnum:
    patterns = [draft.choices.edgy_bits(underlying.width) for _ in "PQR"]
    if draft.wants(Feature.ENUM_ALIASES):
        patterns[1] = patterns[0]
    else:
        patterns = list(dict.fromkeys((*patterns, 0, 1)))
    members = tuple(zip("PQR", patterns, strict=False))
    enum = t.SerialEnum(draft.name("code") + "_t", underlying, members)
    spelled = commas(f"{name} = {underlying.number(value)}" for name, value in members)
    draft.type_declarations.append(f"enum {underlying} {enum} {{ {spelled} }}")
    return enum


def _add_header_collections(draft: Draft, first: t.Header, second: t.Header) -> None:
    choices = draft.choices
    if draft.wants(Feature.STACK):
        element = choices.pick((first, second))
        draft.headers["full"] = t.Stack(element, choices.between(2, 3))
        draft.headers["stack"] = t.Stack(t.loose(element), choices.between(2, 4))
        draft.types += [draft.headers["full"], draft.headers["stack"]]
    if draft.wants(Feature.UNION):
        union = t.Union("choice_t", (("x", t.loose(first)), ("y", t.loose(second))))
        draft.type_declarations += record("header_union", union.name, union.fields)
        draft.headers["choice"] = union
        draft.types.append(union)
        if draft.wants(Feature.UNION_STACK):
            draft.headers["choices"] = t.Stack(union, choices.between(2, 3))
    if Feature.STRUCT in draft.features and draft.wants(Feature.NESTED_TYPE, 60):
        _add_group(draft, first, second)
    if draft.wants(Feature.VARBIT):
        fields = (("f0", t.BYTE), ("v", t.Varbit(f"varbit<{8 * VARBIT_BYTES}>")))
        header = t.Header("options_t", fields, loose=True)
        draft.type_declarations += record("header", header.name, fields)
        draft.headers |= {"options": header, "more": header}


def _add_group(draft: Draft, first: t.Header, second: t.Header) -> None:
    """Among the headers, a struct of them, which may hold another."""
    members: list[t.Type] = [t.loose(first), t.loose(second)]
    members += (draft.headers[name] for name in ("stack", "choice") if name in draft.headers)
    for _ in range(draft.choices.between(1, 2)):
        fields = _fields("f", [t.loose(first), *_some(draft, members, 1, 2)])
        group = t.Struct(draft.name("group") + "_t", fields)
        draft.type_declarations += record("struct", group.name, fields)
        members = [group]
    draft.headers["group"] = group
    draft.types.append(group)


def _add_aggregates(draft: Draft, scalars: list[t.Type], header: t.Header) -> None:
    choices = draft.choices
    if draft.wants(Feature.STRUCT):
        members = [*scalars, header, t.loose(header)]
        for _ in range(choices.between(1, 2)):
            struct = t.Struct(draft.name("s") + "_t", _fields("f", _some(draft, members, 1, 3)))
            draft.type_declarations += record("struct", struct.name, struct.fields)
            draft.types.append(struct)
            members += [struct] * 3
        if draft.wants(Feature.GENERICS):
            draft.type_declarations.append("struct pair_t<T> { T f0; T f1; }")
            member = choices.pick(scalars)
            draft.types.append(t.Struct(f"pair_t<{member}>", _fields("f", [member, member])))
    if draft.wants(Feature.TUPLE):
        draft.types.append(t.Tuple(tuple(_some(draft, scalars, 1, 3))))
        if draft.wants(Feature.NESTED_TYPE, 50):
            parts = [each for each in draft.types if t.has_constants(each)]
            elements = choices.shuffled([draft.types[-1], choices.pick(parts)])
            if choices.chance(50):
                draft.types.append(t.Tuple(tuple(elements)))
            else:
                holder = t.Struct("holder_t", _fields("f", elements))
                draft.type_declarations += record("struct", holder.name, holder.fields)
                draft.types.append(holder)
    if draft.wants(Feature.ARRAY):
        draft.types.append(t.Stack(choices.pick(draft.numbers), choices.between(2, 3)))


def _header(draft: Draft, name: str, members: list[t.Type]) -> t.Header:
    header = t.Header(name, t.padded(_fields("f", draft.choices.shuffled(members))))
    draft.type_declarations += record("header", name, header.fields)
    return header


def _some(draft: Draft, options: Sequence[_T], least: int, most: int) -> list[_T]:
    return [draft.choices.pick(options) for _ in range(draft.choices.between(least, most))]


def _fields(stem: str, members: list[t.Type]) -> t.Fields:
    return tuple((f"{stem}{index}", member) for index, member in enumerate(members))
