"""Building nodes: types and values as P4 writes them, and short forms of common statements."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from typing import TypeVar

from p4interp.core import types as c
from p4interp.syntax import tree as t
from p4interp.syntax.walk import rewrite

_Tree = TypeVar("_Tree", bound=t.Node)


def type_node(type_: c.Type) -> t.Type:
    match type_:
        case c.Bits(width, signed):
            return t.BitType(t.Integer(width), signed)
        case c.Simple():
            return t.BaseType(type_.value)
        case c.VarBits(width):
            return t.VarbitType(t.Integer(width))
        case c.ArrayType(element, size):
            return t.ArrayType(type_node(element), t.Integer(size))
        case c.TupleType(elements):
            return t.TupleType(tuple(map(type_node, elements)))
        case c.ListType(element):
            return t.ListType(type_node(element))
        case c.StructType() | c.ObjectType() if type_.arguments:
            return t.NamedType(type_.name, tuple(map(type_node, type_.arguments)))
    return t.NamedType(type_.name)


def number(value: int, type_: c.Bits) -> t.Integer:
    """The value, wrapped into the type."""
    value %= 1 << type_.width
    if type_.signed and type_.width and value >> type_.width - 1:
        value -= 1 << type_.width
    return t.Integer(value, type_.width, type_.signed)


def literal(value: int, type_: c.Type | None) -> t.Expression | None:
    """A value of a type as P4 writes it, if it can be written without a cast."""
    match type_:
        case c.Bits():
            return number(value, type_)
        case c.Simple.BOOL:
            return t.Boolean(bool(value))
        case c.Simple.INTEGER:
            return t.Integer(value)
        case c.EnumType(name, members, None) if value < len(members):
            return t.TypeMember(t.NamedType(name), members[value])
        case c.EnumType(name, members, values=values) if value in values:
            return t.TypeMember(t.NamedType(name), members[values.index(value)])
    return None


def cast(type_: c.Type, operand: t.Expression) -> t.Cast:
    return t.Cast(type_node(type_), operand)


def bits(base: t.Expression, high: int, low: int) -> t.Slice:
    return t.Slice(base, t.Integer(high), t.Integer(low))


def element(base: t.Expression, index: int) -> t.Index:
    return t.Index(base, t.Integer(index))


def negation(condition: t.Expression) -> t.Expression:
    return t.Unary("!", condition)


def joined(operator: str, operands: Iterable[t.Expression]) -> t.Expression:
    """One or more operands, with the operator between them."""
    return reduce(lambda left, right: t.Binary(operator, left, right), operands)


def call(callee: t.Expression, *arguments: t.Expression) -> t.Call:
    return t.Call(callee, tuple(map(t.Argument, arguments)))


def method(receiver: t.Expression, name: str, *arguments: t.Expression) -> t.Call:
    return call(t.Member(receiver, name), *arguments)


def block(*statements: t.Statement) -> t.Block:
    if len(statements) == 1 and isinstance(statements[0], t.Block):
        return statements[0]
    return t.Block(statements)


def contents(statement: t.Statement) -> tuple[t.Statement, ...]:
    return statement.statements if isinstance(statement, t.Block) else (statement,)


def if_chain(
    arms: Sequence[tuple[t.Expression, t.Statement]], otherwise: t.Statement | None = None
) -> t.Statement:
    chain: t.Statement | None = otherwise and block(otherwise)
    for condition, then in reversed(arms):
        chain = t.If(condition, block(then), chain)
    return chain or t.Empty()


def name_annotation(name: str) -> t.Annotation:
    return t.Annotation("name", (f'"{name}"',))


def swapped(root: _Tree, *pairs: tuple[t.Node, t.Node]) -> _Tree:
    """With these very nodes replaced. None of them may hold another."""
    new = {id(old): node for old, node in pairs}
    return rewrite(root, lambda node: new.get(id(node), node))


def parts(base: t.Expression, type_: c.Type | None) -> list[tuple[t.Expression, c.Type]]:
    """The fields or elements of a value, with their types."""
    match type_:
        case c.StructType(fields=fields):
            return [(t.Member(base, field.name), field.type) for field in fields]
        case c.ArrayType(each, size):
            return [(element(base, index), each) for index in range(size)]
        case c.TupleType(elements):
            return [(element(base, index), each) for index, each in enumerate(elements)]
    return []


def scalars(base: t.Expression, type_: c.Type | None) -> list[tuple[t.Expression, c.Type | None]]:
    """The parts of a value that have none of their own, however deep."""
    if not isinstance(type_, c.StructType | c.ArrayType | c.TupleType):
        return [(base, type_)]
    return [scalar for part in parts(base, type_) for scalar in scalars(*part)]


def headers(base: t.Expression, type_: c.Type | None) -> list[t.Expression]:
    """The headers in a value, however deep."""
    if type_ and c.is_header(type_):
        return [base]
    return [header for part in parts(base, type_) for header in headers(*part)]


def invalidation(header: t.Expression) -> t.Statement:
    return t.CallStatement(method(header, "setInvalid"))


def invalidations(variable: str, type_: c.Type | None) -> t.Block:
    """Of every header in a variable."""
    return t.Block(tuple(map(invalidation, headers(t.Name(variable), type_))))
