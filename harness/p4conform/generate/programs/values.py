"""Values of any type, and the statements that carry a value to the output packet."""

from __future__ import annotations

from functools import reduce

from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, if_else
from p4conform.generate.programs import conditions, functions, numbers, places
from p4conform.generate.programs import types as t
from p4conform.generate.programs.scope import Scope
from p4conform.generate.programs.text import (
    Expr,
    binary,
    braces,
    cast,
    conditional,
    constant,
    convert,
    integer,
    literal,
    postfix,
    truth,
)

_RECORDS = (t.Header, t.Struct)
_MOST_PARTS = 5


def value(scope: Scope, type_: t.Type, depth: int, *, typed: bool = False) -> Expr:
    """A fully initialised value. Unless `typed`, its type may be left for the context to give."""
    choices = scope.choices
    if isinstance(type_, t.Bits):
        return (numbers.number if typed else numbers.operand)(scope, type_, depth)
    if isinstance(type_, t.Bool):
        if choices.chance(10):
            return truth(choices.chance(50))
        return conditions.boolean(scope, depth)
    if isinstance(type_, t.Header):
        # A compiler holds the result of each in a variable of its own.
        held = (Feature.CONDITIONAL, Feature.FUNCTION, Feature.SIDE_EFFECT)
        scope = scope.unless(Feature.HEADER_VARIABLE, *held)
    if depth > 0 and scope.wants(Feature.CONDITIONAL, 12):
        then, otherwise = (value(scope, type_, depth - 1, typed=True) for _ in range(2))
        return conditional(conditions.condition(scope, 0).expr, then, otherwise)
    if scope.has_value(type_) and choices.chance(scope.draft.body.effects):
        return functions.noted(scope, value(scope, type_, 0, typed=True), type_)
    if (
        depth > 0
        and choices.chance(15)
        and (call := functions.function_value(scope, type_, depth - 1))
    ):
        return call
    place = scope.place(lambda other: other == type_)
    if place and (choices.chance(45) or not _worth_building(scope, type_)):
        return places.read(scope, place)
    return _built(scope, type_, depth, typed)


def _worth_building(scope: Scope, type_: t.Type) -> bool:
    """The only literal of a union, or of a header with a varbit, is the invalid one."""
    if isinstance(type_, t.Union) or (isinstance(type_, t.Header) and t.has_varbit(type_)):
        return False
    return scope.can_build(type_)


def _built(scope: Scope, type_: t.Type, depth: int, typed: bool) -> Expr:
    choices = scope.choices
    inner = max(depth - 1, 0)
    match type_:
        case t.Enum():
            return known(scope, type_)
        case t.SerialEnum() if choices.chance(50):
            return known(scope, type_)
        case t.SerialEnum() | t.NewType():
            return cast(type_, numbers.number(scope, type_.underlying, inner))
        case t.Tuple():
            items = [value(scope, member, inner, typed=True) for member in type_.elements]
            has_default = isinstance(type_.elements[-1], t.Bits | t.Bool)
            if has_default and not typed and scope.wants(Feature.DEFAULT_VALUE, 25):
                items[-1] = Expr("...")
            return braces(items)
        case t.Stack():
            scope.wants(Feature.STACK_EXPRESSION)
            elements = (value(scope, type_.element, 0, typed=True) for _ in range(type_.size))
            return cast(type_, braces(elements))
        case t.Header() if type_.loose and (
            t.has_varbit(type_) or scope.wants(Feature.HEADER_VARIABLE, 30)
        ):
            return cast(type_, Expr("{#}")) if typed else Expr("{#}")
        case t.Header() | t.Struct():
            plain = "<" not in type_.name or scope.wants(Feature.GENERIC_LITERAL_CAST)
            typed = typed or (plain and choices.chance(25))
            built = _record(scope, type_, inner, typed)
            return cast(type_, built) if typed else built
        case _:
            return cast(type_, Expr("{#}"))


def _record(scope: Scope, type_: t.Header | t.Struct, depth: int, typed: bool) -> Expr:
    choices = scope.choices
    fields = list(type_.fields)
    by_name = choices.chance(50) or (typed and "<" in type_.name)
    if by_name and choices.chance(50):
        fields = choices.shuffled(fields)
    rest = []
    # The default value of a header is an invalid one, and none is given for a `type`.
    flat = not any(isinstance(member, (*_RECORDS, t.NewType, t.Tuple)) for _, member in fields)
    flat &= "<" not in type_.name or Feature.GENERIC_LITERAL_CAST in scope.features
    if flat and scope.wants(Feature.DEFAULT_VALUE, 25):
        fields, rest = fields[: choices.below(len(fields))], ["..."]
    scope = scope.unless(Feature.ENUM_IMPLICIT_CAST, Feature.ENUM)
    # Under a cast, p4c infers no type for inner braces.
    typed = typed or not scope.wants(Feature.NESTED_UNTYPED_LITERAL)
    items = [
        f"{name} = " * by_name
        + value(scope, m, depth, typed=typed and isinstance(m, _RECORDS)).text
        for name, m in fields
    ]
    return braces(items + rest)


def known(scope: Scope, type_: t.Type) -> Expr:
    """A compile-time known value of a scalar type, or of a record or a tuple of such."""
    choices = scope.choices
    match type_:
        case t.Bits():
            return literal(type_, choices.edgy_bits(type_.width))
        case t.Bool():
            return truth(choices.chance(50))
        case t.Enum():
            return constant(f"{type_}.{choices.pick(type_.members)}")
        case t.SerialEnum():
            return constant(f"{type_}.{choices.pick(type_.members)[0]}")
        case t.Tuple():
            return braces(known(scope, member) for member in type_.elements)
        case t.NewType():
            return cast(type_, known(scope, type_.underlying))
        case t.Header() | t.Struct():
            return cast(type_, braces(known(scope, member) for _, member in type_.fields))
        case _:
            raise ValueError(f"no constant of type {type_} is generated")


