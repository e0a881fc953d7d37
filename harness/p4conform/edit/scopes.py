"""What is declared at a place, what a name there stands for, and what kind of code it is in."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from p4conform.edit.typed import Typed, remembered
from p4interp.core.types import ObjectType
from p4interp.syntax import tree as t
from p4interp.syntax.walk import Place, find

Body: TypeAlias = t.Action | t.Function | t.Control | t.Parser


def body_of(typed: Typed, node: t.Node) -> Body | None:
    """The innermost action, function, control or parser around a node."""
    found: Body | None = typed.enclosing(node, Body)
    return found


def in_parser(typed: Typed, node: t.Node) -> bool:
    return isinstance(body_of(typed, node), t.Parser)


def top_level(typed: Typed, node: t.Node) -> t.Node:
    """The declaration of the program that holds a node."""
    return next(place.node for place in typed.around(node) if place.parent is typed.program)


def visible(typed: Typed, node: t.Node) -> dict[str, t.Node]:
    """The declarations in scope at a node, by name, with those of included files."""
    found: dict[str, t.Node] = {}
    for name, declaration in _outward(typed, node):
        found.setdefault(name, declaration)
    return found


@remembered
def binding(typed: Typed, name: t.Name | t.NamedType) -> t.Node | None:
    """The declaration that a name stands for. Of several overloads, the last."""
    start = top_level(typed, name) if name.absolute else name
    return next((node for each, node in _outward(typed, start) if each == name.name), None)


def overloads(typed: Typed, name: t.Name) -> list[t.Node]:
    """The functions in scope that have a name."""
    alike = (node for each, node in _outward(typed, name) if each == name.name)
    return [node for node in alike if isinstance(node, t.Function | t.ExternFunction)]


def uses(typed: Typed, declaration: t.Node) -> list[t.Name]:
    """The names that stand for a declaration."""
    spelled = getattr(declaration, "name", None)
    alike = (name for name in typed.nodes(t.Name) if name.name == spelled)
    return [name for name in alike if binding(typed, name) is declaration]


def means_the_same(typed: Typed, moved: t.Node, there: t.Node) -> bool:
    """Whether what a node names outside itself has those names at another place too."""
    in_scope = visible(typed, there)
    for _, name in find(moved, t.Name | t.NamedType):
        meant = binding(typed, name)
        if meant is None or name.absolute or in_scope.get(name.name) is meant:
            continue
        if meant not in typed or all(each is not moved for each in typed.place(meant).ancestors):
            return False
    return True


@remembered
def callee_of(typed: Typed, call: t.Call) -> t.Node | None:
    """The action, function, table, parser or control that is called, or the extern function."""
    match call.callee:
        case t.Name() as name:
            return binding(typed, name)
        case t.TypeMember(t.NamedType() as type_, "apply"):
            return binding(typed, type_)
        case t.Member(t.Name() as name, "apply"):
            found = binding(typed, name)
            if isinstance(found, t.Instantiation) and isinstance(found.type, t.NamedType):
                return binding(typed, found.type) if found in typed else None
            return found if isinstance(found, t.Table) else None
    return None


def calls_of(typed: Typed, callee: t.Node) -> list[t.Call]:
    spelled = getattr(callee, "name", "") if isinstance(callee, t.Action | t.Function) else "apply"
    named = (call for call in typed.nodes(t.Call) if getattr(call.callee, "name", "") == spelled)
    return [call for call in named if callee_of(typed, call) is callee]


def is_passed(typed: Typed, block: Body) -> bool:
    """Whether another parser or control is constructed with it, so that `calls_of` misses some."""
    for made in typed.nodes(t.Instantiation | t.Construct):
        types = (typed.type_of(argument.value) for argument in made.arguments)
        if any(isinstance(each, ObjectType) and each.name == block.name for each in types):
            host = binding(typed, made.type) if isinstance(made.type, t.NamedType) else None
            if not isinstance(host, t.PackageType):
                return True
    return False


@remembered
def is_outermost(typed: Typed, block: t.Control | t.Parser) -> bool:
    """Whether only the architecture applies it."""
    return not calls_of(typed, block) and not is_passed(typed, block)


def _outward(typed: Typed, node: t.Node) -> Iterator[tuple[str, t.Node]]:
    for place in typed.around(node):
        yield from _named(_declared_before(place))


def _named(nodes: Sequence[t.Node]) -> Iterator[tuple[str, t.Node]]:
    for node in reversed(nodes):
        if isinstance(node, t.Include):
            yield from _named(node.declarations)
        elif name := getattr(node, "name", None):
            yield name, node
            if isinstance(node, t.Typedef) and isinstance(node.type, t.Record | t.EnumDeclaration):
                yield node.type.name, node.type


def _declared_before(place: Place[t.Program]) -> Sequence[t.Node]:
    """What the parent of a place has declared on the way to it."""
    parent, field = place.parent, place.field
    earlier = getattr(parent, field)[: place.offset] if place.offset is not None else ()
    match parent:
        case t.Program() | t.Block() | t.State() if field != "annotations":
            return parent.statements if field == "transition" else earlier  # type: ignore[union-attr]
        case t.For(initializers):
            return earlier if field == "initializers" else initializers
        case t.ForIn(variable) if field == "body":
            return (variable,)
        case t.Action(parameters=parameters) if field == "body":
            return parameters
        case t.Function(type_parameters=generic, parameters=parameters):
            return (*generic, *parameters) if field == "body" else generic
        case t.Record() | t.BlockType() | t.ExternObject() | t.ExternFunction() | t.Method():
            return parent.type_parameters
        case t.Instantiation() if field == "initializer":
            return [each for each in earlier if isinstance(each, t.Instantiation)]
        case t.Control() | t.Parser():
            if field not in ("locals", "body", "states"):
                return parent.type_parameters
            header = (*parent.type_parameters, *parent.parameters, *parent.constructor_parameters)
            if field == "locals":
                return (*header, *earlier)
            return (*header, *parent.locals, *getattr(parent, "states", ()))
    return ()
