"""Expressions of type `bit<W>` and `int<W>`."""

from __future__ import annotations

from collections.abc import Callable

from p4conform.generate.features import Feature
from p4conform.generate.programs import algebra, conditions, functions, places, values
from p4conform.generate.programs import types as t
from p4conform.generate.programs.scope import Menu, Scope, Variable, is_number
from p4conform.generate.programs.text import (
    Expr,
    binary,
    cast,
    conditional,
    convert,
    integer,
    literal,
    postfix,
    truth,
    unary,
)


def number(scope: Scope, type_: t.Bits, depth: int) -> Expr:
    """An expression of exactly this type, with operators nested at most `depth` deep."""
    if depth <= 0:
        return _leaf(scope, type_, 0)
    return scope.produce(_MENU, type_, depth - 1)


def operand(scope: Scope, type_: t.Bits, depth: int) -> Expr:
    """An expression for a position that casts implicitly to this type."""
    choices = scope.choices
    if choices.chance(35 if scope.draft.body.plain else 20):
        if choices.chance(25):
            return _integer_expression(scope, 2)
        return integer(type_.number(constant(scope, type_)))
    if scope.wants(Feature.ENUM, 10):
        enum = scope.place(lambda e: isinstance(e, t.SerialEnum) and e.underlying == type_)
        if enum:
            return places.read(scope, enum)
    return number(scope, type_, depth)


def constant(scope: Scope, type_: t.Bits) -> int:
    pattern = scope.choices.edgy_bits(type_.width)
    scope.draft.body.constants.append(type_.number(pattern))
    return pattern


def variable(scope: Scope, type_: t.Bits) -> Expr:
    """A value read from a variable, so that the compiler can seldom fold it."""
    place = scope.place((lambda other: other == type_) if scope.choices.chance(75) else is_number)
    place = place or scope.place(is_number)
    if place is None or not isinstance(place.type, t.Bits):
        return literal(type_, constant(scope, type_))
    return resized(scope, places.read(scope, place), place.type, type_)


def resized(scope: Scope, value: Expr, source: t.Bits, goal: t.Bits) -> Expr:
    # No order of the casts passes through `int<1>`, which bmv2 cannot store.
    sign_first = goal.width == 1 or (source.width > 1 and scope.choices.chance(50))
    return convert(value, source, goal, sign_first=sign_first)


def _leaf(scope: Scope, type_: t.Bits, _depth: int) -> Expr:
    if scope.choices.chance(12):
        return literal(type_, constant(scope, type_))
    if scope.choices.chance(scope.draft.body.effects) and (call := functions.stepped(scope, type_)):
        return call
    return variable(scope, type_)


def operators(scope: Scope) -> list[str]:
    """The binary operators that may be used here on two operands of one type."""
    saturating = ["|+|", "|-|"] * (Feature.SATURATE in scope.features)
    return [*"+-^&|", *"*" * (Feature.MULTIPLY in scope.features), *saturating]


def folded(scope: Scope, type_: t.Bits, depth: int) -> Expr:
    """Any operators, on operands that are all compile-time known."""
    match scope.choices.below(8):
        case 6:
            return cast(type_, _integer_expression(scope, 2))
        case 7 if scope.wants(Feature.SLICE):
            suffix = places.slice_suffix(scope, type_.width + 9, type_.width)
            bits = postfix(_integer_expression(scope, 1), suffix)
            return resized(scope, bits, t.Bits(type_.width), type_)
    return number(scope.constant().without(Feature.CONSTANT_EXPRESSION), type_, depth + 1)


def _simplifiable(scope: Scope, type_: t.Bits, depth: int) -> Expr:
    return algebra.number(scope, type_, depth)


def _integer_expression(scope: Scope, depth: int) -> Expr:
    """A compile-time known expression of type `int`."""
    choices = scope.choices
    if depth == 0:
        return integer(choices.edgy_bits(choices.pick((3, 8, 33, 65))))
    left = _integer_expression(scope, choices.below(depth))
    # Older compilers fold neither a cast to `int` nor a conditional of two.
    match choices.below(8) % (8 if Feature.CONSTANT_EXPRESSION in scope.draft.features else 6):
        case 6:
            type_ = scope.number_type()
            return cast("int", literal(type_, choices.edgy_bits(type_.width)))
        case 7:
            one, other = (integer(choices.between(-2, 2)) for _ in range(2))
            test = binary(one, choices.pick(("<", "<=", ">", ">=", "==", "!=")), other)
            return conditional(test, left, _integer_expression(scope, 0))
        case 0 | 1:
            return binary(left, choices.pick("+-*"), _integer_expression(scope, depth - 1))
        case 2:
            return binary(left, choices.pick(("<<", ">>")), integer(choices.below(70)))
        case 3:
            dividend = _integer_expression(scope, 0)
            return binary(dividend, choices.pick("/%"), integer(choices.between(1, 9)))
        case 4:
            return unary("-", left)
        case _:
            size = choices.pick(("min", "max")) + choices.pick(("SizeInBits", "SizeInBytes"))
            sized = [each for each in scope.draft.headers.values() if not isinstance(each, t.Stack)]
            place = scope.place(lambda type_: type_ in scope.draft.headers.values())
            of = place.text if place and choices.chance(50) else choices.pick(sized)
            return Expr(f"{of}.{size}()", known=True)


