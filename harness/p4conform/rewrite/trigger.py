"""A trigger: a kind of place in a program, most often with a rewrite that says the same without it.

Triggers are the one vocabulary of causes. A fault is named for the narrowest triggers that no
rewrite has ruled out, or for the one among them whose rewrite cures it.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Any, TypeAlias

from p4conform.edit.editor import Editor
from p4conform.edit.tree import Tree
from p4conform.edit.typed import Refused, Typed
from p4interp.syntax import tree as t

Test: TypeAlias = Callable[[Typed, Any], object]
Rewrite: TypeAlias = Callable[[Editor, Any], object]


class Breadth(IntEnum):
    """The narrower comes first."""

    BUG = 0
    """The shape that one known bug needs."""
    VARIANT = 1
    """One variety of a construct, such as a comparison of signed numbers."""
    CONSTRUCT = 2
    """One kind of statement, type or key."""
    DEPENDENCE = 3
    """Two statements that use one place. A fault may lie between them, whatever they compute."""
    OPERATOR = 4
    """One operator or extern."""
    CONTAINER = 5
    """What holds or moves a header or an entry, which the faults of those need as well."""
    CARRIER = 6
    """What a fault of anything else may need, to bring its value to a packet."""


class CannotRewrite(Exception):
    """The rewrite has no way to say the same at this place."""


class NotYet(Exception):
    """The rewrite has only made way for itself. It is tried again on the result."""


@dataclass(frozen=True, slots=True)
class Trigger:
    name: str
    """Records of known bugs hold it, so it never changes."""
    summary: str
    breadth: Breadth
    cause: str
    """What a fault in it is called. Kin share the word, as both saturations do.

    Empty if that depends on the place, and is what `test` gives.
    """
    kind: Any = field(compare=False, repr=False)
    """The class of the nodes that may be its places, or a union of classes."""
    test: Callable[[Any, Any], object] = field(compare=False, repr=False)
    rewrite: Rewrite | None = field(compare=False, repr=False)
    """None if it can name a cause, but prove none."""
    std: str = "p4-16"
    """`test` is given a `Typed` in P4_16, and a plain `Tree` in P4_14."""
    back_end: str = ""
    """The one kind of target whose faults it names. On others it would split a fault in two."""
    of_invalid: bool = False
    """Its places are in programs that do not check, and `test` is given a `Refused`."""
    under: Any = field(default=None, compare=False, repr=False)
    """The class that the parent of a place has, or a union. Those are often far fewer."""

    def find(self, tree: Tree[Any]) -> list[t.Node]:
        if isinstance(tree, Refused) != self.of_invalid:
            return []
        return [node for node in tree.nodes(self.kind, self.under) if self.test(tree, node)]

    def causes(self, tree: Tree[Any]) -> set[str]:
        return {self.cause or str(self.test(tree, node)) for node in self.find(tree)}


REGISTRY: dict[str, Trigger] = {}


def register(new: Trigger) -> None:
    assert new.name not in REGISTRY, f"two triggers are named {new.name}"
    REGISTRY[new.name] = new


def trigger(
    name: str,
    kind: Any,
    rewrite: Rewrite | None,
    breadth: Breadth = Breadth.BUG,
    cause: str = "",
    back_end: str = "",
    of_invalid: bool = False,
    under: Any = None,
) -> Callable[[Test], Test]:
    """Register the function that tells a trigger's places. Its first line is the summary."""

    def registered(test: Test) -> Test:
        summary = (test.__doc__ or name).splitlines()[0].rstrip(".")
        summary = summary[0].lower() + summary[1:]
        word = cause or name
        made = Trigger(name, summary, breadth, word, kind, test, rewrite)
        register(replace(made, back_end=back_end, of_invalid=of_invalid, under=under))
        return test

    return registered
