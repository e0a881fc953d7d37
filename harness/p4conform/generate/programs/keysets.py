"""Sets of key values, for table entries and select cases. Those of one key tend to overlap."""

from dataclasses import dataclass
from typing import TypeAlias

import p4stf
from p4conform.generate.choices import Choices
from p4conform.generate.programs.text import cast, integer, literal, truth
from p4conform.generate.programs.types import Bits, Bool, Enum, NewType, SerialEnum


def spell(type_: Bits, pattern: int, typed: bool) -> str:
    match type_.encodes:
        case Bool():
            return truth(bool(pattern)).text
        case Enum() as plain:
            return f"{plain}.{plain.members[pattern]}"
        case SerialEnum() as enum if names := [n for n, value in enum.members if value == pattern]:
            return f"{enum}.{names[0]}"
        case SerialEnum() | NewType():
            return cast(type_.encodes, literal(type_, pattern)).text
    return (literal(type_, pattern) if typed else integer(type_.number(pattern))).text


@dataclass(frozen=True, slots=True)
class Mask:
    type: Bits
    value: int
    mask: int

    def __contains__(self, pattern: int) -> bool:
        return pattern & self.mask == self.value

    def member(self, choices: Choices) -> int:
        return self.value | choices.bits(self.type.width) & ~self.mask

    def edges(self, choices: Choices) -> list[int]:
        """Values that differ from a member in the highest or the lowest bit that counts."""
        if not self.mask:
            return []
        bits = (self.mask & -self.mask, 1 << self.mask.bit_length() - 1)
        return [self.member(choices) ^ bit for bit in bits]

    def spelled(self, choices: Choices) -> str:
        typed = choices.chance(25)
        if self.mask == (1 << self.type.width) - 1:
            return spell(self.type, self.value, typed)
        if self.mask == 0:
            return choices.pick(("_", "_", "default"))
        return f"{spell(self.type, self.value, typed)} &&& {spell(self.type, self.mask, typed)}"

    def installed(self, kind: str) -> p4stf.Match:
        if kind == "exact":
            return p4stf.Number(self.value)
        return p4stf.Number.masked(self.value, self.mask, self.type.width)


@dataclass(frozen=True, slots=True)
class Span:
    type: Bits
    low: int
    high: int

    @classmethod
    def everything(cls, type_: Bits) -> "Span":
        least = -(1 << type_.width - 1) if type_.signed else 0
        return cls(type_, least, least + (1 << type_.width) - 1)

    def __contains__(self, pattern: int) -> bool:
        return self.low <= self.type.number(pattern) <= self.high

    def member(self, choices: Choices) -> int:
        return choices.between(self.low, self.high) % (1 << self.type.width)

    def edges(self, _choices: Choices) -> list[int]:
        ends = (self.low, self.high, self.low - 1, self.high + 1)
        return [end % (1 << self.type.width) for end in ends]

    def spelled(self, choices: Choices) -> str:
        if self == Span.everything(self.type) and self.type.width > 12:
            return "_"
        typed = choices.chance(25)
        return f"{spell(self.type, self.low, typed)} .. {spell(self.type, self.high, typed)}"

    def installed(self, _kind: str) -> p4stf.Match:
        return p4stf.Range(self.low, self.high)


Keyset: TypeAlias = Mask | Span


def keyset(choices: Choices, kind: str, type_: Bits, near: int, is_short: bool = False) -> Keyset:
    """A set that a key of this match kind can take, which often holds the pattern `near`.

    A short prefix covers at most half of its key, as those of a table of routes do.
    """
    every = (1 << type_.width) - 1
    value = (
        choices.edgy_bits(type_.width) if choices.chance(50 if kind == "exact" else 30) else near
    )
    if isinstance(type_.encodes, SerialEnum) and (kind != "exact" or choices.chance(70)):
        value = choices.pick(type_.encodes.members)[1] & every
    match "optional" if type_.encodes and kind != "exact" else kind:
        case "range":
            least = Span.everything(type_).low
            reach = [choices.edgy_bits(choices.between(1, min(type_.width, 12))) for _ in range(2)]
            centre = type_.number(value)
            return Span(type_, max(centre - reach[0], least), min(centre + reach[1], least + every))
        case "lpm":
            mask = every & every << choices.between(type_.width // 2 * is_short, type_.width)
        case "ternary":
            mask = choices.edgy_bits(type_.width) if choices.chance(85) else every
        case "optional":
            mask = 0 if choices.chance(30) else every
        case _:
            mask = every
    return Mask(type_, value & mask, mask)


def holds_everything(row: tuple[Keyset, ...]) -> bool:
    return all(c.mask == 0 if isinstance(c, Mask) else c == Span.everything(c.type) for c in row)


def spelled_row(choices: Choices, row: tuple[Keyset, ...]) -> str:
    cells = ", ".join(cell.spelled(choices) for cell in row)
    return cells if len(row) == 1 else f"({cells})"


def first_match(rows: list[tuple[Keyset, ...]], point: tuple[int, ...]) -> int | None:
    """The position of the first row that holds a point."""
    hits = (i for i, row in enumerate(rows) if all(map(_holds, row, point)))
    return next(hits, None)


def _holds(cell: Keyset, pattern: int) -> bool:
    return pattern in cell


def probes(
    choices: Choices, rows: list[tuple[Keyset, ...]], types: list[Bits]
) -> tuple[dict[int | None, tuple[int, ...]], list[tuple[int, ...]]]:
    """A point for each row that can be the first to match, and for a miss; and edge cases."""
    edges = []
    for row in rows:
        inside = [cell.member(choices) for cell in row]
        column = choices.below(len(row))
        for edge in row[column].edges(choices):
            edges.append((*inside[:column], edge, *inside[column + 1 :]))
    candidates = [tuple(cell.member(choices) for cell in row) for row in rows * 3]
    candidates += edges + [tuple(choices.bits(type_.width) for type_ in types) for _ in range(3)]
    winners: dict[int | None, tuple[int, ...]] = {}
    for point in candidates:
        winners.setdefault(first_match(rows, point), point)
    # Where rows overlap, only their order decides.
    shared = [p for p in candidates if sum(all(map(_holds, row, p)) for row in rows) > 1]
    return winners, shared[-1:] + choices.shuffled(edges)[:8]
