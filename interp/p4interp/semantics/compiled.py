"""What is known of the code that a machine has compiled so far."""

from __future__ import annotations

from dataclasses import dataclass, field

from p4interp.core import tree as c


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
