"""The parser's third layer: what parsers and controls hold, from tables to states."""

from p4interp.syntax import errors
from p4interp.syntax import tree as t
from p4interp.syntax.expressions import is_name
from p4interp.syntax.statements import Annotations, StatementParser

_DIRECTIONS = {direction.value: direction for direction in t.Direction if direction.value}
_NOT_IN_PARSERS = {
    t.Return: "return",
    t.Exit: "exit",
    t.Switch: "switch",
    t.For: "for",
    t.ForIn: "for",
    t.Break: "break",
    t.Continue: "continue",
}


class BlockParser(StatementParser):
    # Signatures

    def identifier(self, is_type: bool = False) -> t.Identifier:
        name, position = self.placed_name()
        if is_type:
            self.declare(name, is_type)
        return t.Identifier(name, position=position)

    def type_parameters(self) -> tuple[t.Identifier, ...]:
        if not self.accept("<"):
            return ()
        if self.texts[self.at] == ">":
            raise self.unexpected("a name")
        return self.separated(lambda: self.identifier(is_type=True), ">")

    def parameters(self) -> tuple[t.Parameter, ...]:
        self.expect("(")
        parameters = self.separated(self._parameter, ")")
        for parameter in parameters:
            self.declare(parameter.name, is_type=False)
        return parameters

    def _parameter(self) -> t.Parameter:
        annotations = self.annotations()
        direction = _DIRECTIONS.get(self.texts[self.at], t.Direction.NONE)
        self.at += direction is not t.Direction.NONE
        type_ = self.type()
        name, position = self.placed_name()
        type_ = self.array_suffix(type_)
        default = self.expression() if self.accept("=") else None
        return t.Parameter(
            direction, type_, name, default, annotations=annotations, position=position
        )

    # Functions, actions and instances

    def function_or_instance(self, annotations: Annotations) -> t.Function | t.Instantiation:
        type_ = self.type_or_void()
        if self.texts[self.at] == "(":
            return self._instantiation(type_, annotations)
        name, position = self.declared_name()
        if self.texts[self.at] in (";", "="):
            message = (
                "a variable can be declared only in a parser, a control, an action or a function"
            )
            raise errors.refusal(
                position, errors.GRAMMAR, message, "Declare a constant with const."
            )
        self.open_scope()
        type_parameters = self.type_parameters()
        parameters = self.parameters()
        body = self.block(self.annotations())
        self.close_scope()
        return t.Function(
            type_,
            name,
            parameters,
            body,
            type_parameters,
            annotations=annotations,
            position=position,
        )

    def _instantiation(self, type_: t.Type, annotations: Annotations) -> t.Instantiation:
        arguments = self.arguments()
        name, position = self.declared_name()
        type_ = self.array_suffix(type_)
        initializer = None
        if self.accept("="):
            self.descend()
            self.open_scope()
            initializer = self.braced(lambda: self.function_or_instance(self.annotations()))
            self.close_scope()
            self.depth -= 1
        self.expect(";")
        return t.Instantiation(
            type_, arguments, name, initializer, annotations=annotations, position=position
        )

    def action(self, annotations: Annotations) -> t.Action:
        self.expect("action")
        name, position = self.declared_name()
        self.open_scope()
        parameters = self.parameters()
        body = self.block(self.annotations())
        self.close_scope()
        return t.Action(name, parameters, body, annotations=annotations, position=position)

    def _local(
        self, annotations: Annotations, wanted: str
    ) -> t.Constant | t.Variable | t.Instantiation:
        text = self.texts[self.at]
        if text == "const":
            return self.constant(annotations)
        if not (self.starts_type(self.at) or is_name(text)):
            raise self.unexpected(wanted)
        type_ = self.type()
        if self.texts[self.at] == "(":
            return self._instantiation(type_, annotations)
        variable = self.variable(type_, annotations)
        self.expect(";")
        return variable

    # Controls and tables

    def control_body(self) -> tuple[tuple[t.ControlLocal, ...], t.Block]:
        self.expect("{")
        locals_: list[t.ControlLocal] = []
        while not self.accept("apply"):
            annotations = self.annotations()
            if self.texts[self.at] == "action":
                locals_.append(self.action(annotations))
            elif self.accept("table"):
                name, position = self.declared_name()
                properties = self.braced(self._property)
                if not properties:
                    raise errors.refusal(position, errors.GRAMMAR, f"table {name} has no property")
                locals_.append(
                    t.Table(name, properties, annotations=annotations, position=position)
                )
            else:
                locals_.append(self._local(annotations, "a declaration or 'apply'"))
        body = self.block(self.annotations())
        self.expect("}")
        return tuple(locals_), body

    def _property(self) -> t.TableProperty:
        annotations = self.annotations()
        const = self.accept("const")
        name, position = self.placed_name()
        if name in ("key", "actions") and (const or annotations):
            message = f"the {name} property takes neither const nor annotations"
            raise errors.refusal(position, errors.GRAMMAR, message)
        self.expect("=")
        if name == "key":
            return t.KeyProperty(self.braced(self._key_element), position=position)
        if name == "actions":
            return t.ActionsProperty(self.braced(self._listed_action), position=position)
        if name == "entries":
            entries = self.braced(self._entry)
            return t.EntriesProperty(entries, const, annotations=annotations, position=position)
        value = self.expression()
        self.expect(";")
        return t.Property(name, value, const, annotations=annotations, position=position)

    def _key_element(self) -> t.KeyElement:
        start = self.at
        expression = self.expression()
        self.expect(":")
        kind, position = self.name(), self.span(start)
        annotations = self.annotations()
        self.expect(";")
        return t.KeyElement(expression, kind, annotations=annotations, position=position)

    def _listed_action(self) -> t.ActionReference:
        reference = self._action_reference(self.annotations())
        self.expect(";")
        return reference

    def _action_reference(self, annotations: Annotations) -> t.ActionReference:
        start = self.at
        absolute = self.accept(".")
        name = t.Name(self.name(), absolute, position=self.span(start))
        arguments = self.arguments() if self.texts[self.at] == "(" else None
        return t.ActionReference(
            name, arguments, annotations=annotations, position=self.span(start)
        )

    def _entry(self) -> t.Entry:
        start = self.at
        const = self.accept("const")
        priority = None
        if self.texts[self.at + 1] == "=" and self.accept("priority"):
            self.at += 1
            priority = self.integer() if self.texts[self.at][:1].isdigit() else self.parenthesized()
            self.expect(":")
        keyset = self._keyset()
        self.expect(":")
        action, position = self._action_reference(()), self.span(start)
        annotations = self.annotations()
        self.expect(";")
        return t.Entry(keyset, action, priority, const, annotations=annotations, position=position)

    def _keyset(self) -> tuple[t.Expression, ...]:
        if self.texts[self.at] == "(" and self._is_tuple_keyset():
            self.at += 1
            return self.separated(self._simple_keyset, ")")
        return (self._simple_keyset(),)

    def _is_tuple_keyset(self) -> bool:
        """Whether the parenthesis ahead holds the whole keyset, not a cast or an operand."""
        depth = 0
        for at in range(self.at, len(self.texts) - 1):
            text = self.texts[at]
            depth += (text == "(") - (text == ")")
            if depth == 0:
                return at > self.at + 1 and self.texts[at + 1] == ":"
        return False

    def _simple_keyset(self) -> t.Expression:
        start = self.at
        if self.accept("default"):
            return t.Default(position=self.positions[start])
        if self.accept("_"):
            return t.DontCare(position=self.positions[start])
        first = self.expression()
        if self.accept("&&&"):
            return t.Mask(first, self.expression(), position=self.span(start))
        if self.accept(".."):
            return t.Range(first, self.expression(), position=self.span(start))
        return first

    # Parsers

    def parser_body(self) -> tuple[tuple[t.ParserLocal, ...], tuple[t.State, ...]]:
        self.expect("{")
        locals_: list[t.ParserLocal] = []
        states: list[t.State] = []
        while not (states and self.accept("}")):
            annotations = self.annotations()
            if states or self.texts[self.at] == "state":
                states.append(self._state(annotations))
            elif self.accept("value_set"):
                locals_.append(self._value_set(annotations))
            else:
                locals_.append(self._local(annotations, "a declaration or a state"))
        return tuple(locals_), tuple(states)

    def _value_set(self, annotations: Annotations) -> t.ValueSet:
        elements, position = self.type_arguments(self.at)
        if len(elements) != 1:
            raise errors.refusal(position, errors.GRAMMAR, "value_set takes one type")
        size = self.parenthesized()
        name, position = self.declared_name()
        self.expect(";")
        return t.ValueSet(elements[0], size, name, annotations=annotations, position=position)

    def _state(self, annotations: Annotations) -> t.State:
        self.expect("state")
        name, position = self.placed_name()
        self.expect("{")
        self.open_scope()
        statements = []
        while self.texts[self.at] not in ("transition", "}"):
            statements.append(self.statement())
            _require_parser_statement(statements[-1])
        transition = self._transition() if self.accept("transition") else None
        self.close_scope()
        self.expect("}")
        return t.State(
            name, tuple(statements), transition, annotations=annotations, position=position
        )

    def _transition(self) -> t.Name | t.Select:
        start = self.at
        if not self.accept("select"):
            return self._next_state()
        self.expect("(")
        expressions = self.separated(self.expression, ")")
        cases = self.braced(self._select_case)
        return t.Select(expressions, cases, position=self.span(start))

    def _select_case(self) -> t.SelectCase:
        start = self.at
        keyset = self._keyset()
        self.expect(":")
        return t.SelectCase(keyset, self._next_state(), position=self.span(start))

    def _next_state(self) -> t.Name:
        position = self.positions[self.at]
        state = t.Name(self.name(), position=position)
        self.expect(";")
        return state


def _require_parser_statement(statement: t.Statement) -> None:
    """The grammar lets any statement into the branch of an `if`; those are the checker's."""
    if keyword := _NOT_IN_PARSERS.get(type(statement)):
        message = f"a parser state cannot hold a statement '{keyword}'"
        raise errors.refusal(statement.position, errors.GRAMMAR, message)
    if isinstance(statement, t.Block):
        for inner in statement.statements:
            _require_parser_statement(inner)
