"""From a type as it is written to the type that it means."""

from p4interp.check import expressions
from p4interp.check.environment import Scope, TypeName, refusal, typing_rule
from p4interp.check.generics import mentions, substitute
from p4interp.check.limits import limit_array_size, limit_width
from p4interp.check.nesting import check_container, check_specialized
from p4interp.core.types import (
    ArrayType,
    Bits,
    ListType,
    ObjectType,
    Simple,
    TupleType,
    Type,
    TypeVariable,
    VarBits,
)
from p4interp.syntax import tree as t

WIDTH = typing_rule(
    "width.known",
    "Unsigned integers (bit-strings)",
    "A width is a local compile-time known integer that is not negative.",
)
SIGNED_WIDTH = typing_rule("width.signed", "Numeric types", "An int<W> has at least one bit.")
ARRAY_SIZE = typing_rule(
    "array.size",
    "Header stacks",
    "The size of an array or stack is a local compile-time known integer that is not negative.",
)
IS_TYPE = typing_rule("name.type", "Derived types", "A name that is used as a type names a type.")
SPECIALIZED = typing_rule(
    "generic.specialized",
    "Type specialization",
    "A generic type is used with one type argument for each of its type parameters.",
)
DONT_CARE = typing_rule(
    "generic.dont-care",
    "Don't care types",
    "The type _ stands only where a type argument of an object or a call can be inferred.",
)


def resolve(scope: Scope, node: t.Type, in_list: bool = False) -> Type:
    """The type of a value. It holds `_` only among the type arguments of an object."""
    type_ = resolve_argument(scope, node, in_list)
    if not isinstance(type_, Bits | ObjectType) and mentions(type_, Simple.DONT_CARE):
        raise refusal(DONT_CARE, node, "the type _ cannot be inferred here")
    return type_


def resolve_argument(scope: Scope, node: t.Type, in_list: bool = False) -> Type:
    """A type argument, which may be `_`."""
    type_ = _resolve(scope, node, in_list)
    if scope.unit.notes:
        scope.unit.notes.types[id(node)] = type_
    return type_


def _resolve(scope: Scope, node: t.Type, in_list: bool) -> Type:
    type_: Type
    match node:
        case t.BitType():
            return sized(scope, _width(scope, node.width), node.signed, node)
        case t.NamedType():
            return specialize(scope, node, find_type(scope, node))
        case t.BaseType():
            if node.keyword == "_":
                scope.reach(DONT_CARE)
            return Simple(node.keyword)
        case t.VarbitType():
            return VarBits(_width(scope, node.width))
        case t.ArrayType():
            type_ = ArrayType(resolve(scope, node.element), array_size(scope, node))
        case t.TupleType():
            type_ = TupleType(tuple(resolve(scope, element) for element in node.elements))
        case t.ListType():
            type_ = ListType(resolve(scope, node.element, in_list=True))
    check_container(scope, type_, node, in_list)
    return type_


def array_size(scope: Scope, node: t.ArrayType) -> int:
    return limit_array_size(expressions.natural(scope, node.size, ARRAY_SIZE, "the size"), node)


def _width(scope: Scope, node: t.Expression) -> int:
    return limit_width(expressions.natural(scope, node, WIDTH, "the width"), node)


def sized(scope: Scope, width: int, signed: bool, at: t.Node) -> Bits:
    if signed:
        scope.require(SIGNED_WIDTH, width > 0, at, "int<0> has no room for a sign")
    return Bits(limit_width(width, at), signed)


def find_type(scope: Scope, node: t.NamedType) -> TypeName:
    symbol = scope.lookup(node.name, node, node.absolute)
    if not isinstance(symbol, TypeName):
        raise refusal(IS_TYPE, node, "{} is not a type", node.name)
    scope.reach(IS_TYPE)
    return symbol


def specialize(scope: Scope, node: t.NamedType, generic: TypeName) -> Type:
    if not generic.parameters and not node.arguments:
        return generic.type
    written = node.arguments or ()
    scope.require(
        SPECIALIZED,
        len(written) == len(generic.parameters),
        node,
        "{} takes {} type arguments, not {}",
        node.name,
        len(generic.parameters),
        len(written),
    )
    arguments = [resolve_argument(scope, argument) for argument in written]
    type_ = substitute(generic.type, dict(zip(generic.parameters, arguments, strict=True)))
    check_specialized(scope, type_, node)
    return type_


def declare_type_parameters(
    scope: Scope, nodes: tuple[t.Identifier, ...]
) -> tuple[TypeVariable, ...]:
    variables = tuple(TypeVariable(node.name) for node in nodes)
    for node, variable in zip(nodes, variables, strict=True):
        scope.declare(node.name, TypeName(variable), node)
    return variables
