"""A surface tree as P4_16 text. Parsing the text gives the tree again."""

from collections.abc import Iterable

from p4interp.syntax import limits
from p4interp.syntax import tree as t
from p4interp.syntax.print_expressions import (
    annotation_text,
    arguments_text,
    expression_text,
    expressions_text,
    integer_or_parenthesized,
    named_text,
    type_text,
)

_INDENT = "    "
_WIDTH = 100
_KEYWORDS: dict[type[t.Node], str] = {
    t.Header: "header",
    t.HeaderUnion: "header_union",
    t.Struct: "struct",
    t.ParserType: "parser",
    t.ControlType: "control",
    t.PackageType: "package",
    t.Parser: "parser",
    t.Control: "control",
    t.ErrorDeclaration: "error",
    t.MatchKindDeclaration: "match_kind",
    t.Typedef: "typedef",
    t.NewType: "type",
    t.Exit: "exit",
    t.Break: "break",
    t.Continue: "continue",
    t.Empty: "",
}


def render(node: t.Node) -> str:
    """Any node as text. Only a whole program ends in a newline."""
    limits.allow_deepest_nesting()
    if isinstance(node, t.Program):
        return _program(node)
    if isinstance(node, t.Expression):
        return expression_text(node)
    if isinstance(node, t.Type):
        return type_text(node)
    return _text(node, "")


def _program(program: t.Program) -> str:
    """A blank line sets off each declaration of several lines, and the includes."""
    parts: list[str] = []
    was_tall = was_include = False
    for declaration in program.declarations:
        text = _text(declaration, "")
        is_include = isinstance(declaration, t.Include)
        is_tall = "\n" in text and not is_include
        if parts and (is_tall or was_tall or is_include != was_include):
            parts.append("\n")
        parts.append(text + "\n")
        was_tall, was_include = is_tall, is_include
    return "".join(parts)


def _text(node: t.Node, margin: str) -> str:
    """The node, whose first line is already indented by `margin`."""
    if isinstance(node, t.Statement):
        text = _statement(node, margin)
    elif isinstance(node, t.Declaration):
        text = _declaration(node, margin)
    else:
        text = _part(node, margin)
    if isinstance(node, t.Annotated) and node.annotations:
        annotations = " ".join(map(annotation_text, node.annotations))
        if isinstance(node, t.KeyElement | t.Entry):
            return f"{text[:-1]} {annotations};"
        return f"{annotations} {text}"
    return text


def _braced(nodes: Iterable[t.Node], margin: str, *last_lines: str) -> str:
    inner = margin + _INDENT
    lines = [_text(node, inner) for node in nodes] + list(last_lines)
    if not lines:
        return "{ }"
    return "{\n" + "".join([f"{inner}{line}\n" for line in lines]) + margin + "}"


def _inline(nodes: Iterable[t.Node], margin: str, separator: str = " ") -> str:
    """Braces on one line if they are short."""
    inner = margin + _INDENT
    items = [_text(node, inner) for node in nodes]
    line = f"{{ {separator.join(items)} }}" if items else "{ }"
    if len(line) + len(margin) <= _WIDTH - 30:
        return line
    return f"{{\n{inner}" + f"{separator.strip()}\n{inner}".join(items) + f"\n{margin}}}"


def _clause(statements: Iterable[t.Statement]) -> str:
    return ", ".join([_text(statement, "").removesuffix(";") for statement in statements])


