"""A trigger: a narrow kind of place in a program, with a rewrite that says the same without it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, TypeAlias

from p4conform.edit.editor import Editor
from p4conform.edit.typed import Typed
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
    """One operator, cast or kind of statement."""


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
    """What a fault that it cures is called. Kin share the word, as both saturations do."""
    kind: Any = field(compare=False, repr=False)
    """The class of the nodes that may be its places, or a union of classes."""
    test: Test = field(compare=False, repr=False)
    rewrite: Rewrite = field(compare=False, repr=False)

    def find(self, typed: Typed) -> list[t.Node]:
        return [node for node in typed.nodes(self.kind) if self.test(typed, node)]


REGISTRY: dict[str, Trigger] = {}


def register(new: Trigger) -> None:
    assert new.name not in REGISTRY, f"two triggers are named {new.name}"
    REGISTRY[new.name] = new


def trigger(
    name: str, kind: Any, rewrite: Rewrite, breadth: Breadth = Breadth.BUG, cause: str = ""
) -> Callable[[Test], Test]:
    """Register the function that tells a trigger's places. Its first line is the summary."""

    def registered(test: Test) -> Test:
        summary = (test.__doc__ or name).splitlines()[0].rstrip(".")
        summary = summary[0].lower() + summary[1:]
        register(Trigger(name, summary, breadth, cause or name, kind, test, rewrite))
        return test

    return registered
