"""The parser's first layer: names, types and expressions.

P4 cannot be parsed without knowing which names are types, so declarations are tracked by scope.
"""

from p4interp.diagnostics import Position
from p4interp.syntax import errors
from p4interp.syntax import tree as t
from p4interp.syntax.cursor import END, Cursor, is_closed_string
from p4interp.syntax.lexer import Token
from p4interp.syntax.literals import integer_literal

KEYWORDS = frozenset({
    "_", "abstract", "action", "bit", "bool", "break", "const", "continue", "control", "default",
    "else", "enum", "error", "exit", "extern", "false", "for", "header", "header_union", "if",
    "in", "inout", "int", "match_kind", "out", "package", "parser", "return", "select", "string",
    "struct", "switch", "table", "this", "transition", "true", "tuple", "typedef", "value_set",
    "varbit", "void",
})  # fmt: skip
"""The words that are never names. `apply`, `key`, `state` and a few others may be either."""

_PLAIN_TYPES = frozenset({"bool", "error", "match_kind", "string"})
_TYPE_KEYWORDS = _PLAIN_TYPES | {"bit", "int", "varbit", "tuple"}
_NAME_START = frozenset("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_")
_PREFIX_OPERATORS = frozenset("!~-+")
_POSTFIX_START = frozenset(".[(<")
_END_OF_WIDTH = "> "
"""Stands in for the `>` after a width while that is read, and is no operator."""
_PREFIX_LEVEL = max(t.PRECEDENCE.values()) + 1
_CONSTANTS: dict[str, type[t.This | t.Dots | t.Invalid]] = {
    "this": t.This,
    "...": t.Dots,
    "{#}": t.Invalid,
}


def is_name(text: str) -> bool:
    return text[:1] in _NAME_START and text not in KEYWORDS


