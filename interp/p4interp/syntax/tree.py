"""The surface tree of P4_16: a program as it was written, without parentheses or comments.

Nodes are immutable and compare by value. `position` takes no part in comparison. It and
`annotations` are keyword-only, so they stay out of the way of constructors and of `match`.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum
from typing import TypeAlias

from p4interp.diagnostics import NOWHERE, Diagnostic, Position


@dataclass(frozen=True, slots=True)
class Node:
    position: Position = field(default=NOWHERE, kw_only=True, compare=False, repr=False)
    """A declaration's position is that of its name; any other node's covers all its text."""


@dataclass(frozen=True, slots=True)
class Annotated(Node):
    annotations: tuple[Annotation, ...] = field(default=(), kw_only=True)


# Annotations


@dataclass(frozen=True, slots=True)
class Annotation(Node):
    """`@name`, `@name(tokens)` or `@name[structured]`."""

    name: str
    tokens: tuple[str, ...] | None = None
    """The body's tokens as spelled; strings keep their quotes. See `parser.annotation_body`."""
    structured: tuple[Expression, ...] | tuple[NamedValue, ...] | None = None


# Types


@dataclass(frozen=True, slots=True)
class BaseType(Node):
    """`bool`, `error`, `match_kind`, `string`, `int`, `void`, or `_` as a type argument."""

    keyword: str


@dataclass(frozen=True, slots=True)
class BitType(Node):
    """`bit<width>`, or `int<width>` if signed. A bare `bit` is read as `bit<1>`."""

    width: Expression
    signed: bool = False


@dataclass(frozen=True, slots=True)
class VarbitType(Node):
    width: Expression


@dataclass(frozen=True, slots=True)
class NamedType(Node):
    """`T`, `T<arguments>`, or `.T` if absolute. `arguments` is None without angle brackets."""

    name: str
    arguments: tuple[Type, ...] | None = None
    absolute: bool = False


@dataclass(frozen=True, slots=True)
class ArrayType(Node):
    """`element[size]`: a header stack or an array."""

    element: Type
    size: Expression


@dataclass(frozen=True, slots=True)
class TupleType(Node):
    elements: tuple[Type, ...]


@dataclass(frozen=True, slots=True)
class ListType(Node):
    element: Type


Type: TypeAlias = BaseType | BitType | VarbitType | NamedType | ArrayType | TupleType | ListType


# Expressions


@dataclass(frozen=True, slots=True)
class Integer(Node):
    """`5`, `8w5` or `8s5`. The parser gives no negative value and does not cut it to the width."""

    value: int
    width: int | None = None
    signed: bool = False
    base: int = field(default=10, kw_only=True, compare=False, repr=False)


@dataclass(frozen=True, slots=True)
class Boolean(Node):
    value: bool


@dataclass(frozen=True, slots=True)
class String(Node):
    value: str
    """The text between the quotes, with its backslashes as written."""


@dataclass(frozen=True, slots=True)
class Name(Node):
    """`x`, or `.x` if absolute. Never the name of a type: see `TypeMember` and `Construct`."""

    name: str
    absolute: bool = False


@dataclass(frozen=True, slots=True)
class This(Node):
    pass


@dataclass(frozen=True, slots=True)
class Dots(Node):
    """`...`"""


@dataclass(frozen=True, slots=True)
class Invalid(Node):
    """`{#}`"""


@dataclass(frozen=True, slots=True)
class DontCare(Node):
    """`_`, as an argument or a keyset."""


@dataclass(frozen=True, slots=True)
class Default(Node):
    """`default`, as a keyset or a switch label."""


@dataclass(frozen=True, slots=True)
class Member(Node):
    base: Expression
    name: str


@dataclass(frozen=True, slots=True)
class TypeMember(Node):
    """`Enum.name`, `error.name`, and the `C.apply` of a direct application."""

    type: Type
    name: str


@dataclass(frozen=True, slots=True)
class Index(Node):
    base: Expression
    index: Expression


@dataclass(frozen=True, slots=True)
class Slice(Node):
    base: Expression
    high: Expression
    low: Expression


@dataclass(frozen=True, slots=True)
class OffsetSlice(Node):
    """`base[low +: width]`"""

    base: Expression
    low: Expression
    width: Expression


