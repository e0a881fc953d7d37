"""What the control plane sees of a program: tables, registers, counters and meters."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from p4conform.targets.tofino.terms import Ref, Var, ones
from p4interp.diagnostics import Position


class Pattern(NamedTuple):
    """The values of one key that an entry matches."""

    value: int = 0
    mask: int = 0
    bounds: tuple[int, int] | None = None
    sign: int = 0
    """The sign bit of a signed range. It is flipped in `bounds`, which are thus unsigned."""

    def matches(self, key: int) -> bool:
        if self.bounds:
            return self.bounds[0] <= key ^ self.sign <= self.bounds[1]
        return key & self.mask == self.value

    def ternary(self, width: int) -> list[tuple[int, int]]:
        """The same set as values and masks: a range becomes its aligned blocks."""
        if not self.bounds:
            return [(self.value, self.mask)]
        rows = []
        low, high = self.bounds
        while low <= high:
            size = min(low & -low or 1 << width, 1 << (high - low + 1).bit_length() - 1)
            mask = ones(width) & -size
            rows.append(((low ^ self.sign) & mask, mask))
            low += size
        return rows


def range_pattern(low: int, high: int, width: int, signed: bool) -> Pattern:
    sign = 1 << width - 1 if signed else 0
    return Pattern(bounds=(low ^ sign, high ^ sign), sign=sign)


class UnitKind(Enum):
    REGISTER = "register"
    COUNTER = "counter"
    METER = "meter"


@dataclass(slots=True, eq=False)
class Unit:
    """An array of cells with its ALU. A direct one has a cell for each entry of its table."""

    kind: UnitKind
    name: str
    position: Position
    size: int | None
    """None for a direct unit."""
    cell: Var
    words: tuple[Ref, ...] = ()
    """The low and the high word of a register's cell."""
    initial: int = 0
    cell_bits: int = 128
    """What a cell takes of the memory."""


@dataclass(frozen=True, slots=True)
class KeyField:
    name: str
    kind: str
    width: int
    signed: bool
    mask: int
    """The bits that a key written as `field & constant` keeps."""


@dataclass(frozen=True, slots=True)
class ActionSignature:
    name: str
    parameters: tuple[tuple[str, int], ...]
    """The name and the width of each item of action data."""


class Choice(NamedTuple):
    action: int
    data: tuple[int, ...]


@dataclass(slots=True, eq=False)
class Entry:
    patterns: tuple[Pattern, ...]
    choice: Choice
    priority: int = 0
    """The larger number wins."""
    constant: bool = False
    member: int | None = None
    """For an entry that points into an action profile: the member, or a group's first."""
    group: int | None = None
    others: tuple[Choice, ...] = ()
    """Further members for a selector to choose from, which a script gave by repeating the keys."""


@dataclass(slots=True, eq=False)
class MatchTable:
    name: str
    keys: tuple[KeyField, ...]
    actions: tuple[ActionSignature, ...]
    default: Choice
    entries: tuple[Entry, ...]
    size: int
    constant_default: bool = False
    constant_entries: bool = False
    has_selector: bool = False
    algorithmic: bool = False
    """Ternary and prefix keys are looked up in SRAM, by an Atcam or an Alpm."""
    profiles: tuple[str, ...] = ()
    """The names of its action selector and its action profile."""
    members: int = 0
    """The size of that profile."""
    entries_with_ranges: int = 0
    proxy_hash_bits: int = 0
    """If the program gives these two."""
    selector_hash: Callable[[int, int], int] | None = None
    direct: list[Unit] = field(default_factory=list)
    counts_hits: bool = False
    """Its direct counters count each hit unasked, as those of v1model do."""

    @property
    def is_ternary(self) -> bool:
        return any(key.kind not in ("exact", "atcam_partition_index") for key in self.keys)

    @property
    def in_tcam(self) -> bool:
        return self.is_ternary and not self.algorithmic

    @property
    def key_bits(self) -> int:
        return sum(key.mask.bit_count() for key in self.keys)

    @property
    def capacity(self) -> int:
        """Intel's compiler shrinks an exact table to the entries that its key can tell apart."""
        return self.size if self.is_ternary else min(self.size, 1 << self.key_bits)