class ExpressionParser(Cursor):
    def __init__(self, tokens: list[Token], start: Position, global_types: set[str]) -> None:
        super().__init__(tokens, start)
        self.global_types = global_types
        self.types = set(global_types)
        """The names that are types here."""
        self._scopes: list[list[str]] = []
        """For each open scope, the names that it added to `types` or took from it."""
        self._half_closed = -1
        """The index of a `>>` whose first half has closed an angle bracket."""

    # Names and scopes

    def name(self) -> str:
        text = self.texts[self.at]
        if text in KEYWORDS:
            raise self.unexpected("a name", f"{text} is a reserved word.")
        if text[:1] not in _NAME_START:
            raise self.unexpected("a name")
        self.at += 1
        return text

    def placed_name(self) -> tuple[str, Position]:
        return self.name(), self.positions[self.at - 1]

    def declared_name(self, is_type: bool = False) -> tuple[str, Position]:
        """Read a name and enter it in the current scope."""
        name = self.name()
        self.declare(name, is_type)
        return name, self.positions[self.at - 1]

    def declare(self, name: str, is_type: bool) -> None:
        if (name in self.types) == is_type:
            return
        if self._scopes:
            self._scopes[-1].append(name)
        elif is_type:
            self.global_types.add(name)
        else:
            return  # A duplicate of a type's name, which the checker reports.
        self.types ^= {name}

    def open_scope(self) -> None:
        self._scopes.append([])

    def close_scope(self) -> None:
        for name in self._scopes.pop():
            self.types ^= {name}

    # Types

    def starts_type(self, at: int) -> bool:
        text = self.texts[at]
        if text in self.types or text in _TYPE_KEYWORDS:
            return True
        if text == ".":
            return self.texts[at + 1] in self.global_types
        return text == "list" and self.texts[at + 1] == "<"

    def type(self) -> t.Type:
        start = self.at
        depth = self.depth
        self.descend()
        result = self._element_type()
        while self.texts[self.at] == "[" and self._half_closed != self.at:
            self.at += 1
            self.descend()
            size = self.expression()
            self.expect("]")
            result = t.ArrayType(result, size, position=self.span(start))
        self.depth = depth
        return result

    def _element_type(self) -> t.Type:
        start = self.at
        text = self.texts[start]
        angled = self.texts[start + 1] == "<"
        if text in ("bit", "int", "varbit") and (angled or text == "varbit"):
            self.at += 1
            self.expect("<")
            width = self._width()
            position = self._close_angle(start)
            if text == "varbit":
                return t.VarbitType(width, position=position)
            return t.BitType(width, text == "int", position=position)
        position = self.positions[start]
        if text == "bit":
            self.at += 1
            return t.BitType(t.Integer(1, position=position), position=position)
        if text in _PLAIN_TYPES or text == "int":
            self.at += 1
            return t.BaseType(text, position=position)
        if text == "tuple":
            self.at += 1
            elements, position = self.type_arguments(start)
            return t.TupleType(elements, position=position)
        if text == "list" and angled:
            self.at += 2
            element = self._type_argument()
            return t.ListType(element, position=self._close_angle(start))
        absolute = self.accept(".")
        if not is_name(self.texts[self.at]):
            raise self.unexpected("a type")
        name = self.name()
        if self.texts[self.at] != "<":
            return t.NamedType(name, None, absolute, position=self.span(start))
        arguments, position = self.type_arguments(start)
        return t.NamedType(name, arguments, absolute, position=position)

    def _width(self) -> t.Expression:
        """The grammar wants parentheses around anything but a number. p4c does not, nor do we."""
        texts, end, depth = self.texts, self.at, 0
        while texts[end] not in (";", END) and (depth or texts[end] not in (">", ">>")):
            depth += (texts[end] in "([") - (texts[end] in ")]")
            end += 1
        closing = texts[end]
        if closing in (">", ">>"):
            texts[end] = _END_OF_WIDTH
        try:
            return self.expression()
        finally:
            texts[end] = closing

    def type_or_void(self) -> t.Type:
        if self.accept("void"):
            return t.BaseType("void", position=self.positions[self.at - 1])
        return self.type()

    def _type_argument(self) -> t.Type:
        if self.accept("_"):
            return t.BaseType("_", position=self.positions[self.at - 1])
        return self.type_or_void()

    def type_arguments(self, start: int) -> tuple[tuple[t.Type, ...], Position]:
        """Read `<A, B>`. Also gives the span from `start` to its end."""
        self.expect("<")
        arguments = []
        if self.texts[self.at] not in (">", ">>"):
            arguments.append(self._type_argument())
            while self.accept(","):
                arguments.append(self._type_argument())
        return tuple(arguments), self._close_angle(start)

    def _close_angle(self, start: int) -> Position:
        if self.texts[self.at] != ">>":
            self.expect(">")
            return self.span(start)
        self.at += 1
        span = self.span(start)
        if self._half_closed == self.at - 1:
            return span
        self.at = self._half_closed = self.at - 1
        return span._replace(end_column=span.end_column - 1)

    # Expressions

    def expression(self) -> t.Expression:
        start = self.at
        return self.measured(self._operators(0), start)

    def _operators(
        self, least: int, operand: t.Expression | None = None, start: int = -1
    ) -> t.Expression:
        """Read operators of at least this precedence, after `operand` if that is already read."""
        texts = self.texts
        self.descend()
        if operand is None:
            start = self.at
            operand = self.primary()
        left = self.postfix(operand, start) if texts[self.at] in _POSTFIX_START else operand
        while (level := t.PRECEDENCE.get(operator := texts[self.at], -1)) >= least:
            if operator == "+" and texts[self.at + 1] == ":":
                break
            self.at += 1
            right = self._operators(level + 1)
            left = t.Binary(operator, left, right, position=self.span(start))
        if operator == "?" and least == 0:
            self.at += 1
            then = self._operators(0)
            self.expect(":")
            otherwise = self._operators(0)
            left = t.Conditional(left, then, otherwise, position=self.span(start))
        self.depth -= 1
        return left

    def primary(self) -> t.Expression:
        start = self.at
        text, position = self.texts[start], self.positions[start]
        first = text[:1]
        if first in _NAME_START and text not in KEYWORDS and text not in self.types:
            self.at += 1
            return t.Name(text, position=position)
        if "0" <= first <= "9":
            return self.integer()
        if text == "(":
            return self._parenthesized()
        if text == "{":
            return self._braces()
        if text in _PREFIX_OPERATORS:
            self.at += 1
            operand = self._operators(_PREFIX_LEVEL)
            return t.Unary(text, operand, position=self.span(start))
        if text in ("true", "false"):
            self.at += 1
            return t.Boolean(text == "true", position=position)
        if first == '"' and is_closed_string(text):
            self.at += 1
            return t.String(text[1:-1], position=position)
        if text in _CONSTANTS:
            self.at += 1
            return _CONSTANTS[text](position=position)
        if text == "error" or (text not in KEYWORDS and self.starts_type(start)):
            return self.after_type(self._element_type(), start)
        if self.accept("."):
            name = self.name()
            return t.Name(name, True, position=self.span(start))
        raise self.unexpected("an expression")

    def after_type(self, type_: t.Type, start: int) -> t.Expression:
        """Read the rest of an expression that starts with a type."""
        named = isinstance(type_, t.NamedType)
        if (named or type_ == t.BaseType("error")) and self.accept("."):
            name = self.name()
            return t.TypeMember(type_, name, position=self.span(start))
        if isinstance(type_, t.NamedType) and self.texts[self.at] == "(":
            arguments = self.arguments()
            return t.Construct(type_, arguments, position=self.span(start))
        raise errors.refusal(type_.position, errors.GRAMMAR, "expected an expression, found a type")

    def _parenthesized(self) -> t.Expression:
        start = self.at
        self.at += 1
        if not self.starts_type(self.at):
            inner = self._operators(0)
        else:
            type_ = self.type()
            if self.accept(")"):
                operand = self._operators(_PREFIX_LEVEL)
                return t.Cast(type_, operand, position=self.span(start))
            inner = self._operators(0, self.after_type(type_, start + 1), start + 1)
        self.expect(")")
        return inner

    def _braces(self) -> t.Expression:
        start = self.at
        self.at += 1
        if self.texts[self.at + 1] != "=":
            elements = self.separated(self.expression, "}", trailing=True)
            return t.TupleExpression(elements, position=self.span(start))
        fields = [self.named_value()]
        while self.accept(",") and self.texts[self.at] not in ("}", "..."):
            fields.append(self.named_value())
        if dots := self.texts[self.at - 1] == "," and self.accept("..."):
            self.accept(",")
        self.expect("}")
        return t.StructExpression(tuple(fields), dots, position=self.span(start))

    def named_value(self) -> t.NamedValue:
        start = self.at
        name = self.name()
        self.expect("=")
        value = self.expression()
        return t.NamedValue(name, value, position=self.span(start))

    def postfix(self, base: t.Expression, start: int, in_statement: bool = False) -> t.Expression:
        """Read members, indices and calls. At the head of a statement `<` is never less-than."""
        texts = self.texts
        while True:
            text = texts[self.at]
            if text == ".":
                self.at += 1
                name = self.name()
                base = t.Member(base, name, position=self.span(start))
            elif text == "[":
                base = self._subscript(base, start)
            elif text == "(":
                arguments = self.arguments()
                base = t.Call(base, arguments, position=self.span(start))
            elif text == "<" and (in_statement or self._starts_type_arguments(self.at + 1)):
                types, _ = self.type_arguments(start)
                arguments = self.arguments()
                base = t.Call(base, arguments, types, position=self.span(start))
            else:
                return base

    def _starts_type_arguments(self, at: int) -> bool:
        if not self.starts_type(at):
            return self.texts[at] in ("void", "_")
        return self.texts[at + 1 + (self.texts[at] == ".")] not in (".", "(")

    def _subscript(self, base: t.Expression, start: int) -> t.Expression:
        self.at += 1
        first = self.expression()
        if self.accept("]"):
            return t.Index(base, first, position=self.span(start))
        kind = t.OffsetSlice if self.accept("+") else t.Slice
        if not self.accept(":"):
            raise self.unexpected("']'")
        second = self.expression()
        self.expect("]")
        return kind(base, first, second, position=self.span(start))

    def arguments(self) -> tuple[t.Argument, ...]:
        self.expect("(")
        return self.separated(self._argument, ")")

    def _argument(self) -> t.Argument:
        start = self.at
        name = None
        if self.texts[start + 1] == "=":
            name = self.name()
            self.at += 1
        if self.accept("_"):
            value: t.Expression = t.DontCare(position=self.positions[self.at - 1])
        else:
            value = self.expression()
        return t.Argument(value, name, position=self.span(start))

    def integer(self) -> t.Integer:
        self.at += 1
        return integer_literal(self.texts[self.at - 1], self.positions[self.at - 1])
