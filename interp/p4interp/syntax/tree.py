"""The surface tree of P4_16: a program as it was written, without parentheses or comments.

Nodes are immutable and compare by value. `position` takes no part in comparison. It and
`annotations` are keyword-only, so they stay out of the way of constructors and of `match`.
"""

from __future__ import annotations

from dataclasses import field
from enum import Enum
from typing import TypeAlias

from p4interp.diagnostics import NOWHERE, Diagnostic, Position
from p4interp.immutable import by_value


@by_value
class Node:
    position: Position = field(default=NOWHERE, kw_only=True, compare=False, repr=False)
    """A declaration's position is that of its name; any other node's covers all its text."""


@by_value
class Annotated(Node):
    annotations: tuple[Annotation, ...] = field(default=(), kw_only=True)


# Annotations


@by_value
class Annotation(Node):
    """`@name`, `@name(tokens)` or `@name[structured]`."""

    name: str
    tokens: tuple[str, ...] | None = None
    """The body's tokens as spelled; strings keep their quotes. See `parser.annotation_body`."""
    structured: tuple[Expression, ...] | tuple[NamedValue, ...] | None = None


# Types


@by_value
class BaseType(Node):
    """`bool`, `error`, `match_kind`, `string`, `int`, `void`, or `_` as a type argument."""

    keyword: str


@by_value
class BitType(Node):
    """`bit<width>`, or `int<width>` if signed. A bare `bit` is read as `bit<1>`."""

    width: Expression
    signed: bool = False


@by_value
class VarbitType(Node):
    width: Expression


@by_value
class NamedType(Node):
    """`T`, `T<arguments>`, or `.T` if absolute. `arguments` is None without angle brackets."""

    name: str
    arguments: tuple[Type, ...] | None = None
    absolute: bool = False


@by_value
class ArrayType(Node):
    """`element[size]`: a header stack or an array."""

    element: Type
    size: Expression


@by_value
class TupleType(Node):
    elements: tuple[Type, ...]


@by_value
class ListType(Node):
    element: Type


Type: TypeAlias = BaseType | BitType | VarbitType | NamedType | ArrayType | TupleType | ListType


# Expressions


@by_value
class Integer(Node):
    """`5`, `8w5` or `8s5`. The parser gives no negative value and does not cut it to the width."""

    value: int
    width: int | None = None
    signed: bool = False
    base: int = field(default=10, kw_only=True, compare=False, repr=False)


@by_value
class Boolean(Node):
    value: bool


@by_value
class String(Node):
    value: str
    """The text between the quotes, with its backslashes as written."""


@by_value
class Name(Node):
    """`x`, or `.x` if absolute. Never the name of a type: see `TypeMember` and `Construct`."""

    name: str
    absolute: bool = False


@by_value
class This(Node):
    pass


@by_value
class Dots(Node):
    """`...`"""


@by_value
class Invalid(Node):
    """`{#}`"""


@by_value
class DontCare(Node):
    """`_`, as an argument or a keyset."""


@by_value
class Default(Node):
    """`default`, as a keyset or a switch label."""


@by_value
class Member(Node):
    base: Expression
    name: str


@by_value
class TypeMember(Node):
    """`Enum.name`, `error.name`, and the `C.apply` of a direct application."""

    type: Type
    name: str


@by_value
class Index(Node):
    base: Expression
    index: Expression


@by_value
class Slice(Node):
    base: Expression
    high: Expression
    low: Expression


@by_value
class OffsetSlice(Node):
    """`base[low +: width]`"""

    base: Expression
    low: Expression
    width: Expression


@by_value
class Unary(Node):
    operator: str
    """One of `! ~ - +`."""
    operand: Expression


@by_value
class Binary(Node):
    operator: str
    """A key of `PRECEDENCE`."""
    left: Expression
    right: Expression


@by_value
class Conditional(Node):
    condition: Expression
    then: Expression
    otherwise: Expression


