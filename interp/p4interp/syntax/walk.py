"""Visit and rebuild trees of nodes. A system include is a leaf: what it declares is not visited."""

from collections.abc import Callable, Iterator
from dataclasses import fields, replace
from operator import is_not
from typing import Any, Generic, NamedTuple, TypeVar, overload

from p4interp.syntax.tree import Node

_Root = TypeVar("_Root", bound=Node)
_Kind = TypeVar("_Kind", bound=Node)
_PLAIN = ("str", "int", "bool", "str | None", "int | None", "Direction")


class _FieldNames(dict[type[Node], tuple[str, ...]]):
    """Those that may hold nodes."""

    def __missing__(self, kind: type[Node]) -> tuple[str, ...]:
        parts = (field for field in fields(kind) if field.compare and field.type not in _PLAIN)
        self[kind] = tuple(field.name for field in parts)
        return self[kind]


_FIELD_NAMES = _FieldNames()
_new = tuple.__new__


def children(node: Node) -> list[Node]:
    found: list[Node] = []
    for name in _FIELD_NAMES[node.__class__]:
        value = getattr(node, name)
        if value.__class__ is not tuple:
            if isinstance(value, Node):
                found.append(value)
        elif value:
            found += [item for item in value if isinstance(item, Node)]
    return found


def lists(node: Node) -> Iterator[tuple[str, tuple[Node, ...]]]:
    """The fields of a node that hold one or more nodes in a row."""
    for name in _FIELD_NAMES[node.__class__]:
        items = getattr(node, name)
        if type(items) is tuple and items and isinstance(items[0], Node):
            yield name, items


def walk(node: Node) -> Iterator[Node]:
    """The node and all below it, parents first."""
    pending = [node]
    while pending:
        node = pending.pop()
        yield node
        if _FIELD_NAMES[node.__class__]:
            pending += reversed(children(node))


class Place(NamedTuple, Generic[_Root]):
    """Where a node stands in a tree."""

    node: Node
    above: "Place[_Root] | None" = None
    field: str = ""
    """The parent's field that holds the node."""
    offset: int | None = None
    """The node's index in that field, if the field is a tuple."""

    @property
    def parent(self) -> Node | None:
        return self.above.node if self.above else None

    @property
    def ancestors(self) -> tuple[Node, ...]:
        """From the parent up to the root."""
        found = []
        place = self.above
        while place:
            found.append(place.node)
            place = place.above
        return tuple(found)

    def replaced_by(self, *nodes: Node) -> _Root:
        """The root, with these nodes here. A field that is no tuple takes one, or none for None."""
        place = self
        while place.above:
            parent = place.above.node
            value: Any
            if place.offset is None:
                (value,) = nodes or (None,)
            else:
                siblings = getattr(parent, place.field)
                value = (*siblings[: place.offset], *nodes, *siblings[place.offset + 1 :])
            nodes = (replace(parent, **{place.field: value}),)
            place = place.above
        root: Any
        (root,) = nodes
        return root  # type: ignore[no-any-return]


@overload
def find(root: _Root, kind: type[_Kind]) -> Iterator[tuple[Place[_Root], _Kind]]: ...
@overload
def find(root: _Root, kind: Any) -> Iterator[tuple[Place[_Root], Any]]: ...
def find(root: _Root, kind: Any) -> Iterator[tuple[Place[_Root], Any]]:
    """The nodes of a class, or of a union or tuple of classes, parents first."""
    pending: list[Place[_Root]] = [Place(root)]
    while pending:
        place = pending.pop()
        node = place.node
        if isinstance(node, kind):
            yield place, node
        for name in reversed(_FIELD_NAMES[node.__class__]):
            value = getattr(node, name)
            if isinstance(value, Node):
                pending.append(_new(Place, (value, place, name, None)))
            elif value and value.__class__ is tuple:
                for index in reversed(range(len(value))):
                    if isinstance(value[index], Node):
                        pending.append(_new(Place, (value[index], place, name, index)))


def rewrite(node: _Root, change: Callable[[Node], Node]) -> _Root:
    """Rebuild a tree from the leaves up. Parts that `change` leaves alone are shared."""
    changed: dict[str, Any] = {}
    for name in _FIELD_NAMES[node.__class__]:
        value = getattr(node, name)
        if isinstance(value, Node):
            if (new := rewrite(value, change)) is not value:
                changed[name] = new
        elif value and value.__class__ is tuple:
            items = [rewrite(item, change) if isinstance(item, Node) else item for item in value]
            if any(map(is_not, items, value)):
                changed[name] = tuple(items)
    return change(replace(node, **changed) if changed else node)  # type: ignore[return-value]
