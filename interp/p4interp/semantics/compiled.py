"""What is known of the code that a machine has compiled so far."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from p4interp.core import tree as c

_T = TypeVar("_T")


@dataclass(slots=True)
class Compiled:
    """Whoever needs to know about one piece of code looks before and after it is compiled."""

    rules: set[str] = field(default_factory=set)
    """That it can apply."""
    calls: list[c.ExternCall] = field(default_factory=list)
    fields: set[str] = field(default_factory=set)
    """The names that follow a dot."""
    counters: list[int] = field(default_factory=list)
    """The `nextIndex` cell of each `next` and `last`."""
    statements: int = 0
    """With those of a callee at each call."""
    returns: int = 0
    result_cell: int = -1
    """Where `return` puts its value, while a function is being compiled."""
    in_parser: bool = False
    """Whether a parser is being compiled."""
    _made: dict[object, Any] = field(default_factory=dict)

    def once(self, key: object, make: Callable[[], _T]) -> _T:
        """What `make` gave the first time that this key was asked for."""
        if key not in self._made:
            self._made[key] = make()
        made: _T = self._made[key]
        return made

    def shared(self, callee: c.Node, build: Callable[[], _T]) -> _T:
        """`once` for code with many callers, each of which is told of its calls of externs."""
        before, statements = len(self.calls), self.statements

        def make() -> tuple[_T, tuple[c.ExternCall, ...], int]:
            made = build()
            calls = tuple(dict.fromkeys(self.calls[before:]))
            return made, calls, self.statements - statements

        made, self.calls[before:], size = self.once(callee, make)
        self.statements = statements + size
        return made
