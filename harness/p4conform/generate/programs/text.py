"""Source text: expressions with no more parentheses than precedence needs, and records."""

from collections.abc import Iterable
from typing import NamedTuple

from p4conform.generate.lines import Lines, block
from p4conform.generate.programs.types import Bits, Fields, Type

_LEVELS = ("?", "||", "&&", "== !=", "< <= > >=", "|", "^", "&", "<< >>", "+ - ++ |+| |-|", "* / %")
_PRECEDENCE = {op: level for level, ops in enumerate(_LEVELS) for op in ops.split()}
_PREFIX = len(_LEVELS)
_ATOM = _PREFIX + 1


class Expr(NamedTuple):
    text: str
    precedence: int = _ATOM
    known: bool = False
    """Whether it is compile-time known."""
    indexed: bool = False
    """For an l-value: whether a run-time index chooses it."""

    def __str__(self) -> str:
        return self.text

    def at(self, precedence: int) -> str:
        """The text, as an operand that must bind at least this tightly."""
        return self.text if self.precedence >= precedence else f"({self.text})"


def binary(left: Expr, op: str, right: Expr) -> Expr:
    level = _PRECEDENCE[op]
    known = left.known and right.known
    if op in ("==", "!="):
        # `a < b == c > (d)` would open a list of type arguments.
        tight = _PRECEDENCE["|"]
        return Expr(f"{left.at(tight)} {op} {right.at(tight)}", level, known)
    return Expr(f"{left.at(level)} {op} {right.at(level + 1)}", level, known)


def unary(op: str, operand: Expr) -> Expr:
    return Expr(op + operand.at(_ATOM), _PREFIX, operand.known)


def cast(type_: Type | str, operand: Expr) -> Expr:
    signed = operand.text[0] in "+-"
    return Expr(f"({type_}){operand.at(_ATOM if signed else _PREFIX)}", _PREFIX, operand.known)


def conditional(condition: Expr, then: Expr, otherwise: Expr) -> Expr:
    known = condition.known and then.known and otherwise.known
    return Expr(f"{condition.at(1)} ? {then.at(1)} : {otherwise.at(1)}", 0, known)


def postfix(operand: Expr, suffix: str) -> Expr:
    is_number = operand.text[0].isdigit()
    text = f"({operand})" if is_number else operand.at(_ATOM)
    return operand._replace(text=text + suffix, precedence=_ATOM)


def constant(text: str) -> Expr:
    """A name or a keyword that is compile-time known."""
    return Expr(text, known=True)


def truth(value: bool) -> Expr:
    return constant(str(value).lower())


def braces(items: Iterable[object]) -> Expr:
    return Expr("{ " + commas(items) + " }")


def commas(items: Iterable[object]) -> str:
    return ", ".join(map(str, items))


def integer(number: int, prefix: str = "") -> Expr:
    """A literal of type `int`, or with a prefix such as `8w` of a fixed width."""
    digits = prefix + (str(abs(number)) if abs(number) < 256 else hex(abs(number)))
    return unary("-", constant(digits)) if number < 0 else constant(digits)


def literal(type_: Bits, pattern: int) -> Expr:
    """The literal of a type that has a bit pattern."""
    number = type_.number(pattern)
    if type_.signed and number == -(1 << type_.width - 1):
        return cast(type_, integer(number))
    return integer(number, f"{type_.width}{'s' if type_.signed else 'w'}")


def convert(value: Expr, source: Bits, goal: Bits, *, sign_first: bool = False) -> Expr:
    """Casts from one fixed-width type to another. One cast cannot change both sign and width."""
    if source == goal:
        return value
    if source.signed != goal.signed and source.width != goal.width:
        step = Bits(source.width, goal.signed) if sign_first else Bits(goal.width, source.signed)
        value = cast(step, value)
    return cast(goal, value)


def record(keyword: str, name: str, fields: Fields) -> Lines:
    return block(f"{keyword} {name}", (f"{type_} {field};" for field, type_ in fields))
