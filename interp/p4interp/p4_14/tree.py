"""The tree of a P4_14 program.

Expressions are those of P4_16, with `and`, `or` and `not` as `&&`, `||` and `!`, and with
`valid(h)` and `current(0, 8)` as calls. `p4interp.syntax.walk` works on these nodes too.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

from p4interp.syntax.tree import Expression, Node

WIDEST = 32_768
"""The most bits that a field or a constant may have."""


@dataclass(frozen=True, slots=True)
class Attribute(Node):
    """`name;`, `name : a, b;`, or `name { a; b; }` for the names in `LISTS`."""

    name: str
    values: tuple[Expression, ...] = ()
    const: bool = False


LISTS = frozenset({"actions", "input"})


@dataclass(frozen=True, slots=True)
class Pragma(Node):
    text: str


@dataclass(frozen=True, slots=True)
class Field(Node):
    name: str
    width: Expression | None
    """None for `*`."""
    modifiers: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class HeaderType(Node):
    name: str
    fields: tuple[Field, ...]
    attributes: tuple[Attribute, ...] = ()


@dataclass(frozen=True, slots=True)
class Instance(Node):
    name: str
    type_name: str
    is_metadata: bool = False
    size: Expression | None = None
    initializer: tuple[Attribute, ...] = ()


@dataclass(frozen=True, slots=True)
class FieldList(Node):
    name: str
    entries: tuple[Expression, ...]


@dataclass(frozen=True, slots=True)
class Clause(Node):
    verb: str
    """`verify` or `update`."""
    calculation: str
    condition: Expression | None = None


@dataclass(frozen=True, slots=True)
class CalculatedField(Node):
    field: Expression
    clauses: tuple[Clause, ...]


@dataclass(frozen=True, slots=True)
class Invocation(Node):
    """A statement `name(arguments);` in a parser function, an action or a control function."""

    name: str
    arguments: tuple[Expression, ...] = ()


@dataclass(frozen=True, slots=True)
class ValueSet(Node):
    name: str


@dataclass(frozen=True, slots=True)
class Goto(Node):
    """Where parsing goes on: a parser function, a control function, or an exception."""

    name: str
    is_exception: bool = False


@dataclass(frozen=True, slots=True)
class Case(Node):
    values: tuple[Expression, ...]
    """None at all for `default`."""
    goto: Goto


@dataclass(frozen=True, slots=True)
class Select(Node):
    keys: tuple[Expression, ...]
    cases: tuple[Case, ...]


@dataclass(frozen=True, slots=True)
class State(Node):
    name: str
    statements: tuple[Invocation, ...]
    transition: Goto | Select

    @property
    def gotos(self) -> list[Goto]:
        if isinstance(self.transition, Goto):
            return [self.transition]
        return [case.goto for case in self.transition.cases]


@dataclass(frozen=True, slots=True)
class Handler(Node):
    name: str
    statements: tuple[Invocation, ...]
    control: Goto | None
    """None for `parser_drop`."""


@dataclass(frozen=True, slots=True)
class Action(Node):
    name: str
    parameters: tuple[str, ...]
    body: tuple[Invocation, ...]


@dataclass(frozen=True, slots=True)
class Match(Node):
    key: Expression
    kind: str
    mask: Expression | None = None


@dataclass(frozen=True, slots=True)
class Table(Node):
    name: str
    reads: tuple[Match, ...]
    attributes: tuple[Attribute, ...]


@dataclass(frozen=True, slots=True)
class Resource(Node):
    """A declaration that is nothing but attributes."""

    kind: str
    """A key of `ATTRIBUTES`."""
    name: str
    attributes: tuple[Attribute, ...]


_MEMORY = ("direct", "static", "instance_count")
ATTRIBUTES: dict[str, tuple[str, ...]] = {
    "counter": ("type", *_MEMORY, "min_width", "max_width", "saturating"),
    "meter": ("type", *_MEMORY, "result", "pre_color", "implementation"),
    "register": ("width", "layout", *_MEMORY, "attributes"),
    "field_list_calculation": ("input", "algorithm", "output_width"),
    "action_profile": ("actions", "size", "dynamic_action_selection"),
    "action_selector": ("selection_key", "selection_mode", "selection_type"),
}


@dataclass(frozen=True, slots=True)
class Branch(Node):
    labels: tuple[str, ...]
    body: tuple[Statement, ...]


@dataclass(frozen=True, slots=True)
class Apply(Node):
    table: str
    branches: tuple[Branch, ...] = ()


@dataclass(frozen=True, slots=True)
class If(Node):
    condition: Expression
    then: tuple[Statement, ...]
    otherwise: tuple[Statement, ...] = ()


Statement: TypeAlias = Apply | If | Invocation


@dataclass(frozen=True, slots=True)
class Control(Node):
    name: str
    body: tuple[Statement, ...]


Declaration: TypeAlias = (
    Pragma | HeaderType | Instance | FieldList | CalculatedField | ValueSet | State | Handler
    | Action | Table | Resource | Control
)  # fmt: skip


@dataclass(frozen=True, slots=True)
class Program(Node):
    declarations: tuple[Declaration, ...]