@dataclass(frozen=True, slots=True)
class Unary(Node):
    operator: str
    """One of `! ~ - +`."""
    operand: Expression


@dataclass(frozen=True, slots=True)
class Binary(Node):
    operator: str
    """A key of `PRECEDENCE`."""
    left: Expression
    right: Expression


@dataclass(frozen=True, slots=True)
class Conditional(Node):
    condition: Expression
    then: Expression
    otherwise: Expression


@dataclass(frozen=True, slots=True)
class Cast(Node):
    type: Type
    operand: Expression


@dataclass(frozen=True, slots=True)
class Argument(Node):
    value: Expression
    name: str | None = None


@dataclass(frozen=True, slots=True)
class Call(Node):
    callee: Expression
    arguments: tuple[Argument, ...] = ()
    type_arguments: tuple[Type, ...] = ()


@dataclass(frozen=True, slots=True)
class Construct(Node):
    """A constructor call, `T(arguments)`."""

    type: NamedType
    arguments: tuple[Argument, ...] = ()


@dataclass(frozen=True, slots=True)
class TupleExpression(Node):
    """`{a, b}`. A trailing `...` is a last element `Dots`."""

    elements: tuple[Expression, ...]


@dataclass(frozen=True, slots=True)
class NamedValue(Node):
    name: str
    value: Expression


@dataclass(frozen=True, slots=True)
class StructExpression(Node):
    """`{a = 1, b = 2}`, with a trailing `...` if `dots`."""

    fields: tuple[NamedValue, ...]
    dots: bool = False


@dataclass(frozen=True, slots=True)
class Mask(Node):
    """`value &&& mask`, in a keyset."""

    value: Expression
    mask: Expression


@dataclass(frozen=True, slots=True)
class Range(Node):
    """`low .. high`, in a keyset or as the collection of a loop."""

    low: Expression
    high: Expression


Expression: TypeAlias = (
    Integer | Boolean | String | Name | This | Dots | Invalid | DontCare | Default
    | Member | TypeMember | Index | Slice | OffsetSlice | Unary | Binary | Conditional | Cast
    | Call | Construct | TupleExpression | StructExpression | Mask | Range
)  # fmt: skip

PRECEDENCE: dict[str, int] = {
    operator: level
    for level, operators in enumerate(
        ("||", "&&", "== !=", "< > <= >=", "|", "^", "&", "<< >>", "++ + - |+| |-|", "* / %"),
        start=2,
    )
    for operator in operators.split()
}
"""Binary operators; a higher one binds tighter, and all associate to the left. `?:` is 1."""


# Statements


@dataclass(frozen=True, slots=True)
class Assignment(Node):
    target: Expression
    value: Expression
    operator: str | None = None
    """The binary operator of a compound assignment: `+` for `+=`."""


@dataclass(frozen=True, slots=True)
class CallStatement(Node):
    call: Call


@dataclass(frozen=True, slots=True)
class Empty(Node):
    pass


@dataclass(frozen=True, slots=True)
class Block(Annotated):
    statements: tuple[Statement, ...] = ()


@dataclass(frozen=True, slots=True)
class If(Node):
    condition: Expression
    then: Statement
    otherwise: Statement | None = None


@dataclass(frozen=True, slots=True)
class SwitchCase(Node):
    label: Expression
    body: Block | None = None
    """None falls through to the next case."""


@dataclass(frozen=True, slots=True)
class Switch(Node):
    subject: Expression
    cases: tuple[SwitchCase, ...]


@dataclass(frozen=True, slots=True)
class For(Annotated):
    initializers: tuple[Statement, ...]
    condition: Expression
    updates: tuple[Statement, ...]
    body: Statement


@dataclass(frozen=True, slots=True)
class ForIn(Annotated):
    variable: Variable
    collection: Expression
    body: Statement


@dataclass(frozen=True, slots=True)
class Return(Node):
    value: Expression | None = None


@dataclass(frozen=True, slots=True)
class Exit(Node):
    pass


@dataclass(frozen=True, slots=True)
class Break(Node):
    pass


@dataclass(frozen=True, slots=True)
class Continue(Node):
    pass


