"""The text of reads and l-values: run-time indices and slices."""

from __future__ import annotations

from p4conform.generate.features import Feature
from p4conform.generate.programs import functions, numbers
from p4conform.generate.programs import types as t
from p4conform.generate.programs.scope import Place, Scope, is_number
from p4conform.generate.programs.text import Expr, binary, integer, postfix


def read(scope: Scope, place: Place) -> Expr:
    """The place, or another element of its stack chosen at run time."""
    plain = not isinstance(place.type, t.Header | t.Union | t.Bool)
    if not plain and place.element:
        scope = scope.unless(Feature.INDEX_OF_HEADER, Feature.RUN_TIME_INDEX)
    if place.element and scope.wants(Feature.RUN_TIME_INDEX, 40):
        stack, size, suffix = place.element
        return Expr(f"{stack}[{index(scope, size)}]{suffix}", indexed=True)
    return Expr(place.text, known=place.known)


def index(scope: Scope, size: int) -> Expr:
    """An index within a stack of this size, whatever the packet."""
    inner, narrow = scope.without(Feature.RUN_TIME_INDEX), t.Bits(2 if size >= 4 else 1)
    if scope.routine.sees_packet and scope.choices.chance(40):
        chosen = Expr(f"hdr.arg.{scope.draft.inputs.take(narrow)}")
        # No other operand reads the slot, so only the number of evaluations counts.
        return (
            functions.noted(inner, chosen, narrow, apart=True)
            if scope.choices.chance(60)
            else chosen
        )
    if not scope.wants(Feature.INDEX_SIDE_EFFECT):
        inner = inner.pure()
    elif scope.choices.chance(40):
        return functions.stepped(inner, t.BIT) or numbers.variable(inner, t.BIT)
    if not scope.wants(Feature.INDEX_OF_HEADER, 50):
        mask = integer(3 if size >= 4 else 1)
        return binary(numbers.number(inner, t.BYTE, scope.choices.below(2)), "&", mask)
    return numbers.variable(inner, narrow)


def slice_suffix(scope: Scope, whole: int, width: int) -> str:
    choices = scope.choices
    low = choices.pick((0, whole - width, choices.between(0, whole - width)))
    return f"[{low}+:{width}]" if choices.chance(15) else f"[{low + width - 1}:{low}]"


def number_target(scope: Scope) -> tuple[Expr, t.Bits] | None:
    """Any integer l-value."""
    place = scope.place(is_number, writable=True)
    if place is None or not isinstance(place.type, t.Bits):
        return None
    target, type_ = read(scope, place), place.type
    if type_.signed:
        scope = scope.unless(Feature.SIGNED_SLICE_WRITE, Feature.SLICE)
    while type_.width > 1 and scope.wants(Feature.SLICE, 20):
        width = scope.choices.between(1, type_.width)
        target, type_ = postfix(target, slice_suffix(scope, type_.width, width)), t.Bits(width)
    return target, type_


def target(scope: Scope, type_: t.Type) -> Expr | None:
    """An l-value of exactly this type, if there is one."""
    if isinstance(type_, t.Bits) and not type_.signed and Feature.SLICE in scope.features:
        width = type_.width
        signs = Feature.SIGNED_SLICE_WRITE in scope.features
        wider = scope.place(
            lambda w: isinstance(w, t.Bits) and w.width > width and w.signed <= signs, writable=True
        )
        if wider and scope.wants(Feature.SLICE, 25):
            suffix = slice_suffix(scope, t.wire_width(wider.type), width)
            return postfix(read(scope, wider), suffix)
    # The value stored may be an invalid header.
    in_union = Feature.UNION_INVALIDATE in scope.features
    place = scope.place(lambda other: other == type_, writable=True, in_union=in_union)
    return place and read(scope, place)
