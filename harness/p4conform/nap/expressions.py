"""The part of the parser that reads expressions, and gives each its width."""

from dataclasses import replace
from typing import TypeGuard

from p4conform.nap import packet
from p4conform.nap.tree import (
    COMPARISONS,
    LOGIC,
    OPERATORS,
    WORD,
    Expression,
    Home,
    Number,
    Operation,
    Variable,
    evaluate,
    refusal,
    rule,
)
from p4interp.check.environment import suggestion
from p4interp.diagnostics import Position
from p4interp.syntax.cursor import Cursor
from p4interp.syntax.lexer import Token, is_identifier
from p4interp.syntax.literals import integer_literal

MOST_BITS = 512
_LEVELS = (
    ("||",), ("&&",), tuple(COMPARISONS), ("|",), ("^",), ("&",), ("<<", ">>"),
    ("+", "-", "|+|", "|-|"), ("*",),
)  # fmt: skip
_PRECEDENCE = {sign: level for level, signs in enumerate(_LEVELS) for sign in signs}
_CONSTANTS = {
    "MAX_INT": 2**31 - 1, "DROP": 1, "NO_DROP": 0, "INT_PORT": 0, "REQUEST": 1, "RESPONSE": 2,
    "FIN_FLAG": 0x01, "SYN_FLAG": 0x02, "RST_FLAG": 0x04, "ACK_FLAG": 0x10, "SYN_ACK_FLAG": 0x12,
}  # fmt: skip

Record = dict[str, Variable]
"""The fields of a parameter: the packet, or the state of a fold."""


def _is_choice_of_constants(value: Expression) -> TypeGuard[Operation]:
    """Like a constant, it has no width of its own."""
    return (
        isinstance(value, Operation)
        and value.sign == "if"
        and all(
            isinstance(arm, Number) or _is_choice_of_constants(arm) for arm in value.operands[1:]
        )
    )


def widened(value: Expression, width: int, what: str) -> Expression:
    """Nothing is narrowed unasked."""
    if isinstance(value, Number) and 0 <= value.value < 1 << width:
        return replace(value, width=width)
    if isinstance(value, Number):
        message = f"{value.value} does not fit the {width} bits of {what}"
        raise refusal("width", value.position, message)
    if _is_choice_of_constants(value):
        condition, *arms = value.operands
        operands = (condition, *(widened(arm, width, what) for arm in arms))
        return replace(value, operands=operands, width=width)
    if value.width > width:
        message = f"this has {value.width} bits, but {what} has {width}; take a slice"
        raise refusal("width", value.position, message)
    return value if value.width == width else _bits(value, 0, width, value.position)


def truth(value: Expression) -> Expression:
    """A number holds unless it is zero."""
    if isinstance(value, Operation) and value.sign in COMPARISONS | LOGIC:
        return value
    return binary("!=", value, Number(0), value.position)


def binary(sign: str, left: Expression, right: Expression, at: Position) -> Expression:
    if sign in ("<<", ">>") and not (isinstance(right, Number) and 0 <= right.value <= MOST_BITS):
        message = f"the amount of a shift is a constant from 0 to {MOST_BITS}"
        raise refusal("operator", right.position, message)
    if sign in LOGIC:
        return _folded(Operation(sign, (truth(left), truth(right)), 1, position=at))
    if isinstance(left, Number) and isinstance(right, Number):
        value = int(OPERATORS[sign](left.value, right.value))
        if value.bit_length() > MOST_BITS:
            raise refusal("width", at, f"this is wider than the limit of {MOST_BITS} bits")
        return Number(value, int(sign in COMPARISONS), position=at)
    if sign == "*":
        raise refusal("operator", at, "a switch cannot multiply; only constants can be")
    width = max(left.width, right.width)
    if all(isinstance(each, Number) or _is_choice_of_constants(each) for each in (left, right)):
        width = max(_needed(left, right), WORD if sign in ("+", "-", "|+|", "<<") else 0)
    if sign in ("<<", ">>"):
        left = widened(left, width, "a shift") if _is_choice_of_constants(left) else left
        return Operation(sign, (left, right), left.width, position=at)
    if width > WORD and sign not in ("==", "!=", "&", "|", "^"):
        raise refusal("width", at, f"the operands of {sign} have at most {WORD} bits")
    operands = tuple(widened(each, width, "the other operand") for each in (left, right))
    return Operation(sign, operands, 1 if sign in COMPARISONS else width, position=at)


def _needed(*values: Expression) -> int:
    """The least width that holds them all."""
    return max(max(v.value.bit_length(), 1) if isinstance(v, Number) else v.width for v in values)


def _folded(operation: Operation) -> Expression:
    if all(isinstance(each, Number) for each in operation.operands):
        return Number(evaluate(operation, {}), operation.width, position=operation.position)
    return operation


def _bits(value: Expression, low: int, width: int, at: Position) -> Expression:
    return _folded(Operation("bits", (value, Number(low)), width, position=at))


