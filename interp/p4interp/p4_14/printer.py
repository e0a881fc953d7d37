"""A P4_14 tree as text. Parsing the text gives the tree again."""

from collections.abc import Iterable
from typing import assert_never

from p4interp.p4_14 import tree as p
from p4interp.syntax import tree as t

_WORDS = {"&&": "and", "||": "or", "!": "not "}
_BASES = {16: "0x{:X}", 2: "0b{:b}"}


def render(program: p.Program) -> str:
    return "".join(_declaration(declaration) + "\n" for declaration in program.declarations)


def expression_text(expression: t.Expression) -> str:
    match expression:
        case t.Name(name):
            return name
        case t.Member(base, name):
            return f"{expression_text(base)}.{name}"
        case t.Index(base, index):
            return f"{expression_text(base)}[{expression_text(index)}]"
        case t.Integer(value, width):
            digits = _BASES.get(expression.base, "{}").format(abs(value))
            return "-" * (value < 0) + (digits if width is None else f"{width}'{digits}")
        case t.Boolean(value):
            return str(value).lower()
        case t.Call(callee, arguments):
            return f"{expression_text(callee)}({_listed(argument.value for argument in arguments)})"
        case t.Unary(operator, operand):
            return _WORDS.get(operator, operator) + _operand(operand)
        case t.Binary(operator, left, right):
            return f"{_operand(left)} {_WORDS.get(operator, operator)} {_operand(right)}"
        case t.Mask(value, mask):
            return f"{expression_text(value)} mask {expression_text(mask)}"
    raise TypeError(f"{type(expression).__name__} is not an expression of P4_14")


def _operand(expression: t.Expression) -> str:
    """Compilers disagree on the precedence of `&`, `==` and `not`, so none is relied on."""
    text = expression_text(expression)
    return f"({text})" if isinstance(expression, t.Binary | t.Unary) else text


def _listed(expressions: Iterable[t.Expression]) -> str:
    return ", ".join(map(expression_text, expressions))


def _braced(items: Iterable[str]) -> str:
    lines = list(items)
    line = " ".join(["{", *lines, "}"])
    if len(line) <= 60 and "\n" not in line:
        return line
    return "{\n    " + "\n".join(lines).replace("\n", "\n    ") + "\n}"


def _attribute(attribute: p.Attribute) -> str:
    if not attribute.values and attribute.name not in p.LISTS:
        return f"{attribute.name};"
    if attribute.name in p.LISTS or (attribute.name == "algorithm" and len(attribute.values) > 1):
        return (
            f"{attribute.name} {_braced(expression_text(name) + ';' for name in attribute.values)}"
        )
    return "const " * attribute.const + f"{attribute.name} : {_listed(attribute.values)};"


def _field(field: p.Field) -> str:
    width = "*" if field.width is None else expression_text(field.width)
    modifiers = f" ({', '.join(field.modifiers)})" if field.modifiers else ""
    return f"{field.name} : {width}{modifiers};"


def _clause(clause: p.Clause) -> str:
    condition = f" if ({expression_text(clause.condition)})" if clause.condition else ""
    return f"{clause.verb} {clause.calculation}{condition};"


def _match(match: p.Match) -> str:
    key = match.key if match.mask is None else t.Mask(match.key, match.mask)
    return f"{expression_text(key)} : {match.kind};"


def _goto(goto: p.Goto, before: str = "") -> str:
    return f"{'parse_error ' if goto.is_exception else before}{goto.name};"


def _transition(transition: p.Goto | p.Select) -> str:
    if isinstance(transition, p.Goto):
        return _goto(transition, "return ")
    cases = [
        f"{_listed(case.values) or 'default'} : {_goto(case.goto)}" for case in transition.cases
    ]
    return f"return select({_listed(transition.keys)}) {_braced(cases)}"


def _body(statements: Iterable[p.Statement], *last: str) -> str:
    return _braced([*map(_statement, statements), *last])


def _statement(statement: p.Statement) -> str:
    match statement:
        case p.Invocation(name, arguments):
            return f"{name}({_listed(arguments)});"
        case p.Apply(table, branches):
            cases = [f"{', '.join(branch.labels)} {_body(branch.body)}" for branch in branches]
            return f"apply({table})" + (" " + _braced(cases) if cases else ";")
        case p.If(condition, then, otherwise):
            rest = f" else {_body(otherwise)}" if otherwise else ""
            return f"if ({expression_text(condition)}) {_body(then)}{rest}"
    assert_never(statement)


def _declaration(declaration: p.Declaration) -> str:
    match declaration:
        case p.Pragma(text):
            return f"@pragma {text}"
        case p.HeaderType(name, fields, attributes):
            parts = [f"fields {_braced(map(_field, fields))}", *map(_attribute, attributes)]
            return f"header_type {name} {_braced(parts)}"
        case p.Instance(name, type_name, is_metadata, size, initializer):
            rest = "" if size is None else f"[{expression_text(size)}]"
            values = [f"{item.name} : {_listed(item.values)};" for item in initializer]
            rest += " " + _braced(values) if values else ""
            return f"{'metadata' if is_metadata else 'header'} {type_name} {name}{rest};"
        case p.FieldList(name, entries):
            return f"field_list {name} {_braced(expression_text(entry) + ';' for entry in entries)}"
        case p.CalculatedField(field, clauses):
            return f"calculated_field {expression_text(field)} {_braced(map(_clause, clauses))}"
        case p.ValueSet(name):
            return f"parser_value_set {name};"
        case p.State(name, statements, transition):
            return f"parser {name} {_body(statements, _transition(transition))}"
        case p.Handler(name, statements, control):
            last = _goto(control, "return ") if control else "parser_drop;"
            return f"parser_exception {name} {_body(statements, last)}"
        case p.Action(name, parameters, body):
            return f"action {name}({', '.join(parameters)}) {_body(body)}"
        case p.Table(name, reads, attributes):
            parts = [f"reads {_braced(map(_match, reads))}"] if reads else []
            return f"table {name} {_braced([*parts, *map(_attribute, attributes)])}"
        case p.Resource(kind, name, attributes):
            return f"{kind} {name} {_braced(map(_attribute, attributes))}"
        case p.Control(name, body):
            return f"control {name} {_body(body)}"
    assert_never(declaration)
