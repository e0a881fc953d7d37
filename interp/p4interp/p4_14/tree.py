"""The tree of a P4_14 program.

Expressions are those of P4_16, with `and`, `or` and `not` as `&&`, `||` and `!`, and with
`valid(h)` and `current(0, 8)` as calls. `p4interp.syntax.walk` works on these nodes too.
"""

from __future__ import annotations

from typing import TypeAlias

from p4interp.immutable import by_value
from p4interp.syntax.tree import Expression, Node

WIDEST = 32_768
"""The most bits that a field or a constant may have."""


@by_value
class Attribute(Node):
    """`name;`, `name : a, b;`, or `name { a; b; }` for the names in `LISTS`."""

    name: str
    values: tuple[Expression, ...] = ()
    const: bool = False


LISTS = frozenset({"actions", "input"})


@by_value
class Pragma(Node):
    text: str


@by_value
class Field(Node):
    name: str
    width: Expression | None
    """None for `*`."""
    modifiers: tuple[str, ...] = ()


@by_value
class HeaderType(Node):
    name: str
    fields: tuple[Field, ...]
    attributes: tuple[Attribute, ...] = ()


@by_value
class Instance(Node):
    name: str
    type_name: str
    is_metadata: bool = False
    size: Expression | None = None
    initializer: tuple[Attribute, ...] = ()


@by_value
class FieldList(Node):
    name: str
    entries: tuple[Expression, ...]


@by_value
class Clause(Node):
    verb: str
    """`verify` or `update`."""
    calculation: str
    condition: Expression | None = None


@by_value
class CalculatedField(Node):
    field: Expression
    clauses: tuple[Clause, ...]


@by_value
class Invocation(Node):
    """A statement `name(arguments);` in a parser function, an action or a control function."""

    name: str
    arguments: tuple[Expression, ...] = ()


@by_value
class ValueSet(Node):
    name: str


@by_value
class Goto(Node):
    """Where parsing goes on: a parser function, a control function, or an exception."""

    name: str
    is_exception: bool = False


@by_value
class Case(Node):
    values: tuple[Expression, ...]
    """None at all for `default`."""
    goto: Goto


@by_value
class Select(Node):
    keys: tuple[Expression, ...]
    cases: tuple[Case, ...]


@by_value
class State(Node):
    name: str
    statements: tuple[Invocation, ...]
    transition: Goto | Select

    @property
    def gotos(self) -> list[Goto]:
        if isinstance(self.transition, Goto):
            return [self.transition]
        return [case.goto for case in self.transition.cases]


@by_value
class Handler(Node):
    name: str
    statements: tuple[Invocation, ...]
    control: Goto | None
    """None for `parser_drop`."""


@by_value
class Action(Node):
    name: str
    parameters: tuple[str, ...]
    body: tuple[Invocation, ...]


@by_value
class Match(Node):
    key: Expression
    kind: str
    mask: Expression | None = None


@by_value
class Table(Node):
    name: str
    reads: tuple[Match, ...]
    attributes: tuple[Attribute, ...]


@by_value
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


@by_value
class Branch(Node):
    labels: tuple[str, ...]
    body: tuple[Statement, ...]


@by_value
class Apply(Node):
    table: str
    branches: tuple[Branch, ...] = ()


@by_value
class If(Node):
    condition: Expression
    then: tuple[Statement, ...]
    otherwise: tuple[Statement, ...] = ()


Statement: TypeAlias = Apply | If | Invocation


@by_value
class Control(Node):
    name: str
    body: tuple[Statement, ...]


Declaration: TypeAlias = (
    Pragma | HeaderType | Instance | FieldList | CalculatedField | ValueSet | State | Handler
    | Action | Table | Resource | Control
)  # fmt: skip


@by_value
class Program(Node):
    declarations: tuple[Declaration, ...]
