"""P4_14 text to its tree: the specification's grammar, and the additions that p4c accepts."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path

from p4interp.diagnostics import Position, UnsupportedError
from p4interp.p4_14 import rules
from p4interp.p4_14 import tree as p
from p4interp.p4_14.expressions import ExpressionParser
from p4interp.syntax import tree as t
from p4interp.syntax.cursor import END
from p4interp.syntax.errors import refusal
from p4interp.syntax.lexer import END_OF_PRAGMA, PRAGMA, Token, spell
from p4interp.syntax.preprocessor import preprocess

_TABLE_ATTRIBUTES = (
    "actions", "action_profile", "default_action",
    "min_size", "max_size", "size", "support_timeout",
)  # fmt: skip
_MATCH_KINDS = ("exact", "ternary", "lpm", "range", "valid")
_SIGN_OF_P4_16 = r"#include|\bbit <|\b(parser|control) \w+ \(|\b(header|struct) \w+ \{"


def parse(
    text: str,
    filename: str = "<input>",
    include_dirs: Iterable[Path | str] = (),
    defines: Iterable[str] = (),
) -> p.Program:
    """Preprocess and parse. Raises `ProgramError`, or `UnsupportedError` past a limit."""
    start = Position(filename, 1, 1)
    parser = _Parser(preprocess(text, filename, include_dirs, defines).tokens, start)
    if re.search(_SIGN_OF_P4_16, " ".join(parser.texts)) and "header_type" not in parser.texts:
        message = "this looks like P4_16, which needs no --std p4-14"
        raise refusal(parser.positions[0], rules.GRAMMAR, message)
    declarations = []
    while parser.texts[parser.at] != END:
        if not parser.accept(";"):
            declarations.append(parser.declaration())
    return p.Program(tuple(declarations), position=start)


class _Parser(ExpressionParser):
    def __init__(self, tokens: list[Token], start: Position) -> None:
        super().__init__(tokens, start)
        self.tokens = tokens
        self.readers: dict[str, Callable[[], p.Declaration]] = {
            PRAGMA: self.pragma,
            "header_type": self.header_type,
            "header": lambda: self.instance(is_metadata=False),
            "metadata": lambda: self.instance(is_metadata=True),
            "field_list": self.field_list,
            "calculated_field": self.calculated_field,
            "parser_value_set": self.value_set,
            "parser": self.state,
            "parser_exception": self.handler,
            "action": self.action,
            "table": self.table,
            "control": self.control,
            **dict.fromkeys(p.ATTRIBUTES, self.resource),
        }

    # Declarations

    def declaration(self) -> p.Declaration:
        keyword = self.texts[self.at]
        if keyword in ("extern_type", "extern", "blackbox_type", "blackbox"):
            message = f"{keyword} is an extension of P4_14 whose meaning belongs to one target"
            raise UnsupportedError(message, self.positions[self.at])
        if keyword not in self.readers:
            raise self.unexpected("a declaration")
        self.at += 1
        return self.readers[keyword]()

    def pragma(self) -> p.Pragma:
        start = self.at
        while self.texts[self.at] not in (END_OF_PRAGMA, END):
            self.at += 1
        self.expect(END_OF_PRAGMA)
        return p.Pragma(spell(self.tokens[start : self.at - 1]), position=self.span(start - 1))

    def header_type(self) -> p.HeaderType:
        name, position = self.placed_name()
        self.expect("{")
        self.expect("fields")
        fields = self.braced(self.field)
        attributes = []
        while not self.accept("}"):
            attributes.append(self.attribute(("length", "max_length")))
        return p.HeaderType(name, fields, tuple(attributes), position=position)

    def field(self) -> p.Field:
        if self.texts[self.at + 1] != ":" and self.texts[self.at] in ("bit", "int"):
            return self.typed_field()
        name, position = self.placed_name()
        self.expect(":")
        width = None if self.accept("*") else self.expression()
        modifiers: tuple[str, ...] = ()
        if self.accept("("):
            modifiers = self.separated(lambda: self.one_of(("signed", "saturating")), ")")
        self.expect(";")
        return p.Field(name, width, modifiers, position=position)

    def typed_field(self) -> p.Field:
        """`bit<8> name;`, from version 1.1 of the language."""
        modifiers = ("signed",) * (self.name() == "int")
        width = t.Integer(1)
        if self.accept("<"):
            width = self.number()
            self.expect(">")
        name, position = self.placed_name()
        self.expect(";")
        return p.Field(name, width, modifiers, position=position)

    def attribute(self, allowed: tuple[str, ...] | None = None) -> p.Attribute:
        const = self.texts[self.at + 1] == "default_action" and self.accept("const")
        position = self.positions[self.at]
        name = self.one_of(allowed) if allowed else self.name()
        if allowed and name in p.LISTS:
            return p.Attribute(name, self.braced(self.listed_name), position=position)
        if name == "saturating" and self.accept(";"):
            return p.Attribute(name, position=position)
        if name == "algorithm" and self.texts[self.at] == "{":
            return p.Attribute(name, self.braced(self.listed_name), position=position)
        self.expect(":")
        if self.texts[self.at] == ";":
            raise self.unexpected("a value")
        value = self.default_action if name == "default_action" else self.expression
        return p.Attribute(name, self.separated(value, ";"), const, position=position)

    def listed_name(self) -> t.Name:
        name, position = self.placed_name()
        self.accept(";")  # The grammar has none, and every example has one.
        return t.Name(name, position=position)

    def default_action(self) -> t.Expression:
        name, position = self.placed_name()
        callee = t.Name(name, position=position)
        return self.call(callee, self.at - 1) if self.texts[self.at] == "(" else callee

    def instance(self, is_metadata: bool) -> p.Instance:
        type_name = self.name()
        name, position = self.placed_name()
        size = None
        initializer: tuple[p.Attribute, ...] = ()
        if self.accept("["):
            size = self.expression()
            self.expect("]")
        if is_metadata and self.texts[self.at] == "{":
            initializer = self.braced(self.attribute)
        else:
            self.expect(";")
        return p.Instance(name, type_name, is_metadata, size, initializer, position=position)

    def field_list(self) -> p.FieldList:
        def entry() -> t.Expression:
            value = self.expression()
            self.expect(";")
            return value

        name, position = self.placed_name()
        return p.FieldList(name, self.braced(entry), position=position)

    def calculated_field(self) -> p.CalculatedField:
        def clause() -> p.Clause:
            verb = self.one_of(("verify", "update"))
            calculation, position = self.placed_name()
            condition = self.parenthesized() if self.accept("if") else None
            self.expect(";")
            return p.Clause(verb, calculation, condition, position=position)

        field = self.expression()
        return p.CalculatedField(field, self.braced(clause), position=field.position)

    def resource(self) -> p.Resource:
        kind = self.texts[self.at - 1]
        name, position = self.placed_name()
        attributes = self.braced(lambda: self.attribute(p.ATTRIBUTES[kind]))
        return p.Resource(kind, name, attributes, position=position)

    def value_set(self) -> p.ValueSet:
        name, position = self.placed_name()
        self.expect(";")
        return p.ValueSet(name, position=position)

    # Parser functions

    def state(self) -> p.State:
        name, position = self.placed_name()
        statements = self.parser_statements(("extract", "set_metadata"), ("return", "parse_error"))
        start = self.at
        transition: p.Goto | p.Select
        if self.texts[start] == "return" and self.texts[start + 1] == "select":
            self.at += 2
            self.expect("(")
            keys = self.separated(self.expression, ")")
            transition = p.Select(keys, self.braced(self.case), position=self.span(start))
            self.accept(";")
        else:
            self.accept("return")
            transition = self.goto()
        self.expect("}")
        return p.State(name, statements, transition, position=position)

    def parser_statements(
        self, names: tuple[str, ...], ends: tuple[str, ...]
    ) -> tuple[p.Invocation, ...]:
        self.expect("{")
        statements = []
        while self.texts[self.at] not in ends:
            if self.texts[self.at + 1] not in (".", "["):
                self.one_of(names + ends)
                self.at -= 1
            statements.append(self.invocation("set_metadata"))
        return tuple(statements)

    def goto(self) -> p.Goto:
        is_exception = self.accept("parse_error")
        name, position = self.placed_name()
        self.expect(";")
        return p.Goto(name, is_exception, position=position)

    def case(self) -> p.Case:
        def value() -> t.Expression:
            start = self.at
            first = self.expression()
            if not self.accept("mask"):
                return first
            return t.Mask(first, self.expression(), position=self.span(start))

        start = self.at
        if self.texts[start] == ":":
            raise self.unexpected("a value")
        if self.accept("default"):
            self.expect(":")
            return p.Case((), self.goto(), position=self.span(start))
        return p.Case(self.separated(value, ":"), self.goto(), position=self.span(start))

    def handler(self) -> p.Handler:
        name, position = self.placed_name()
        statements = self.parser_statements(("set_metadata",), ("return", "parser_drop"))
        control = None
        if self.name() == "return":
            control = p.Goto(self.name(), position=self.positions[self.at - 1])
        self.expect(";")
        self.expect("}")
        return p.Handler(name, statements, control, position=position)

    # Actions, tables and control functions

    def invocation(self, assignment: str = "") -> p.Invocation:
        """p4c reads `field = value;` as a call of the primitive that assigns."""
        start = self.at
        if assignment and self.texts[start + 1] in (".", "["):
            target = self.operand()
            self.expect("=")
            value, position = self.expression(), self.span(start)
            self.expect(";")
            return p.Invocation(assignment, (target, value), position=position)
        name = self.name()
        self.expect("(")
        arguments, position = self.separated(self.expression, ")"), self.span(start)
        self.expect(";")
        return p.Invocation(name, arguments, position=position)

    def action(self) -> p.Action:
        name, position = self.placed_name()
        self.expect("(")
        parameters = self.separated(self.name, ")")
        body = self.braced(lambda: self.invocation("modify_field"))
        return p.Action(name, parameters, body, position=position)

    def table(self) -> p.Table:
        name, position = self.placed_name()
        self.expect("{")
        reads: list[p.Match] = []
        attributes = []
        while not self.accept("}"):
            if self.accept("reads"):
                reads += self.braced(self.match)
            else:
                attributes.append(self.attribute(_TABLE_ATTRIBUTES))
        return p.Table(name, tuple(reads), tuple(attributes), position=position)

    def match(self) -> p.Match:
        start = self.at
        key = self.expression()
        mask = self.expression() if self.accept("mask") else None
        self.expect(":")
        kind, position = self.one_of(_MATCH_KINDS), self.span(start)
        self.expect(";")
        return p.Match(key, kind, mask, position=position)

    def control(self) -> p.Control:
        name, position = self.placed_name()
        return p.Control(name, self.braced(self.statement), position=position)

    def statement(self) -> p.Statement:
        start = self.at
        self.descend()
        statement: p.Statement
        if self.accept("if"):
            condition = self.parenthesized()
            then = self.block()
            otherwise = self.block() if self.accept("else") else ()
            statement = p.If(condition, then, otherwise, position=self.span(start))
        elif self.accept("apply"):
            self.expect("(")
            table = self.name()
            self.expect(")")
            position = self.span(start)
            branches = () if self.accept(";") else self.braced(self.branch)
            statement = p.Apply(table, branches, position=position)
        else:
            statement = self.invocation()
        self.depth -= 1
        return statement

    def block(self) -> tuple[p.Statement, ...]:
        return self.braced(self.statement) if self.texts[self.at] == "{" else (self.statement(),)

    def branch(self) -> p.Branch:
        start = self.at
        labels = [self.name()]
        while self.accept(","):
            labels.append(self.name())
        position = self.span(start)
        return p.Branch(tuple(labels), self.braced(self.statement), position=position)
