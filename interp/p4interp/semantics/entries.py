"""The entries of a table, and finding those that match."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from p4interp.semantics.keysets import Match, Ternary
from p4interp.semantics.layout import Value
from p4interp.values.scalar import Scalar, equal


class KeyFormat(NamedTuple):
    name: str
    kind: str
    width: int
    sign: int = 0
    """The sign bit, if it has one."""


class Choice(NamedTuple):
    """An index into the table's actions, and that action's data in declared order."""

    action: int
    data: tuple[Value, ...] = ()


@dataclass(frozen=True, slots=True, eq=False)
class Entry:
    number: int
    """Unique in its table, from 1. Direct counters and the like are indexed by it."""
    matches: tuple[Match, ...]
    choices: tuple[Choice, ...]
    """Several if the entry points to a group, from which a selector takes one."""
    rank: int = 0
    """The higher wins."""
    constant: bool = False

    def contains(self, formats: Sequence[KeyFormat], keys: Sequence[Scalar]) -> Scalar:
        result: Scalar = 1
        for match, format_, key in zip(self.matches, formats, keys, strict=True):
            result &= match.contains(key, format_.sign)
        return result

    def overlaps(self, other: Entry) -> bool:
        """False only if no key can match both."""
        return not any(
            isinstance(a, Ternary)
            and isinstance(b, Ternary)
            and equal((a.value ^ b.value) & a.mask & b.mask, 0) == 0
            for a, b in zip(self.matches, other.matches, strict=True)
        )


Matching: TypeAlias = list[tuple[Scalar, Entry]]
"""Entries that may match, each with its condition."""


class Entries:
    """Entries with the same masks share a hash table, so a lookup costs one probe per mask."""

    def __init__(self, formats: Sequence[KeyFormat]) -> None:
        self._formats = formats
        self._widths = [each.width for each in formats]
        self._by_mask: dict[int, dict[int, list[Entry]]] = {}
        self._all: dict[int, Entry] = {}
        self._has_ranges = False

    def __iter__(self) -> Iterator[Entry]:
        return iter(self._all.values())

    def _bucket(self, matches: Sequence[Match]) -> list[Entry]:
        value = mask = 0
        for match, width in zip(matches, self._widths, strict=True):
            value, mask = value << width, mask << width
            if isinstance(match, Ternary):
                assert isinstance(match.value, int) and isinstance(match.mask, int)
                value, mask = value | match.value & match.mask, mask | match.mask
            else:
                self._has_ranges = True
        return self._by_mask.setdefault(mask, {}).setdefault(value, [])

    def add(self, entry: Entry) -> None:
        self._bucket(entry.matches).append(entry)
        self._all[entry.number] = entry

    def remove(self, entry: Entry) -> None:
        self._bucket(entry.matches).remove(entry)
        del self._all[entry.number]

    def with_matches(self, matches: Sequence[Match]) -> list[Entry]:
        """The entries for just this set of keys."""
        return [
            entry
            for entry in self._bucket(matches)
            if all(
                isinstance(a, Ternary) or a == b
                for a, b in zip(entry.matches, matches, strict=True)
            )
        ]

    def matching(self, keys: Sequence[Scalar]) -> Matching:
        """In no order."""
        packed = 0
        for index, key in enumerate(keys):
            if not isinstance(key, int):
                return self._tested(list(self), keys)
            packed = packed << self._widths[index] | key
        found: list[Entry] = []
        for mask, buckets in self._by_mask.items():
            if bucket := buckets.get(packed & mask):
                found += bucket
        return self._tested(found, keys) if self._has_ranges else [(1, entry) for entry in found]

    def _tested(self, entries: list[Entry], keys: Sequence[Scalar]) -> Matching:
        tested = ((entry.contains(self._formats, keys), entry) for entry in entries)
        return [(condition, entry) for condition, entry in tested if condition != 0]