class ExpressionParser(Cursor):
    grammar = rule("grammar")

    def __init__(self, tokens: list[Token], start: Position) -> None:
        super().__init__(tokens, start)
        built_in: dict[str, Expression | Record] = {n: Number(v) for n, v in _CONSTANTS.items()}
        self.scopes = [built_in | {"false": Number(0, 1), "true": Number(1, 1)}, {}]

    @property
    def here(self) -> Position:
        return self.positions[self.at]

    def name(self) -> str:
        if not is_identifier(self.texts[self.at]):
            raise self.unexpected("a name")
        self.at += 1
        return self.texts[self.at - 1]

    def one_of(self, *words: str) -> str:
        if self.texts[self.at] not in words:
            raise self.unexpected(" or ".join(", ".join(words).rsplit(", ", 1)))
        return self.name()

    def constant(self, value: Expression, what: str) -> int:
        if not isinstance(value, Number) or value.value < 0:
            raise refusal("constant", value.position, f"{what} must be a constant, 0 or more")
        return value.value

    def expression(self) -> Expression:
        start = self.at
        value = self.operators(0)
        if not self.accept("if"):
            return value
        condition = truth(self.operators(0))
        self.expect("else")
        self.descend()
        arms = value, self.expression()
        self.depth -= 1
        width = _needed(*arms)
        operands = (condition, *(widened(arm, width, "the other branch") for arm in arms))
        return _folded(Operation("if", operands, width, position=self.span(start)))

    def operators(self, least: int) -> Expression:
        start, depth = self.at, self.depth
        left = self.operand()
        while _PRECEDENCE.get(sign := self.texts[self.at], -1) >= least:
            self.at += 1
            self.descend()
            left = binary(sign, left, self.operators(_PRECEDENCE[sign] + 1), self.span(start))
        self.depth = depth
        return left

    def operand(self) -> Expression:
        start, sign = self.at, self.texts[self.at]
        if sign not in ("!", "~", "-", "("):
            return self._sliced(self._atom(), start)
        self.at += 1
        self.descend()
        inner = self.expression() if sign == "(" else self.operand()
        self.depth -= 1
        at = self.span(start)
        if sign == "(":
            self.expect(")")
            return self._sliced(inner, start)
        if sign == "-":
            return binary("-", Number(0), inner, at)
        if sign == "!":
            holds = truth(inner) is inner
            return (
                Operation("!", (inner,), 1, position=at)
                if holds
                else binary("==", inner, Number(0), at)
            )
        inner = widened(inner, WORD, "an int") if _is_choice_of_constants(inner) else inner
        return _folded(Operation("~", (inner,), inner.width or WORD, position=at))

    def _atom(self) -> Expression:
        start, text = self.at, self.texts[self.at]
        if "0" <= text[:1] <= "9":
            self.at += 1
            value = integer_literal(text, self.span(start), self.grammar).value
            return binary("+", Number(value), Number(0), self.span(start))
        if not is_identifier(text):
            raise self.unexpected("an expression")
        found = next((scope[text] for scope in reversed(self.scopes) if text in scope), None)
        if found is None and text.endswith("Dict"):
            message = "a call of a dictionary is a statement, or the whole value of an assignment"
            raise refusal("call", self.here, message)
        if found is None:
            advice = f"; give it a value with `const int {text} = ...;` or -D {text}=..."
            names = [name for scope in self.scopes for name in scope]
            advice = advice if text.isupper() else suggestion(text, names)
            raise refusal("name", self.here, f"{text} is not declared{advice}")
        self.at += 1
        return replace(
            self._field(found) if isinstance(found, dict) else found, position=self.span(start)
        )

    def _field(self, record: Record) -> Variable:
        start = self.at - 1
        self.expect(".")
        path = [self.name()]
        while self.accept("."):
            path.append(self.name())
        is_packet = any(each.home is Home.PACKET for each in record.values())
        name = packet.field_name(path) if is_packet else ".".join(path)
        if name not in record:
            message = f"{self.texts[start]} has no field {'.'.join(path)}"
            raise refusal("name", self.span(start), message + suggestion(name, list(record)))
        return record[name]

    def _sliced(self, value: Expression, start: int) -> Expression:
        """`[0:7]` counts from the first bit on the wire, and `[31:24]` as P4 does."""
        if not self.accept("["):
            return value
        first = self.constant(self.operators(0), "a bound of a slice")
        self.expect(":")
        last = self.constant(self.operators(0), "a bound of a slice")
        self.expect("]")
        width, at = value.width or WORD, self.span(start)
        if max(first, last) >= width:
            raise refusal("width", at, f"the value has only the bits 0 to {width - 1}")
        if first == last != width - 1 - last:
            message = (
                f"[{first}:{last}] could count from either end; test the bit with a mask, "
                f"as in (x & {1 << first:#x}) != 0"
            )
            raise refusal("width", at, message)
        return _bits(value, width - 1 - last if first <= last else last, abs(last - first) + 1, at)
