"""The part of the P4_14 parser that reads names and expressions."""

from p4interp.diagnostics import Position, UnsupportedError
from p4interp.p4_14 import rules
from p4interp.p4_14 import tree as p
from p4interp.syntax import tree as t
from p4interp.syntax.cursor import Cursor
from p4interp.syntax.lexer import is_identifier
from p4interp.syntax.literals import integer_literal

_WORDS = {"and": "&&", "or": "||"}
_BINARY = {op: level for op, level in t.PRECEDENCE.items() if op not in ("++", "|+|", "|-|")}
_PREFIX = max(_BINARY.values()) + 1


class ExpressionParser(Cursor):
    grammar = rules.GRAMMAR

    def name(self) -> str:
        if not is_identifier(self.texts[self.at]):
            raise self.unexpected("a name")
        self.at += 1
        return self.texts[self.at - 1]

    def placed_name(self) -> tuple[str, Position]:
        return self.name(), self.positions[self.at - 1]

    def one_of(self, words: tuple[str, ...]) -> str:
        if self.texts[self.at] not in words:
            raise self.unexpected(" or ".join(", ".join(words).rsplit(", ", 1)))
        return self.name()

    def parenthesized(self) -> t.Expression:
        self.expect("(")
        inner = self.expression()
        self.expect(")")
        return inner

    def expression(self, least: int = 0) -> t.Expression:
        start = self.at
        self.descend()
        left = self.operand()
        while _BINARY.get(op := _WORDS.get(self.texts[self.at], self.texts[self.at]), -1) >= least:
            self.at += 1
            right = self.expression(_BINARY[op] + 1)
            left = t.Binary(op, left, right, position=self.span(start))
        self.depth -= 1
        return self.measured(left, start)

    def operand(self) -> t.Expression:
        start = self.at
        text, position = self.texts[start], self.positions[start]
        if text in ("not", "!", "~", "-", "+"):
            self.at += 1
            operand = self.expression(_BINARY["=="] if text == "not" else _PREFIX)
            return t.Unary(text.replace("not", "!"), operand, position=self.span(start))
        if text == "(":
            return self.parenthesized()
        if "0" <= text[:1] <= "9":
            return self.number()
        if not is_identifier(text):
            raise self.unexpected("an expression")
        self.at += 1
        if text in ("true", "false"):
            return t.Boolean(text == "true", position=position)
        reference: t.Expression = t.Name(text, position=position)
        if text in ("valid", "current") and self.texts[self.at] == "(":
            return self.call(reference, start)
        if self.accept("["):
            index = self.expression()
            self.expect("]")
            reference = t.Index(reference, index, position=self.span(start))
        if self.accept("."):
            reference = t.Member(reference, self.name(), position=self.span(start))
        return reference

    def call(self, callee: t.Expression, start: int) -> t.Call:
        self.expect("(")
        arguments = tuple(map(t.Argument, self.separated(self.expression, ")")))
        return t.Call(callee, arguments, position=self.span(start))

    def number(self) -> t.Integer:
        start = self.at
        text = self.texts[start]
        if not "0" <= text[:1] <= "9":
            raise self.unexpected("a number")
        self.at += 1
        if self.accept("'"):
            text += "w" + self.texts[self.at]
            self.at += 1
        literal = integer_literal(text, self.span(start), rules.GRAMMAR)
        if max(literal.width or 0, literal.value.bit_length()) > p.WIDEST:
            message = f"the constant is wider than the limit of {p.WIDEST:,} bits"
            raise UnsupportedError(message, literal.position)
        return literal