def starts_invalid(type_: t.Type) -> bool:
    """Whether a variable of the type needs no initialiser."""
    match type_:
        case t.Stack():
            return starts_invalid(type_.element)
        case t.Header():
            return type_.loose
        case t.Struct():
            return all(starts_invalid(member) for _, member in type_.fields)
        case _:
            return isinstance(type_, t.Union)


def first_stores(scope: Scope, target: str, type_: t.Type) -> Lines:
    """Statements that initialise a variable: at once, or part by part."""
    choices = scope.choices
    if starts_invalid(type_) and choices.chance(30):
        return []
    match type_ if choices.chance(40) else None:
        case t.Bits(width, signed=False) if width > 1 and scope.wants(Feature.SLICE):
            cut = choices.between(1, width - 1)
            parts = [(width - 1, choices.pick((cut, cut, cut - 1))), (cut - 1, 0)]
            return [
                f"{target}[{high}:{low}] = {value(scope, t.Bits(high - low + 1), 0)};"
                for high, low in choices.shuffled(parts)
            ]
        case (t.Struct() | t.Header()) as whole if not starts_invalid(whole):
            lines = [f"{target}.setValid();"] * isinstance(whole, t.Header)
            for name, member in choices.shuffled(whole.fields):
                lines += first_stores(scope, f"{target}.{name}", member)
            return lines
        case t.Stack(t.Header() as element, size):
            elements = (f"{target}[{index}]" for index in choices.shuffled(range(size)))
            return [line for each in elements for line in first_stores(scope, each, element)]
    return [f"{target} = {value(scope, type_, 1)};"]


def comparable(scope: Scope, type_: t.Type) -> bool:
    if isinstance(type_, t.Header) and t.has_varbit(type_):
        return Feature.VARBIT_EQUALITY in scope.features
    if isinstance(type_, t.Struct) and "<" in type_.name:
        return Feature.GENERIC_LITERAL_CAST in scope.features
    return not (isinstance(type_, t.Stack) and isinstance(type_.element, t.Bits))


def stored_in(scope: Scope, target: Expr | str, type_: t.Type, depth: int) -> Expr:
    """A value to assign to the target."""
    is_record = t.has_header(type_) and not isinstance(type_, t.Stack)
    if is_record and scope.can_build(type_) and not scope.wants(Feature.LITERAL_READS_TARGET):
        scope = scope.hiding(str(target)).without(Feature.TABLE)
    with scope.nearby(40):
        return value(scope, type_, depth)


def observe(scope: Scope, expr: Expr, type_: t.Type) -> Lines:
    """Statements that make the output depend on a value. A compound one is read more than once."""
    match type_:
        case t.Bits():
            return [_store(scope, expr, type_)]
        case t.Bool():
            return [_store(scope, cast(t.BYTE, cast(t.BIT, expr)), t.BYTE)]
        case t.SerialEnum() | t.NewType():
            return [_store(scope, cast(type_.underlying, expr), type_.underlying)]
        case t.Enum():
            tests = (binary(expr, "==", constant(f"{type_}.{each}")) for each in type_.members[1:])
            flags = reduce(lambda a, b: binary(a, "++", b), (cast(t.BIT, test) for test in tests))
            return [_store(scope, cast(t.BYTE, flags), t.BYTE)]
        case t.Varbit():
            return []
        case t.Header(loose=True):
            seen = observe(scope, expr, t.pinned(type_))
            return if_else(postfix(expr, ".isValid()"), seen)
        case t.Header() | t.Struct() | t.Union():
            parts = [(f".{name}", member) for name, member in type_.fields]
        case t.Tuple():
            parts = [(f"[{index}]", member) for index, member in enumerate(type_.elements)]
        case t.Stack():
            parts = [(f"[{index}]", type_.element) for index in range(type_.size)]
    sample = scope.choices.shuffled(parts)[:_MOST_PARTS]
    return [line for suffix, part in sample for line in observe(scope, postfix(expr, suffix), part)]


def outlet(scope: Scope, type_: t.Bits) -> Expr | None:
    """An l-value of the type whose every change shows, since no statement overwrites it."""
    if scope.routine.sees_packet:
        return Expr(f"hdr.res.{scope.draft.slots.take(type_)}")
    sink = scope.routine.sink
    return Expr(sink.name) if sink and sink.type == type_ else None


def _store(scope: Scope, expr: Expr, type_: t.Bits) -> str:
    sink = scope.routine.sink
    if sink is not None and isinstance(sink.type, t.Bits):
        if type_.width > sink.type.width and scope.choices.chance(40):
            expr = binary(expr, ">>", integer(type_.width - sink.type.width))
        # With the constant, a value of 0 shows too, and so does the order of the values.
        stirred = binary(Expr(sink.name), "^", literal(sink.type, scope.choices.bits(16) | 1))
        return f"{sink.name} = {binary(stirred, '+', convert(expr, type_, sink.type))};"
    fitting = [
        n for n in scope.draft.numbers if n.signed == type_.signed and n.width >= type_.width
    ]
    slot_type = min(fitting, key=lambda n: n.width, default=type_)
    slot = Expr(f"hdr.res.{scope.draft.slots.take(slot_type)}")
    expr = convert(expr, type_, slot_type)
    return f"{slot} = {binary(slot, '+', expr) if scope.in_loop else expr};"