@by_value
class Cast(Node):
    type: Type
    operand: Expression


@by_value
class Argument(Node):
    value: Expression
    name: str | None = None


@by_value
class Call(Node):
    callee: Expression
    arguments: tuple[Argument, ...] = ()
    type_arguments: tuple[Type, ...] = ()


@by_value
class Construct(Node):
    """A constructor call, `T(arguments)`."""

    type: NamedType
    arguments: tuple[Argument, ...] = ()


@by_value
class TupleExpression(Node):
    """`{a, b}`. A trailing `...` is a last element `Dots`."""

    elements: tuple[Expression, ...]


@by_value
class NamedValue(Node):
    name: str
    value: Expression


@by_value
class StructExpression(Node):
    """`{a = 1, b = 2}`, with a trailing `...` if `dots`."""

    fields: tuple[NamedValue, ...]
    dots: bool = False


@by_value
class Mask(Node):
    """`value &&& mask`, in a keyset."""

    value: Expression
    mask: Expression


@by_value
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


@by_value
class Assignment(Node):
    target: Expression
    value: Expression
    operator: str | None = None
    """The binary operator of a compound assignment: `+` for `+=`."""


@by_value
class CallStatement(Node):
    call: Call


@by_value
class Empty(Node):
    pass


@by_value
class Block(Annotated):
    statements: tuple[Statement, ...] = ()


@by_value
class If(Node):
    condition: Expression
    then: Statement
    otherwise: Statement | None = None


@by_value
class SwitchCase(Node):
    label: Expression
    body: Block | None = None
    """None falls through to the next case."""


@by_value
class Switch(Node):
    subject: Expression
    cases: tuple[SwitchCase, ...]


@by_value
class For(Annotated):
    initializers: tuple[Statement, ...]
    condition: Expression
    updates: tuple[Statement, ...]
    body: Statement


@by_value
class ForIn(Annotated):
    variable: Variable
    collection: Expression
    body: Statement


@by_value
class Return(Node):
    value: Expression | None = None


@by_value
class Exit(Node):
    pass


@by_value
class Break(Node):
    pass


@by_value
class Continue(Node):
    pass


@by_value
class Variable(Annotated):
    type: Type
    name: str
    initializer: Expression | None = None


@by_value
class Constant(Annotated):
    type: Type
    name: str
    value: Expression


Statement: TypeAlias = (
    Assignment | CallStatement | Empty | Block | If | Switch | For | ForIn
    | Return | Exit | Break | Continue | Variable | Constant
)  # fmt: skip


# Type declarations


@by_value
class Identifier(Node):
    """A name being declared: a type parameter, an error or a match kind."""

    name: str


@by_value
class Field(Annotated):
    type: Type
    name: str


@by_value
class Record(Annotated):
    """What headers, header unions and structs have in common."""

    name: str
    fields: tuple[Field, ...]
    type_parameters: tuple[Identifier, ...] = ()


@by_value
class Header(Record):
    pass


@by_value
class HeaderUnion(Record):
    pass


@by_value
class Struct(Record):
    pass


@by_value
class EnumMember(Node):
    name: str
    value: Expression | None = None


@by_value
class EnumDeclaration(Annotated):
    name: str
    members: tuple[EnumMember, ...]
    underlying: Type | None = None


@by_value
class ErrorDeclaration(Node):
    members: tuple[Identifier, ...]


@by_value
class MatchKindDeclaration(Node):
    members: tuple[Identifier, ...]


@by_value
class Typedef(Annotated):
    type: Type | Header | HeaderUnion | Struct | EnumDeclaration
    name: str


@by_value
class NewType(Annotated):
    """`type T name;`"""

    type: Type
    name: str


class Direction(Enum):
    NONE = ""
    IN = "in"
    OUT = "out"
    INOUT = "inout"


@by_value
class Parameter(Annotated):
    direction: Direction
    type: Type
    name: str
    default: Expression | None = None


