"""Small operations on trees that several passes share."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Container, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from p4interp.diagnostics import Position
from p4interp.syntax import tree as t
from p4interp.syntax.walk import Place, children, find, lists, rewrite, walk

Tree = TypeVar("Tree", bound=t.Node)
Item = TypeVar("Item")

_NAMING = (t.Name, t.NamedType, t.Member, t.TypeMember, t.NamedValue)
LITERALS = (t.Integer, t.Boolean, t.String, t.TypeMember)
CALLABLES = (t.Action, t.Function)
NAMED = (
    t.Constant, t.Variable, t.Record, t.EnumDeclaration, t.Typedef, t.NewType, t.BlockType,
    t.ExternObject, t.ExternFunction, t.Function, t.Action, t.Instantiation, t.Parser, t.Control,
    t.Table, t.ValueSet, t.State, t.EnumMember,
)  # fmt: skip
SIMPLE = (t.Assignment, t.CallStatement, t.Exit, t.Break, t.Continue)
COMPOUND = (t.If, t.Switch, t.For, t.ForIn)


def chunks(count: int) -> Iterator[slice]:
    """All of a list, then its halves, quarters and so on, and last each item, from the end."""
    length = count
    while length:
        for end in range(count, 0, -length):
            yield slice(max(end - length, 0), end)
        length = length // 2 if length > 4 else int(length > 1)


def without(items: tuple[Item, ...], part: slice | int) -> tuple[Item, ...]:
    start, stop = (part, part + 1) if isinstance(part, int) else (part.start, part.stop)
    return items[:start] + items[stop:]


def with_field(node: Tree, name: str, value: object) -> Tree:
    changes: dict[str, Any] = {name: value}
    return replace(node, **changes)


def pruned(root: Tree, doomed: Callable[[t.Node], bool]) -> Tree:
    """Without the doomed items of any list. A doomed branch or loop body becomes empty."""

    def prune(node: t.Node) -> t.Node:
        if isinstance(node, t.If):
            if node.otherwise and doomed(node.otherwise):
                node = replace(node, otherwise=None)
            return replace(node, then=t.Block()) if doomed(node.then) else node
        if isinstance(node, (t.For, t.ForIn)) and doomed(node.body):
            node = replace(node, body=t.Block())
        for name, items in lists(node):
            if len(kept := tuple(item for item in items if not doomed(item))) < len(items):
                node = with_field(node, name, kept)
        return node

    return rewrite(root, prune)


def swept(program: t.Program, spared: Container[Position] = ()) -> t.Program:
    """Without what nothing names, and without statements that are left with nothing in them."""
    while True:
        named = mentions(program)
        named.update(("main", "start"))
        for node in walk(program):
            if isinstance(node, t.Instantiation):
                named.update(part.name for part in node.initializer or ())
            elif isinstance(node, t.State):
                named[node.name] -= mentions(node)[node.name]  # A loop is no way in.
            elif isinstance(node, t.EnumDeclaration) and not any(
                named[member.name] for member in node.members
            ):
                named.update(member.name for member in node.members[:1])
        smaller = pruned(program, partial(_is_unused, named, _unread(program), spared))
        if smaller is program or smaller == program:
            return program
        program = smaller


def _unread(program: t.Program) -> set[int]:
    """The variables that nothing in their own scope names."""
    found = set()
    for _, scope in find(program, t.Block | t.State | t.Control | t.Parser):
        if variables := [node for node in children(scope) if isinstance(node, t.Variable)]:
            named = mentions(scope)
            found |= {id(variable) for variable in variables if not named[variable.name]}
    return found


def _is_unused(
    named: dict[str, int], unread: set[int], spared: Container[Position], node: t.Node
) -> bool:
    if node.position in spared:
        return False
    match node:
        case t.Variable(initializer=initializer):
            return id(node) in unread and not (initializer and calls(initializer))
        case t.Typedef(type=t.Record(name=name) | t.EnumDeclaration(name=name)) if named.get(name):
            return False
        case t.ErrorDeclaration(members) | t.MatchKindDeclaration(members):
            return not any(named.get(member.name) for member in members)
        case t.Empty() | t.Block(()):
            return True
        case t.If(condition, t.Block(()), None) | t.Switch(condition, ()):
            return not calls(condition)
    return isinstance(node, NAMED) and not named.get(node.name)


def calls(expression: t.Node) -> bool:
    return any(
        isinstance(node, t.Call) and getattr(node.callee, "name", "") != "isValid"
        for node in walk(expression)
    )


def spliced(place: Place[Tree], *statements: t.Statement) -> Tree:
    """Put any number of statements where one stands."""
    if place.offset is not None or len(statements) == 1:
        return place.replaced_by(*statements)
    if not statements and place.field == "otherwise":
        return place.replaced_by()
    return place.replaced_by(t.Block(statements))


def mentions(root: t.Node) -> Counter[str]:
    """How often each name is used. Scopes are ignored, which can only overcount."""
    found: Counter[str] = Counter()
    for node in walk(root):
        if isinstance(node, _NAMING):
            found[node.name] += 1
        elif isinstance(node, t.Annotation):
            found.update(node.tokens or ())
        elif isinstance(node, t.KeyElement):
            found[node.match_kind] += 1
    return found


def uses(root: t.Node, names: Collection[str]) -> bool:
    return any(isinstance(node, t.Name) and node.name in names for node in walk(root))


def substituted(root: Tree, replacements: Mapping[t.Node, t.Node]) -> Tree:
    """With each part that equals a key replaced by its value."""
    kinds = {type(old) for old in replacements}
    return rewrite(root, lambda n: replacements.get(n, n) if type(n) in kinds else n)


def operands(root: Tree) -> Iterator[tuple[Place[Tree], t.Expression]]:
    """The expressions that are read for their value, outermost first."""
    for place, expression in find(root, t.Expression):
        top = place
        while top.above and top.field == "base":
            top = top.above
        if isinstance(place.parent, t.CallStatement | t.BitType | t.ActionReference):
            continue
        if top.field not in ("target", "callee", "state", "transition"):
            yield place, expression
