"""Triggers among the statements and variables of parsers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.effects import Leaving, Storage, effects, storage_of
from p4conform.edit.flow import (
    following,
    is_among,
    next_statement,
    preceding,
    reachable,
    successors,
)
from p4conform.edit.operands import chain, is_written, method_name
from p4conform.edit.scopes import is_outermost, uses
from p4conform.edit.typed import Typed
from p4conform.rewrite.arguments import copy_explicitly
from p4conform.rewrite.hoisting import as_statement, fixed, temporary
from p4conform.rewrite.jumps import flag
from p4conform.rewrite.states import split_before
from p4conform.rewrite.trigger import CannotRewrite, trigger
from p4interp.core import tree as core
from p4interp.core.types import ArrayType, TypeVariable, is_union
from p4interp.syntax import tree as t
from p4interp.syntax.walk import find


def _extracted(typed: Typed, node: t.Node) -> t.Argument | None:
    """The header that a statement extracts."""
    if not isinstance(node, t.CallStatement) or method_name(node.call) != "extract":
        return None
    if not isinstance(typed.checked(node.call), core.ExternCall):
        return None
    return next((each for each in node.call.arguments if is_written(typed, each.value)), None)


def _extract_elsewhere(editor: Editor, node: t.CallStatement) -> None:
    header = _extracted(editor.typed, node)
    assert header
    if any(getattr(part, "name", "") == "next" for part in chain(header.value)):
        raise CannotRewrite  # Only an extraction moves `next` on.
    copy_explicitly(editor, header)


def _straight_before(typed: Typed, node: t.Node) -> list[t.Node]:
    """The earlier statements of its state, and of the states that a compiler merges with that."""
    state, parser = typed.enclosing(node, t.State), typed.enclosing(node, t.Parser)
    assert state and parser
    found = [each for each in preceding(typed, node) if not isinstance(each, t.State)]
    for _ in parser.states:
        sources = [each for each in parser.states if state.name in successors(each)]
        if state.annotations or state.name == "start" or len(sources) != 1:
            break
        if len(set(successors(state := sources[0]))) > 1:
            break
        found += state.statements
    return found


def _name_state_or_split(editor: Editor, node: t.CallStatement) -> None:
    place = next(p for p in editor.typed.around(node) if isinstance(p.parent, t.State))
    state = place.parent
    assert isinstance(state, t.State)
    if place.offset:
        split_before(editor, state, place.offset)
    elif not state.annotations:
        editor.claim(state)
        editor.append(state, "annotations", build.name_annotation(state.name))
    else:
        raise CannotRewrite


@trigger("saved-stack-last-follows-extract", t.CallStatement, _name_state_or_split)
def _extract_after_saving(typed: Typed, node: t.CallStatement) -> object:
    """An extraction into a stack, straight after something of that stack was saved."""
    header = _extracted(typed, node)
    if header is None or not isinstance(header.value, t.Member | t.Index):
        return False
    stack = storage_of(typed, header.value.base)
    if stack is None or not isinstance(typed.type_of(header.value.base), ArrayType):
        return False
    saves = (
        s
        for each in _straight_before(typed, node)
        for _, s in find(each, t.Assignment | t.Variable)
    )
    return any(stack.overlaps(read) for save in saves for read in effects(typed, save).reads)


def _invalidate(editor: Editor, node: t.Variable) -> None:
    editor.claim(node)
    editor.after(node, build.invalidations(node.name, editor.typed.type_of(node)))


@trigger("state-local-header-stays-valid", t.Variable, _invalidate)
def _declared_in_loop(typed: Typed, node: t.Variable) -> object:
    """A header with no initializer, declared in a state that may be entered again."""
    state, parser = typed.enclosing(node, t.State), typed.enclosing(node, t.Parser)
    if not state or not parser or node.initializer or not is_among(state, reachable(parser, state)):
        return False
    anew = build.invalidations(node.name, typed.type_of(node))
    return anew.statements and next_statement(typed, node) != anew


def _enter_once(editor: Editor, start: t.State) -> None:
    name = t.Name(editor.fresh("start"))
    for use in uses(editor.typed, start):
        if editor.typed.enclosing(use, t.State) is not start:
            editor.replace(use, name)
    own = [(use, name) for _, use in find(start.transition or start, t.Name) if use.name == "start"]
    again = replace(build.swapped(start, *own), name=name.name)
    editor.replace(start, t.State("start", (), name), again)


@trigger("parser-header-reset-on-loop", t.State, _enter_once)
def _start_again(typed: Typed, node: t.State) -> object:
    """A `start` that is entered again, in a parser that has variables or is applied."""
    parser = typed.enclosing(node, t.Parser)
    if node.name != "start" or not parser or not is_among(node, reachable(parser, node)):
        return False
    return any(find(parser, t.Variable)) or not is_outermost(typed, parser)


def _pretend_to_read(editor: Editor, node: t.Assignment) -> None:
    """A `verify` that always holds names the target, in an operand that is never evaluated."""
    as_statement(editor, node)
    fixed(editor, node.target, node)
    (always, holds), type_ = flag(editor, True), editor.typed.type_of(node.target)
    # Field by field, since bmv2's PSA has no variable of a compound type.
    fields = build.scalars(node.target, type_)
    saved = [temporary(editor, own, field) for field, own in fields]
    same = (
        t.Binary("==", field, copy) for (field, _), (_, copy) in zip(fields, saved, strict=True)
    )
    valid = (build.method(each, "isValid") for each in build.headers(node.target, type_))
    test = build.joined("||", (holds, *valid, *same))
    check = build.call(t.Name("verify"), test, t.TypeMember(t.BaseType("error"), "NoError"))
    editor.claim(node)
    editor.after(node, t.Block((always, *(each for each, _ in saved), t.CallStatement(check))))


def _overwrites(typed: Typed, node: t.Node, target: Storage) -> bool:
    """Whether it is sure to write all of the target, or is a parser that may."""
    match node:
        case t.Assignment(t.Slice() | t.OffsetSlice()):
            return False
        case t.Assignment(written):
            place = storage_of(typed, written)
            return bool(place and place.overlaps(target) and len(place.path) <= len(target.path))
        case t.Block(statements):
            return any(_overwrites(typed, each, target) for each in statements)
        case t.If(_, then, t.Node() as otherwise):
            return _overwrites(typed, then, target) and _overwrites(typed, otherwise, target)
    return isinstance(node, t.CallStatement) and effects(typed, node).changes([target])


def _fates(
    typed: Typed, target: Storage, ahead: Sequence[t.Node], rejects: bool, seen: set[str]
) -> Iterator[bool | None]:
    """For each path: None if a stored value is used, or else whether only a reject can show it."""
    for node in ahead:
        own = effects(typed, node)
        is_parser = isinstance(node, t.CallStatement) and method_name(node.call) == "apply"
        if not is_parser and any(map(target.overlaps, own.reads)):
            yield None
            return
        rejects |= Leaving.REJECT in own.leaves
        if _overwrites(typed, node, target):
            yield rejects
            return
    state, parser = typed.enclosing(ahead[-1], t.State), typed.enclosing(ahead[-1], t.Parser)
    assert state and parser
    states = {each.name: each for each in parser.states}
    for name in successors(state):
        if name not in states:
            # What a sub-parser stores, its caller may overwrite.
            yield None if is_outermost(typed, parser) else True
        elif name not in seen and (transition := states[name].transition):
            seen.add(name)
            yield from _fates(typed, target, (*states[name].statements, transition), rejects, seen)


@trigger("parser-store-before-reject", t.Assignment, _pretend_to_read)
def _seen_only_after_reject(typed: Typed, node: t.Assignment) -> object:
    """An assignment in a parser that is always overwritten, unless the parser rejects first."""
    state = typed.enclosing(node, t.State)
    target = storage_of(typed, node.target) if state and state.transition else None
    if target is None or target.variable.direction is core.Direction.NONE:
        return False
    if isinstance(typed.type_of(node.target), TypeVariable):
        return False  # The rewrite could not compare it.
    ahead = [each for each in following(typed, node) if not isinstance(each, t.State)]
    is_shown = False
    for fate in _fates(typed, target, ahead, False, set()):
        if fate is None:
            return False
        is_shown |= fate
    return is_shown


@trigger("varbit-extracted-twice", t.CallStatement, _extract_elsewhere)
def _varbit_again(typed: Typed, node: t.CallStatement) -> object:
    """An extraction with a size, into a header that may have been written before."""
    header = _extracted(typed, node)
    storage = header and storage_of(typed, header.value)
    if not storage or len(node.call.arguments) < 2:
        return False
    earlier = preceding(typed, node)
    is_new = earlier and storage_of(typed, earlier[0]) == storage
    return not is_new and effects(typed, *earlier).changes([storage])


@trigger("flattened-union-keeps-both-members", t.CallStatement, _extract_elsewhere)
def _second_member(typed: Typed, node: t.CallStatement) -> object:
    """An extraction into a member of a union that may have been written before."""
    header = _extracted(typed, node)
    if header is None or not isinstance(header.value, t.Member):
        return False
    union, type_ = storage_of(typed, header.value.base), typed.type_of(header.value.base)
    return (
        union
        and type_
        and is_union(type_)
        and effects(typed, *preceding(typed, node)).changes([union])
    )
