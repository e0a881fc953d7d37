"""Members, indices and slices, and which of them are l-values."""

from __future__ import annotations

from p4interp.check import calls, expressions, folding, type_references
from p4interp.check.deferred import require_value
from p4interp.check.environment import Scope, TypeName, refusal, suggestion, typing_rule
from p4interp.check.limits import MAX_WIDTH, limit_width
from p4interp.check.operators import numeric
from p4interp.core import tree as core
from p4interp.core.types import ArrayType, Bits, EnumType, Simple, StructType, TupleType, is_stack
from p4interp.rules import Rule
from p4interp.syntax import tree as t

_BITS = "Operations on fixed-width bit types (unsigned integers)"
_STACKS = "Operations on header stacks"
FIELD = typing_rule(
    "member.field",
    "Operations on struct types",
    "A member is a field of a struct, header or union.",
)
ENUM_MEMBER = typing_rule(
    "member.enum", "Operations on `enum` types", "The member of a type is a member of an enum."
)
ERROR_MEMBER = typing_rule(
    "member.error", "Operations on `error` types", "A member of `error` has been declared."
)
STACK_MEMBER = typing_rule(
    "member.stack", _STACKS, "A header stack has the members size, next, last and lastIndex."
)
PARSER_ONLY = typing_rule(
    "member.parser-only", _STACKS, "A stack's next, last and lastIndex are used only in a parser."
)
APPLY_RESULT = typing_rule(
    "table.result",
    "Match-action unit invocation",
    "Of a table's result, hit and miss are values, and action_run is the subject of a switch.",
)
INDEXED = typing_rule(
    "index.base", "Operations on arrays", "Only arrays, header stacks and tuples are indexed."
)
INDEX = typing_rule("index.numeric", _STACKS, "An index is a number.")
IN_RANGE = typing_rule("index.in-range", _STACKS, "A compile-time known index is in range.")
TUPLE_INDEX = typing_rule(
    "index.tuple",
    "Operations on tuple expressions",
    "The index of a tuple is a local compile-time known value in its range.",
)
TUPLE_ELEMENT = typing_rule(
    "index.tuple-read-only",
    "Operations on tuple expressions",
    "A tuple is assigned only as a whole.",
)
SLICED = typing_rule("slice.base", _BITS, "Only numbers are sliced.")
BOUNDS_KNOWN = typing_rule(
    "slice.known", _BITS, "The bounds of a slice are local compile-time known and not negative."
)
BOUNDS = typing_rule("slice.bounds", _BITS, "A slice [H:L] of W bits has L <= H < W.")
OFFSET = typing_rule(
    "slice.offset", _BITS, "In [L+:W], L is a known number in range, or else it is unsigned."
)

_UINT32 = Bits(32)
_STACK_PARTS = {
    "next": core.StackPart.NEXT,
    "last": core.StackPart.LAST,
    "lastIndex": core.StackPart.LAST_INDEX,
}


def as_type(scope: Scope, node: t.Expression) -> t.NamedType | None:
    """A name of a type that was parsed as an expression, as those in annotations are."""
    if isinstance(node, t.Name) and isinstance(scope.find(node.name, node.absolute), TypeName):
        return t.NamedType(node.name, None, node.absolute, position=node.position)
    return None


def member(scope: Scope, node: t.Member) -> core.Expression:
    if isinstance(node.base, t.Call):
        base = calls.call(scope, node.base)
        if isinstance(base, core.ApplyTable):
            is_value = node.name in ("hit", "miss")
            scope.require(APPLY_RESULT, is_value, node, "{} cannot be used here", node.name)
    elif named := as_type(scope, node.base):
        return type_member(scope, t.TypeMember(named, node.name, position=node.position))
    else:
        base = expressions.check(scope, node.base)
    type_ = base.type
    if isinstance(type_, ArrayType):
        return _stack_member(scope, node, base, type_)
    fields = type_.fields if isinstance(type_, StructType) else ()
    for position, field in enumerate(fields):
        if field.name == node.name:
            scope.reach(FIELD)
            return folding.part_of(scope.unit, base, position, node) or core.Member(
                field.type, base, node.name, position=node.position
            )
    hint = suggestion(node.name, [field.name for field in fields])
    raise refusal(FIELD, node, "{} has no field {}{}", type_, node.name, hint)


def _stack_member(
    scope: Scope, node: t.Member, base: core.Expression, type_: ArrayType
) -> core.Expression:
    if node.name == "size" and is_stack(type_):
        scope.reach(STACK_MEMBER)
        return folding.constant(_UINT32, type_.size, node)
    part = _STACK_PARTS.get(node.name)
    if part is None or not is_stack(type_):
        raise refusal(STACK_MEMBER, node, "{} has no member {}", type_, node.name)
    scope.reach(STACK_MEMBER)
    where = scope.place.value
    scope.require(PARSER_ONLY, scope.in_parser, node, "{} cannot be used {}", node.name, where)
    result = type_.element if node.name in ("next", "last") else _UINT32
    return core.StackMember(result, base, part, position=node.position)


