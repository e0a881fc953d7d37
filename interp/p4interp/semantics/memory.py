"""The state that outlives a packet: registers, counters, and entries added by the data plane."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any


class Memory:
    """A mapping that is cheap to fork: forks share all but their recent changes."""

    __slots__ = ("_changes", "_shared")

    def __init__(self) -> None:
        self._shared: dict[Hashable, Any] = {}
        self._changes: dict[Hashable, Any] = {}

    def get(self, key: Hashable, default: Any = None) -> Any:
        if key in self._changes:
            return self._changes[key]
        return self._shared.get(key, default)

    def __setitem__(self, key: Hashable, value: Any) -> None:
        self._changes[key] = value

    def fork(self) -> Memory:
        # Folding at the square root balances the cost of forks against that of folding.
        if len(self._changes) ** 2 > 4 * len(self._shared) + 256:
            self._shared, self._changes = self.contents(), {}
        other = Memory()
        other._shared, other._changes = self._shared, self._changes.copy()
        return other

    def contents(self) -> dict[Hashable, Any]:
        return self._shared | self._changes

    def changes_from(self, earlier: Memory) -> dict[Hashable, Any]:
        """What differs from a memory that it was forked from."""
        recent = self._changes if self._shared is earlier._shared else self.contents()
        return {key: value for key, value in recent.items() if earlier.get(key) != value}

    def same_as(self, other: Memory) -> bool:
        if self._shared is other._shared and self._changes == other._changes:
            return True
        return self.contents() == other.contents()
