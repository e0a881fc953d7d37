"""The parser's second layer: annotations, statements and local variables."""

from typing import TypeAlias

from p4interp.syntax import errors
from p4interp.syntax import tree as t
from p4interp.syntax.cursor import END, is_closed_string
from p4interp.syntax.expressions import ExpressionParser, is_name
from p4interp.syntax.lexer import END_OF_PRAGMA, PRAGMA, is_identifier

Annotations: TypeAlias = tuple[t.Annotation, ...]

_ASSIGNMENTS = {"=": None} | {
    f"{operator}=": operator
    for operator in ("*", "/", "%", "+", "-", "|+|", "|-|", "<<", ">>", "&", "|", "^")
}
_JUMPS: dict[str, type[t.Exit | t.Break | t.Continue]] = {
    "exit": t.Exit,
    "break": t.Break,
    "continue": t.Continue,
}


class StatementParser(ExpressionParser):
    # Annotations

    def annotations(self) -> Annotations:
        found: list[t.Annotation] = []
        while self.texts[self.at] in ("@", PRAGMA):
            found.append(self._annotation())
        return tuple(found)

    def _annotation(self) -> t.Annotation:
        start = self.at
        self.at += 1
        if self.texts[start] == PRAGMA:
            name = self.texts[self.at]
            if not is_identifier(name):
                raise self.unexpected("a name")
            self.at += 1
            return t.Annotation(name, self._balanced(END_OF_PRAGMA), position=self.span(start))
        name = self.name()
        if self.accept("("):
            return t.Annotation(name, self._balanced(")"), position=self.span(start))
        if not self.accept("["):
            return t.Annotation(name, position=self.span(start))
        body: tuple[t.Expression, ...] | tuple[t.NamedValue, ...]
        if self.texts[self.at + 1] == "=":
            body = self.separated(self.named_value, "]", trailing=True)
        else:
            body = self.separated(self.expression, "]", trailing=True)
        return t.Annotation(name, None, body, position=self.span(start))

    def _balanced(self, close: str) -> tuple[str, ...]:
        """Read any tokens with balanced parentheses, and the one that closes them."""
        start = self.at
        depth = 0
        while (text := self.texts[self.at]) != close or depth:
            depth += (text == "(") - (text == ")")
            unclosed = text[:1] == '"' and not is_closed_string(text)
            if depth < 0 or unclosed or text in (END, END_OF_PRAGMA, PRAGMA):
                raise self.unexpected("balanced parentheses in the annotation")
            self.at += 1
        self.at += 1
        return tuple(self.texts[start : self.at - 1])

    # Local declarations

    def starts_declaration(self) -> bool:
        """Whether a type comes next. Two names in a row count, for the checker's better message."""
        at = self.at
        return self.starts_type(at) or (is_name(self.texts[at + 1]) and is_name(self.texts[at]))

    def constant(self, annotations: Annotations) -> t.Constant:
        self.expect("const")
        type_ = self.type()
        name, position = self.placed_name()
        type_ = self.array_suffix(type_)
        self.expect("=")
        value = self.expression()
        self.expect(";")
        self.declare(name, is_type=False)
        return t.Constant(type_, name, value, annotations=annotations, position=position)

    def variable(self, type_: t.Type, annotations: Annotations) -> t.Variable:
        """Read what follows the type, short of the semicolon."""
        name, position = self.placed_name()
        type_ = self.array_suffix(type_)
        initializer = self.expression() if self.accept("=") else None
        self.declare(name, is_type=False)
        return t.Variable(type_, name, initializer, annotations=annotations, position=position)

    def array_suffix(self, element: t.Type) -> t.Type:
        """Read the sizes of `T name[2][3]`, which p4c takes for `T[3][2] name`, as C would."""
        start = self.at
        if not self.accept("["):
            return element
        self.descend()
        size = self.expression()
        self.expect("]")
        element = self.array_suffix(element)
        self.depth -= 1
        return t.ArrayType(element, size, position=self.span(start))

    # Statements

    def block(self, annotations: Annotations = ()) -> t.Block:
        start = self.at
        self.open_scope()
        statements = self.braced(self.statement)
        self.close_scope()
        return t.Block(statements, annotations=annotations, position=self.span(start))

    def statement(self) -> t.Statement:
        """Read a statement or a local declaration."""
        self.descend()
        statement = self._statement()
        self.depth -= 1
        return statement

    def _statement(self) -> t.Statement:
        start = self.at
        annotations = self.annotations()
        text = self.texts[self.at]
        if text == "{":
            return self.block(annotations)
        if text == "const":
            return self.constant(annotations)
        if text == "for":
            return self._for(annotations)
        if not annotations:
            if text == "if":
                return self._if()
            if text == "switch":
                return self._switch()
            if self.accept(";"):
                return t.Empty(position=self.positions[start])
            if text in _JUMPS:
                self.at += 1
                self.expect(";")
                return _JUMPS[text](position=self.span(start))
            if self.accept("return"):
                value = None if self.texts[self.at] == ";" else self.expression()
                self.expect(";")
                return t.Return(value, position=self.span(start))
        statement = self._simple_statement(annotations)
        self.expect(";")
        return statement

    def _simple_statement(self, annotations: Annotations) -> t.Statement:
        """Read a variable, an assignment or a call, short of the semicolon."""
        start = self.at
        if annotations or self.starts_declaration():
            type_ = self.type()
            if self.texts[self.at] == "(":
                message = "an instance cannot be declared among statements"
                raise errors.refusal(type_.position, errors.GRAMMAR, message)
            if annotations or self.texts[self.at : self.at + 2] != [".", "apply"]:
                return self.variable(type_, annotations)
            callee = self.after_type(type_, start)
            call = t.Call(callee, self.arguments(), position=self.span(start))
            return t.CallStatement(call, position=call.position)
        if not is_name(self.texts[start]) and self.texts[start] not in (".", "(", "this"):
            raise self.unexpected("a statement")
        head = self.measured(self.postfix(self.primary(), start, in_statement=True), start)
        if (text := self.texts[self.at]) in _ASSIGNMENTS:
            _require_l_value(head, "assigned to")
            self.at += 1
            value = self.expression()
            return t.Assignment(head, value, _ASSIGNMENTS[text], position=self.span(start))
        if not isinstance(head, t.Call):
            raise self.unexpected("'=' or '('")
        _require_l_value(head.callee, "called by a statement")
        return t.CallStatement(head, position=head.position)

    def _branch(self) -> t.Statement:
        statement = self.statement()
        if isinstance(statement, t.Variable | t.Constant):
            message = "a declaration cannot be the whole body of an if, an else or a loop"
            raise errors.refusal(statement.position, errors.GRAMMAR, message, "Put it in braces.")
        return statement

    def parenthesized(self) -> t.Expression:
        self.expect("(")
        expression = self.expression()
        self.expect(")")
        return expression

    def _if(self) -> t.If:
        start = self.at
        self.at += 1
        condition = self.parenthesized()
        then = self._branch()
        otherwise = self._branch() if self.accept("else") else None
        return t.If(condition, then, otherwise, position=self.span(start))

    def _switch(self) -> t.Switch:
        start = self.at
        self.at += 1
        subject = self.parenthesized()
        cases = self.braced(self._switch_case)
        return t.Switch(subject, cases, position=self.span(start))

    def _switch_case(self) -> t.SwitchCase:
        start = self.at
        if self.texts[start] in ("{", "{#}", "..."):
            raise self.unexpected("a switch label")
        label = (
            t.Default(position=self.span(start)) if self.accept("default") else self.expression()
        )
        self.expect(":")
        body = self.block(self.annotations()) if self.texts[self.at] in ("{", "@", PRAGMA) else None
        return t.SwitchCase(label, body, position=self.span(start))

    def _for(self, annotations: Annotations) -> t.For | t.ForIn:
        start = self.at
        self.at += 1
        self.expect("(")
        self.open_scope()
        loop: t.For | t.ForIn
        first = [] if self.texts[self.at] == ";" else [self._initializer()]
        match first:
            case [t.Variable(initializer=None) as variable] if self.accept("in"):
                collection = self._collection()
                self.expect(")")
                body, position = self._branch(), self.span(start)
                loop = t.ForIn(
                    variable, collection, body, annotations=annotations, position=position
                )
            case _:
                while self.accept(","):
                    first.append(self._initializer())
                self.expect(";")
                condition = self.expression()
                self.expect(";")
                updates = self.separated(self._update, ")")
                body, position = self._branch(), self.span(start)
                loop = t.For(
                    tuple(first),
                    condition,
                    updates,
                    body,
                    annotations=annotations,
                    position=position,
                )
        self.close_scope()
        return loop

    def _initializer(self) -> t.Statement:
        return self._simple_statement(self.annotations())

    def _update(self) -> t.Statement:
        if self.starts_declaration():
            raise self.unexpected("an assignment or a call")
        return self._simple_statement(())

    def _collection(self) -> t.Expression:
        start = self.at
        low = self.expression()
        if not self.accept(".."):
            return low
        return t.Range(low, self.expression(), position=self.span(start))


def _require_l_value(expression: t.Expression, use: str) -> None:
    if not isinstance(t.root_of(expression), t.Name | t.This):
        message = f"only an l-value can be {use}"
        raise errors.refusal(expression.position, errors.L_VALUE, message)
