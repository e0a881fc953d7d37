"""The declarations of a P4_14 program by name, their attributes, and constant expressions."""

import operator
from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

from p4interp.diagnostics import Position, ProgramError, UnsupportedError
from p4interp.p4_14 import rules
from p4interp.p4_14 import tree as p
from p4interp.rules import Rule
from p4interp.syntax import tree as t
from p4interp.syntax.errors import refusal

_Named = TypeVar("_Named", bound=t.Node)

_RESERVED = ("standard_metadata", "standard_metadata_t")
_OPERATORS: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda a, b: abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1),
    "%": lambda a, b: abs(a) % abs(b) * (1 if a >= 0 else -1),
    "<<": lambda a, b: a << min(b, p.WIDEST + 1),
    ">>": operator.rshift,
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
}


class Namespace(dict[str, _Named], Generic[_Named]):
    def __init__(self, what: str) -> None:
        self.what = what

    def add(self, name: str, declaration: _Named) -> None:
        if name in self:
            raise _declared_twice(f"{self.what} {name}", declaration, self[name])
        self[name] = declaration

    def find(self, name: str, position: Position) -> _Named:
        if name not in self:
            raise refusal(position, rules.DECLARED, f"there is no {self.what} named {name}")
        return self[name]

    def named_by(self, expression: t.Expression) -> _Named:
        if not isinstance(expression, t.Name):
            message = f"expected the name of a {self.what}"
            raise refusal(expression.position, rules.DECLARED, message)
        return self.find(expression.name, expression.position)


class Symbols:
    def __init__(self, program: p.Program) -> None:
        self.start = program.position
        self.header_types = Namespace[p.HeaderType]("header type")
        self.instances = Namespace[p.Instance]("header or metadata instance")
        self.field_lists = Namespace[p.FieldList]("field list")
        self.value_sets = Namespace[p.ValueSet]("value set")
        self.states = Namespace[p.State]("parser function")
        self.handlers = Namespace[p.Handler]("exception handler")
        self.actions = Namespace[p.Action]("action")
        self.tables = Namespace[p.Table]("table")
        self.controls = Namespace[p.Control]("control function")
        self.resources = {
            kind: Namespace[p.Resource](kind.replace("_", " ")) for kind in p.ATTRIBUTES
        }
        self.calculated_fields: list[p.CalculatedField] = []
        for declaration in program.declarations:
            self._add(declaration)
        for name in self.states:
            if name in self.controls:
                raise _declared_twice(f"function {name}", self.controls[name], self.states[name])

    def _add(self, declaration: p.Declaration) -> None:
        if isinstance(declaration, p.CalculatedField):
            self.calculated_fields.append(declaration)
        if isinstance(declaration, p.Pragma | p.CalculatedField):
            return
        name = declaration.name
        if name in _RESERVED:
            raise refusal(declaration.position, rules.UNIQUE, f"the target declares {name}")
        match declaration:
            case p.HeaderType():
                self.header_types.add(name, declaration)
            case p.Instance():
                self.instances.add(name, declaration)
            case p.FieldList():
                self.field_lists.add(name, declaration)
            case p.ValueSet():
                self.value_sets.add(name, declaration)
            case p.State():
                self.states.add(name, declaration)
            case p.Handler():
                self.handlers.add(name, declaration)
            case p.Action():
                self.actions.add(name, declaration)
            case p.Table():
                self.tables.add(name, declaration)
            case p.Control():
                self.controls.add(name, declaration)
            case p.Resource(kind):
                self.resources[kind].add(name, declaration)
        if isinstance(declaration, p.HeaderType | p.Table | p.Resource):
            require_distinct("attribute", declaration.attributes)


def require_distinct(what: str, items: Iterable[p.Attribute | p.Field]) -> None:
    seen = Namespace[t.Node](what)
    for item in items:
        seen.add(item.name, item)


def _declared_twice(what: str, second: t.Node, first: t.Node) -> ProgramError:
    message = f"{what} is already declared, at line {first.position.line}"
    return refusal(second.position, rules.UNIQUE, message)


def values_of(owner: p.HeaderType | p.Table | p.Resource, name: str) -> tuple[t.Expression, ...]:
    return next((found.values for found in owner.attributes if found.name == name), ())


def value_of(owner: p.HeaderType | p.Table | p.Resource, name: str) -> t.Expression | None:
    values = values_of(owner, name)
    if len(values) > 1:
        raise refusal(values[1].position, rules.GRAMMAR, f"{name} takes one value")
    return values[0] if values else None


def required(owner: p.Resource, name: str, rule: Rule = rules.GRAMMAR) -> t.Expression:
    """An attribute's value, or the first of its list."""
    if values := values_of(owner, name):
        return values[0]
    raise refusal(owner.position, rule, f"{owner.kind} {owner.name} needs the attribute {name}")


def word(expression: t.Expression, allowed: Iterable[str]) -> str:
    if isinstance(expression, t.Name) and expression.name in allowed:
        return expression.name
    raise refusal(expression.position, rules.GRAMMAR, f"expected one of {', '.join(allowed)}")


def folded(expression: t.Expression) -> int | None:
    """The value of an expression of constants, computed as in C but with no limit of width."""
    match expression:
        case t.Integer(value, width):
            return value % (1 << width) if width else value
        case t.Boolean(value):
            return int(value)
        case t.Unary("+" | "-" | "~" as sign, operand) if (inner := folded(operand)) is not None:
            return {"+": inner, "-": -inner, "~": ~inner}[sign]
        case t.Binary(sign, left, right) if sign in _OPERATORS:
            second = folded(right)
            first = None if second is None else folded(left)
            if first is None or second is None:
                return None
            try:
                result = _OPERATORS[sign](first, second)
            except (ZeroDivisionError, ValueError):
                message = f"{second} cannot be the right operand of {sign}"
                raise refusal(right.position, rules.CONSTANT, message) from None
            return within_width_limit(result.bit_length(), expression) and result
    return None


def within_width_limit(width: int, where: t.Node) -> int:
    if width > p.WIDEST:
        raise UnsupportedError(f"this is wider than the limit of {p.WIDEST:,} bits", where.position)
    return width


def constant(expression: t.Expression, what: str, least: int | None = None) -> int:
    value = folded(expression)
    if value is None:
        raise refusal(expression.position, rules.CONSTANT, f"{what} must be a constant")
    if least is not None and value < least:
        raise refusal(expression.position, rules.CONSTANT, f"{what} must be at least {least}")
    return value