def _statement(node: t.Statement, margin: str) -> str:
    match node:
        case t.Assignment(target, value, operator):
            return f"{expression_text(target)} {operator or ''}= {expression_text(value)};"
        case t.CallStatement(call):
            return expression_text(call) + ";"
        case t.Block(statements):
            return _braced(statements, margin)
        case t.If(condition, then, None):
            return f"if ({expression_text(condition)}) {_text(then, margin)}"
        case t.If(condition, then, otherwise) if otherwise is not None:
            first = _text(t.Block((then,)) if _takes_else(then) else then, margin)
            gap = " " if first.endswith("}") else "\n" + margin
            return f"if ({expression_text(condition)}) {first}{gap}else {_text(otherwise, margin)}"
        case t.Variable(type_, name, value):
            return f"{type_text(type_)} {name}{_initializer(value)};"
        case t.Constant(type_, name, value):
            return f"const {type_text(type_)} {name}{_initializer(value)};"
        case t.Return(value):
            return "return;" if value is None else f"return {expression_text(value)};"
        case t.Switch(subject, cases):
            return f"switch ({expression_text(subject)}) {_braced(cases, margin)}"
        case t.For(initializers, condition, updates, body):
            head = f"{_clause(initializers)}; {expression_text(condition)}; {_clause(updates)}"
            return f"for ({head.rstrip()}) {_text(body, margin)}"
        case t.ForIn(variable, collection, body):
            head = f"{_clause([variable])} in {expression_text(collection)}"
            return f"for ({head}) {_text(body, margin)}"
    return _KEYWORDS[type(node)] + ";"


def _takes_else(statement: t.Statement) -> bool:
    """Whether an `else` after this statement would join an `if` inside it."""
    match statement:
        case t.If(otherwise=last):
            return last is None or _takes_else(last)
        case t.For(body=body) | t.ForIn(body=body):
            return _takes_else(body)
    return False


def _initializer(value: t.Expression | None) -> str:
    return "" if value is None else f" = {expression_text(value)}"


def _generic(name: str, type_parameters: tuple[t.Identifier, ...]) -> str:
    names = ", ".join(parameter.name for parameter in type_parameters)
    return f"{name}<{names}>" if names else name


def _signature(head: str, parameters: tuple[t.Parameter, ...], margin: str) -> str:
    items = [_text(parameter, margin) for parameter in parameters]
    line = f"{head}({', '.join(items)})"
    if len(margin) + len(line) <= _WIDTH + 20:
        return line
    return f"{head}(" + f",\n{margin}{_INDENT * 2}".join(items) + ")"


def _prototype(node: t.Function | t.ExternFunction | t.Method, margin: str) -> str:
    returns = "" if node.return_type is None else type_text(node.return_type) + " "
    return _signature(returns + _generic(node.name, node.type_parameters), node.parameters, margin)


def _block_head(node: t.BlockType | t.Parser | t.Control, margin: str) -> str:
    head = f"{_KEYWORDS[type(node)]} {_generic(node.name, node.type_parameters)}"
    head = _signature(head, node.parameters, margin)
    if isinstance(node, t.BlockType) or not node.constructor_parameters:
        return head
    return head + _signature("", node.constructor_parameters, margin)


def _declaration(node: t.Declaration, margin: str) -> str:
    match node:
        case t.Include(name, defines):
            return "".join(f"#define {define}\n" for define in defines) + f"#include <{name}>"
        case t.Record(name, fields, generic):
            return f"{_KEYWORDS[type(node)]} {_generic(name, generic)} {_inline(fields, margin)}"
        case t.EnumDeclaration(name, members, underlying):
            head = name if underlying is None else f"{type_text(underlying)} {name}"
            return f"enum {head} {_inline(members, margin, ', ')}"
        case t.ErrorDeclaration(names) | t.MatchKindDeclaration(names):
            return f"{_KEYWORDS[type(node)]} {_inline(names, margin, ', ')}"
        case t.Typedef(aliased, name) | t.NewType(aliased, name):
            return f"{_KEYWORDS[type(node)]} {render(aliased)} {name};"
        case t.BlockType():
            return _block_head(node, margin) + ";"
        case t.ExternObject(name, methods, generic):
            return f"extern {_generic(name, generic)} {_braced(methods, margin)}"
        case t.ExternFunction():
            return f"extern {_prototype(node, margin)};"
        case t.Function(body=body):
            return f"{_prototype(node, margin)} {_text(body, margin)}"
        case t.Action(name, parameters, body):
            return f"{_signature(f'action {name}', parameters, margin)} {_text(body, margin)}"
        case t.Instantiation(type_, arguments, name, initializer):
            rest = "" if initializer is None else f" = {_braced(initializer, margin)}"
            while isinstance(type_, t.ArrayType):
                name, type_ = f"{name}[{expression_text(type_.size)}]", type_.element
            return f"{type_text(type_)}{arguments_text(arguments)} {name}{rest};"
        case t.Parser(locals=locals_, states=states):
            return f"{_block_head(node, margin)} {_braced((*locals_, *states), margin)}"
        case t.Control(locals=locals_, body=body):
            apply = f"apply {_text(body, margin + _INDENT)}"
            if not locals_ and not body.statements:
                return f"{_block_head(node, margin)} {{ {apply} }}"
            return f"{_block_head(node, margin)} {_braced(locals_, margin, apply)}"
    return _statement(node, margin)


