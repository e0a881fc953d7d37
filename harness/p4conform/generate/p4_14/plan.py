"""What has been decided about a P4_14 program so far, and short ways to write its parts."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

import p4stf
from p4conform.generate.choices import Choices
from p4conform.generate.features import Feature
from p4interp.p4_14 import tree as p
from p4interp.p4_14.printer import expression_text
from p4interp.syntax import tree as t


class Slot(NamedTuple):
    """A field of an instance."""

    header: t.Expression
    name: str
    width: int
    signed: bool = False
    saturating: bool = False

    @property
    def reference(self) -> t.Member:
        return t.Member(self.header, self.name)

    @property
    def text(self) -> str:
        return expression_text(self.reference)


@dataclass(slots=True)
class Plan:
    choices: Choices
    features: frozenset[Feature]
    pipelined: bool
    declarations: list[p.Declaration] = field(default_factory=list)
    commands: list[p4stf.Command] = field(default_factory=list)
    wanted: defaultdict[int, list[dict[Slot, int]]] = field(
        default_factory=lambda: defaultdict(list)
    )
    """For each body, values that would hit one of its entries or meet one of its conditions."""
    _counts: Counter[str] = field(default_factory=Counter)

    def has(self, feature: Feature, percent: int = 100) -> bool:
        """Whether the program may use a feature, and does so this time."""
        return feature in self.features and (percent == 100 or self.choices.chance(percent))

    def fresh(self, prefix: str) -> str:
        self._counts[prefix] += 1
        return f"{prefix}{self._counts[prefix] - 1}"

    def resource(self, kind: str, prefix: str, **attributes: str | int | t.Expression) -> t.Name:
        name = self.fresh(prefix)
        listed = tuple(attribute(key, value) for key, value in attributes.items())
        self.declarations.append(p.Resource(kind, name, listed))
        return t.Name(name)

    def field_list(self, entries: list[t.Expression]) -> t.Name:
        name = self.fresh("list")
        self.declarations.append(p.FieldList(name, tuple(entries)))
        return t.Name(name)

    def calculation(self, entries: list[t.Expression], algorithm: str, width: int) -> t.Name:
        listed = self.field_list(entries)
        return self.resource(
            "field_list_calculation", "calc", input=listed, algorithm=algorithm, output_width=width
        )


def expression(value: str | int | t.Expression | Slot) -> t.Expression:
    if isinstance(value, int):
        literal = t.Integer(abs(value), base=16 if abs(value) > 9 else 10)
        return t.Unary("-", literal) if value < 0 else literal
    if isinstance(value, Slot):
        return value.reference
    return t.Name(value) if isinstance(value, str) else value


def attribute(name: str, *values: str | int | t.Expression) -> p.Attribute:
    return p.Attribute(name, tuple(map(expression, values)))


def call(name: str, *arguments: str | int | t.Expression | Slot) -> p.Invocation:
    return p.Invocation(name, tuple(map(expression, arguments)))


def function(name: str, *arguments: int | t.Expression) -> t.Call:
    return t.Call(t.Name(name), tuple(t.Argument(expression(value)) for value in arguments))


def standard(name: str) -> t.Member:
    return t.Member(t.Name("standard_metadata"), name)
