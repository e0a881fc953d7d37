"""A surface tree of either language, with the place of each node.

Nodes are told apart by identity.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from copy import copy
from functools import cached_property
from itertools import chain
from typing import Any, Generic, TypeVar, overload

from p4interp.syntax import tree as t
from p4interp.syntax.walk import Place, children, find, rewrite
from p4stf import Script

_Kind = TypeVar("_Kind", bound=t.Node)
_Root = TypeVar("_Root", bound=t.Node)


class Tree(Generic[_Root]):
    """Ask it about the nodes of `program`, which is a copy if the tree held one node twice."""

    def __init__(self, program: _Root, script: Script | None = None) -> None:
        found = list(find(program, t.Node))
        self._places = {id(node): place for place, node in found}
        if len(self._places) < len(found):
            program = _unshared(program)
            self._places = {id(node): place for place, node in find(program, t.Node)}
        self.program = program
        self.script = script or Script(())
        self._in_order = [place.node for place in self._places.values()]
        self._nodes: dict[tuple[Any, Any], list[Any]] = {}

    def __contains__(self, node: t.Node) -> bool:
        return id(node) in self._places

    def place(self, node: t.Node) -> Place[_Root]:
        return self._places[id(node)]

    def parent(self, node: t.Node) -> t.Node | None:
        above = self._places[id(node)].above
        return above.node if above else None

    def around(self, node: t.Node) -> Iterator[Place[_Root]]:
        """The node's place, and those above it up to the root."""
        place: Place[_Root] | None = self.place(node)
        while place:
            yield place
            place = place.above

    @overload
    def enclosing(self, node: t.Node, kind: type[_Kind]) -> _Kind | None: ...
    @overload
    def enclosing(self, node: t.Node, kind: Any) -> Any: ...
    def enclosing(self, node: t.Node, kind: Any) -> Any:
        """The nearest node of a class, or of a union of classes, above this one."""
        place = self._places[id(node)].above
        while place and not isinstance(place.node, kind):
            place = place.above
        return place and place.node

    @overload
    def nodes(self, kind: type[_Kind], under: Any = None) -> list[_Kind]: ...
    @overload
    def nodes(self, kind: Any, under: Any = None) -> list[Any]: ...
    def nodes(self, kind: Any, under: Any = None) -> list[Any]:
        """The nodes of a class or a union of classes, parents first. `under` is the parents'."""
        if (found := self._nodes.get((kind, under))) is None:
            if under:
                below = (node for parent in self.nodes(under) for node in children(parent))
                found = [node for node in below if isinstance(node, kind)]
            else:
                groups = (
                    orders for each, orders in self._by_class.items() if issubclass(each, kind)
                )
                found = [self._in_order[order] for order in sorted(chain(*groups))]
            self._nodes[kind, under] = found
        return found

    @cached_property
    def _by_class(self) -> dict[type, list[int]]:
        found = defaultdict(list)
        for order, node in enumerate(self._in_order):
            found[node.__class__].append(order)
        return found


def _unshared(program: _Root) -> _Root:
    seen: dict[int, t.Node] = {}

    def single(node: t.Node) -> t.Node:
        if id(node) in seen:
            return copy(node)
        seen[id(node)] = node
        return node

    return rewrite(program, single)
