"""The tree of a P4_14 program.

Expressions are those of P4_16, with `and`, `or` and `not` as `&&`, `||` and `!`, and with
`valid(h)` and `current(0, 8)` as calls. `p4interp.syntax.walk` works on these nodes too.
"""

from __future__ import annotations

from typing import TypeAlias

from p4interp.immutable import immutable
from p4interp.syntax.tree import Expression, Node

WIDEST = 32_768
"""The most bits that a field or a constant may have."""


@immutable
class Attribute(Node):
    """`name;`, `name : a, b;`, or `name { a; b; }` for the names in `LISTS`."""

    name: str
    values: tuple[Expression, ...] = ()
    const: bool = False


LISTS = frozenset({"actions", "input"})


@immutable
class Pragma(Node):
    text: str


@immutable
class Field(Node):
    name: str
    width: Expression | None
    """None for `*`."""
    modifiers: tuple[str, ...] = ()


@immutable
class HeaderType(Node):
    name: str
    fields: tuple[Field, ...]
    attributes: tuple[Attribute, ...] = ()


@immutable
class Instance(Node):
    name: str
    type_name: str
    is_metadata: bool = False
    size: Expression | None = None
    initializer: tuple[Attribute, ...] = ()


@immutable
class FieldList(Node):
    name: str
    entries: tuple[Expression, ...]


@immutable
class Clause(Node):
    verb: str
    """`verify` or `update`."""
    calculation: str
    condition: Expression | None = None


@immutable
class CalculatedField(Node):
    field: Expression
    clauses: tuple[Clause, ...]


@immutable
class Invocation(Node):
    """A statement `name(arguments);` in a parser function, an action or a control function."""

    name: str
    arguments: tuple[Expression, ...] = ()


@immutable
class ValueSet(Node):
    name: str


@immutable
class Goto(Node):
    """Where parsing goes on: a parser function, a control function, or an exception."""

    name: str
    is_exception: bool = False


@immutable
class Case(Node):
    values: tuple[Expression, ...]
    """None at all for `default`."""
    goto: Goto


@immutable
class Select(Node):
    keys: tuple[Expression, ...]
    cases: tuple[Case, ...]


@immutable
class State(Node):
    name: str
    statements: tuple[Invocation, ...]
    transition: Goto | Select

    @property
    def gotos(self) -> list[Goto]:
        if isinstance(self.transition, Goto):
            return [self.transition]
        return [case.goto for case in self.transition.cases]


@immutable
class Handler(Node):
    name: str
    statements: tuple[Invocation, ...]
    control: Goto | None
    """None for `parser_drop`."""


@immutable
class Action(Node):
    name: str
    parameters: tuple[str, ...]
    body: tuple[Invocation, ...]


@immutable
class Match(Node):
    key: Expression
    kind: str
    mask: Expression | None = None


@immutable
class Table(Node):
    name: str
    reads: tuple[Match, ...]
    attributes: tuple[Attribute, ...]


@immutable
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


@immutable
class Branch(Node):
    labels: tuple[str, ...]
    body: tuple[Statement, ...]


@immutable
class Apply(Node):
    table: str
    branches: tuple[Branch, ...] = ()


@immutable
class If(Node):
    condition: Expression
    then: tuple[Statement, ...]
    otherwise: tuple[Statement, ...] = ()


Statement: TypeAlias = Apply | If | Invocation


@immutable
class Control(Node):
    name: str
    body: tuple[Statement, ...]


Declaration: TypeAlias = (
    Pragma | HeaderType | Instance | FieldList | CalculatedField | ValueSet | State | Handler
    | Action | Table | Resource | Control
)  # fmt: skip


@immutable
class Program(Node):
    declarations: tuple[Declaration, ...]
