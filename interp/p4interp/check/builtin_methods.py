"""The methods of headers, unions and stacks, and the sizes of types."""

from __future__ import annotations

from p4interp.check import access, expressions, folding
from p4interp.check.deferred import require_value
from p4interp.check.environment import Scope, refusal, typing_rule
from p4interp.check.nesting import size_in_bits
from p4interp.check.operators import numeric
from p4interp.core import tree as core
from p4interp.core.tree import Builtin
from p4interp.core.types import Simple, Type, is_header, is_stack, is_union
from p4interp.syntax import tree as t

_HEADERS = "Operations on headers"
RECEIVER = typing_rule(
    "method.built-in",
    _HEADERS,
    """A header has isValid, setValid and setInvalid, a union isValid, and a stack push_front and
    pop_front.""",
)
NO_ARGUMENTS = typing_rule(
    "method.no-arguments", _HEADERS, "The methods for validity and size take no arguments."
)
CHANGES = typing_rule(
    "method.lvalue", _HEADERS, "A method that changes a header or a stack is called on an l-value."
)
COUNT = typing_rule(
    "method.count",
    "Operations on header stacks",
    "push_front and pop_front take one compile-time known positive count.",
)
SIZE = typing_rule(
    "method.size", "Compile-time size determination", "Only a serializable type has a size."
)

SIZES = ("minSizeInBits", "minSizeInBytes", "maxSizeInBits", "maxSizeInBytes")
_METHODS = {method.value: method for method in Builtin}


def call(
    scope: Scope, node: t.Call, callee: t.Member, receiver: core.Expression
) -> core.Expression:
    name, type_ = callee.name, receiver.type
    if name in SIZES:
        return size(scope, node, type_, name)
    method = _METHODS.get(name)
    shifts = method in (Builtin.PUSH_FRONT, Builtin.POP_FRONT)
    if shifts:
        has_it = is_stack(type_)
    else:
        has_it = is_header(type_) or (method is Builtin.IS_VALID and is_union(type_))
    if method is None or not has_it:
        raise refusal(RECEIVER, node, "{} has no method {}", type_, name)
    scope.reach(RECEIVER)
    count = None
    if shifts:
        count = _count(scope, node, name)
    else:
        _no_arguments(scope, node, name)
    if method is not Builtin.IS_VALID:
        access.require_lvalue(scope, callee.base, receiver, CHANGES, f"the receiver of {name}")
        return core.BuiltinCall(Simple.VOID, method, receiver, count, position=node.position)
    if folding.is_folded(receiver):
        return folding.constant(Simple.BOOL, isinstance(receiver, core.Construct), node)
    return core.BuiltinCall(Simple.BOOL, method, receiver, position=node.position)


def _count(scope: Scope, node: t.Call, name: str) -> core.Expression:
    one = len(node.arguments) == 1 and node.arguments[0].name in (None, "count")
    scope.require(COUNT, one and not node.type_arguments, node, "{} takes one count", name)
    count = numeric(
        scope, expressions.check_open(scope, node.arguments[0].value), COUNT, "the count"
    )
    scope.require(
        COUNT, folding.is_known(scope.unit, count), count, "the count is not known at compile time"
    )
    require_value(scope, COUNT, count, lambda value: value > 0, count, "the count is {}")
    return count


def _no_arguments(scope: Scope, node: t.Call, name: str) -> None:
    plain = not node.arguments and not node.type_arguments
    scope.require(NO_ARGUMENTS, plain, node, "{} takes no arguments", name)


def size(scope: Scope, node: t.Call, type_: Type, name: str) -> core.Expression:
    _no_arguments(scope, node, name)
    bits = size_in_bits(type_, largest=name.startswith("max"))
    if bits is None:
        raise refusal(SIZE, node, "{} has no size", type_)
    scope.reach(SIZE)
    return folding.constant(
        Simple.INTEGER, (bits + 7) >> 3 if name.endswith("Bytes") else bits, node
    )