@dataclass(frozen=True, slots=True)
class Variable(Annotated):
    type: Type
    name: str
    initializer: Expression | None = None


@dataclass(frozen=True, slots=True)
class Constant(Annotated):
    type: Type
    name: str
    value: Expression


Statement: TypeAlias = (
    Assignment | CallStatement | Empty | Block | If | Switch | For | ForIn
    | Return | Exit | Break | Continue | Variable | Constant
)  # fmt: skip


# Type declarations


@dataclass(frozen=True, slots=True)
class Identifier(Node):
    """A name being declared: a type parameter, an error or a match kind."""

    name: str


@dataclass(frozen=True, slots=True)
class Field(Annotated):
    type: Type
    name: str


@dataclass(frozen=True, slots=True)
class Record(Annotated):
    """What headers, header unions and structs have in common."""

    name: str
    fields: tuple[Field, ...]
    type_parameters: tuple[Identifier, ...] = ()


@dataclass(frozen=True, slots=True)
class Header(Record):
    pass


@dataclass(frozen=True, slots=True)
class HeaderUnion(Record):
    pass


@dataclass(frozen=True, slots=True)
class Struct(Record):
    pass


@dataclass(frozen=True, slots=True)
class EnumMember(Node):
    name: str
    value: Expression | None = None


@dataclass(frozen=True, slots=True)
class EnumDeclaration(Annotated):
    name: str
    members: tuple[EnumMember, ...]
    underlying: Type | None = None


@dataclass(frozen=True, slots=True)
class ErrorDeclaration(Node):
    members: tuple[Identifier, ...]


@dataclass(frozen=True, slots=True)
class MatchKindDeclaration(Node):
    members: tuple[Identifier, ...]


@dataclass(frozen=True, slots=True)
class Typedef(Annotated):
    type: Type | Header | HeaderUnion | Struct | EnumDeclaration
    name: str


@dataclass(frozen=True, slots=True)
class NewType(Annotated):
    """`type T name;`"""

    type: Type
    name: str


class Direction(Enum):
    NONE = ""
    IN = "in"
    OUT = "out"
    INOUT = "inout"


@dataclass(frozen=True, slots=True)
class Parameter(Annotated):
    direction: Direction
    type: Type
    name: str
    default: Expression | None = None


@dataclass(frozen=True, slots=True)
class BlockType(Annotated):
    """What parser, control and package types have in common."""

    name: str
    parameters: tuple[Parameter, ...]
    type_parameters: tuple[Identifier, ...] = ()


@dataclass(frozen=True, slots=True)
class ParserType(BlockType):
    pass


@dataclass(frozen=True, slots=True)
class ControlType(BlockType):
    pass


@dataclass(frozen=True, slots=True)
class PackageType(BlockType):
    pass


@dataclass(frozen=True, slots=True)
class Method(Annotated):
    """A method of an extern object. A constructor has no return type."""

    return_type: Type | None
    name: str
    parameters: tuple[Parameter, ...]
    type_parameters: tuple[Identifier, ...] = ()
    abstract: bool = False


@dataclass(frozen=True, slots=True)
class ExternObject(Annotated):
    name: str
    methods: tuple[Method, ...]
    type_parameters: tuple[Identifier, ...] = ()


@dataclass(frozen=True, slots=True)
class ExternFunction(Annotated):
    return_type: Type
    name: str
    parameters: tuple[Parameter, ...]
    type_parameters: tuple[Identifier, ...] = ()


# Functions, actions, instances and tables


@dataclass(frozen=True, slots=True)
class Function(Annotated):
    return_type: Type
    name: str
    parameters: tuple[Parameter, ...]
    body: Block
    type_parameters: tuple[Identifier, ...] = ()


@dataclass(frozen=True, slots=True)
class Action(Annotated):
    name: str
    parameters: tuple[Parameter, ...]
    body: Block


@dataclass(frozen=True, slots=True)
class Instantiation(Annotated):
    """The type of `T(arguments) name[size]`, an array of instances, is an `ArrayType`."""

    type: Type
    arguments: tuple[Argument, ...]
    name: str
    initializer: tuple[Function | Instantiation, ...] | None = None


@dataclass(frozen=True, slots=True)
class KeyElement(Annotated):
    expression: Expression
    match_kind: str


