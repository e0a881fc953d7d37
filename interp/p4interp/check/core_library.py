"""What the specification demands of calls into core.p4, beyond their signatures."""

from functools import partial

from p4interp.check.deferred import require_value
from p4interp.check.environment import Located, Place, Scope, TypeDemand, typing_rule
from p4interp.check.generics import demand, is_generic
from p4interp.check.nesting import parts_of, size_in_bits
from p4interp.core import tree as core
from p4interp.core.types import (
    ArrayType,
    ObjectType,
    Simple,
    StructType,
    Type,
    TypeVariable,
    VarBits,
    is_header,
    is_union,
)

VERIFY = typing_rule("library.verify", "verify", "verify is called only in a parser.")
EXTRACT_PLACE = typing_rule(
    "library.extract-place", "Data extraction", "extract is called only in a parser."
)
EXTRACT_FIXED = typing_rule(
    "library.extract-fixed",
    "Fixed-width extraction",
    "extract with one argument fills a header that has no varbit.",
)
EXTRACT_VARIABLE = typing_rule(
    "library.extract-variable",
    "Variable-width extraction",
    "extract with two arguments fills a header that has exactly one varbit.",
)
LOOKAHEAD = typing_rule("library.lookahead", "Lookahead", "lookahead gives a type of fixed width.")
EMIT = typing_rule(
    "library.emit",
    "Data insertion into packets",
    "emit takes a header, or a stack, union or struct that is made of headers.",
)
STATIC_ASSERT = typing_rule(
    "library.static-assert", "Static assertions", "The condition of static_assert is true."
)


def check_call(scope: Scope, call: core.ExternCall) -> core.Expression:
    receiver = call.receiver.type if call.receiver else None
    owner = receiver.name if isinstance(receiver, ObjectType) else None
    where = scope.place.value
    match owner, call.name, call.parameters:
        case None, "verify", (_, _):
            scope.require(VERIFY, scope.in_parser, call, "cannot call verify {}", where)
        case None, "static_assert", (_, *_):
            return _static_assert(scope, call)
        case "packet_in", "extract", (header, *size):
            message = "cannot call extract {}"
            if scope.place is Place.FUNCTION:
                scope.tolerate(EXTRACT_PLACE, call, message, where)
            else:
                scope.require(EXTRACT_PLACE, scope.in_parser, call, message, where)
            demand(scope, TypeDemand(partial(_extract, sizes=len(size)), header.type), call)
        case "packet_in", "lookahead", ():
            demand(scope, TypeDemand(_lookahead, call.type), call)
        case "packet_out", "emit", (data,):
            demand(scope, TypeDemand(_emit, data.type), call)
    return call


def _static_assert(scope: Scope, call: core.ExternCall) -> core.Expression:
    values = {argument.parameter: argument.value for argument in call.arguments}
    condition, *rest = (values[parameter] for parameter in call.parameters)
    if condition is None or condition.type is not Simple.BOOL:
        return call
    texts = [f": {each.value}" for each in rest if isinstance(each, core.Constant)]
    text = "".join(texts).replace("{", "{{").replace("}", "}}")
    require_value(scope, STATIC_ASSERT, condition, bool, call, f"static assertion failed{text}")
    return core.Constant(Simple.BOOL, True, position=call.position)


def _extract(scope: Scope, type_: Type, call: Located, sizes: int) -> None:
    if isinstance(type_, TypeVariable):
        return
    rule = EXTRACT_VARIABLE if sizes else EXTRACT_FIXED
    scope.require(rule, is_header(type_), call, "cannot extract {}, which is no header", type_)
    varbits = sum(isinstance(part, VarBits) for part in parts_of(type_))
    message = "{} has {} varbit fields, but this form of extract needs {}"
    scope.require(rule, varbits == sizes, call, message, type_, varbits, sizes)


def _lookahead(scope: Scope, type_: Type, call: Located) -> None:
    if not is_generic(type_):
        scope.require(LOOKAHEAD, _has_fixed_width(type_), call, "{} has no fixed width", type_)


def _emit(scope: Scope, type_: Type, call: Located) -> None:
    scope.require(EMIT, _is_emitted(type_), call, "cannot emit {}", type_)


def _has_fixed_width(type_: Type) -> bool:
    if isinstance(type_, VarBits) or is_union(type_) or size_in_bits(type_, True) is None:
        return False
    return all(map(_has_fixed_width, parts_of(type_)))


def _is_emitted(type_: Type) -> bool:
    if is_header(type_) or isinstance(type_, TypeVariable):
        return True
    is_container = isinstance(type_, StructType | ArrayType)
    return is_container and all(map(_is_emitted, parts_of(type_)))
