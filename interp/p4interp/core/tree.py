"""The expressions, statements and declarations of the typed core.

Sugar is gone and implicit casts are explicit. Whatever is known at compile time without
instantiation is folded, and `const` declarations leave no trace. Names are resolved: a use holds
its declaration, which P4's ban on recursion makes possible, and declarations compare by identity.
Each node keeps the position of the surface node that it came from.
"""

from __future__ import annotations

from dataclasses import field
from enum import Enum
from typing import TypeAlias

from p4interp.core.types import Annotation, ObjectType, Type, TypeVariable
from p4interp.diagnostics import NOWHERE, Diagnostic, Position
from p4interp.immutable import by_identity


@by_identity
class Node:
    position: Position = field(default=NOWHERE, kw_only=True)


class Direction(Enum):
    NONE = ""
    IN = "in"
    OUT = "out"
    INOUT = "inout"


@by_identity
class Variable(Node):
    """A variable, a parameter, a constructor parameter or the name of an instance."""

    name: str
    type: Type
    direction: Direction = Direction.NONE
    annotations: tuple[Annotation, ...] = ()


@by_identity
class Expression(Node):
    type: Type


@by_identity
class Constant(Expression):
    """A scalar known at compile time.

    Numbers hold their mathematical value, so that of an `int<W>` may be negative. A serializable
    enum holds its underlying value, any other enum the index of its member, an `error` its index
    in `Program.errors`, and a `match_kind` its name.
    """

    value: int | bool | str


@by_identity
class Name(Expression):
    variable: Variable


@by_identity
class Member(Expression):
    """A field of a struct, header or union. Also `hit`, `miss` and `action_run`: see ApplyTable."""

    base: Expression
    name: str


@by_identity
class Index(Expression):
    """An element of an array, a stack or a tuple."""

    base: Expression
    index: Expression


class StackPart(Enum):
    NEXT = "next"
    LAST = "last"
    LAST_INDEX = "lastIndex"


@by_identity
class StackMember(Expression):
    base: Expression
    part: StackPart


@by_identity
class Slice(Expression):
    """The bits from `low` upward, as many as its type has. Only `[low +: width]` can vary."""

    base: Expression
    low: Expression


class UnaryOperator(Enum):
    NOT = "!"
    COMPLEMENT = "~"
    NEGATE = "-"


@by_identity
class Unary(Expression):
    operator: UnaryOperator
    operand: Expression


class BinaryOperator(Enum):
    ADD = "+"
    SUBTRACT = "-"
    MULTIPLY = "*"
    DIVIDE = "/"
    MODULO = "%"
    SATURATING_ADD = "|+|"
    SATURATING_SUBTRACT = "|-|"
    SHIFT_LEFT = "<<"
    SHIFT_RIGHT = ">>"
    BIT_AND = "&"
    BIT_OR = "|"
    BIT_XOR = "^"
    CONCATENATE = "++"
    EQUAL = "=="
    NOT_EQUAL = "!="
    LESS = "<"
    LESS_EQUAL = "<="
    GREATER = ">"
    GREATER_EQUAL = ">="
    AND = "&&"
    OR = "||"


@by_identity
class Binary(Expression):
    """Both operands have one type, except in shifts and concatenation."""

    operator: BinaryOperator
    left: Expression
    right: Expression


@by_identity
class Conditional(Expression):
    condition: Expression
    then: Expression
    otherwise: Expression


@by_identity
class Cast(Expression):
    """Between scalars, or from a tuple that is not a literal to a struct or header, by position."""

    operand: Expression


@by_identity
class Construct(Expression):
    """A struct, valid header, tuple, list, array or stack, from all its parts in declared order.

    `order` lists the indices of `parts` as they were written, where that is another order.
    """

    parts: tuple[Expression, ...]
    order: tuple[int, ...] = ()


@by_identity
class Default(Expression):
    """The default value of its type: what `...` gives, and `{#}` for a header or union."""


