"""A surface tree with what the checker made of each node. Nodes are told apart by identity."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from copy import copy
from functools import cached_property, lru_cache
from typing import Any, TypeVar, overload

from p4conform.case import Case
from p4interp.check import check_program
from p4interp.check.conversions import Open
from p4interp.check.environment import Notes, Symbol
from p4interp.core import tree as core
from p4interp.core.types import Type
from p4interp.frontend import SourceOptions, parse_text
from p4interp.syntax import tree as t
from p4interp.syntax.walk import Place, find, rewrite
from p4stf import Script

_Kind = TypeVar("_Kind", bound=t.Node)


class Typed:
    """Making one raises `ProgramError` or `UnsupportedError` if the program does not check.

    Ask it about the nodes of `program`, which is a copy if the tree held one node twice.
    """

    def __init__(
        self, program: t.Program, options: SourceOptions | None = None, script: Script | None = None
    ) -> None:
        places = [place for place, _ in find(program, t.Node)]
        if len({id(place.node) for place in places}) < len(places):
            program = _unshared(program)
            places = [place for place, _ in find(program, t.Node)]
        self.program = program
        self.options = options or SourceOptions()
        self.script = script or Script(())
        self._nodes: dict[Any, list[Any]] = {}
        self._places = {id(place.node): place for place in places}
        self._notes = Notes()
        unique_names = self.options.unique_names
        self.core = check_program(program, unique_names=unique_names, notes=self._notes)

    @staticmethod
    @lru_cache(maxsize=4)
    def of(case: Case) -> Typed:
        """A case in P4_16."""
        program = parse_text(case.source, case.filename, case.options)
        return Typed(program, case.options, case.script)

    def __contains__(self, node: t.Node) -> bool:
        return id(node) in self._places

    def place(self, node: t.Node) -> Place[t.Program]:
        return self._places[id(node)]

    def parent(self, node: t.Node) -> t.Node | None:
        return self.place(node).parent

    def around(self, node: t.Node) -> Iterator[Place[t.Program]]:
        """The node's place, and those above it up to the root."""
        place: Place[t.Program] | None = self.place(node)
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

    def checked(self, node: t.Node) -> core.Expression | core.Statement | None:
        """An expression or a statement in the core, before any implicit cast."""
        return self._notes.checked.get(id(node)) if node in self else None

    def coerced(self, node: t.Node) -> core.Expression | None:
        """An expression in the core, as its context takes it."""
        checked = self.checked(node)
        if not isinstance(checked, core.Expression):
            return None
        while (taken := self._notes.coerced.get(checked, checked)) is not checked:
            checked = taken
        place = self.place(node)
        match self.checked(place.parent) if place.parent else None:
            case core.Binary(left=left, right=right) if isinstance(place.parent, t.Binary):
                return left if place.field == "left" else right
            case core.Assign(value=value) if place.field == "value":
                return value
            case core.Conditional(then=then, otherwise=otherwise) if place.field != "condition":
                if isinstance(place.parent, t.Conditional):
                    return then if place.field == "then" else otherwise
        return checked

    def declared(self, node: t.Node) -> Symbol | None:
        """What a declaration's name stands for in the core."""
        return self._notes.declared.get(id(node)) if node in self else None

    def type_of(self, node: t.Node) -> Type | None:
        """The type that is written, that a declaration gives, or that an expression has by itself.

        Braces and `...` have none but their context's, and so have that.
        """
        if node not in self:
            return None
        if isinstance(node, t.Variable | t.Constant | t.Parameter | t.Field):
            node = node.type
        checked = self.checked(node)
        if isinstance(checked, Open):
            return self.type_in_context(node)
        if isinstance(checked, core.Expression):
            return checked.type
        return self._notes.types.get(id(node))

    def type_in_context(self, node: t.Node) -> Type | None:
        """The type of an expression after any implicit cast."""
        coerced = self.coerced(node)
        return None if coerced is None or isinstance(coerced, Open) else coerced.type

    def constant_of(self, node: t.Node) -> int | None:
        """The value of a scalar that is known at compile time, as `core.Constant` holds it."""
        match self.checked(node):
            case core.Constant(value=int(value)):
                return value
        return None

    @cached_property
    def _by_class(self) -> dict[type, list[tuple[int, t.Node]]]:
        found = defaultdict(list)
        for order, place in enumerate(self._places.values()):
            found[type(place.node)].append((order, place.node))
        return found


def _unshared(program: t.Program) -> t.Program:
    seen: dict[int, t.Node] = {}

    def single(node: t.Node) -> t.Node:
        if id(node) in seen:
            return copy(node)
        seen[id(node)] = node
        return node

    return rewrite(program, single)
