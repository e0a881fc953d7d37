"""What lasts from packet to packet: entries of tables, and cells of registers and counters."""

from collections import Counter
from dataclasses import dataclass, field

from p4conform.targets.tofino.resources import Choice, Entry, MatchTable, Pattern, Unit

Cell = tuple[Unit, int | Entry | None]
"""A direct unit's cell is its table's entry, or None for the default action."""


class TableState:
    def __init__(self, table: MatchTable, *, lowest_wins: bool) -> None:
        self.table = table
        self.default = table.default
        self.members: dict[int, Choice] = {}
        self.groups: dict[int, list[int]] = {}
        self._by_priority = any(key.kind in ("ternary", "range", "optional") for key in table.keys)
        self._direction = 1 if lowest_wins else -1
        self._entries: dict[object, Entry] = {}
        self._ranked: list[Entry] | None = None
        for entry in table.entries:
            self._entries.setdefault(self._identity(entry), entry)
        self._ever_added = list(table.entries)

    def _identity(self, entry: Entry) -> object:
        if not self.table.is_ternary:
            return tuple(pattern.value for pattern in entry.patterns)
        return entry.patterns, entry.priority if self._by_priority else 0

    def like(self, entry: Entry) -> Entry | None:
        """The entry that has the same keys and priority."""
        return self._entries.get(self._identity(entry))

    def add(self, entry: Entry) -> None:
        """An entry with the same keys and priority is replaced."""
        self._entries[self._identity(entry)] = entry
        self._ever_added.append(entry)
        self._ranked = None

    def remove(self, patterns: tuple[Pattern, ...], priority: int | None) -> bool:
        """With no priority, the entries of any. False if there is none that may be removed."""
        gone = [
            key
            for key, entry in self._entries.items()
            if entry.patterns == patterns
            and (not self._by_priority or priority in (None, entry.priority))
            and not (entry.constant or self.table.constant_entries)
        ]
        for key in gone:
            del self._entries[key]
        self._ranked = None
        return bool(gone)

    def remove_added(self) -> None:
        own = set(self.table.entries)
        self._entries = {key: kept for key, kept in self._entries.items() if kept in own}
        self._ranked = None

    def numbered(self, number: int) -> Entry | None:
        """Entries count from 0, in the order in which they were added, removed or not."""
        return self._ever_added[number] if 0 <= number < len(self._ever_added) else None

    def lookup(self, keys: tuple[int, ...]) -> Entry | None:
        if not self.table.is_ternary:
            return self._entries.get(keys) if keys else None
        if self._ranked is None:
            self._ranked = sorted(self._entries.values(), key=self._rank)
        for entry in self._ranked:
            if all(pattern.matches(key) for pattern, key in zip(entry.patterns, keys, strict=True)):
                return entry
        return None

    def _rank(self, entry: Entry) -> int:
        if self._by_priority:
            return self._direction * entry.priority
        return -sum(pattern.mask.bit_count() for pattern in entry.patterns)

    def choice(self, entry: Entry, selector_key: int, width: int) -> Choice:
        """The entry's own action, or that of the profile's member that it leads to."""
        if entry.others and self.table.selector_hash:
            members = (entry.choice, *entry.others)
            return members[self.table.selector_hash(selector_key, width) % len(members)]
        if entry.member is None:
            return entry.choice
        member = entry.member
        group = None if entry.group is None else self.groups.get(entry.group)
        if group and self.table.selector_hash:
            member += group[self.table.selector_hash(selector_key, width) % len(group)]
        return self.members.get(member, entry.choice)


@dataclass(slots=True)
class Memory:
    """The state of one pipeline."""

    tables: dict[MatchTable, TableState]
    cells: dict[Cell, int] = field(default_factory=dict)
    packets: Counter[Cell] = field(default_factory=Counter)
    bytes: Counter[Cell] = field(default_factory=Counter)
    logged: Counter[Unit] = field(default_factory=Counter)
    """The next cell that `execute_log` writes."""