def _keyset(keyset: tuple[t.Expression, ...]) -> str:
    enclosed = len(keyset) != 1 or isinstance(keyset[0], t.Conditional)
    return f"({expressions_text(keyset)})" if enclosed else expressions_text(keyset)


def _action_reference(reference: t.ActionReference) -> str:
    arguments = "" if reference.arguments is None else arguments_text(reference.arguments)
    return expression_text(reference.name) + arguments


def _label(expression: t.Expression) -> str:
    text = expression_text(expression)
    return f"({text})" if isinstance(expression, t.Conditional) or text[0] == "{" else text


def _part(node: t.Node, margin: str) -> str:
    """A node that is only ever part of a declaration or a statement."""
    match node:
        case t.Field(type_, name):
            return f"{type_text(type_)} {name};"
        case t.Parameter(direction, type_, name, default):
            return f"{direction.value} {type_text(type_)} {name}{_initializer(default)}".lstrip()
        case t.Identifier(name):
            return name
        case t.EnumMember(name, value):
            return name + _initializer(value)
        case t.Method(abstract=abstract):
            return "abstract " * abstract + _prototype(node, margin) + ";"
        case t.SwitchCase(label, body):
            return f"{_label(label)}:" + ("" if body is None else " " + _text(body, margin))
        case t.Table(name, properties):
            return f"table {name} {_braced(properties, margin)}"
        case t.KeyProperty(elements):
            return f"key = {_inline(elements, margin)}"
        case t.KeyElement(expression, match_kind):
            return f"{_label(expression)}: {match_kind};"
        case t.ActionsProperty(actions):
            return f"actions = {_inline(actions, margin)}"
        case t.ActionReference():
            return _action_reference(node) + ";"
        case t.EntriesProperty(entries, const):
            return "const " * const + f"entries = {_braced(entries, margin)}"
        case t.Entry(keyset, action, priority, const):
            rank = "" if priority is None else f"priority = {integer_or_parenthesized(priority)}: "
            return "const " * const + f"{rank}{_keyset(keyset)}: {_action_reference(action)};"
        case t.Property(name, value, const):
            return "const " * const + f"{name}{_initializer(value)};"
        case t.ValueSet(element, size, name):
            return f"value_set<{type_text(element)}>({expression_text(size)}) {name};"
        case t.State(name, statements, None):
            return f"state {name} {_braced(statements, margin)}"
        case t.State(name, statements, t.Name(following)):
            return f"state {name} {_braced(statements, margin, f'transition {following};')}"
        case t.State(name, statements, t.Select() as select):
            transition = f"transition {_text(select, margin + _INDENT)}"
            return f"state {name} {_braced(statements, margin, transition)}"
        case t.Select(expressions, cases):
            return f"select({expressions_text(expressions)}) {_braced(cases, margin)}"
        case t.SelectCase(keyset, state):
            return f"{_keyset(keyset)}: {state.name};"
        case t.Argument() | t.NamedValue():
            return named_text(node)
        case t.Annotation():
            return annotation_text(node)
    raise TypeError(f"{type(node).__name__} is not a node of P4_16")
