"""Keysets: the sets that label a select case or a table entry."""

from p4interp.check import expressions, folding
from p4interp.check.conversions import coerce, without_dots
from p4interp.check.environment import Scope, typing_rule
from p4interp.check.nesting import representation
from p4interp.core import tree as core
from p4interp.core.types import Bits, EnumType, TupleType, Type
from p4interp.rules import Rule
from p4interp.syntax import tree as t
from p4interp.syntax.walk import walk

ELEMENT = typing_rule(
    "keyset.type", "Singleton sets", "The elements of a keyset have the type of their key."
)
MASK = typing_rule("keyset.mask", "Masks", "A mask and its value have the key's numeric type.")
RANGE = typing_rule("keyset.range", "Ranges", "The ends of a range have the key's numeric type.")
PRODUCT = typing_rule("keyset.product", "Products", "A keyset has one set for each key.")


def is_universal(node: t.Expression) -> bool:
    return isinstance(node, t.Default | t.DontCare)


def spread(
    scope: Scope, nodes: tuple[t.Expression, ...], count: int, at: t.Node
) -> tuple[t.Expression, ...]:
    """One set for each of `count` keys, from `(a, b)`, `{a, b}` or a lone `_`."""
    if len(nodes) == 1:
        if is_universal(nodes[0]):
            scope.reach(expressions.SET_CONTEXT)
            return nodes * count
        if isinstance(nodes[0], t.TupleExpression) and len(nodes[0].elements) == count:
            nodes = nodes[0].elements
        elif count > 1 and _is_tuple(scope, whole := nodes[0], count):
            nodes = tuple(
                t.Index(whole, t.Integer(n), position=whole.position) for n in range(count)
            )
    message = "there are {} keys, but this keyset has {} sets"
    scope.require(PRODUCT, len(nodes) == count, at, message, count, len(nodes))
    return nodes


def _is_tuple(scope: Scope, node: t.Expression, count: int) -> bool:
    """One with no call in it, since it is evaluated once for each key."""
    if isinstance(node, t.Mask | t.Range) or any(isinstance(each, t.Call) for each in walk(node)):
        return False
    type_ = expressions.check_open(scope, node).type
    return isinstance(type_, TupleType) and len(type_.elements) == count


def check_keyset(scope: Scope, node: t.Expression, key: Type) -> core.Keyset:
    scope.reach(expressions.SET_CONTEXT)
    if is_universal(node):
        return None
    if not isinstance(node, t.Mask | t.Range):
        return _element(scope, node, key, ELEMENT)
    rule = MASK if isinstance(node, t.Mask) else RANGE
    is_numeric = isinstance(representation(key), Bits)
    scope.require(rule, is_numeric, node, "a key of type {} is not numeric", key)
    if isinstance(node, t.Mask):
        value, mask = _element(scope, node.value, key, rule), _element(scope, node.mask, key, rule)
        return core.Mask(value, mask, position=node.position)
    low, high = _element(scope, node.low, key, rule), _element(scope, node.high, key, rule)
    return core.Range(low, high, position=node.position)


def _element(scope: Scope, node: t.Expression, key: Type, rule: Rule) -> core.Expression:
    value = without_dots(scope, expressions.check_open(scope, node))
    if isinstance(key, EnumType) and key.underlying and value.type != key:
        # The key is cast to its underlying type, which comes to the same as casting the label.
        plain = coerce(scope, value, key.underlying, rule, "this label")
        return folding.cast(key, plain, node)
    return coerce(scope, value, key, rule, "this label")
