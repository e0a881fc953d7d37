"""A surface tree of either language, with the place of each node.

Nodes are told apart by identity.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from copy import copy
from functools import cached_property
from typing import Any, Generic, TypeVar, overload

from p4interp.syntax import tree as t
from p4interp.syntax.walk import Place, find, rewrite
from p4stf import Script

_Kind = TypeVar("_Kind", bound=t.Node)
_Root = TypeVar("_Root", bound=t.Node)


class Tree(Generic[_Root]):
    """Ask it about the nodes of `program`, which is a copy if the tree held one node twice."""

    def __init__(self, program: _Root, script: Script | None = None) -> None:
        places = [place for place, _ in find(program, t.Node)]
        if len({id(place.node) for place in places}) < len(places):
            program = _unshared(program)
            places = [place for place, _ in find(program, t.Node)]
        self.program = program
        self.script = script or Script(())
        self._nodes: dict[Any, list[Any]] = {}
        self._places = {id(place.node): place for place in places}

    def __contains__(self, node: t.Node) -> bool:
        return id(node) in self._places

    def place(self, node: t.Node) -> Place[_Root]:
        return self._places[id(node)]

    def parent(self, node: t.Node) -> t.Node | None:
        return self.place(node).parent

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
        place = self.place(node).above
        while place and not isinstance(place.node, kind):
            place = place.above
        return place and place.node

    @overload
    def nodes(self, kind: type[_Kind]) -> list[_Kind]: ...
    @overload
    def nodes(self, kind: Any) -> list[Any]: ...
    def nodes(self, kind: Any) -> list[Any]:
        """The nodes of a class, or of a union of classes, parents first."""
        if kind not in self._nodes:
            groups = [nodes for each, nodes in self._by_class.items() if issubclass(each, kind)]
            self._nodes[kind] = [n for _, n in sorted(pair for group in groups for pair in group)]
        return self._nodes[kind]

    @cached_property
    def _by_class(self) -> dict[type, list[tuple[int, t.Node]]]:
        found = defaultdict(list)
        for order, place in enumerate(self._places.values()):
            found[type(place.node)].append((order, place.node))
        return found


def _unshared(program: _Root) -> _Root:
    seen: dict[int, t.Node] = {}

    def single(node: t.Node) -> t.Node:
        if id(node) in seen:
            return copy(node)
        seen[id(node)] = node
        return node

    return rewrite(program, single)