@by_identity
class Argument:
    """`value` is None for `_` and for an optional parameter that was left out."""

    parameter: Variable
    value: Expression | None


@by_identity
class Invocation(Expression):
    """Any call.

    It has one argument for each parameter, in the order of evaluation: those written, as written,
    and then the defaults. Where the callee has no body here (externs, `apply`), each `parameter`
    is that of the signature with all type arguments substituted, and `parameters` lists those same
    objects in declared order. Otherwise `parameter` is the callee's own.
    """

    arguments: tuple[Argument, ...]


@by_identity
class Call(Invocation):
    callee: Function | Action
    type_arguments: tuple[Type, ...] = ()


@by_identity
class ExternCall(Invocation):
    """A method of `receiver`, or an extern function. `extract`, `emit` and `verify` are these."""

    receiver: Expression | None
    name: str
    parameters: tuple[Variable, ...]
    type_arguments: tuple[Type, ...] = ()


@by_identity
class Apply(Invocation):
    """`apply` of a parser or control. In a direct application, `receiver` is a `New`."""

    receiver: Expression
    parameters: tuple[Variable, ...]


@by_identity
class New(Invocation):
    """A constructor call. Its type is an ObjectType, with every type argument inferred.

    `block` is None for externs and packages. `abstract` holds the bodies of abstract methods,
    in which `this` is the variable of the enclosing Instantiation, and `nested` the instances
    declared beside them.
    """

    type: ObjectType
    parameters: tuple[Variable, ...]
    block: Parser | Control | None = None
    abstract: tuple[Function, ...] = ()
    nested: tuple[Instantiation, ...] = ()


@by_identity
class ApplyTable(Expression):
    """Its type is a struct of `hit`, `miss` and `action_run`.

    The last is an EnumType whose members stand for `table.actions`, in that order.
    """

    table: Table


class Builtin(Enum):
    IS_VALID = "isValid"
    SET_VALID = "setValid"
    SET_INVALID = "setInvalid"
    PUSH_FRONT = "push_front"
    POP_FRONT = "pop_front"


@by_identity
class BuiltinCall(Expression):
    """`count` is the argument of `push_front` and `pop_front`."""

    method: Builtin
    base: Expression
    count: Expression | None = None


@by_identity
class Statement(Node):
    pass


@by_identity
class Block(Statement):
    statements: tuple[Statement, ...]
    annotations: tuple[Annotation, ...] = field(default=(), kw_only=True)


@by_identity
class Declare(Statement):
    variable: Variable
    initializer: Expression | None


@by_identity
class Assign(Statement):
    """With an `operator` it is a compound assignment, whose target is evaluated only once."""

    target: Expression
    value: Expression
    operator: BinaryOperator | None = None


@by_identity
class Evaluate(Statement):
    """A call whose result is dropped."""

    expression: Expression


@by_identity
class If(Statement):
    condition: Expression
    then: Statement
    otherwise: Statement | None


@by_identity
class SwitchCase(Node):
    """A body with all the labels that fall through to it. None stands for `default`."""

    labels: tuple[Expression | None, ...]
    body: Block


@by_identity
class Switch(Statement):
    selector: Expression
    cases: tuple[SwitchCase, ...]


@by_identity
class For(Statement):
    initial: tuple[Statement, ...]
    condition: Expression
    update: tuple[Statement, ...]
    body: Statement


@by_identity
class ForIn(Statement):
    variable: Variable
    collection: Expression | Range
    body: Statement


@by_identity
class Return(Statement):
    value: Expression | None


class JumpKind(Enum):
    EXIT = "exit"
    BREAK = "break"
    CONTINUE = "continue"


@by_identity
class Jump(Statement):
    kind: JumpKind


@by_identity
class Mask(Node):
    value: Expression
    mask: Expression


@by_identity
class Range(Node):
    low: Expression
    high: Expression


Keyset: TypeAlias = Expression | Mask | Range | None
"""The set for one key, in that key's type. None is `_` or `default`."""