def type_member(scope: Scope, node: t.TypeMember) -> core.Expression:
    type_ = type_references.resolve(scope, node.type)
    if type_ is Simple.ERROR:
        errors = scope.unit.errors
        if node.name not in errors:
            hint = suggestion(node.name, list(errors))
            raise refusal(ERROR_MEMBER, node, "error.{} is not declared{}", node.name, hint)
        scope.reach(ERROR_MEMBER)
        return core.Constant(type_, errors[node.name], position=node.position)
    if not isinstance(type_, EnumType) or node.name not in type_.members:
        hint = suggestion(node.name, type_.members if isinstance(type_, EnumType) else ())
        raise refusal(ENUM_MEMBER, node, "{} has no member {}{}", type_, node.name, hint)
    scope.reach(ENUM_MEMBER)
    place = type_.members.index(node.name)
    value = type_.values[place] if type_.underlying else place
    return core.Constant(type_, value, position=node.position)


def index(scope: Scope, node: t.Index) -> core.Expression:
    base = expressions.check(scope, node.base)
    type_ = base.type
    if not isinstance(type_, ArrayType | TupleType):
        raise refusal(INDEXED, node, "cannot index {}", type_)
    scope.reach(INDEXED)
    chosen = numeric(scope, expressions.check_open(scope, node.index), INDEX, "an index")
    value = folding.number(chosen)
    if isinstance(type_, TupleType):
        if value is None:
            raise refusal(TUPLE_INDEX, node, "the index is not known at compile time")
        inside = 0 <= value < len(type_.elements)
        scope.require(TUPLE_INDEX, inside, node, "{} has no element {}", type_, value)
        scope.reach(TUPLE_ELEMENT)
        element = type_.elements[value]
    else:
        element = type_.element
        if scope.evaluated:
            message = f"there is no element {{}} among {type_.size}"
            require_value(scope, IN_RANGE, chosen, range(type_.size).__contains__, node, message)
    folded = (
        None
        if value is None or not scope.evaluated
        else folding.part_of(scope.unit, base, value, node)
    )
    return folded or core.Index(element, base, chosen, position=node.position)


def slice_(scope: Scope, node: t.Slice) -> core.Expression:
    base = numeric(scope, expressions.check_open(scope, node.base), SLICED, "the sliced value")
    high = expressions.natural(scope, node.high, BOUNDS_KNOWN, "the high bound")
    low = expressions.natural(scope, node.low, BOUNDS_KNOWN, "the low bound")
    scope.require(BOUNDS, low <= high, node, "the high bound {} is below the low, {}", high, low)
    return _bits(scope, base, low, high - low + 1, node)


def offset_slice(scope: Scope, node: t.OffsetSlice) -> core.Expression:
    base = numeric(scope, expressions.check_open(scope, node.base), SLICED, "the sliced value")
    low = numeric(scope, expressions.check_open(scope, node.low), OFFSET, "the offset")
    width = expressions.natural(scope, node.width, BOUNDS_KNOWN, "the width")
    if (value := folding.number(low)) is not None:
        scope.require(OFFSET, value >= 0, node, "the offset is negative: {}", value)
        return _bits(scope, base, value, width, node)
    if folding.is_known(scope.unit, low):
        last = base.type.width - width if isinstance(base.type, Bits) else MAX_WIDTH
        message = "the offset {} is out of range"
        require_value(scope, OFFSET, low, range(last + 1).__contains__, node, message)
        if not isinstance(base.type, Bits):
            scope.tolerate(OFFSET, node, "an int needs a local compile-time known offset")
    else:
        unsigned = isinstance(low.type, Bits) and not low.type.signed
        scope.require(OFFSET, unsigned, node, "a run-time offset cannot be {}", low.type)
        fixed = isinstance(base.type, Bits)
        scope.require(OFFSET, fixed, node, "cannot slice an int at a run-time offset")
    return core.Slice(Bits(limit_width(width, node)), base, low, position=node.position)


def _bits(
    scope: Scope, base: core.Expression, low: int, width: int, node: t.Node
) -> core.Expression:
    if isinstance(base.type, Bits):
        inside = low + width <= base.type.width
        scope.require(BOUNDS, inside, node, "{} has no bit {}", base.type, low + width - 1)
    type_ = Bits(limit_width(width, node))
    if (value := folding.number(base)) is not None:
        return folding.constant(type_, value >> low, node)
    offset = folding.constant(Simple.INTEGER, low, node)
    return core.Slice(type_, base, offset, position=node.position)


def require_lvalue(
    scope: Scope, node: t.Expression, checked: core.Expression, rule: Rule, what: str
) -> None:
    """Both trees are needed: the core has lost `+x` and casts that change nothing."""
    is_named = isinstance(t.root_of(node), t.Name)
    why = _why_no_lvalue(scope, checked) if is_named else "it is a computed value"
    scope.require(rule, why is None, checked, "{} must be an l-value, but {}", what, why)


def _why_no_lvalue(scope: Scope, expression: core.Expression) -> str | None:
    match expression:
        case core.Name(variable=variable):
            return f"{variable.name} is read-only" if variable in scope.unit.read_only else None
        case core.Index() if isinstance(expression.base.type, TupleType):
            scope.tolerate(TUPLE_ELEMENT, expression, "an element of a tuple is not an l-value")
            return _why_no_lvalue(scope, expression.base)
        case core.StackMember() if expression.part is not core.StackPart.NEXT:
            return f"a stack's {expression.part.value} is read-only"
        case core.Member() | core.Index() | core.Slice() | core.StackMember():
            return _why_no_lvalue(scope, expression.base)
    return "it is a constant" if folding.is_folded(expression) else "it is a computed value"
