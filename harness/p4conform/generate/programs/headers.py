"""Statements on the validity of headers, unions and stacks."""

from __future__ import annotations

from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, if_else
from p4conform.generate.programs import conditions, numbers, places, values
from p4conform.generate.programs import types as t
from p4conform.generate.programs.scope import Place, Scope, Site
from p4conform.generate.programs.text import Expr


def validity_statement(scope: Scope) -> Lines | None:
    place = scope.place(lambda type_: isinstance(type_, t.Header) and type_.loose, writable=True)
    if place is None or not isinstance(header := place.type, t.Header):
        return None
    name, member = scope.choices.pick(header.fields)
    # A side effect between a test of validity and the access could make the header invalid.
    calm = scope.pure()
    is_plain = not place.in_union and not isinstance(member, t.Varbit)
    match scope.choices.below(6):
        case 0 if not place.in_union or scope.wants(Feature.UNION_INVALIDATE):
            return [f"{places.read(scope, place)}.setInvalid();"]
        case 1 if not t.has_varbit(header):
            return _set_valid(scope, place, header)
        case 2 if not t.has_varbit(header):
            target = places.read(calm, place)
            return [f"{target} = {values.stored_in(calm, target, t.pinned(header), 1)};"]
        case 3 if is_plain and scope.draft.has(Feature.INVALID_WRITE):
            # A write to a field of an invalid header changes nothing.
            return [f"{places.read(calm, place)}.{name} = {values.value(calm, member, 1)};"]
        case 4 if isinstance(member, t.Bits):
            calm = calm.unless(Feature.ENUM_IMPLICIT_CAST, Feature.ENUM)
            update = f"{place.text}.{name} += {numbers.operand(calm, member, 1)};"
            return if_else(f"{place.text}.isValid()", [update])
        case _:
            return values.observe(scope, Expr(place.text), header)


def _set_valid(scope: Scope, place: Place, header: t.Header) -> Lines:
    # The values may not read the header, which is valid but not yet initialised.
    others = scope.pure().hiding(place.text)
    stores = [f"{place.text}.{n} = {values.value(others, m, 1)};" for n, m in header.fields]
    return [f"{place.text}.setValid();", *stores]


def varbit_statement(scope: Scope) -> Lines | None:
    if not scope.routine.sees_packet or scope.routine.site is Site.PARSER:
        return None
    one, other = scope.choices.shuffled(("hdr.options", "hdr.more"))
    body = [f"{one}.v = {other}.v;"]
    if scope.wants(Feature.VARBIT_EQUALITY, 50):
        body = values.observe(scope, Expr(f"({one}.v == {other}.v)"), t.BOOL)
    return if_else(f"{one}.isValid() && {other}.isValid()", body)


def union_statement(scope: Scope) -> Lines | None:
    place = scope.place(lambda type_: isinstance(type_, t.Union), writable=True)
    if place is None or not isinstance(union := place.type, t.Union):
        return None
    name, member = scope.choices.pick(union.fields)
    match scope.choices.below(4):
        case 0 if conditions.can_test_validity(scope, place):
            return values.observe(scope, Expr(f"{place.text}.isValid()"), t.BOOL)
        case 1:
            copy = scope.draft.name("v")
            filled = f"{copy}.{name} = {values.value(scope, t.pinned(member), 1)};"
            same = values.observe(scope, Expr(f"({copy} == {place.text})"), t.BOOL)
            return [f"{union} {copy} = {place.text};", *same, filled, f"{place.text} = {copy};"]
        case 2 if scope.wants(Feature.UNION_INVALIDATE):
            return [f"{place.text}.{name}.setInvalid();"]
        case 2:
            return if_else(f"{place.text}.{name}.isValid()", [f"{place.text}.{name}.setInvalid();"])
        case _:
            stored = values.stored_in(scope, place.text, t.pinned(member), 1)
            return [f"{place.text}.{name} = {stored};"]


def shift_stack(scope: Scope) -> Lines | None:
    place = scope.place(
        lambda s: isinstance(s, t.Stack) and values.starts_invalid(s), writable=True
    )
    # p4c takes neither method in a parser.
    if (
        not place
        or not isinstance(stack := place.type, t.Stack)
        or scope.routine.site is Site.PARSER
    ):
        return None
    choices = scope.choices
    count = choices.between(1, stack.size + 1) if choices.chance(50) else 1
    return [f"{place.text}.{choices.pick(('push_front', 'pop_front'))}({count});"]