def _operator(*operators: str) -> Callable[[Scope, t.Bits, int], Expr]:
    def production(scope: Scope, type_: t.Bits, depth: int) -> Expr:
        choices = scope.choices
        op = choices.pick(operators)
        left = number(scope, type_, choices.between(0, depth))
        right = left if choices.chance(4) else operand(scope, type_, choices.between(0, depth))
        return binary(right, op, left) if choices.chance(25) else binary(left, op, right)

    return production


def _unary(scope: Scope, type_: t.Bits, depth: int) -> Expr:
    return unary(scope.choices.pick("~-~-+"), number(scope, type_, depth))


def shift_amount(scope: Scope, type_: t.Bits) -> Expr:
    choices = scope.choices
    if scope.wants(Feature.VARIABLE_SHIFT, 45):
        if scope.routine.sees_packet and choices.chance(40):
            return _steered_amount(scope, type_)
        # Mostly an amount just wide enough to pass the width, for larger ones all give the same.
        width = 8 if choices.chance(20) else min(type_.width.bit_length(), 8)
        return number(scope, t.Bits(width), choices.below(2))
    amount = choices.below(type_.width)
    if choices.chance(25):
        amount = choices.pick((type_.width, type_.width - 1, type_.width + 1, 100))
    return integer(amount, "8w" if choices.chance(25) else "")


def _steered_amount(scope: Scope, type_: t.Bits) -> Expr:
    """An input that is set to the edges of the width, and to those of a processor's words."""
    amount = conditions.dial(scope, t.BYTE, plain=True)
    word = scope.choices.pick((32, 64, 128))
    for value in (type_.width - 1, type_.width, scope.choices.below(type_.width), word, word + 1):
        scope.aim(amount.steer(value))
    return amount.expr


def _shift(scope: Scope, type_: t.Bits, depth: int) -> Expr:
    value = number(scope, type_, depth)
    return binary(value, scope.choices.pick(("<<", ">>")), shift_amount(scope, type_))


def _cast(scope: Scope, type_: t.Bits, depth: int) -> Expr:
    source = scope.number_type()
    value = number(scope, source, depth)
    return cast(type_, value) if source == type_ else resized(scope, value, source, type_)


def _from_scalar(scope: Scope, type_: t.Bits, depth: int) -> Expr:
    source = scope.choices.pick(scope.draft.types)
    place = scope.place(lambda other: other == source)
    if isinstance(source, t.SerialEnum | t.NewType) and place:
        inner = places.read(scope, place)
        if scope.wants(Feature.ENUM_CONSTANT_OPERAND):
            inner = values.value(scope, source, depth)
        return resized(scope, cast(source.underlying, inner), source.underlying, type_)
    return resized(scope, cast(t.BIT, conditions.boolean(scope, depth)), t.BIT, type_)


def _slice(scope: Scope, type_: t.Bits, depth: int) -> Expr:
    choices = scope.choices
    source = scope.number_type()
    width = type_.width if type_.width <= source.width else choices.between(1, source.width)
    value = number(scope, source, depth)
    if scope.wants(Feature.VARIABLE_SLICE, 10) and source.width >= width + 3:
        suffix = f"[{variable(scope.pure(), t.Bits(2))}+:{width}]"
    else:
        suffix = places.slice_suffix(scope, source.width, width)
    return resized(scope, postfix(value, suffix), t.Bits(width), type_)


