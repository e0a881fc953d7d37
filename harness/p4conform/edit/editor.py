"""Collects changes to a typed program, and makes them all in one pass over its tree."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count
from typing import Any

from p4conform.edit.build import name_annotation
from p4conform.edit.typed import Typed
from p4interp.core import tree as core
from p4interp.syntax import tree as t


class Overlap(Exception):
    """A step touches what an earlier step has changed. Take it again on the result."""


@dataclass(slots=True)
class _Change:
    before: tuple[t.Node, ...] = ()
    instead: tuple[t.Node, ...] | None = None
    after: tuple[t.Node, ...] = ()
    appended: dict[str, tuple[t.Node, ...]] = field(default_factory=dict)


class Editor:
    """Changes name the nodes of `typed`, and new nodes may hold old ones, any number of times.

    The changes of one `step` are made together or not at all.
    """

    def __init__(self, typed: Typed) -> None:
        self.typed = typed
        self.script = typed.script
        self._changes: list[tuple[t.Node, _Change]] = []
        self._claims: list[t.Node] = []
        self._claimed: set[int] = set()
        self._above_claimed: set[int] = set()

    @contextmanager
    def step(self) -> Iterator[None]:
        """Undo the changes made inside if that raises. Raises `Overlap` too."""
        made, script, self._claims = len(self._changes), self.script, []
        try:
            yield
            chains = [[id(p.node) for p in self.typed.around(node)] for node in self._claims]
            touched = (node for node, _ in self._changes[made:])
            inside = (id(place.node) for node in touched for place in self.typed.around(node))
            if not self._claimed.isdisjoint(inside) or any(
                chain[0] in self._above_claimed or not self._claimed.isdisjoint(chain)
                for chain in chains
            ):
                raise Overlap
        except BaseException:
            del self._changes[made:]
            self.script = script
            raise
        self._claimed.update(chain[0] for chain in chains)
        for node in (*self._claims, *(node for node, _ in self._changes[made:])):
            self._above_claimed.update(id(each) for each in self.typed.place(node).ancestors)

    def claim(self, *nodes: t.Node) -> None:
        """The step rests on these staying as they are: no other may change anything in them."""
        self._claims += nodes

    def replace(self, node: t.Node, *new: t.Node) -> None:
        """A statement, or an item of a list, may be replaced by any number of nodes.

        A key of a table keeps its name for the control plane, whatever becomes of its expression.
        """
        self.claim(node)
        if isinstance(node, t.Expression) and (key := self.typed.enclosing(node, t.KeyElement)):
            self._keep_name(key)
        self._changes.append((node, _Change(instead=new)))

    def before(self, node: t.Node, *new: t.Node) -> None:
        self._changes.append((node, _Change(before=new)))

    def after(self, node: t.Node, *new: t.Node) -> None:
        self._changes.append((node, _Change(after=new)))

    def append(self, node: t.Node, name: str, *new: t.Node) -> None:
        """Add to the end of one of a node's lists, which may be empty."""
        self._changes.append((node, _Change(appended={name: new})))

    def prepend(self, node: t.Node, name: str, *new: t.Node) -> None:
        if items := getattr(node, name):
            self.before(items[0], *new)
        else:
            self.append(node, name, *new)

    def fresh(self, stem: str) -> str:
        """A name that is spelled nowhere in the program or its includes, nor was given before."""
        name = next(name for n in count() if (name := f"{stem}_{n}") not in self._names)
        self._names.add(name)
        return name

    @property
    def has_changes(self) -> bool:
        return bool(self._changes) or self.script is not self.typed.script

    def result(self) -> t.Program:
        changes: dict[int, _Change] = {}
        paths: dict[int, set[str]] = {}
        for node, change in self._changes:
            merged = changes.setdefault(id(node), _Change())
            merged.before += change.before
            merged.after += change.after
            merged.instead = merged.instead if change.instead is None else change.instead
            for name, new in change.appended.items():
                merged.appended[name] = merged.appended.get(name, ()) + new
            for place in self.typed.around(node):
                paths.setdefault(id(place.parent), set()).add(place.field)
        (program,) = _rebuilt(self.typed.program, changes, paths)
        assert isinstance(program, t.Program)
        return program

    def _keep_name(self, key: t.KeyElement) -> None:
        table = self.typed.declared(self.typed.enclosing(key, t.Table) or key)
        is_named = any(each.name == "name" for each in key.annotations)
        is_named |= any(node is key for node, _ in self._changes)
        if isinstance(table, core.Table) and not is_named:
            name = table.keys[self.typed.place(key).offset or 0].name
            self.append(key, "annotations", name_annotation(name))

    @cached_property
    def _names(self) -> set[str]:
        nodes = list(self.typed.nodes(t.Node))
        for include in self.typed.nodes(t.Include):
            nodes += include.declarations
        return {name for node in nodes if isinstance(name := getattr(node, "name", None), str)}


def _rebuilt(
    node: t.Node, changes: dict[int, _Change], paths: dict[int, set[str]]
) -> tuple[t.Node, ...]:
    change = changes.get(id(node))
    if change and change.instead is not None:
        return (*change.before, *change.instead, *change.after)
    fields: dict[str, Any] = {}
    for name in paths.get(id(node), ()):
        value = getattr(node, name)
        if isinstance(value, tuple):
            fields[name] = tuple(new for item in value for new in _rebuilt(item, changes, paths))
        else:
            new: tuple[Any, ...] = _rebuilt(value, changes, paths)
            fields[name] = new[0] if len(new) == 1 else t.Block(new)
    for name, added in change.appended.items() if change else ():
        fields[name] = (*fields.get(name, getattr(node, name)), *added)
    node = replace(node, **fields) if fields else node
    return (*change.before, node, *change.after) if change else (node,)
