"""Operands, single operations and the conditions that a gateway can test."""

from p4conform.generate.features import Feature
from p4conform.generate.pipelined.draft import Draft, Field, Number, Scope

_RANGE_BITS = 12
_SATURATING_BITS = 32


def converted(field: Field, type_: Number) -> str:
    text = field.text
    if field.type.width != type_.width:
        text = f"({Number(type_.width, field.type.signed)}){text}"
    return text if field.type.signed == type_.signed else f"({type_}){text}"


def sliced(draft: Draft, field: Field, width: int) -> tuple[Field, int]:
    """Some `width` bits of a field, and the lowest of them."""
    low = draft.choices.below(field.type.width - width + 1)
    return Field(f"{field.text}[{low + width - 1}:{low}]", Number(width)), low


def variable(draft: Draft, scope: Scope, type_: Number) -> str:
    """Bits of fields, which an ALU takes with no operation of its own."""
    choices = draft.choices
    alike = [each for each in scope.fields if each.type == type_]
    field = draft.pick(alike if alike and choices.chance(60) else scope.fields)
    if field.type.width > type_.width and draft.has(Feature.SLICE) and choices.chance(50):
        return converted(sliced(draft, field, type_.width)[0], type_)
    spare = type_.width - field.type.width
    may_join = not field.type.signed or draft.has(Feature.SIGNED_CONCAT)
    if spare > 0 and may_join and draft.has(Feature.CONCAT) and choices.chance(40):
        joined = f"({field.text} ++ {operand(draft, scope, Number(spare))})"
        return converted(Field(joined, Number(type_.width, field.type.signed)), type_)
    return converted(field, type_)


def operand(draft: Draft, scope: Scope, type_: Number) -> str:
    if draft.choices.chance(30):
        return type_.literal(draft.choices.edgy_bits(type_.width))
    return variable(draft, scope, type_)


def operation(draft: Draft, scope: Scope, type_: Number, depth: int = 1) -> str:
    """Each level of `depth` takes a stage."""
    choices = draft.choices
    saturates = draft.weight(Feature.SATURATE, 2) if type_.width <= _SATURATING_BITS else 0
    shifts = draft.weight(Feature.SHIFT, 2)
    operator = choices.weighted(
        (
            *((4, "+"), (3, "-"), (2, "^"), (1, "&"), (1, "|"), (1, "~"), (1, "negate")),
            *((saturates, "|+|"), (saturates, "|-|"), (shifts, ">>"), (shifts // 2, "<<")),
        )
    )
    if depth > 1:
        left = f"({operation(draft, scope, type_, depth - 1)})"
    else:
        left = variable(draft, scope, type_)
    if operator in ("~", "negate"):
        return f"{'~' if operator == '~' else '-'}{left}"
    if operator in (">>", "<<"):
        return f"{left} {operator} {choices.between(1, min(type_.width, 8))}"
    return f"{left} {operator} {operand(draft, scope, type_)}"


def condition(draft: Draft, scope: Scope) -> str:
    choices = draft.choices
    first = _test(draft, scope)
    if not choices.chance(25):
        return first
    joined = f"{first} {choices.pick(('&&', '||'))} {_test(draft, scope)}"
    return f"!({joined})" if choices.chance(20) else joined


def _test(draft: Draft, scope: Scope) -> str:
    choices = draft.choices
    field = draft.pick(scope.fields)
    type_, equality = field.type, choices.pick(("==", "!="))
    validity = draft.weight(Feature.VALIDITY, 1) if scope.optional else 0
    kinds = ((3, "constant"), (2, "field"), (2, "mask"), (4, "order"), (validity, "valid"))
    match choices.weighted(kinds):
        case "constant":
            return f"{field.text} {equality} {type_.literal(draft.aim(field))}"
        case "field":
            return f"{field.text} {equality} {variable(draft, scope, type_)}"
        case "mask":
            mask = choices.bits(type_.width) & choices.bits(type_.width) | 1
            wanted = type_.literal(draft.aim(field) & mask)
            return f"({field.text} & {type_.literal(mask)}) {equality} {wanted}"
        case "valid":
            return f"{choices.pick(scope.optional).text}.isValid()"
    order = choices.pick(("<", ">", "<=", ">="))
    if type_.width <= _RANGE_BITS:
        return f"{field.text} {order} {type_.literal(draft.aim(field))}"
    if not draft.has(Feature.SLICE):
        return f"{field.text} {order} {type_.literal(draft.aim(field, 0, _RANGE_BITS - 1))}"
    bits, low = sliced(draft, field, choices.between(2, _RANGE_BITS))
    return f"{bits.text} {order} {bits.type.literal(draft.aim(field, low, bits.type.width))}"
