"""Expressions that a compiler simplifies: identities, chains of constants, slices of operations.

Their operands often have a side effect, which the simpler expression must keep.
"""

from __future__ import annotations

from collections.abc import Callable

from p4conform.generate.features import Feature
from p4conform.generate.programs import conditions, functions, numbers, places
from p4conform.generate.programs import types as t
from p4conform.generate.programs.scope import Menu, Scope
from p4conform.generate.programs.text import (
    Expr,
    binary,
    cast,
    conditional,
    integer,
    literal,
    postfix,
    truth,
    unary,
)

_COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")


def number(scope: Scope, type_: t.Bits, depth: int) -> Expr:
    return scope.produce(_NUMBERS, type_, depth)


def boolean(scope: Scope, depth: int) -> Expr:
    return scope.produce(_BOOLEANS, depth)


def constant_operation(scope: Scope, type_: t.Bits) -> Expr:
    """One operator on two literals, which lie at the edges as often as not."""
    choices = scope.choices
    left, right = (literal(type_, choices.edgy_bits(type_.width)) for _ in range(2))
    match choices.below(6):
        case 1 if scope.wants(Feature.SHIFT):
            amount = numbers.shift_amount(scope.constant(), type_)
            return binary(left, choices.pick(("<<", ">>")), amount)
        case 2 if scope.wants(Feature.CONCAT):
            joined, kind = binary(left, "++", right), t.Bits(2 * type_.width, type_.signed)
            bits = postfix(joined, places.slice_suffix(scope, kind.width, type_.width))
            return numbers.resized(scope, bits, t.Bits(type_.width), type_)
        case 3:
            test = binary(left, choices.pick(_COMPARISONS), right)
            return numbers.resized(scope, cast(t.BIT, test), t.BIT, type_)
    other = _spelled(scope, type_, choices.edgy_bits(type_.width))
    return _either_way(scope, left, choices.pick(numbers.operators(scope)), other)


def _operand(scope: Scope, type_: t.Bits, depth: int) -> Expr:
    stepped = functions.stepped(scope, type_) if scope.choices.chance(30) else None
    return stepped or numbers.number(scope, type_, depth)


def _test(scope: Scope, depth: int) -> Expr:
    scope = scope.unless(Feature.NESTED_INEQUALITY, Feature.COMPOUND_EQUALITY)
    stepped = functions.stepped(scope, t.BOOL) if scope.choices.chance(30) else None
    return stepped or conditions.boolean(scope, depth)


def _special(scope: Scope, type_: t.Bits) -> Expr:
    """Zero, one, all ones, an end of the signed range, or a power of two."""
    top = 1 << type_.width - 1
    power = 1 << scope.choices.below(type_.width)
    return _spelled(scope, type_, scope.choices.pick((0, 0, 0, 1, -1, -1, top, top - 1, power)))


def _spelled(scope: Scope, type_: t.Bits, pattern: int) -> Expr:
    return literal(type_, pattern) if scope.choices.chance(50) else integer(type_.number(pattern))


def _either_way(scope: Scope, one: Expr, op: str, other: Expr) -> Expr:
    return binary(other, op, one) if scope.choices.chance(50) else binary(one, op, other)


def _identity(scope: Scope, type_: t.Bits, depth: int) -> Expr:
    op = scope.choices.pick(numbers.operators(scope))
    return _either_way(scope, _operand(scope, type_, depth), op, _special(scope, type_))


def _idle_shift(scope: Scope, type_: t.Bits, depth: int) -> Expr:
    op = scope.choices.pick(("<<", ">>"))
    if scope.choices.chance(50):
        return binary(_operand(scope, type_, depth), op, _spelled(scope, t.BYTE, 0))
    shifted = literal(type_, scope.choices.pick((0, -1, 1)))
    return binary(shifted, op, _operand(scope, t.Bits(3), 0))


def _repeated(scope: Scope, type_: t.Bits, depth: int) -> Expr:
    value = _operand(scope, type_, depth)
    if scope.wants(Feature.CONDITIONAL, 25):
        return conditional(_test(scope, 0), value, value)
    return binary(value, scope.choices.pick(numbers.operators(scope)), value)