@dataclass(frozen=True, slots=True)
class KeyProperty(Node):
    elements: tuple[KeyElement, ...]


@dataclass(frozen=True, slots=True)
class ActionReference(Annotated):
    """`a` or `a(arguments)`. `arguments` is None without parentheses."""

    name: Name
    arguments: tuple[Argument, ...] | None = None


@dataclass(frozen=True, slots=True)
class ActionsProperty(Node):
    actions: tuple[ActionReference, ...]


@dataclass(frozen=True, slots=True)
class Entry(Annotated):
    keyset: tuple[Expression, ...]
    """One element for each key, or a single `_` or `default` for all."""
    action: ActionReference
    priority: Expression | None = None
    const: bool = False


@dataclass(frozen=True, slots=True)
class EntriesProperty(Annotated):
    entries: tuple[Entry, ...]
    const: bool = False


@dataclass(frozen=True, slots=True)
class Property(Annotated):
    """Any other table property, such as `default_action` or `size`."""

    name: str
    value: Expression
    const: bool = False


TableProperty: TypeAlias = KeyProperty | ActionsProperty | EntriesProperty | Property


@dataclass(frozen=True, slots=True)
class Table(Annotated):
    name: str
    properties: tuple[TableProperty, ...]


# Parsers and controls


@dataclass(frozen=True, slots=True)
class ValueSet(Annotated):
    element: Type
    size: Expression
    name: str


@dataclass(frozen=True, slots=True)
class SelectCase(Node):
    keyset: tuple[Expression, ...]
    """One element for each selected expression, or a single `_`, `default` or value set."""
    state: Name


@dataclass(frozen=True, slots=True)
class Select(Node):
    expressions: tuple[Expression, ...]
    cases: tuple[SelectCase, ...]


@dataclass(frozen=True, slots=True)
class State(Annotated):
    name: str
    statements: tuple[Statement, ...]
    transition: Name | Select | None


ParserLocal: TypeAlias = Constant | Variable | Instantiation | ValueSet
ControlLocal: TypeAlias = Constant | Variable | Instantiation | Action | Table


@dataclass(frozen=True, slots=True)
class Parser(Annotated):
    name: str
    parameters: tuple[Parameter, ...]
    locals: tuple[ParserLocal, ...]
    states: tuple[State, ...]
    constructor_parameters: tuple[Parameter, ...] = ()
    type_parameters: tuple[Identifier, ...] = ()


@dataclass(frozen=True, slots=True)
class Control(Annotated):
    name: str
    parameters: tuple[Parameter, ...]
    locals: tuple[ControlLocal, ...]
    body: Block
    constructor_parameters: tuple[Parameter, ...] = ()
    type_parameters: tuple[Identifier, ...] = ()


# Programs


@dataclass(frozen=True, slots=True)
class Include(Node):
    """`#include <name>` of a system file between two top-level declarations.

    A tree that is built only to be printed needs nothing but the name.
    """

    name: str
    defines: tuple[str, ...] = ()
    """The program's macros that the file reads, as they follow `#define `; printed before it."""
    declarations: tuple[Declaration, ...] = field(default=(), compare=False, repr=False)
    """What the file declares. A process parses it once: every program that includes the same
    text after the same includes gets this very tuple, so work on it can be cached by identity."""


Declaration: TypeAlias = (
    Include | Constant | Header | HeaderUnion | Struct | EnumDeclaration | ErrorDeclaration
    | MatchKindDeclaration | Typedef | NewType | ParserType | ControlType | PackageType
    | ExternObject | ExternFunction | Function | Action | Instantiation | Parser | Control
)  # fmt: skip


@dataclass(frozen=True, slots=True)
class Program(Node):
    declarations: tuple[Declaration, ...]
    departures: tuple[Diagnostic, ...] = field(default=(), kw_only=True, compare=False)
    """Where the preprocessor let through what the specification does not have."""
    preprocessed_by: frozenset[str] = field(default=frozenset(), kw_only=True, compare=False)
    """The rules that the preprocessor applied."""


def root_of(expression: Expression) -> Expression:
    """What it is a field, an element or a slice of."""
    while isinstance(expression, Member | Index | Slice | OffsetSlice):
        expression = expression.base
    return expression
