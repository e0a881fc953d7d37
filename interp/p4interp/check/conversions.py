"""Implicit and explicit casts, and the expressions that take their type from their context."""

from __future__ import annotations

from p4interp.check import folding
from p4interp.check.deferred import require_value
from p4interp.check.environment import Located, Scope, refusal, suggestion, typing_rule
from p4interp.check.generics import conforms
from p4interp.check.nesting import defaults_a_new_type, has_default, parts_of, representation
from p4interp.core import tree as core
from p4interp.core.types import (
    ArrayType,
    Bits,
    EnumType,
    ListType,
    NewType,
    Simple,
    StructType,
    TupleType,
    Type,
    is_header,
    is_union,
)
from p4interp.diagnostics import ProgramError
from p4interp.immutable import by_identity
from p4interp.rules import Rule

_STRUCTURES = "Operations on structure-valued expressions"
FROM_INT = typing_rule(
    "cast.implicit-int", "Implicit casts", "An int is cast implicitly to any fixed-width type."
)
FROM_ENUM = typing_rule(
    "cast.implicit-enum",
    "Implicit casts",
    "A serializable enum is cast implicitly to its underlying type.",
)
EXPLICIT = typing_rule(
    "cast.explicit",
    "Explicit casts",
    """A cast converts between numbers, between bool and bit<1>, or between an enum or a new type
    and its underlying type.""",
)
NEW_TYPE = typing_rule(
    "cast.new-type",
    "Operations on types introduced by `type`",
    "An int becomes a value of a new type only by an explicit cast.",
)
SIGN_OR_WIDTH = typing_rule(
    "cast.sign-or-width", "Explicit casts", "A cast changes the width or the sign, but not both."
)
INT_TO_BOOL = typing_rule(
    "cast.int-to-bool", "Explicit casts", "Only the ints 0 and 1 can be cast to bool."
)
INT_IS_KNOWN = typing_rule(
    "int.known",
    "Operations on arbitrary-precision integers",
    "An expression of type int is compile-time known.",
)
TUPLE_TARGET = typing_rule(
    "braces.tuple",
    "Operations on tuple expressions",
    "A tuple expression gives a tuple, struct, header, array or list one value for each part.",
)
STRUCT_TARGET = typing_rule(
    "braces.structure",
    _STRUCTURES,
    "A structure-valued expression names each field of a struct or header, or ends in `...`.",
)
CONTEXT = typing_rule(
    "braces.context",
    _STRUCTURES,
    "A structure-valued expression, `...` and `{#}` need a context or a cast to give them a type.",
)
DEFAULT = typing_rule(
    "braces.default", "Default values", "`...` stands for a value of a type that has a default."
)
INVALID = typing_rule(
    "braces.invalid", "Operations on headers", "`{#}` is an invalid header or header union."
)


@by_identity
class Open(core.Expression):
    """An expression that waits for its context to give it a type. None is left in the core.

    `form` is `...`, `{#}`, `{}` (with `names` if it is structure-valued) or `?:`.
    """

    form: str
    parts: tuple[core.Expression, ...] = ()
    names: tuple[str, ...] | None = None
    dots: bool = False


def describe(expression: core.Expression) -> str:
    """The type of an expression, for a message."""
    if not isinstance(expression, Open):
        return str(expression.type)
    if expression.form == "{}":
        return "a tuple expression" if expression.names is None else "a structure-valued expression"
    return describe(expression.parts[1]) if expression.form == "?:" else expression.form


def own_type(expression: core.Expression) -> Type | None:
    """The type that an expression has with no context, if it has one."""
    if not isinstance(expression, Open):
        return expression.type
    if expression.form == "?:":
        return own_type(expression.parts[1])
    if expression.form != "{}" or expression.names is not None or expression.dots:
        return None
    types = [type_ for type_ in map(own_type, expression.parts) if type_]
    return TupleType(tuple(types)) if len(types) == len(expression.parts) else None


def settle(scope: Scope, expression: core.Expression) -> core.Expression:
    """An expression in a context that expects no particular type."""
    if not isinstance(expression, Open):
        return expression
    type_ = own_type(expression)
    if type_ is None:
        raise refusal(CONTEXT, expression, "cannot tell the type of {}", describe(expression))
    scope.reach(CONTEXT)
    return coerce(scope, expression, type_, CONTEXT, "this")


