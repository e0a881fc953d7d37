"""Boolean expressions, and the inputs that make one true or false."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from operator import eq, ge, gt, le, lt, ne
from typing import NamedTuple

from p4conform.generate.features import Feature
from p4conform.generate.programs import algebra, functions, numbers, places, tables, values
from p4conform.generate.programs import types as t
from p4conform.generate.programs.draft import Steering
from p4conform.generate.programs.scope import Menu, Place, Scope, Site, is_number
from p4conform.generate.programs.text import (
    Expr,
    binary,
    braces,
    cast,
    conditional,
    constant,
    integer,
    literal,
    unary,
)

_COMPARISONS = {"==": eq, "!=": ne, "<": lt, "<=": le, ">": gt, ">=": ge}
_MIRRORED = {"==": "==", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}


class Condition(NamedTuple):
    """An expression, with steering toward each outcome. Empty steering leaves it to chance."""

    expr: Expr
    when_true: Steering
    when_false: Steering


class Dial(NamedTuple):
    """An expression over a fresh input, which a packet can set to any value."""

    expr: Expr
    type: t.Bits
    steer: Callable[[int], Steering]


def dial(scope: Scope, type_: t.Bits, *, plain: bool = False) -> Dial:
    choices = scope.choices
    name = scope.draft.inputs.take(type_)
    field, size = Expr(f"hdr.arg.{name}"), 1 << type_.width
    offset = choices.edgy_bits(type_.width)
    if not plain and choices.chance(scope.draft.body.effects):
        field = functions.noted(scope, field, type_)
    match 0 if plain else choices.below(8):
        case 4:
            expr = binary(field, "+", literal(type_, offset))
            return Dial(expr, type_, lambda value: {name: (value - offset) % size})
        case 5:
            expr = binary(field, "^", literal(type_, offset))
            return Dial(expr, type_, lambda value: {name: (value ^ offset) % size})
        case 6:
            return Dial(unary("~", field), type_, lambda value: {name: ~value % size})
        case 7 if type_.width > 2 and scope.wants(Feature.SLICE):
            low = choices.below(type_.width - 1)
            width = choices.between(2, type_.width - low)
            others = offset & ~((1 << width) - 1 << low)
            expr = Expr(f"{field}[{low + width - 1}:{low}]")
            return Dial(expr, t.Bits(width), lambda v: {name: others | v % (1 << width) << low})
        case _:
            return Dial(field, type_, lambda value: {name: value % size})


def key_type(scope: Scope) -> t.Bits:
    """The type of a value that is matched against constants, some of them negative."""
    type_ = scope.number_type()
    return t.Bits(type_.width) if type_.signed and not scope.wants(Feature.NEGATIVE_KEY) else type_


def typed_dial(scope: Scope, *, written: bool = True) -> Dial:
    """A key that is a Boolean, an enum or a `type`. Its values may be `written` in the program."""
    choices = scope.choices
    enum = scope.place(lambda e: isinstance(e, t.Enum) and e != t.ERROR)
    in_parser = scope.routine.site is Site.PARSER
    if written and enum and isinstance(enum.type, t.Enum) and choices.chance(60):
        type_ = t.Bits(1, encodes=enum.type)
        if scope.routine.sees_packet and scope.wants(Feature.CONDITIONAL, 70):
            test = truth_dial(_steered_comparison(scope))
            first, second = (constant(f"{enum.type}.{name}") for name in enum.type.members[:2])
            return Dial(conditional(test.expr, second, first), type_, test.steer)
        return Dial(Expr(enum.text), type_, lambda _: {})
    encoded = [each for each in scope.draft.types if isinstance(each, t.SerialEnum | t.NewType)]
    encoded = [each for each in encoded if not each.underlying.signed]
    if in_parser:
        encoded = [each for each in encoded if isinstance(each, t.SerialEnum)]
    if encoded and scope.routine.sees_packet and choices.chance(50):
        coded = choices.pick(encoded)
        inner = dial(scope, coded.underlying, plain=True)
        return Dial(cast(coded, inner.expr), replace(inner.type, encodes=coded), inner.steer)
    simple = scope.without(Feature.TABLE, Feature.COMPOUND_EQUALITY)
    validity = _validity(simple, 0) if choices.chance(30) else None
    return truth_dial(Condition(validity, {}, {}) if validity else condition(simple, 0))


def truth_dial(test: Condition) -> Dial:
    return Dial(
        test.expr, t.Bits(1, encodes=t.BOOL), lambda bit: test.when_true if bit else test.when_false
    )


def condition(scope: Scope, depth: int) -> Condition:
    """A condition for a branch: one that packets can take both ways."""
    choices = scope.choices
    if not scope.routine.sees_packet or choices.chance(35):
        test = boolean(scope, depth)
        # A constant would leave a branch dead, so few are kept.
        return Condition(boolean(scope, 0) if test.known and choices.chance(70) else test, {}, {})
    if depth > 0 and choices.chance(25):
        return _steered_connective(scope, depth - 1)
    return _steered_comparison(scope)


def _steered_comparison(scope: Scope) -> Condition:
    choices = scope.choices
    left = dial(scope, scope.number_type())
    type_, op = left.type, choices.pick(tuple(_COMPARISONS))
    pivot = choices.edgy_bits(type_.width)
    if choices.chance(25) and type_ in scope.draft.numbers:
        other = dial(scope, type_, plain=True)
        right, fixed = other.expr, other.steer(pivot)
    else:
        right = literal(type_, pivot) if choices.chance(40) else integer(type_.number(pivot))
        fixed = {}
    outcomes: dict[bool, Steering] = {}
    # Both sides of the boundary, the other sign, and a difference in one bit alone.
    top = 1 << type_.width - 1
    for pattern in (
        pivot,
        pivot + 1,
        pivot - 1,
        pivot ^ top,
        pivot ^ 1 << choices.below(type_.width),
    ):
        steering = left.steer(pattern) | fixed
        scope.aim(steering)
        outcomes.setdefault(_COMPARISONS[op](type_.number(pattern), type_.number(pivot)), steering)
    if len(outcomes) == 1:
        equal = binary(left.expr, "==", right)
        return Condition(equal, left.steer(pivot) | fixed, left.steer(pivot + 1) | fixed)
    if choices.chance(20):
        return Condition(binary(right, _MIRRORED[op], left.expr), outcomes[True], outcomes[False])
    return Condition(binary(left.expr, op, right), outcomes[True], outcomes[False])


def _steered_connective(scope: Scope, depth: int) -> Condition:
    left = _steered_comparison(scope)
    if scope.choices.chance(20):
        return Condition(unary("!", left.expr), left.when_false, left.when_true)
    right = condition(scope, depth)
    scope.aim(left.when_true | right.when_false)
    scope.aim(left.when_false | right.when_true)
    expr = binary(left.expr, scope.choices.pick(("&&", "||")), right.expr)
    return Condition(expr, left.when_true | right.when_true, left.when_false | right.when_false)


def boolean(scope: Scope, depth: int) -> Expr:
    """Any expression of type `bool`. Random packets should make it true about half the time."""
    if scope.choices.chance(scope.draft.body.effects) and (
        call := functions.stepped(scope, t.BOOL)
    ):
        return call
    if depth <= 0:
        return scope.produce(_MENU[:3], 0)
    return scope.produce(_MENU, depth - 1)


def _ordering(scope: Scope, depth: int) -> Expr:
    type_ = scope.number_type()
    left = numbers.number(scope, type_, depth) if depth else numbers.variable(scope, type_)
    right = numbers.variable(scope, type_)
    if right == left or scope.choices.chance(30):
        # A constant in the middle half of the range, so that either outcome is likely.
        quarter = 1 << type_.width >> 2
        middle = quarter + scope.choices.below(2 * quarter + 1) + type_.signed * 2 * quarter
        scope.draft.body.constants.append(type_.number(middle))
        right = literal(type_, middle)
    return binary(left, scope.choices.pick(("<", "<=", ">", ">=")), right)


def _equality(scope: Scope, depth: int) -> Expr:
    choices = scope.choices
    type_ = t.Bits(choices.pick((1, 1, 2)))
    left = numbers.number(scope, type_, depth) if depth else numbers.variable(scope, type_)
    if type_.width == 1 and choices.chance(40):
        return cast(t.BOOL, left)
    return binary(left, choices.pick(("==", "!=")), integer(choices.bits(type_.width)))


def _variable(scope: Scope, _depth: int) -> Expr | None:
    place = scope.place(lambda type_: type_ == t.BOOL)
    return place and places.read(scope, place)


def _connective(scope: Scope, depth: int) -> Expr:
    op = scope.choices.pick(("&&", "||", "&&", "||", "==", "!="))
    if op in ("==", "!="):
        scope = scope.unless(Feature.NESTED_INEQUALITY, Feature.COMPOUND_EQUALITY)
    return binary(boolean(scope, depth), op, boolean(scope, depth))


def _negation(scope: Scope, depth: int) -> Expr:
    return unary("!", boolean(scope, depth))


def _validity(scope: Scope, _depth: int) -> Expr | None:
    place = scope.place(lambda h: isinstance(h, t.Union) or (isinstance(h, t.Header) and h.loose))
    if place is None or not can_test_validity(scope, place):
        return None
    header = places.read(scope, place)
    if isinstance(place.type, t.Header) and scope.choices.chance(scope.draft.body.effects):
        holding = scope.unless(Feature.HEADER_VARIABLE, Feature.SIDE_EFFECT)
        header = functions.noted(holding, header, place.type)
    return Expr(f"{header}.isValid()")


def can_test_validity(scope: Scope, place: Place) -> bool:
    if not isinstance(place.type, t.Union):
        return True
    is_copy = place.text != "hdr.choice"
    return scope.wants(Feature.UNION_COPY_IS_VALID if is_copy else Feature.UNION_IS_VALID)


def any_equality(scope: Scope, depth: int) -> Expr | None:
    """A comparison of two values of any type but an integer one. It is seldom true by chance."""
    place = scope.place(lambda type_: not is_number(type_) and values.comparable(scope, type_))
    if place is None:
        return None
    scope = scope.unless(Feature.NESTED_INEQUALITY, Feature.COMPOUND_EQUALITY)
    scope = scope.unless(Feature.COMPARED_CONDITIONAL, Feature.CONDITIONAL)
    one, other = places.read(scope, place), values.value(scope, place.type, depth, typed=True)
    if scope.choices.chance(30) and not isinstance(place.type, t.Tuple):
        one, other = other, one
    return binary(one, scope.choices.pick(("==", "!=")), other)


def _simplifiable(scope: Scope, depth: int) -> Expr:
    return algebra.boolean(scope, depth)


def _folded(scope: Scope, depth: int) -> Expr:
    return boolean(scope.constant().without(Feature.CONSTANT_EXPRESSION), depth + 1)


def _constant_equality(scope: Scope, _depth: int) -> Expr | None:
    """Constants of any type but an integer one, which differ in one part at most."""
    type_ = scope.choices.pick(scope.draft.types)
    if not t.has_constants(type_):
        return None
    if isinstance(type_, t.Struct | t.Tuple):
        members = type_.elements if isinstance(type_, t.Tuple) else [m for _, m in type_.fields]
        parts = [values.known(scope, member) for member in members]
        one, at = braces(parts), scope.choices.below(len(parts))
        parts[at] = values.known(scope, members[at]) if scope.choices.chance(60) else parts[at]
        other = braces(parts)
    else:
        one, other = values.known(scope, type_), values.known(scope, type_)
    name = scope.draft.share("K", f"const {type_} $ = {one};")
    return binary(constant(name), scope.choices.pick(("==", "!=")), other)._replace(known=True)


def _call(scope: Scope, depth: int) -> Expr | None:
    return functions.function_value(scope, t.BOOL, depth)


def _table_result(scope: Scope, _depth: int) -> Expr | None:
    if Feature.SIDE_EFFECT not in scope.features or scope.draft.body.budget <= 0:
        return None
    return tables.hit_or_miss(scope).expr


_MENU: Menu[Callable[[Scope, int], Expr | None]] = (
    (12, None, _ordering),
    (6, None, _equality),
    (3, None, _variable),
    (6, None, _connective),
    (3, None, _negation),
    (3, Feature.COMPOUND_EQUALITY, any_equality),
    (2, Feature.VALIDITY, _validity),
    (3, Feature.FUNCTION, _call),
    (2, Feature.TABLE, _table_result),
    (10, Feature.ALGEBRA, _simplifiable),
    (3, Feature.CONSTANT_EXPRESSION, _folded),
    (2, Feature.CONSTANT_EXPRESSION, _constant_equality),
)
