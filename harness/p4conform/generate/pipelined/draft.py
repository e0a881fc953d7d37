"""What the parts of the pipeline generator share while they write one program."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from p4conform.generate.choices import Choices
from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, Names, block
from p4stf.commands import Command

_WIDTHS = ((6, 8), (4, 16), (3, 32), (2, 4), (1, 3), (1, 12), (1, 24))
"""Each after its weight."""


class Number(NamedTuple):
    """The type `bit<W>` or `int<W>`."""

    width: int
    signed: bool = False

    def __str__(self) -> str:
        return f"{'int' if self.signed else 'bit'}<{self.width}>"

    def literal(self, bits: int) -> str:
        bits &= (1 << self.width) - 1
        if not self.signed:
            return f"{self.width}w{bits:#x}"
        if bits >> self.width - 1:
            return f"({self}){self.width}w{bits:#x}"
        return f"{self.width}s{bits}"


class Field(NamedTuple):
    """Anything with a name and a value: a field, a variable or a parameter."""

    text: str
    type: Number
    writable: bool = True


@dataclass(frozen=True, slots=True)
class Header:
    text: str
    type: str
    fields: tuple[Field, ...]

    @staticmethod
    def of(text: str, type_: str, members: Iterable[tuple[str, Number]]) -> Header:
        return Header(text, type_, tuple(Field(f"{text}.{name}", each) for name, each in members))

    def declaration(self) -> Lines:
        members = [f"{each.type} {each.text.rpartition('.')[2]};" for each in self.fields]
        return block(f"header {self.type}", members)


@dataclass(frozen=True, slots=True)
class Scope:
    fields: tuple[Field, ...]
    """Those that hold a defined value here."""
    optional: tuple[Header, ...] = ()
    """The headers that may be invalid, and whose validity may be changed here."""
    depth: int = 0

    def with_fields(self, *fields: Field) -> Scope:
        return replace(self, fields=self.fields + fields)

    def deeper(self) -> Scope:
        return replace(self, depth=self.depth + 1)


@dataclass(slots=True)
class Draft:
    choices: Choices
    features: frozenset[Feature]
    top_level: Lines = field(default_factory=list)
    declarations: Lines = field(default_factory=list)
    """Those of the control being written."""
    setup: list[Command] = field(default_factory=list)
    checks: list[Command] = field(default_factory=list)
    hints: dict[str, list[int]] = field(default_factory=dict)
    """The values that the program compares each field with, for packets to aim at."""
    recent: list[Field] = field(default_factory=list)
    """The fields used last. Using them again makes the dependencies that a placer must respect."""
    name: Names = field(default_factory=Names)

    def has(self, feature: Feature) -> bool:
        return feature in self.features

    def weight(self, feature: Feature, weight: int) -> int:
        return weight if feature in self.features else 0

    def number_type(self) -> Number:
        wide = self.weight(Feature.WIDE, 2)
        width = self.choices.weighted((*_WIDTHS, (wide, 48), (wide, 64)))
        return Number(width, self.has(Feature.SIGNED) and self.choices.chance(30))

    def pick(self, fields: Iterable[Field]) -> Field:
        options = list(fields)
        lately = [each for each in self.recent[-4:] if each in options]
        chosen = self.choices.pick(lately if lately and self.choices.chance(35) else options)
        self.recent.append(chosen)
        return chosen

    def target(self, scope: Scope) -> Field:
        return self.pick(each for each in scope.fields if each.writable)

    def aim(self, field_: Field, low: int = 0, width: int = 0) -> int:
        """A constant to compare bits of a field with, which packets will then come near."""
        value = self.choices.edgy_bits(width or field_.type.width)
        self.hints.setdefault(field_.text, []).append(value << low)
        return value