def without_dots(scope: Scope, expression: core.Expression) -> core.Expression:
    """An expression that initializes nothing, and so cannot be `...`."""
    is_default = isinstance(expression, Open) and expression.form == "..."
    return settle(scope, expression) if is_default else expression


def underlying(scope: Scope, expression: core.Expression) -> core.Expression:
    """A serializable enum as its underlying type; anything else unchanged."""
    type_ = expression.type
    if isinstance(type_, EnumType) and type_.underlying:
        scope.reach(FROM_ENUM)
        return folding.cast(type_.underlying, expression, expression)
    return expression


def coerce(
    scope: Scope, expression: core.Expression, type_: Type, rule: Rule, what: str
) -> core.Expression:
    """Give an expression the type that `rule` demands of `what`, with implicit casts."""
    coerced = _coerce(scope, expression, type_, rule, what)
    if scope.unit.notes:
        scope.unit.notes.coerced[expression] = coerced
    return coerced


def _coerce(
    scope: Scope, expression: core.Expression, type_: Type, rule: Rule, what: str
) -> core.Expression:
    scope.unit.rules.add(rule.id)
    if isinstance(expression, Open):
        return _close(scope, expression, type_, rule, what)
    actual = expression.type
    if actual is type_:
        return expression
    if isinstance(type_, Bits):
        if actual is Simple.INTEGER:
            scope.reach(FROM_INT)
            return folding.cast(type_, expression, expression)
        if isinstance(actual, EnumType) and actual.underlying == type_:
            return underlying(scope, expression)
    if (
        actual is Simple.INTEGER
        and isinstance(type_, NewType)
        and isinstance(representation(type_), Bits)
    ):
        scope.tolerate(NEW_TYPE, expression, "{} must be {}, not int", what, type_)
        return folding.cast(type_, expression, expression)
    if conforms(scope.unit, type_, actual):
        return expression
    raise refusal(rule, expression, "{} must be {}, not {}", what, type_, actual)


def _close(scope: Scope, value: Open, type_: Type, rule: Rule, what: str) -> core.Expression:
    scope.reach(CONTEXT)
    if value.form == "...":
        return _default(scope, type_, value)
    if value.form == "{#}":
        fits = is_header(type_) or is_union(type_)
        scope.require(INVALID, fits, value, "{} must be {}, not an invalid header", what, type_)
        return core.Default(type_, position=value.position)
    if value.form == "?:":
        then, otherwise = (coerce(scope, part, type_, rule, what) for part in value.parts[1:])
        return conditional(value.parts[0], then, otherwise, value)
    if value.names is None:
        return _from_tuple(scope, value, type_, what)
    return _from_structure(scope, value, value.names, type_, what)


def conditional(
    condition: core.Expression, then: core.Expression, otherwise: core.Expression, at: Located
) -> core.Expression:
    if isinstance(condition, core.Constant) and all(map(folding.is_folded, (then, otherwise))):
        return folding.moved(then if condition.value else otherwise, at)
    return core.Conditional(then.type, condition, then, otherwise, position=at.position)


def _default(scope: Scope, type_: Type, at: Located) -> core.Expression:
    scope.require(DEFAULT, has_default(type_), at, "{} has no default value", type_)
    if defaults_a_new_type(type_):
        scope.tolerate(DEFAULT, at, "the specification gives no default to a type made by `type`")
    return folding.default_value(scope.unit, type_, at)


def _from_tuple(scope: Scope, value: Open, type_: Type, what: str) -> core.Expression:
    given = len(value.parts)
    match type_:
        case ArrayType():
            types = (type_.element,) * type_.size
        case ListType() if not value.dots:
            types = (type_.element,) * given
        case StructType() | TupleType() if not is_union(type_):
            types = parts_of(type_)
        case _:
            raise refusal(TUPLE_TARGET, value, "{} must be {}, not a tuple expression", what, type_)
    fits = given <= len(types) if value.dots else given == len(types)
    scope.require(TUPLE_TARGET, fits, value, "{} takes {} values, not {}", type_, len(types), given)
    parts = [
        coerce(scope, part, part_type, TUPLE_TARGET, "this element")
        for part, part_type in zip(value.parts, types, strict=False)
    ]
    parts += [_default(scope, part_type, value) for part_type in types[given:]]
    return core.Construct(type_, tuple(parts), position=value.position)


