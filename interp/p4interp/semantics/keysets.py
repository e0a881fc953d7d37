"""Sets of key values, as `select` cases and table entries write them."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from p4interp.core import tree as c
from p4interp.core.types import Type
from p4interp.rules import declare
from p4interp.semantics import layout
from p4interp.semantics.equality import values_equal
from p4interp.semantics.layout import Value
from p4interp.semantics.machine import Machine
from p4interp.semantics.operators import sign_bit
from p4interp.values.scalar import Scalar, equal, less

SINGLETON = declare(
    "keyset.singleton", "A value stands for the set of itself.", section="Singleton sets"
).id
UNIVERSAL = declare(
    "keyset.universal", "`default` and `_` contain every value.", section="The universal set"
).id
MASK = declare(
    "keyset.mask",
    "`a &&& b` contains the values that agree with `a` wherever `b` has a 1.",
    section="Masks",
).id
RANGE = declare(
    "keyset.range",
    "`a .. b` contains the numbers from `a` to `b`, and none if `b` is the smaller.",
    section="Ranges",
).id
PRODUCT = declare(
    "keyset.product",
    "A tuple of sets contains the keys whose every part is in its set.",
    section="Products",
).id


class Ternary(NamedTuple):
    value: Scalar
    mask: Scalar

    def contains(self, key: Scalar, sign: int = 0) -> Scalar:
        return equal(key & self.mask, self.value & self.mask)


class Interval(NamedTuple):
    """The ends are bit patterns, and both are included."""

    low: Scalar
    high: Scalar

    def contains(self, key: Scalar, sign: int = 0) -> Scalar:
        key ^= sign
        return (less(key, self.low ^ sign) | less(self.high ^ sign, key)) ^ 1


Match: TypeAlias = Ternary | Interval


def rule_of(keyset: c.Keyset) -> str:
    kinds = {type(None): UNIVERSAL, c.Mask: MASK, c.Range: RANGE}
    return kinds.get(type(keyset), SINGLETON)


def membership(m: Machine, keyset: c.Keyset, type_: Type, at: c.Node) -> Callable[[Value], Scalar]:
    """Whether a key is in a set whose bounds are evaluated each time."""
    position, sign = at.position, sign_bit(type_)
    match keyset:
        case None:
            everything = m.noting(UNIVERSAL, position, lambda: 1)
            return lambda key: everything()
        case c.Mask():
            value, mask = m.noting(MASK, position, m.compile(keyset.value)), m.compile(keyset.mask)
            return lambda key: Ternary(value(), mask()).contains(key)
        case c.Range():
            low, high = m.noting(RANGE, position, m.compile(keyset.low)), m.compile(keyset.high)
            return lambda key: Interval(low(), high()).contains(key, sign)
    only = m.noting(SINGLETON, position, m.compile(keyset))
    if layout.is_compound(type_):
        return lambda key: values_equal(m, type_, key, only(), position)
    return lambda key: equal(key, only())
