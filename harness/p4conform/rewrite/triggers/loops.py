"""Triggers among loops."""

from __future__ import annotations

from dataclasses import replace
from types import UnionType

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.effects import Leaving, effects
from p4conform.edit.flow import following
from p4conform.edit.operands import is_written, method_name, span
from p4conform.edit.scopes import body_of, calls_of, overloads
from p4conform.edit.typed import Typed
from p4conform.rewrite.hoisting import temporary
from p4conform.rewrite.indexing import expand_index, is_run_time
from p4conform.rewrite.trigger import Breadth, trigger
from p4conform.rewrite.triggers.assignments import SLICES, write_whole
from p4conform.rewrite.unrolling import always_enters, unroll
from p4interp.core import tree as core
from p4interp.core.types import Bits
from p4interp.syntax import tree as t
from p4interp.syntax.walk import find

LOOPS = t.For | t.ForIn


def _runs_in(typed: Typed, node: t.Node, kind: type | UnionType) -> set[bool]:
    """Whether it is inside a node of this kind, on each way to it through calls of functions."""
    if typed.enclosing(node, kind):
        return {True}
    function = body_of(typed, node)
    if not isinstance(function, t.Function):
        return {False}
    calls = (call for call in calls_of(typed, function) if body_of(typed, call) is not function)
    return {inside for call in calls for inside in _runs_in(typed, call, kind)}


def in_loop(typed: Typed, node: t.Node) -> bool:
    return True in _runs_in(typed, node, LOOPS)


@trigger("loop", LOOPS, unroll, Breadth.CONSTRUCT, "for")
def _loop(typed: Typed, node: t.For | t.ForIn) -> object:
    """A loop."""
    return True


@trigger("loop-outside-action-runs-once", LOOPS, unroll)
def _outside_action(typed: Typed, node: t.For | t.ForIn) -> object:
    """A loop that runs outside any action."""
    return False in _runs_in(typed, node, t.Action)


@trigger("loop-counter-past-64-bits", t.For, unroll)
def _wide_counter(typed: Typed, node: t.For) -> object:
    """A loop whose head holds a constant that a signed number of 64 bits cannot."""
    head = (*node.initializers, node.condition, *node.updates)
    values = (typed.constant_of(each) for part in head for _, each in find(part, t.Expression))
    # p4c turns a subtraction into the addition of a constant that is nearly all ones.
    steps = (each for part in node.updates for _, each in find(part, t.Binary | t.Assignment))
    lowered = (
        typed.type_of(getattr(each, "target", each)) for each in steps if each.operator == "-"
    )
    if any(isinstance(each, Bits) and each.width >= 64 and not each.signed for each in lowered):
        return True
    return any(value is not None and not -(2**63) <= value < 2**63 - 1 for value in values)


def _drop_log_or_unroll(editor: Editor, node: t.Call) -> None:
    typed = editor.typed
    if method_name(node) == "log_msg" and effects(typed, *node.arguments).is_pure:
        editor.replace(typed.enclosing(node, t.CallStatement) or node, t.Empty())
    else:
        unroll(editor, typed.enclosing(node, LOOPS))


@trigger("generic-call-in-loop", t.Call, _drop_log_or_unroll)
def _overloaded_in_loop(typed: Typed, node: t.Call) -> object:
    """A call of an overloaded function in a loop."""
    if not isinstance(node.callee, t.Name) or not typed.enclosing(node, LOOPS):
        return False
    return len(overloads(typed, node.callee)) > 1


def _entry_test(typed: Typed, loop: t.For | t.ForIn) -> t.Expression | None:
    """What must hold for the body to run at all, if that is not sure to."""
    if isinstance(loop, t.For):
        return None if always_enters(typed, loop) else loop.condition
    if not isinstance(bounds := loop.collection, t.Range):
        return None
    lows, highs = span(typed.coerced(bounds.low)), span(typed.coerced(bounds.high))
    is_sure = lows and highs and lows[-1] <= highs[0]
    return None if is_sure else t.Binary("<=", bounds.low, bounds.high)


def _test_first(editor: Editor, loop: t.For | t.ForIn) -> None:
    test = _entry_test(editor.typed, loop)
    assert test
    head = loop.condition if isinstance(loop, t.For) else loop.collection
    if not effects(editor.typed, head).is_pure:
        unroll(editor, loop)
    elif isinstance(loop, t.For):
        guarded = t.If(test, replace(loop, initializers=()))
        editor.replace(loop, t.Block((*loop.initializers, guarded)))
    else:
        editor.replace(loop, t.Block((t.If(test, loop),)))