def _concatenation(scope: Scope, type_: t.Bits, depth: int) -> Expr | None:
    choices = scope.choices
    signed = Feature.SIGNED in scope.features
    if scope.wants(Feature.ZERO_WIDTH, 10):
        other = t.Bits(type_.width, signed and type_.width > 1)
        joined = binary(integer(0, "0w"), "++", number(scope, other, depth))
        return resized(scope, joined, t.Bits(type_.width), type_)
    if choices.chance(40):
        high, low = scope.number_type(), scope.number_type()
    elif type_.width > 2:
        high = t.Bits(choices.between(2, type_.width - 1), type_.signed)
        rest = type_.width - high.width
        low = t.Bits(rest, signed and rest > 1 and choices.chance(30))
    else:
        return None
    if high.signed != low.signed and not scope.wants(Feature.SIGNED_CONCAT):
        high, low = t.Bits(high.width), t.Bits(low.width)
    joined = binary(number(scope, high, depth), "++", number(scope, low, choices.between(0, depth)))
    return resized(scope, joined, t.Bits(high.width + low.width, high.signed), type_)


def _conditional(scope: Scope, type_: t.Bits, depth: int) -> Expr:
    if scope.wants(Feature.CONSTANT_CONDITIONAL, 15):
        small = [integer(type_.number(constant(scope, type_))) for _ in range(2)]
        folded = conditional(truth(False), literal(type_, 1), small[0])
        return cast(type_, binary(binary(folded, "+", small[1]), ">>", integer(1)))
    condition = conditions.condition(scope, depth).expr
    then, otherwise = number(scope, type_, depth), number(scope, type_, depth)
    return conditional(condition, then, unary("~", then) if otherwise == then else otherwise)


def _part_of_value(scope: Scope, type_: t.Bits, depth: int) -> Expr | None:
    """A field or an element of a value that no variable holds."""
    whole = scope.place(lambda w: isinstance(w, t.Struct | t.Header | t.Tuple | t.Stack))
    parts = [p for p in Variable("", whole.type).places if is_number(p.type)] if whole else []
    if whole is None or not parts:
        return None
    part, value = scope.choices.pick(parts), Expr(whole.text)
    if scope.wants(Feature.CONDITIONAL, 35):
        other = scope.place(lambda same: same == whole.type) or whole
        value = conditional(conditions.condition(scope, 0).expr, value, Expr(other.text))
    else:
        call = functions.function_value(scope, whole.type, depth)
        value = call or functions.noted(scope, value, whole.type)
    assert isinstance(part.type, t.Bits)
    return resized(scope, postfix(value, part.text), part.type, type_)


def _call(scope: Scope, type_: t.Bits, depth: int) -> Expr | None:
    return functions.function_value(scope, type_, depth)


def _guarded_field(scope: Scope, type_: t.Bits, _depth: int) -> Expr | None:
    place = scope.place(lambda header: isinstance(header, t.Header) and header.loose)
    if place is None or not isinstance(place.type, t.Header):
        return None
    name, member = scope.choices.pick(place.type.fields)
    if not isinstance(member, t.Bits):
        return None
    field = resized(scope, Expr(f"{place.text}.{name}"), member, type_)
    return conditional(Expr(f"{place.text}.isValid()"), field, _leaf(scope, type_, 0))


def _enum_constant(scope: Scope, type_: t.Bits, _depth: int) -> Expr | None:
    for enum in scope.draft.types:
        if isinstance(enum, t.SerialEnum):
            return resized(scope, unary("~", Expr(f"{enum}.Q", known=True)), enum.underlying, type_)
    return None


def _stack_size(scope: Scope, type_: t.Bits, _depth: int) -> Expr | None:
    place = scope.place(lambda s: isinstance(s, t.Stack) and not is_number(s.element))
    return place and resized(scope, Expr(f"{place.text}.size", known=True), t.WORD, type_)


_MENU: Menu[Callable[[Scope, t.Bits, int], Expr | None]] = (
    (10, None, _leaf),
    (16, None, _operator("+", "-")),
    (14, None, _operator("&", "|", "^")),
    (7, None, _unary),
    (8, None, _cast),
    (4, None, _from_scalar),
    (7, Feature.MULTIPLY, _operator("*")),
    (10, Feature.SATURATE, _operator("|+|", "|-|")),
    (14, Feature.SHIFT, _shift),
    (8, Feature.SLICE, _slice),
    (7, Feature.CONCAT, _concatenation),
    (6, Feature.CONDITIONAL, _conditional),
    (2, Feature.VALIDITY, _guarded_field),
    (1, Feature.STACK, _stack_size),
    (1, Feature.ENUM_CONSTANT_OPERAND, _enum_constant),
    (8, Feature.FUNCTION, _call),
    (4, Feature.HEADER_VARIABLE, _part_of_value),
    (28, Feature.ALGEBRA, _simplifiable),
    (14, Feature.CONSTANT_EXPRESSION, folded),
)