def _read_and_changed(scope: Scope, type_: t.Bits, _depth: int) -> Expr | None:
    """One operand changes what the other reads, so their order decides."""
    if not (found := functions.changeable(scope)):
        return None
    choices, (target, own) = scope.choices, found
    if not (call := functions.stepped(scope, own, found)):
        return None
    left, right = choices.shuffled((target if choices.chance(70) else unary("~", target), call))
    match choices.below(6):
        case 3 if scope.wants(Feature.CONCAT):
            both = postfix(binary(left, "++", right), f"[{own.width * 3 // 2}:{own.width // 2}]")
            return numbers.resized(
                scope, both, t.Bits(own.width * 3 // 2 - own.width // 2 + 1), type_
            )
        case 4:
            test = binary(left, choices.pick(_COMPARISONS), right)
            return numbers.resized(scope, cast(t.BIT, test), t.BIT, type_)
        case 5 if scope.wants(Feature.CONDITIONAL):
            right = conditional(_test(scope, 0), right, left)
    operation = binary(left, choices.pick(numbers.operators(scope)), right)
    return numbers.resized(scope, operation, own, type_)


def _chain(scope: Scope, type_: t.Bits, depth: int) -> Expr:
    """One operand, and constants that a compiler may try to bring together."""
    choices, operators = scope.choices, numbers.operators(scope)
    value, op = _operand(scope, type_, depth), choices.pick(operators)
    for _ in range(choices.between(2, 3)):
        other = _spelled(scope, type_, numbers.constant(scope, type_))
        value = binary(other, op, value) if choices.chance(25) else binary(value, op, other)
        op = choices.pick(operators) if choices.chance(30) else op
    return value


def _shifts(scope: Scope, type_: t.Bits, depth: int) -> Expr:
    value, op = _operand(scope, type_, depth), scope.choices.pick(("<<", ">>"))
    for _ in range(2):
        if scope.choices.chance(30):
            # Two such amounts may add up to more than their own type holds.
            width = scope.choices.between(1, 4)
            amount = numbers.number(scope, t.Bits(width), 0)
        else:
            amount = numbers.shift_amount(scope, type_)
        value = binary(value, op, amount)
        op = scope.choices.pick((op, op, "<<", ">>"))
    return value


def _complements(scope: Scope, type_: t.Bits, depth: int) -> Expr:
    choices = scope.choices
    left, right = (unary(choices.pick("~~~-"), _operand(scope, type_, depth)) for _ in range(2))
    match choices.below(4):
        case 0:
            return unary(choices.pick("~-"), left)
        case 1:
            right = _operand(scope, type_, 0)
    return _either_way(scope, left, choices.pick("&|^&|^+-"), right)


def _masked_merge(scope: Scope, type_: t.Bits, depth: int) -> Expr:
    mask = scope.choices.edgy_bits(type_.width)
    rest = ~mask & (scope.choices.bits(type_.width) if scope.choices.chance(40) else -1)
    left, right = (
        binary(_operand(scope, type_, depth), "&", _spelled(scope, type_, each))
        for each in (mask, rest)
    )
    return binary(left, "|", right)


def _sliced_operation(scope: Scope, type_: t.Bits, depth: int) -> Expr:
    """Any bits of a shift, a cast, a concatenation or another slice."""
    choices, source = scope.choices, scope.number_type()
    value, width = _operand(scope, source, depth), source.width
    for _ in range(choices.pick((1, 1, 2))):
        match choices.below(4):
            case 0 | 1 if scope.wants(Feature.SHIFT):
                value = binary(value, choices.pick(("<<", ">>")), integer(choices.below(width + 1)))
            case 2 if scope.wants(Feature.CONCAT):
                low = t.Bits(choices.between(2, 9), source.signed)
                value, width = binary(value, "++", _operand(scope, low, 0)), width + low.width
            case 3 if not source.signed:
                part = choices.between(1, width)
                value, width = postfix(value, places.slice_suffix(scope, width, part)), part
            case _:
                width = choices.between(2, 2 * width)
                value = cast(t.Bits(width, source.signed), value)
    part = choices.between(1, min(width, max(type_.width, 2)))
    suffix = places.slice_suffix(scope, width, part)
    if width >= part + 3 and scope.wants(Feature.VARIABLE_SLICE, 30):
        suffix = f"[{numbers.variable(scope.pure(), t.Bits(2))}+:{part}]"
    return numbers.resized(scope, postfix(value, suffix), t.Bits(part), type_)


def _casts(scope: Scope, type_: t.Bits, depth: int) -> Expr:
    """A way through other widths and signs, which loses bits that the direct one keeps."""
    source = scope.number_type()
    value = _operand(scope, source, depth)
    for _ in range(scope.choices.between(1, 2)):
        width = max(source.width + scope.choices.pick((0, -1, 1, -4, 4, 8)), 2)
        step = t.Bits(width, scope.wants(Feature.SIGNED, 50))
        value, source = numbers.resized(scope, value, source, step), step
    return numbers.resized(scope, value, source, type_)


def _extreme(scope: Scope, depth: int) -> Expr:
    """A comparison that the range of the type decides, or nearly does."""
    type_ = scope.number_type()
    value = _operand(scope, type_, depth)
    other = value if scope.choices.chance(20) else _special(scope, type_)
    scope.draft.body.constants += (0, -1, 1 << type_.width - 1)
    return _either_way(scope, value, scope.choices.pick(_COMPARISONS), other)


def _with_truth(scope: Scope, depth: int) -> Expr:
    test = _test(scope, depth)
    other = test if scope.choices.chance(15) else truth(scope.choices.chance(50))
    return _either_way(scope, test, scope.choices.pick(("&&", "||", "==", "!=")), other)


def _chosen_truth(scope: Scope, depth: int) -> Expr:
    then, otherwise = (
        truth(scope.choices.chance(50)) if scope.choices.chance(70) else _test(scope, 0)
        for _ in range(2)
    )
    return conditional(_test(scope, depth), then, otherwise)


def _negated(scope: Scope, depth: int) -> Expr:
    """A negation that a compiler pushes inward. The operands are narrow, so often equal."""
    if scope.choices.chance(25):
        return unary("!", unary("!", _test(scope, depth)))
    type_ = t.Bits(2, scope.wants(Feature.SIGNED, 30))
    left, right = _operand(scope, type_, depth), _operand(scope, type_, 0)
    return unary("!", binary(left, scope.choices.pick(_COMPARISONS), right))


_NUMBERS: Menu[Callable[[Scope, t.Bits, int], Expr | None]] = (
    (8, None, _identity),
    (3, None, _repeated),
    (5, None, _chain),
    (3, None, _complements),
    (1, None, _masked_merge),
    (3, None, _casts),
    (4, Feature.SIDE_EFFECT, _read_and_changed),
    (2, Feature.SHIFT, _idle_shift),
    (3, Feature.SHIFT, _shifts),
    (8, Feature.SLICE, _sliced_operation),
)
_BOOLEANS: Menu[Callable[[Scope, int], Expr]] = (
    (4, None, _extreme),
    (4, None, _with_truth),
    (3, None, _negated),
    (2, Feature.CONDITIONAL, _chosen_truth),
)
