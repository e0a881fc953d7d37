"""A trigger for each kind of cast, and for slices that are read."""

from __future__ import annotations

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.effects import effects
from p4conform.edit.operands import bits_of, is_constant, is_written
from p4conform.edit.typed import Typed
from p4conform.rewrite import arithmetic as say
from p4conform.rewrite.hoisting import (
    hoist,
    repeatable,
)
from p4conform.rewrite.trigger import (
    Breadth,
    CannotRewrite,
    NotYet,
    trigger,
)
from p4conform.rewrite.triggers.assignments import SLICES, write_whole
from p4interp.core.types import Bits, Simple
from p4interp.syntax import tree as t


def _cast_types(typed: Typed, node: t.Cast) -> tuple[object, object]:
    if is_constant(typed, node):
        return None, None
    return typed.type_of(node.operand), typed.type_of(node)


def _resize(editor: Editor, node: t.Cast) -> None:
    old, new = _cast_types(editor.typed, node)
    assert isinstance(old, Bits) and isinstance(new, Bits)
    bits, gained = say.unsigned(node.operand, old), new.width - old.width
    if gained < 0:
        editor.replace(node, say.signed_as(new, build.bits(bits, new.width - 1, 0)))
        return
    widened: t.Expression = t.Binary("++", t.Integer(0, gained), bits)
    if old.signed:
        repeatable(editor, node.operand)
        widened = say.resized(bits, old.width, new.width)
        filled = t.Binary("|", widened, build.number(-1 << old.width, Bits(new.width)))
        widened = t.Conditional(say.is_negative(node.operand, old), filled, widened)
    editor.replace(node, say.signed_as(new, widened))


@trigger("sign-extension", t.Cast, _resize, Breadth.VARIANT, "sign")
def _sign_extension(typed: Typed, node: t.Cast) -> object:
    """A cast that widens a signed number."""
    old, new = _cast_types(typed, node)
    return isinstance(old, Bits) and isinstance(new, Bits) and old.signed and old.width < new.width


@trigger("zero-extension", t.Cast, _resize, Breadth.CARRIER, "cast")
def _zero_extension(typed: Typed, node: t.Cast) -> object:
    """A cast that widens an unsigned number."""
    old, new = _cast_types(typed, node)
    return (
        isinstance(old, Bits)
        and isinstance(new, Bits)
        and 0 < old.width < new.width
        and not old.signed
    )


@trigger("truncation", t.Cast, _resize, Breadth.CARRIER, "cast")
def _truncation(typed: Typed, node: t.Cast) -> object:
    """A cast that narrows a number."""
    old, new = _cast_types(typed, node)
    return isinstance(old, Bits) and isinstance(new, Bits) and old.width > new.width > 0


def _test_or_choose(editor: Editor, node: t.Cast) -> None:
    if editor.typed.type_of(node) is Simple.BOOL:
        editor.replace(node, t.Binary("!=", node.operand, t.Integer(0, 1)))
    else:
        editor.replace(node, t.Conditional(node.operand, t.Integer(1, 1), t.Integer(0, 1)))


@trigger("boolean-cast", t.Cast, _test_or_choose, Breadth.CARRIER, "cast")
def _boolean_cast(typed: Typed, node: t.Cast) -> object:
    """A cast between bool and bit<1>."""
    return set(_cast_types(typed, node)) == {Simple.BOOL, Bits(1)}


def _shift_and_cut(editor: Editor, node: t.Slice | t.OffsetSlice) -> None:
    typed = editor.typed
    if is_written(typed, node):
        write_whole(editor, node)
        return
    base, part = bits_of(typed, node.base), typed.type_of(node)
    if base is None or not isinstance(part, Bits):
        raise CannotRewrite
    if effects(typed, node.low).changes(effects(typed, node.base).reads):
        hoist(editor, node.low)
        raise NotYet
    shifted = t.Binary(">>", say.unsigned(node.base, base), node.low)
    editor.replace(node, say.resized(shifted, base.width, part.width))


@trigger("variable-offset-slice", t.OffsetSlice, _shift_and_cut)
def _run_time_slice(typed: Typed, node: t.OffsetSlice) -> object:
    """A slice at a run-time offset."""
    return not is_constant(typed, node.low)


@trigger("offset-slice-of-shift", t.OffsetSlice, _shift_and_cut)
def _run_time_slice_of_shift(typed: Typed, node: t.OffsetSlice) -> object:
    """A slice at a run-time offset, of what is a shift or may come to be one."""
    base = node.base
    may_shift = not isinstance(base, t.Member | t.Index) and not is_written(typed, node)
    return may_shift and not is_constant(typed, node.low)


@trigger("slice", SLICES, _shift_and_cut, Breadth.CARRIER)
def _slice(typed: Typed, node: t.Slice | t.OffsetSlice) -> object:
    """A slice that is read."""
    return not is_constant(typed, node) and not is_written(typed, node)
