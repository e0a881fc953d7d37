"""A trigger for each operator on constants, which gives way to its value."""

from __future__ import annotations

from functools import partial

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.scopes import binding
from p4conform.edit.typed import Typed
from p4conform.rewrite.trigger import (
    Breadth,
    Trigger,
    register,
    trigger,
)
from p4conform.rewrite.triggers.assignments import SLICES
from p4interp.core.types import Bits, EnumType, NewType, Simple, StructType, TupleType
from p4interp.syntax import tree as t
from p4interp.syntax.walk import walk

KIN = {">": "<", ">=": "<=", "!=": "==", "|+|": "saturation", "|-|": "saturation"}
_FOLDED = {t.Cast: "cast", t.Conditional: "?:", t.Slice: "slice", t.OffsetSlice: "slice"}


def _value(typed: Typed, node: t.Expression) -> t.Expression | None:
    value = typed.constant_of(node)
    return None if value is None else build.literal(value, typed.type_of(node))


def _write_value(editor: Editor, node: t.Expression) -> None:
    editor.replace(node, _value(editor.typed, node) or node)


def _folds(symbol: str, typed: Typed, node: t.Expression) -> bool:
    if getattr(node, "operator", _FOLDED.get(type(node))) != symbol:
        return False
    is_literal = isinstance(node, t.Unary | t.Cast) and isinstance(node.operand, t.Integer)
    return not is_literal and _value(typed, node) is not None


for _name, _symbol in {
    "add": "+", "subtract": "-", "multiply": "*", "divide": "/", "remainder": "%", "and": "&",
    "or": "|", "exclusive-or": "^", "saturating-add": "|+|", "saturating-subtract": "|-|",
    "shift-left": "<<", "shift-right": ">>", "concatenate": "++", "less": "<", "greater": ">",
    "at-most": "<=", "at-least": ">=", "equal": "==", "not-equal": "!=", "logical-and": "&&",
    "logical-or": "||", "logical-not": "!", "complement": "~", "cast": "cast", "slice": "slice",
    "conditional": "?:",
}.items():  # fmt: skip
    register(
        Trigger(
            f"constant-{_name}",
            f"`{_symbol}` on constants, which a compiler folds",
            Breadth.VARIANT,
            KIN.get(_symbol, _symbol),
            t.Binary | t.Unary | t.Cast | t.Conditional | SLICES,
            partial(_folds, _symbol),
            _write_value,
        )
    )


_MAY_NEED_EARLY = (
    t.BitType | t.VarbitType | t.ArrayType | t.Index | t.Slice | t.OffsetSlice | t.Conditional
)


def _is_needed_early(typed: Typed, node: t.Expression) -> bool:
    """Whether p4c's type checker wants to find a literal in its place."""
    place = typed.place(node)
    match place.parent:
        case t.BitType() | t.VarbitType() | t.ArrayType():
            return True
        case t.Index(base):
            return place.field == "index" and isinstance(typed.type_of(base), TupleType)
        case t.Slice() | t.OffsetSlice() if place.field == "base":
            return typed.type_of(node) is Simple.INTEGER
        case t.Slice() | t.OffsetSlice():
            return True
        case t.Conditional():
            return place.field == "condition" and typed.type_of(place.parent) is Simple.INTEGER
    return False


def _write_plain_value(editor: Editor, node: t.Expression) -> None:
    value = editor.typed.constant_of(node) or 0
    is_test = editor.typed.type_of(node) is Simple.BOOL
    editor.replace(node, t.Boolean(bool(value)) if is_test else t.Integer(value))


@trigger("compared-size-as-constant", t.Binary, _write_plain_value)
def _compared_size(typed: Typed, node: t.Binary) -> object:
    """A comparison in the value of a constant, of what a method such as `minSizeInBits` gives."""
    if not typed.enclosing(node, t.Constant) or typed.type_of(node) is not Simple.BOOL:
        return False
    return typed.constant_of(node) is not None and any(isinstance(n, t.Call) for n in walk(node))


@trigger("constant-field-as-width", t.Expression, _write_plain_value, under=_MAY_NEED_EARLY)
def _folded_late(typed: Typed, node: t.Expression) -> object:
    """A constant that p4c needs before it knows types, and can fold only once it does."""
    if isinstance(node, t.Integer) or not _is_needed_early(typed, node):
        return False
    return typed.constant_of(node) is not None and _takes_types(typed, node)


@trigger(
    "late-integer-in-cast-struct-expression", t.Expression, _write_plain_value, under=t.NamedValue
)
def _late_field(typed: Typed, node: t.Expression) -> object:
    """An `int` that takes types to fold, as the value of a named field in braces with a cast."""
    if typed.type_of(node) is not Simple.INTEGER:
        return False
    is_cast = isinstance(typed.place(node).ancestors[2], t.Cast)
    return is_cast and _takes_types(typed, node)


def _takes_types(typed: Typed, node: t.Node) -> bool:
    for part in walk(node):
        if isinstance(part, t.Member | t.TypeMember | t.Index | t.Call):
            return True
        if isinstance(typed.type_of(part), EnumType | NewType):
            return True
        named = binding(typed, part) if isinstance(part, t.Name) else None
        if isinstance(named, t.Constant) and named in typed and _takes_types(typed, named.value):
            return True
    return False


@trigger("slice-of-wide-negative-integer", SLICES, _write_value)
def _wide_negative(typed: Typed, node: t.Slice | t.OffsetSlice) -> object:
    """A slice of a negative constant of more than 64 bits."""
    value, type_ = typed.constant_of(node.base) or 0, typed.type_of(node.base)
    value = build.number(value, type_).value if isinstance(type_, Bits) else value
    return value < -(1 << 64) and _value(typed, node)


@trigger("compared-structs-as-constant", t.Binary, _write_value)
def _compared_in_constant(typed: Typed, node: t.Binary) -> object:
    """A comparison of structs in the value of a constant."""
    return typed.enclosing(node, t.Constant) and isinstance(typed.type_of(node.left), StructType)


def _write_type(editor: Editor, node: t.TupleExpression) -> None:
    type_ = editor.typed.type_of(node)
    assert type_
    editor.replace(node, build.cast(type_, node))


@trigger("tuple-expression-as-constructor-argument", t.TupleExpression, _write_type)
def _given_to_constructor(typed: Typed, node: t.TupleExpression) -> object:
    """Braces with no cast and no names, as a constructor's argument for a struct."""
    made = typed.parent(typed.parent(node) or node)
    is_argument = isinstance(made, t.Instantiation | t.Construct)
    return is_argument and isinstance(typed.type_of(node), StructType)
