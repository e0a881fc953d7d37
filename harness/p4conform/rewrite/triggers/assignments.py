"""Triggers among assignments, and among the slices that they write."""

from __future__ import annotations

from collections.abc import Iterator

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.effects import effects, storage_of
from p4conform.edit.operands import (
    BRACES,
    explicit,
    is_written,
    selectors,
    uncast,
    whole,
)
from p4conform.edit.typed import Typed
from p4conform.rewrite import arithmetic
from p4conform.rewrite.arguments import copy_explicitly
from p4conform.rewrite.hoisting import expand_compound, fixed, hoist
from p4conform.rewrite.trigger import Breadth, CannotRewrite, NotYet, trigger
from p4interp.core.types import ArrayType, Bits, EnumType
from p4interp.syntax import tree as t

SLICES = t.Slice | t.OffsetSlice


@trigger("compound-assignment-reads-late", t.Assignment, expand_compound)
def _right_side_changes_target(typed: Typed, node: t.Assignment) -> object:
    """A compound assignment whose right side changes its target."""
    return node.operator and effects(typed, node.value).changes(effects(typed, node.target).reads)


@trigger("compound-assignment-of-enum", t.Assignment, expand_compound)
def _compound_of_enum(typed: Typed, node: t.Assignment) -> object:
    """A compound assignment whose right side is a serializable enum."""
    return node.operator and isinstance(typed.type_of(node.value), EnumType)


@trigger("compound-assignment", t.Assignment, expand_compound, Breadth.OPERATOR)
def _compound(typed: Typed, node: t.Assignment) -> object:
    """A compound assignment."""
    return node.operator


def _save_index(editor: Editor, node: t.Assignment) -> None:
    fixed(editor, node.target, node.value)


@trigger("assignment-index-after-right-side", t.Assignment, _save_index)
def _right_side_changes_index(typed: Typed, node: t.Assignment) -> object:
    """An assignment whose right side and index do not commute."""
    indices = selectors(node.target)
    return indices and not effects(typed, *indices).commutes_with(effects(typed, node.value))


def _leaves(node: t.Expression) -> Iterator[t.Expression]:
    match uncast(node):
        case t.TupleExpression(elements):
            yield from (leaf for each in elements for leaf in _leaves(each))
        case t.StructExpression(fields):
            yield from (leaf for each in fields for leaf in _leaves(each.value))
        case _:
            yield node


def _reading_target(typed: Typed, node: t.Assignment) -> list[t.Expression]:
    """The operands in braces that read what the braces are assigned to."""
    target = storage_of(typed, node.target)
    if target is None or not isinstance(uncast(node.value), BRACES):
        return []
    # To a compiler, one element of a stack may be any other.
    target = target._replace(path=tuple(s if isinstance(s, str) else None for s in target.path))
    leaves = _leaves(node.value)
    # It also takes what the target's index reads for a part of the target.
    shared = [target, *effects(typed, *selectors(node.target)).reads]
    return [
        leaf
        for leaf in leaves
        if any(each.overlaps(read) for each in shared for read in effects(typed, leaf).reads)
    ]


def _save_operands(editor: Editor, node: t.Assignment) -> None:
    for operand in _reading_target(editor.typed, node):
        hoist(editor, operand)
        if not effects(editor.typed, node.value).is_pure:
            break


@trigger("header-literal-reads-its-target", t.Assignment, _save_operands)
def _header_from_itself(typed: Typed, node: t.Assignment) -> object:
    """Braces that read the header, or the struct with a header, to which they are assigned."""
    if not _reading_target(typed, node):
        return False
    type_ = typed.type_of(node.target)
    return not isinstance(type_, ArrayType) and build.headers(node.target, type_)


@trigger("stack-expression-swap", t.Assignment, _save_operands)
def _stack_from_itself(typed: Typed, node: t.Assignment) -> object:
    """Braces that read the stack to which they are assigned."""
    return isinstance(typed.type_of(node.target), ArrayType) and _reading_target(typed, node)


def _assign_whole(editor: Editor, node: t.Assignment) -> None:
    """Assign the whole of what a slice is taken from, under a mask."""
    typed, target = editor.typed, node.target
    assert isinstance(target, SLICES)
    base, part = typed.type_of(target.base), typed.type_of(target)
    if not isinstance(base, Bits) or not isinstance(part, Bits):
        raise CannotRewrite
    if node.operator:
        expand_compound(editor, node)
        raise NotYet
    fixed(editor, target, node.value)
    if effects(typed, node.value).changes(effects(typed, target).reads):
        hoist(editor, node.value)
        raise NotYet
    value = explicit(typed, node.value)
    merged = arithmetic.with_slice(target.base, base, target.low, part.width, value)
    editor.replace(node, t.Assignment(target.base, merged, position=node.position))


def write_whole(editor: Editor, node: t.Slice | t.OffsetSlice) -> None:
    """Take one step toward writing the whole of what a slice is taken from."""
    match editor.typed.parent(whole(editor.typed, node)):
        case t.Argument() as argument:
            copy_explicitly(editor, argument)
        case t.Assignment() as assignment:
            _assign_whole(editor, assignment)
        case _:
            raise CannotRewrite


@trigger("signed-slice-assignment", SLICES, write_whole)
def _slice_of_signed(typed: Typed, node: t.Slice | t.OffsetSlice) -> object:
    """A write to a slice of a signed number."""
    base = typed.type_of(node.base)
    return isinstance(base, Bits) and base.signed and is_written(typed, node)


@trigger("slice-assignment", t.Assignment, _assign_whole, Breadth.OPERATOR, "slice as l-value")
def _slice_assignment(typed: Typed, node: t.Assignment) -> object:
    """An assignment to a slice."""
    return isinstance(node.target, SLICES)
