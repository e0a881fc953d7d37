"""How traces and reports spell l-values and values."""

from p4interp.core import tree as c
from p4interp.core.types import EnumType, Simple, Type, VarBits, is_header
from p4interp.instantiation import InstanceRef
from p4interp.semantics import layout
from p4interp.semantics.layout import Unset, Value


def spell(expression: c.Expression) -> str:
    match expression:
        case c.Name():
            return expression.variable.name
        case InstanceRef():
            return expression.instance.name
        case c.Constant():
            return str(expression.value)
        case c.Member():
            return f"{spell(expression.base)}.{expression.name}"
        case c.StackMember():
            return f"{spell(expression.base)}.{expression.part.value}"
        case c.Index():
            return f"{spell(expression.base)}[{spell(expression.index)}]"
        case c.Slice(low=c.Constant(value=int(low))):
            high = low + layout.scalar_width(expression.type) - 1
            return f"{spell(expression.base)}[{high}:{low}]"
        case c.Slice():
            width = layout.scalar_width(expression.type)
            return f"{spell(expression.base)}[{spell(expression.low)}+:{width}]"
        case c.Cast():
            return spell(expression.operand)
    return "(...)"


def show(type_: Type, value: Value, errors: tuple[str, ...] = ()) -> str:
    if isinstance(type_, VarBits):
        return f"{show(Simple.INTEGER, value[1])} ({value[0]} bits)"
    if layout.is_compound(type_):
        if is_header(type_) and value[0] == 0:
            return "invalid"
        shown = []
        for suffix, part, offset in layout.components(type_):
            cells = value[offset : offset + layout.size(part)]
            text = show(part, layout.value_of(part, cells), errors)
            shown.append(f"{suffix[1:]} = {text}" if suffix[0] == "." else text)
        return "{" + ", ".join(shown) + "}"
    if isinstance(value, Unset):
        return "unspecified"
    if not isinstance(value, int):
        return str(value)
    if type_ is Simple.BOOL:
        return "true" if value else "false"
    names = type_.members if isinstance(type_, EnumType) else errors
    if (isinstance(type_, EnumType) or type_ is Simple.ERROR) and value < len(names):
        return f"{type_}.{names[value]}"
    return f"{value:#x}"
