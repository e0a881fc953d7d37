"""Each operator on numbers, said with others. The operands must be repeatable.

The forms are chosen so that a compiler's usual simplifications do not lead back to the operator.
"""

from __future__ import annotations

from p4conform.edit import build
from p4conform.rewrite.trigger import CannotRewrite
from p4interp.core.types import Bits
from p4interp.syntax import tree as t

E = t.Expression
MAX_TERMS = 64


def unsigned(value: E, type_: Bits) -> E:
    """The bits of a value of this type."""
    return build.cast(Bits(type_.width), value) if type_.signed else value


def signed_as(type_: Bits, bits: E) -> E:
    return build.cast(type_, bits) if type_.signed else bits


def resized(bits: E, width: int, to: int) -> E:
    return bits if width == to else build.cast(Bits(to), bits)


def inverted(value: E) -> E:
    return t.Unary("~", value)


def is_set(value: E, type_: Bits, bit: int) -> E:
    return t.Binary("==", build.bits(unsigned(value, type_), bit, bit), t.Integer(1, 1))


def is_negative(value: E, type_: Bits) -> E:
    return is_set(value, type_, type_.width - 1)


def sum_of(a: E, b: E, type_: Bits) -> E:
    # Compilers turn the subtraction of a constant into an addition, so a constant goes first.
    if isinstance(b, t.Integer):
        return inverted(t.Binary("-", build.number(~b.value, type_), a))
    return inverted(t.Binary("-", inverted(a), b))


def difference(a: E, b: E, type_: Bits) -> E:
    return inverted(t.Binary("+", inverted(a), b))


def exclusive_or(a: E, b: E, type_: Bits) -> E:
    return t.Binary("&", t.Binary("|", a, b), inverted(t.Binary("&", a, b)))


def inclusive_or(a: E, b: E, type_: Bits) -> E:
    return t.Binary("^", a, t.Binary("&", b, inverted(a)))


def conjunction(a: E, b: E, type_: Bits) -> E:
    return t.Binary("^", t.Binary("|", a, b), t.Binary("^", a, b))


def product(a: E, b: E, type_: Bits) -> E:
    if isinstance(a, t.Integer):
        a, b = b, a
    terms: list[E] = []
    zero = build.number(0, type_)
    for bit in range(type_.width):
        shifted = t.Binary("<<", a, t.Integer(bit)) if bit else a
        if not isinstance(b, t.Integer):
            terms.append(t.Conditional(is_set(b, type_, bit), shifted, zero))
        elif b.value >> bit & 1:
            terms.append(shifted)
    if len(terms) > MAX_TERMS:
        raise CannotRewrite
    return build.joined("+", terms or [zero])


def quotient(a: E, b: E, type_: Bits) -> E:
    return t.Binary(">>", a, t.Integer(_power_of_two(b)))


def remainder(a: E, b: E, type_: Bits) -> E:
    return t.Binary("&", a, build.number((1 << _power_of_two(b)) - 1, type_))


def _power_of_two(divisor: E) -> int:
    if not isinstance(divisor, t.Integer) or divisor.value.bit_count() != 1:
        raise CannotRewrite
    return divisor.value.bit_length() - 1


def carries(operator: str, a: E, b: E, result: E) -> E:
    """The carry, or the borrow, out of each bit of `+` or `-`."""
    if operator == "-":
        a, result = result, a
    return t.Binary("|", t.Binary("&", a, b), t.Binary("&", t.Binary("|", a, b), inverted(result)))


def overflow(operator: str, a: E, b: E, result: E, type_: Bits) -> E:
    """A number whose top bit is set if the wrapped `result` of `+` or `-` has overflowed."""
    if not type_.signed:
        return carries(operator, a, b, result)
    against = t.Binary("^", b, result) if operator == "+" else t.Binary("^", a, b)
    return t.Binary("&", t.Binary("^", a, result), against)


def bound(operator: str, a: E, type_: Bits) -> E:
    """What `+` or `-` saturates to."""
    if not type_.signed:
        return build.number(-1 if operator == "+" else 0, type_)
    least = -(1 << type_.width >> 1)
    return t.Conditional(is_negative(a, type_), *(build.number(n, type_) for n in (least, ~least)))


def saturated_unsigned(operator: str, a: E, b: E, type_: Bits) -> E:
    """`|+|` or `|-|` of signed numbers, by the same operator on unsigned ones."""
    plain, amount = Bits(type_.width), unsigned(b, type_)
    forward = t.Binary(operator, biased(a, type_), amount)
    backward = inverted(t.Binary(operator, inverted(biased(a, type_)), t.Unary("-", amount)))
    chosen = t.Conditional(is_negative(b, type_), backward, forward)
    return signed_as(type_, t.Binary("^", chosen, build.number(1 << type_.width - 1, plain)))


def saturated_signed(operator: str, a: E, b: E, type_: Bits) -> E:
    """`|+|` or `|-|` of unsigned numbers, by the same operator on signed ones of a bit more."""
    wider = Bits(type_.width + 1, signed=True)
    left = signed_as(wider, t.Binary("++", t.Integer(int(operator == "|-|"), 1), a))
    right = signed_as(wider, t.Binary("++", t.Integer(0, 1), b))
    return build.cast(type_, unsigned(t.Binary(operator, left, right), wider))


def biased(value: E, type_: Bits) -> E:
    """An unsigned number that is ordered as the signed one is."""
    plain = Bits(type_.width)
    return t.Binary("^", unsigned(value, type_), build.number(1 << type_.width - 1, plain))


def shifted_by_constant(operator: str, value: E, amount: int, type_: Bits) -> E:
    """By slicing, which fills with zeros."""
    width = type_.width
    if amount >= width or amount == 0:
        return build.number(0, type_) if amount else value
    bits, zeros = unsigned(value, type_), t.Integer(0, amount)
    if operator == "<<":
        return signed_as(type_, t.Binary("++", build.bits(bits, width - 1 - amount, 0), zeros))
    return signed_as(type_, resized(build.bits(bits, width - 1, amount), width - amount, width))


def with_slice(base: E, type_: Bits, low: E, width: int, value: E) -> E:
    """The base with some of its bits replaced by an unsigned value."""
    plain = Bits(type_.width)
    mask = t.Binary("<<", build.number((1 << width) - 1, plain), low)
    kept = t.Binary("&", unsigned(base, type_), inverted(mask))
    new = t.Binary("<<", resized(value, width, type_.width), low)
    return signed_as(type_, t.Binary("|", kept, new))