def _from_structure(
    scope: Scope, value: Open, names: tuple[str, ...], type_: Type, what: str
) -> core.Expression:
    if not isinstance(type_, StructType) or is_union(type_):
        message = "{} must be {}, not a structure-valued expression"
        raise refusal(STRUCT_TARGET, value, message, what, type_)
    indices = {field.name: index for index, field in enumerate(type_.fields)}
    parts: dict[int, core.Expression] = {}
    for name, part in zip(names, value.parts, strict=True):
        if name not in indices:
            hint = suggestion(name, list(indices))
            raise refusal(STRUCT_TARGET, part, "{} has no field {}{}", type_, name, hint)
        field_type = type_.fields[indices[name]].type
        parts[indices[name]] = coerce(scope, part, field_type, STRUCT_TARGET, f"field {name}")
    for index, field in enumerate(type_.fields):
        if index not in parts:
            scope.require(STRUCT_TARGET, value.dots, value, "field {} has no value", field.name)
            parts[index] = _default(scope, field.type, value)
    written, declared = tuple(parts), tuple(sorted(parts))
    return core.Construct(
        type_,
        tuple(parts[index] for index in declared),
        () if written == declared else written,
        position=value.position,
    )


def _casts_to_itself(type_: Type) -> bool:
    """Only the types that some other cast leads to do."""
    shape = representation(type_)
    is_compound = isinstance(shape, StructType | ArrayType | TupleType | ListType)
    return is_compound or isinstance(shape, Bits) or shape in (Simple.BOOL, Simple.INTEGER)


def cast(scope: Scope, value: core.Expression, type_: Type, at: Located) -> core.Expression:
    """An explicit cast."""
    if isinstance(type_, TupleType) or (isinstance(value, Open) and value.form == "..."):
        scope.tolerate(EXPLICIT, at, "the specification lists no such cast to {}", type_)
    if isinstance(value, Open):
        return coerce(scope, value, type_, EXPLICIT, "the operand of this cast")
    scope.reach(EXPLICIT)
    source = value.type
    if source == type_ and _casts_to_itself(source):
        return value
    if isinstance(source, NewType) and source.underlying == type_:
        return folding.cast(type_, value, at)
    if isinstance(type_, NewType | EnumType) and type_.underlying:
        inner = type_.underlying
        if source is Simple.INTEGER and isinstance(type_, NewType):
            scope.reach(NEW_TYPE)
        if source is Simple.INTEGER and isinstance(inner, Bits):
            return folding.cast(type_, folding.cast(inner, value, at), at)
        if (plain := underlying(scope, value)).type == inner:
            if isinstance(type_, NewType) and plain is not value:
                scope.tolerate(EXPLICIT, at, "cast {} to its underlying type first", source)
            return folding.cast(type_, plain, at)
        raise _no_cast(source, type_, at)
    value = underlying(scope, value)
    if value.type is not source and value.type != type_:
        scope.tolerate(EXPLICIT, at, "cast {} to its underlying type first", source)
    match value.type, type_:
        case Bits() as old, Bits() as new:
            legal = old.width == new.width or old.signed == new.signed
            scope.require(SIGN_OR_WIDTH, legal, at, "cannot cast {} to {} at once", old, new)
            if old == new:
                return value
        case Bits(), Simple.INTEGER:
            scope.reach(INT_IS_KNOWN)
            if not folding.is_known(scope.unit, value):
                scope.tolerate(INT_IS_KNOWN, at, "cannot cast a run-time value to int")
        case Simple.INTEGER, Simple.BOOL:
            is_bit = range(2).__contains__
            require_value(scope, INT_TO_BOOL, value, is_bit, at, "cannot cast {} to bool")
        case (
            (Simple.INTEGER, Bits()) | (Simple.BOOL, Bits(1, False)) | (Bits(1, False), Simple.BOOL)
        ):
            pass
        case _:
            raise _no_cast(source, type_, at)
    return folding.cast(type_, value, at)


def _no_cast(source: Type, target: Type, at: Located) -> ProgramError:
    return refusal(EXPLICIT, at, "cannot cast {} to {}", source, target)
