"""A checked NAP program, and the values of its expressions. Every number is unsigned."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import TypeAlias

from p4interp.diagnostics import NOWHERE, Diagnostic, Position, ProgramError
from p4interp.rules import Document, Phase, Rule

WORD = 32
"""The width of `int`, of a count, and of the widest word of a stateful ALU."""


def rule(name: str) -> Rule:
    """These are no rules of P4, so they stay out of the catalogue that coverage counts."""
    return Rule(f"nap.{name}", "", "", Phase.TYPING, Document.TNA)


def refusal(name: str, position: Position, message: str) -> ProgramError:
    return ProgramError(Diagnostic(position, rule(name), message))


@dataclass(frozen=True, slots=True)
class Node:
    position: Position = field(default=NOWHERE, kw_only=True, compare=False)


@dataclass(frozen=True, slots=True)
class Number(Node):
    value: int
    width: int = 0
    """0 until its context gives it one."""


class Home(Enum):
    LOCAL = "local"
    PACKET = "packet"
    STATE = "state"


@dataclass(frozen=True, slots=True)
class Variable(Node):
    home: Home
    name: str
    width: int


@dataclass(frozen=True, slots=True)
class Operation(Node):
    """A sign of `OPERATORS`, or `if`, `++`, or `bits`: those of an operand from a number upward."""

    sign: str
    operands: tuple[Expression, ...]
    width: int


Expression: TypeAlias = Number | Variable | Operation
State: TypeAlias = dict[Variable, int]

COMPARISONS: dict[str, Callable[..., int]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
LOGIC: dict[str, Callable[..., int]] = {"&&": operator.and_, "||": operator.or_, "!": operator.not_}
OPERATORS: dict[str, Callable[..., int]] = {
    **COMPARISONS,
    **LOGIC,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "|+|": operator.add,
    "|-|": lambda a, b: max(a - b, 0),
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "~": operator.invert,
    "<<": operator.lshift,
    ">>": operator.rshift,
    "bits": operator.rshift,
    "if": lambda condition, then, otherwise: then if condition else otherwise,
}


def evaluate(expression: Expression, values: Mapping[Variable, int]) -> int:
    match expression:
        case Number():
            return expression.value
        case Variable():
            return values[expression]
        case Operation("++", parts):
            joined = 0
            for part in parts:
                joined = joined << part.width | evaluate(part, values)
            return joined
    result = int(OPERATORS[expression.sign](*(evaluate(e, values) for e in expression.operands)))
    most = (1 << expression.width) - 1
    return min(result, most) if expression.sign == "|+|" else result & most


def parts_of(expression: Expression) -> Iterator[Expression]:
    yield expression
    for operand in expression.operands if isinstance(expression, Operation) else ():
        yield from parts_of(operand)


def variables(home: Home, *expressions: Expression) -> list[Variable]:
    parts = (part for expression in expressions for part in parts_of(expression))
    return list(dict.fromkeys(p for p in parts if isinstance(p, Variable) and p.home is home))


@dataclass(frozen=True, slots=True)
class Fold:
    """`init` and `update` have an expression for each word of the state."""

    state: tuple[Variable, ...]
    init: tuple[Expression, ...]
    update: tuple[Expression, ...]
    read: Variable

    @property
    def inputs(self) -> list[Variable]:
        return variables(Home.PACKET, *self.init, *self.update)

    def after(self, state: Mapping[Variable, int], fields: Mapping[Variable, int]) -> State:
        """The state after an add. That of a new key is empty."""
        known, words = {**fields, **state}, self.update if state else self.init
        return dict(zip(self.state, (evaluate(word, known) for word in words), strict=True))


class Class(Enum):
    EXIST = "ExistDict"
    COUNT = "CountDict"
    FOLD = "FoldDict"


class Direction(Enum):
    EXACT = "exact"
    OVER = "over"
    UNDER = "under"
    APPROX = "approx"


class WindowKind(Enum):
    WITHIN = "within"
    SINCE = "since"
    LAST = "last"


@dataclass(frozen=True, slots=True)
class Window:
    """In nanoseconds. The two bounds of a tumbling window are its interval."""

    kind: WindowKind
    low: int
    high: int

    def __str__(self) -> str:
        bounds = dict.fromkeys((self.low, self.high))
        return f"{self.kind.value}({', '.join(f'{each / 1e9:g} s' for each in bounds)})"


@dataclass(frozen=True, slots=True, eq=False)
class Dictionary:
    name: str
    class_: Class
    key: dict[str, int]
    """The width of each field."""
    direction: Direction
    window: Window
    fold: Fold | None
    """None for an ExistDict, whose keys have no state."""
    position: Position

    @property
    def key_width(self) -> int:
        return sum(self.key.values())

    @property
    def answer_width(self) -> int:
        return self.fold.read.width if self.fold else 1


@dataclass(frozen=True, slots=True)
class Assign(Node):
    target: Variable
    value: Expression


@dataclass(frozen=True, slots=True)
class If(Node):
    condition: Expression
    then: Block
    otherwise: Block


@dataclass(frozen=True, slots=True)
class Call(Node):
    dictionary: Dictionary
    adds: bool
    queries: bool
    key: Expression
    target: Variable | None


Statement: TypeAlias = Assign | If | Call
Block: TypeAlias = tuple[Statement, ...]


def statements_of(block: Block) -> Iterator[Statement]:
    for statement in block:
        yield statement
        if isinstance(statement, If):
            yield from statements_of(statement.then + statement.otherwise)


def execute(block: Block, values: dict[Variable, int]) -> Iterator[Call]:
    """Run statements on `values`. Each call is the caller's to carry out before it goes on."""
    for statement in block:
        match statement:
            case Assign(target, value):
                values[target] = evaluate(value, values)
            case If(condition, then, otherwise):
                yield from execute(then if evaluate(condition, values) else otherwise, values)
            case Call():
                yield statement


@dataclass(frozen=True, slots=True)
class Program:
    dictionaries: tuple[Dictionary, ...]
    """In an order in which every packet can visit them."""
    locals: tuple[Variable, ...]
    handler: Block
    position: Position

    def expressions(self) -> Iterator[Expression]:
        """All that the handler and the folds compute."""
        for statement in statements_of(self.handler):
            match statement:
                case Assign(value=value) | If(condition=value) | Call(key=value):
                    yield value
        for each in self.dictionaries:
            yield from each.fold.init + each.fold.update if each.fold else ()

    def calls(self) -> list[Call]:
        return [each for each in statements_of(self.handler) if isinstance(each, Call)]

    def fields(self) -> list[Variable]:
        """Those of the packet that the program reads or writes."""
        targets = (s.target for s in statements_of(self.handler) if not isinstance(s, If))
        return variables(Home.PACKET, *self.expressions(), *filter(None, targets))