@trigger("loop-with-no-iteration", LOOPS, _test_first)
def _may_not_run(typed: Typed, node: t.For | t.ForIn) -> object:
    """A loop that may run no iteration, and that writes what is read after it."""
    test, parent = _entry_test(typed, node), typed.parent(node)
    if isinstance(parent, t.Block) and len(parent.statements) == 1:
        parent = typed.parent(parent)
    is_bare = not getattr(node, "initializers", ())
    if test is None or (is_bare and isinstance(parent, t.If) and parent.condition == test):
        return False
    inside = effects(typed, node)
    if inside.changes(effects(typed, *following(typed, node)).reads):
        return True
    # Inlining puts the copying out of a parameter, and the rest of the caller, after the loop.
    return any(each.variable.direction is not core.Direction.NONE for each in inside.writes)


def _update_in_body(editor: Editor, loop: t.For) -> None:
    body = t.Block((build.block(loop.body), *loop.updates))
    editor.replace(loop, replace(loop, updates=(), body=body))


@trigger("loop-body-becomes-empty", t.For, _update_in_body)
def _only_writes_variables(typed: Typed, node: t.For) -> object:
    """A loop whose body does nothing but write local variables."""
    inside = effects(typed, node.body)
    is_local = all(each.variable.direction is core.Direction.NONE for each in inside.writes)
    is_local |= isinstance(body_of(typed, node), t.Function)
    return node.updates and is_local and not inside.external and not inside.leaves


def _drop(editor: Editor, node: t.Statement) -> None:
    editor.replace(node)


def _always_jumps(typed: Typed, node: t.Node | None) -> bool:
    match node:
        case t.Block(statements):
            return any(_always_jumps(typed, each) for each in statements)
        case t.If(condition, then, otherwise):
            arms = {None: (then, otherwise), 1: (then,), 0: (otherwise,)}
            return all(_always_jumps(typed, arm) for arm in arms[folded(typed, condition)])
    return isinstance(node, t.Break | t.Continue)


def folded(typed: Typed, condition: t.Expression) -> int | None:
    """Its value, if that is constant or its first operand decides it."""
    if isinstance(condition, t.Binary) and condition.operator in ("&&", "||"):
        deciding = int(condition.operator == "||")
        if folded(typed, condition.left) == deciding:
            return deciding
    return typed.constant_of(condition)


@trigger("call-after-continue", t.Statement, _drop)
def _call_after_jump(typed: Typed, node: t.Statement) -> object:
    """A call, a branch or a loop, that a `break` or `continue` always skips."""
    if not typed.enclosing(node, LOOPS):
        return False
    place = typed.place(node)
    before = getattr(place.parent, "statements", ())[: place.offset or 0]
    is_dead = any(_always_jumps(typed, each) for each in before)
    return (
        is_dead
        and not isinstance(node, t.Variable)
        and any(find(node, t.Call | t.If | t.Switch | LOOPS))
    )


def _write_by_name(editor: Editor, node: t.Index | t.Slice | t.OffsetSlice) -> None:
    head = next((p.parent for p in editor.typed.around(node) if p.field == "updates"), None)
    if isinstance(head, t.For) and Leaving.CONTINUE not in effects(editor.typed, head.body).leaves:
        _update_in_body(editor, head)
    elif isinstance(node, t.Index):
        expand_index(editor, node)
    else:
        write_whole(editor, node)


@trigger("loop-slice-write-stale", SLICES | t.Index, _write_by_name)
def _part_written_in_loop(typed: Typed, node: t.Expression) -> object:
    """A write in a loop to a slice, or to an element at a run-time index."""
    is_part = is_run_time(typed, node) or not isinstance(node, t.Index)
    return is_part and is_written(typed, node) and in_loop(typed, node)


def _save_bounds(editor: Editor, loop: t.ForIn) -> None:
    bounds = loop.collection
    assert isinstance(bounds, t.Range)
    type_ = editor.typed.type_of(loop.variable)
    (first, low), (last, high) = (temporary(editor, type_, b) for b in (bounds.low, bounds.high))
    editor.replace(loop, first, last, replace(loop, collection=t.Range(low, high)))


@trigger("call-as-loop-bound", t.ForIn, _save_bounds)
def _call_as_bound(typed: Typed, node: t.ForIn) -> object:
    """A call in a bound of a loop's range."""
    return isinstance(node.collection, t.Range) and not effects(typed, node.collection).is_pure
