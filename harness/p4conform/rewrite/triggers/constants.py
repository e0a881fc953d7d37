"""A trigger for each operator on constants, which gives way to its value."""

from __future__ import annotations

from functools import partial

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.operands import method_name
from p4conform.edit.typed import Typed
from p4conform.rewrite.trigger import (
    Breadth,
    Trigger,
    register,
    trigger,
)
from p4conform.rewrite.triggers.assignments import SLICES
from p4interp.core.types import Bits, Simple
from p4interp.syntax import tree as t

_KIN = {">": "<", ">=": "<=", "!=": "==", "|+|": "saturation", "|-|": "saturation"}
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
            _KIN.get(_symbol, _symbol),
            t.Binary | t.Unary | t.Cast | t.Conditional | SLICES,
            partial(_folds, _symbol),
            _write_value,
        )
    )


@trigger("size-in-conditional-of-integers", t.Call, _write_value)
def _size_needed_early(typed: Typed, node: t.Call) -> object:
    """The size of a type, within an `int` that is sliced or chosen by `?:`."""
    if typed.constant_of(node) is None or "SizeIn" not in method_name(node):
        return False
    above = typed.place(node).ancestors
    needy = [each.base for each in above if isinstance(each, SLICES)]
    needy += (each for each in above if isinstance(each, t.Conditional))
    return any(typed.type_of(each) is Simple.INTEGER for each in needy)


@trigger("slice-of-wide-negative-integer", SLICES, _write_value)
def _wide_negative(typed: Typed, node: t.Slice | t.OffsetSlice) -> object:
    """A slice of a negative constant of more than 64 bits."""
    value, type_ = typed.constant_of(node.base) or 0, typed.type_of(node.base)
    value = build.number(value, type_).value if isinstance(type_, Bits) else value
    return value < -(1 << 64) and _value(typed, node)
