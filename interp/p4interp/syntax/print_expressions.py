"""Types, expressions and annotations as text, with no more parentheses than a reader needs."""

from collections.abc import Iterable

from p4interp.syntax import tree as t

_CONDITIONAL = 1
_PREFIX = max(t.PRECEDENCE.values()) + 1
_POSTFIX = _PREFIX + 1
_COMPARISONS = frozenset({"==", "!=", "<", ">", "<=", ">="})
_SPELLINGS = {
    t.This: "this",
    t.Dots: "...",
    t.Invalid: "{#}",
    t.DontCare: "_",
    t.Default: "default",
}
_BASES = {16: "0x{:X}", 8: "0o{:o}", 2: "0b{:b}", 10: "{}"}


def type_text(type_: t.Type) -> str:
    match type_:
        case t.BitType(width, signed):
            return f"{'int' if signed else 'bit'}<{integer_or_parenthesized(width)}>"
        case t.NamedType(name, arguments, absolute):
            return "." * absolute + name + ("" if arguments is None else _angled(arguments))
        case t.BaseType(keyword):
            return keyword
        case t.VarbitType(width):
            return f"varbit<{integer_or_parenthesized(width)}>"
        case t.ArrayType(element, size):
            return f"{type_text(element)}[{expression_text(size)}]"
        case t.TupleType(elements):
            return "tuple" + _angled(elements)
        case t.ListType(element):
            return "list" + _angled([element])


def _angled(types: Iterable[t.Type]) -> str:
    return f"<{', '.join(map(type_text, types))}>"


def integer_or_parenthesized(expression: t.Expression) -> str:
    text = expression_text(expression)
    return text if isinstance(expression, t.Integer) and expression.value >= 0 else f"({text})"


def expression_text(expression: t.Expression, least: int = 0) -> str:
    """The expression, in parentheses if it binds less tightly than `least`."""
    text, level = _spelled(expression)
    return f"({text})" if level < least else text


def expressions_text(expressions: Iterable[t.Expression]) -> str:
    return ", ".join([expression_text(expression) for expression in expressions])


def arguments_text(arguments: Iterable[t.Argument]) -> str:
    return f"({', '.join([named_text(argument) for argument in arguments])})"


def named_text(named: t.Argument | t.NamedValue) -> str:
    value = expression_text(named.value)
    return f"{named.name} = {value}" if named.name else value


def _spelled(expression: t.Expression) -> tuple[str, int]:
    match expression:
        case t.Name():
            return "." * expression.absolute + expression.name, _POSTFIX
        case t.Member():
            return f"{expression_text(expression.base, _POSTFIX)}.{expression.name}", _POSTFIX
        case t.Integer():
            return _integer(expression), _POSTFIX if expression.value >= 0 else _PREFIX
        case t.Binary(operator, left, right):
            level = t.PRECEDENCE[operator]
            operands = _operand(left, operator, level), _operand(right, operator, level + 1)
            return f" {operator} ".join(operands), level
        case t.Cast(type_, operand):
            return f"({type_text(type_)}){expression_text(operand, _PREFIX)}", _PREFIX
        case t.Unary(operator, operand):
            text = expression_text(operand, _PREFIX)
            doubled = operator in "+-" and text[0] == operator
            return operator + (f"({text})" if doubled else text), _PREFIX
        case t.Conditional(condition, then, otherwise):
            # The grammar gives ?: no associativity, so one inside another is always enclosed.
            parts = [
                expression_text(part, _CONDITIONAL + 1) for part in (condition, then, otherwise)
            ]
            return "{} ? {} : {}".format(*parts), _CONDITIONAL
        case t.Mask(first, second) | t.Range(first, second):
            sign = "&&&" if isinstance(expression, t.Mask) else ".."
            return f" {sign} ".join(
                [expression_text(e, _CONDITIONAL + 1) for e in (first, second)]
            ), 0
    return _closed(expression), _POSTFIX


def _closed(expression: t.Expression) -> str:
    """An expression that never needs parentheses."""
    match expression:
        case t.Call(callee, arguments, types):
            generic = _angled(types) if types else ""
            return expression_text(callee, _POSTFIX) + generic + arguments_text(arguments)
        case t.Slice(base, high, low):
            bounds = [expression_text(bound, _CONDITIONAL + 1) for bound in (high, low)]
            return f"{expression_text(base, _POSTFIX)}[{':'.join(bounds)}]"
        case t.OffsetSlice(base, low, width):
            bounds = [expression_text(low, _PREFIX), expression_text(width, _CONDITIONAL + 1)]
            return f"{expression_text(base, _POSTFIX)}[{' +: '.join(bounds)}]"
        case t.Index(base, index):
            return f"{expression_text(base, _POSTFIX)}[{expression_text(index)}]"
        case t.Boolean(value):
            return "true" if value else "false"
        case t.String(value):
            return f'"{value}"'
        case t.TypeMember(type_, name):
            return f"{type_text(type_)}.{name}"
        case t.Construct(type_, arguments):
            return type_text(type_) + arguments_text(arguments)
        case t.TupleExpression(elements):
            return f"{{ {expressions_text(elements)} }}" if elements else "{}"
        case t.StructExpression(fields, dots):
            return f"{{ {', '.join([named_text(field) for field in fields] + ['...'] * dots)} }}"
    return _SPELLINGS[type(expression)]


def _operand(operand: t.Expression, operator: str, least: int) -> str:
    # Chains of comparisons are enclosed: `a < b > (c)` reads as a call with a type argument.
    if isinstance(operand, t.Binary) and {operator, operand.operator} <= _COMPARISONS:
        least = _PREFIX
    return expression_text(operand, least)


def _integer(literal: t.Integer) -> str:
    magnitude = abs(literal.value)
    digits = _BASES[literal.base if magnitude.bit_length() < 8000 else 16].format(magnitude)
    width = "" if literal.width is None else f"{literal.width}{'s' if literal.signed else 'w'}"
    return "-" * (literal.value < 0) + width + digits


def annotation_text(annotation: t.Annotation) -> str:
    if annotation.structured is not None:
        items = [
            named_text(item) if isinstance(item, t.NamedValue) else expression_text(item)
            for item in annotation.structured
        ]
        return f"@{annotation.name}[{', '.join(items)}]"
    if annotation.tokens is None:
        return f"@{annotation.name}"
    text = previous = ""
    for token in annotation.tokens:
        dotted = "." in (token, previous) and (token + previous).strip(".").isidentifier()
        tight = dotted or token in (",", ")") or previous in ("", "(")
        text += token if tight else " " + token
        previous = token
    return f"@{annotation.name}({text})"