@by_value
class BlockType(Annotated):
    """What parser, control and package types have in common."""

    name: str
    parameters: tuple[Parameter, ...]
    type_parameters: tuple[Identifier, ...] = ()


@by_value
class ParserType(BlockType):
    pass


@by_value
class ControlType(BlockType):
    pass


@by_value
class PackageType(BlockType):
    pass


@by_value
class Method(Annotated):
    """A method of an extern object. A constructor has no return type."""

    return_type: Type | None
    name: str
    parameters: tuple[Parameter, ...]
    type_parameters: tuple[Identifier, ...] = ()
    abstract: bool = False


@by_value
class ExternObject(Annotated):
    name: str
    methods: tuple[Method, ...]
    type_parameters: tuple[Identifier, ...] = ()


@by_value
class ExternFunction(Annotated):
    return_type: Type
    name: str
    parameters: tuple[Parameter, ...]
    type_parameters: tuple[Identifier, ...] = ()


# Functions, actions, instances and tables


@by_value
class Function(Annotated):
    return_type: Type
    name: str
    parameters: tuple[Parameter, ...]
    body: Block
    type_parameters: tuple[Identifier, ...] = ()


@by_value
class Action(Annotated):
    name: str
    parameters: tuple[Parameter, ...]
    body: Block


@by_value
class Instantiation(Annotated):
    """The type of `T(arguments) name[size]`, an array of instances, is an `ArrayType`."""

    type: Type
    arguments: tuple[Argument, ...]
    name: str
    initializer: tuple[Function | Instantiation, ...] | None = None


@by_value
class KeyElement(Annotated):
    expression: Expression
    match_kind: str


@by_value
class KeyProperty(Node):
    elements: tuple[KeyElement, ...]


@by_value
class ActionReference(Annotated):
    """`a` or `a(arguments)`. `arguments` is None without parentheses."""

    name: Name
    arguments: tuple[Argument, ...] | None = None


@by_value
class ActionsProperty(Node):
    actions: tuple[ActionReference, ...]


@by_value
class Entry(Annotated):
    keyset: tuple[Expression, ...]
    """One element for each key, or a single `_` or `default` for all."""
    action: ActionReference
    priority: Expression | None = None
    const: bool = False


@by_value
class EntriesProperty(Annotated):
    entries: tuple[Entry, ...]
    const: bool = False


@by_value
class Property(Annotated):
    """Any other table property, such as `default_action` or `size`."""

    name: str
    value: Expression
    const: bool = False


TableProperty: TypeAlias = KeyProperty | ActionsProperty | EntriesProperty | Property


@by_value
class Table(Annotated):
    name: str
    properties: tuple[TableProperty, ...]


# Parsers and controls


@by_value
class ValueSet(Annotated):
    element: Type
    size: Expression
    name: str


@by_value
class SelectCase(Node):
    keyset: tuple[Expression, ...]
    """One element for each selected expression, or a single `_`, `default` or value set."""
    state: Name


@by_value
class Select(Node):
    expressions: tuple[Expression, ...]
    cases: tuple[SelectCase, ...]


@by_value
class State(Annotated):
    name: str
    statements: tuple[Statement, ...]
    transition: Name | Select | None


ParserLocal: TypeAlias = Constant | Variable | Instantiation | ValueSet
ControlLocal: TypeAlias = Constant | Variable | Instantiation | Action | Table


@by_value
class Parser(Annotated):
    name: str
    parameters: tuple[Parameter, ...]
    locals: tuple[ParserLocal, ...]
    states: tuple[State, ...]
    constructor_parameters: tuple[Parameter, ...] = ()
    type_parameters: tuple[Identifier, ...] = ()


@by_value
class Control(Annotated):
    name: str
    parameters: tuple[Parameter, ...]
    locals: tuple[ControlLocal, ...]
    body: Block
    constructor_parameters: tuple[Parameter, ...] = ()
    type_parameters: tuple[Identifier, ...] = ()


# Programs


@by_value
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


@by_value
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