@by_identity
class SelectCase(Node):
    """One keyset for each key, or else the name of a value set, which stands for all the keys."""

    keysets: tuple[Keyset, ...]
    state: str
    value_set: Expression | None = None


@by_identity
class Transition(Node):
    """`transition s;` has no keys and one case. A state with no transition goes to `reject`."""

    keys: tuple[Expression, ...]
    cases: tuple[SelectCase, ...]


@by_identity
class State(Node):
    name: str
    statements: tuple[Statement, ...]
    transition: Transition
    annotations: tuple[Annotation, ...] = field(default=(), kw_only=True)


@by_identity
class Declaration(Node):
    """After instantiation, `name` is the full control-plane name where there is one."""

    name: str
    annotations: tuple[Annotation, ...] = field(default=(), kw_only=True)


@by_identity
class Function(Declaration):
    type_parameters: tuple[TypeVariable, ...]
    parameters: tuple[Variable, ...]
    result: Type
    body: Block


@by_identity
class Action(Declaration):
    parameters: tuple[Variable, ...]
    body: Block


@by_identity
class Key(Node):
    """`name` is the control-plane name: that of `@name`, or else made from the expression."""

    expression: Expression
    match_kind: str
    name: str


@by_identity
class TableAction(Node):
    """An item of `actions`. `arguments` binds some parameters; the others are action data."""

    action: Action
    arguments: tuple[Argument, ...]
    annotations: tuple[Annotation, ...] = ()


@by_identity
class ActionChoice(Node):
    """An index into `Table.actions`, and the values of that action's data in declared order."""

    index: int
    data: tuple[Expression, ...]


@by_identity
class Entry(Node):
    """`priority` is set, as written or as the specification computes it, if any key needs one."""

    keysets: tuple[Keyset, ...]
    action: ActionChoice
    priority: int | None
    constant: bool
    annotations: tuple[Annotation, ...] = ()


@by_identity
class Property(Node):
    name: str
    value: Expression


@by_identity
class Table(Declaration):
    """A table with no default action gets `NoAction`, which is added to `actions` if need be."""

    keys: tuple[Key, ...]
    actions: tuple[TableAction, ...]
    default: ActionChoice
    entries: tuple[Entry, ...] = ()
    constant_default: bool = False
    constant_entries: bool = False
    largest_priority_wins: bool = True
    properties: tuple[Property, ...] = ()
    """All the others, such as `size` and `implementation`."""


@by_identity
class Instantiation(Declaration):
    """A named instance. A value set is one too: a `New` of kind VALUE_SET with no arguments.

    If `variable` is of an ArrayType, each of its elements is an instance that `new` makes.
    """

    variable: Variable
    new: New


@by_identity
class Programmable(Declaration):
    """A parser or a control. `locals` are in source order."""

    type_parameters: tuple[TypeVariable, ...]
    parameters: tuple[Variable, ...]
    constructor_parameters: tuple[Variable, ...]
    locals: tuple[Declare | Instantiation | Action | Table, ...]
    defaults: tuple[Argument, ...] = field(default=(), kw_only=True)
    """For a caller that knows the block only by a type with fewer parameters."""


@by_identity
class Parser(Programmable):
    states: tuple[State, ...]


@by_identity
class Control(Programmable):
    body: Block


@by_identity
class Program:
    declarations: tuple[Declaration, ...]
    """The top-level functions, actions, parsers, controls and instantiations, in order."""
    errors: tuple[str, ...]
    types: dict[str, Type]
    """The top-level types and typedefs, by name."""
    rules: frozenset[str]
    """The ids of the syntax and typing rules that the user's files exercised."""
    annotations: tuple[Annotation, ...] = ()
    """Those of all top-level declarations in the user's files, types and constants included."""
    departures: tuple[Diagnostic, ...] = ()
    """Where the program breaks a rule that compilers commonly waive, and its meaning is plain.

    It runs all the same. A target is right to refuse it, and only strictly wrong to accept it.
    """
