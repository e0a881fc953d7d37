"""Faults that lie between two statements, and in neither of them.

A reduction forwards every value that it can, so a dependence that stays has a part in the fault.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from enum import StrEnum
from functools import partial
from itertools import combinations

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.effects import effects
from p4conform.edit.flow import next_statement
from p4conform.edit.operands import explicit, is_written
from p4conform.edit.typed import Typed
from p4conform.rewrite.trigger import Breadth, CannotRewrite, Trigger, register
from p4interp.core.tree import BuiltinCall
from p4interp.core.types import ArrayType, StructType
from p4interp.syntax import tree as t
from p4interp.syntax.walk import children, walk

_STEPS = t.Assignment | t.CallStatement | t.If | t.Switch
_BODIES = t.Action | t.Function | t.Control
_MOST_STEPS = 20
"""A reduced case has fewer, and no other is named."""


class _Kind(StrEnum):
    """The more telling comes first."""

    IN_TEST = "stale read in a test"
    IN_BLOCK = "stale read in one block"
    ELSEWHERE = "stale read"
    OVERWRITTEN = "write after read"


def _kind(typed: Typed, first: t.Node, second: t.Node) -> _Kind | None:
    before, after = (effects(typed, *_without_branches(each)) for each in (first, second))
    if not before.changes(after.reads):
        return _Kind.OVERWRITTEN if after.changes(before.reads) else None
    keys = effects(typed, *typed.nodes(t.KeyElement)).reads if after.external else frozenset()
    if isinstance(second, t.If | t.Switch) or before.changes(after.reads & keys):
        return _Kind.IN_TEST
    is_plain = isinstance(first, t.Assignment) and isinstance(second, t.Assignment)
    is_near = is_plain and typed.parent(first) is typed.parent(second)
    return _Kind.IN_BLOCK if is_near else _Kind.ELSEWHERE


def _without_branches(step: t.Node) -> list[t.Node]:
    if isinstance(step, t.If | t.Switch):
        return [each for each in children(step) if isinstance(each, t.Expression)]
    return [step]


def _is_of_whole_headers(typed: Typed, step: t.Node) -> bool:
    """Such a step has triggers of its own."""
    if isinstance(step, t.CallStatement):
        return isinstance(typed.checked(step.call), BuiltinCall)
    written = typed.type_of(step.target) if isinstance(step, t.Assignment) else None
    return isinstance(written, StructType | ArrayType)


def _most_telling(typed: Typed, _: t.Program) -> _Kind | None:
    bodies = defaultdict(list)
    for step in typed.nodes(_STEPS):
        if (body := typed.enclosing(step, _BODIES)) and not _is_of_whole_headers(typed, step):
            bodies[id(body)].append(step)
    pairs = (pair for steps in bodies.values() for pair in combinations(steps[:_MOST_STEPS], 2))
    kinds = {_kind(typed, *pair) for pair in pairs}
    return next((each for each in _Kind if each in kinds), None)


def _is_read_next(kind: _Kind, typed: Typed, write: t.Assignment) -> bool:
    reader = next_statement(typed, write)
    if not isinstance(reader, t.Assignment | t.If) or _is_of_whole_headers(typed, write):
        return False
    return typed.enclosing(write, _BODIES) is not None and _kind(typed, write, reader) is kind


def _read_first(editor: Editor, write: t.Assignment) -> None:
    """The reader computes the value for itself, before the write if that changes the value."""
    typed, reader = editor.typed, next_statement(editor.typed, write)
    assert isinstance(reader, t.Assignment | t.If)
    operand = reader.value if isinstance(reader, t.Assignment) else reader.condition
    uses = [each for each in walk(operand) if each == write.target and not is_written(typed, each)]
    is_pure = effects(typed, write.target, write.value, operand).is_pure
    if write.operator or not uses or not is_pure:
        raise CannotRewrite
    value = explicit(typed, write.value)
    forwarded = build.swapped(operand, *((each, value) for each in uses))
    # What overlaps the target without being it, such as its header, would be read too early.
    rest = build.swapped(operand, *((each, t.Empty()) for each in uses))
    if effects(typed, write).changes(effects(typed, rest).reads):
        raise CannotRewrite
    if not effects(typed, write).changes(effects(typed, write.value).reads):
        editor.claim(write)
        editor.replace(operand, forwarded)
        return
    editor.replace(write)
    if isinstance(reader, t.If):
        arms = (reader.then, reader.otherwise or t.Empty())
        editor.replace(reader, t.If(forwarded, *(t.Block((write, arm)) for arm in arms)))
    elif reader.target == write.target and not reader.operator:
        editor.replace(reader, replace(reader, value=forwarded))
    elif _may_pass(typed, write, reader):
        editor.replace(reader, replace(reader, value=forwarded), write)
    else:
        raise CannotRewrite


def _may_pass(typed: Typed, write: t.Assignment, reader: t.Assignment) -> bool:
    place, moved = effects(typed, reader.target), effects(typed, write)
    is_apart = not effects(typed, reader).changes(moved.reads) and not moved.changes(place.reads)
    return place.is_pure and is_apart


_summary = "a dependence between two statements"
register(Trigger("dependence", _summary, Breadth.DEPENDENCE, "", t.Program, _most_telling, None))
for _name, _reader, _cause in (
    ("tested-next", "tests", _Kind.IN_TEST),
    ("read-next", "assigns", _Kind.IN_BLOCK),
):
    _summary, _test = (
        f"a write whose value the next statement {_reader}",
        partial(_is_read_next, _cause),
    )
    register(
        Trigger(_name, _summary, Breadth.DEPENDENCE, _cause.value, t.Assignment, _test, _read_first)
    )
