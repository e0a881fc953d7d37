"""Triggers that need one of p4c's options, which a program may set with `@command_line`."""

from __future__ import annotations

from p4conform.edit.editor import Editor
from p4conform.edit.operands import method_name
from p4conform.edit.scopes import in_parser
from p4conform.edit.typed import Typed
from p4conform.rewrite.trigger import Breadth, trigger
from p4interp.core.types import ArrayType, Simple
from p4interp.syntax import tree as t


def _drop(editor: Editor, node: t.Annotation) -> None:
    editor.replace(node)


def _sets(node: t.Annotation, option: str) -> bool:
    return node.name == "command_line" and f'"{option}"' in (node.tokens or ())


@trigger("compiler-option", t.Annotation, _drop, Breadth.VARIANT, "compiler option")
def _any_option(typed: Typed, node: t.Annotation) -> object:
    """An option for the compiler."""
    return node.name == "command_line"


@trigger("unrolled-parser-forgets-copied-index", t.Annotation, _drop)
def _unrolled_copy(typed: Typed, node: t.Annotation) -> object:
    """`--loopsUnroll`, where a parser copies a stack and uses the `next` or `last` of a copy."""
    if not _sets(node, "--loopsUnroll"):
        return False
    copies = {each.target for each in typed.nodes(t.Assignment) if in_parser(typed, each)}
    copies |= {t.Name(each.name) for each in typed.nodes(t.Variable) if each.initializer}
    members = (each for each in typed.nodes(t.Member) if each.base in copies)
    cursors = (each for each in members if each.name in ("next", "last", "lastIndex"))
    return any(isinstance(typed.type_of(each.base), ArrayType) for each in cursors)


@trigger("unrolled-parser-rejects-last-index", t.Annotation, _drop)
def _unrolled_last_index(typed: Typed, node: t.Annotation) -> object:
    """`--loopsUnroll`, where a state reads the `lastIndex` of a stack that it does not fill."""
    if not _sets(node, "--loopsUnroll"):
        return False
    uses = [(typed.enclosing(each, t.State), each) for each in typed.nodes(t.Member)]
    filled = {(id(state), each.base) for state, each in uses if each.name == "next"}
    read = {(id(state), each.base) for state, each in uses if state and each.name == "lastIndex"}
    return read - filled


@trigger("removed-assertion-leaves-no-branch", t.Annotation, _drop)
def _removed_assertion(typed: Typed, node: t.Annotation) -> object:
    """`--ndebug`, where an `assert` or an `assume` is in a branch or a loop."""
    if not _sets(node, "--ndebug"):
        return False
    calls = (each for each in typed.nodes(t.Call) if method_name(each) in ("assert", "assume"))
    return any(typed.enclosing(each, t.If | t.For | t.ForIn | t.Switch) for each in calls)


@trigger("unrolled-parser-compares-errors", t.Annotation, _drop)
def _unrolled_errors(typed: Typed, node: t.Annotation) -> object:
    """`--loopsUnroll`, where a parser compares errors."""
    if not _sets(node, "--loopsUnroll"):
        return False
    compared = (each for each in typed.nodes(t.Binary) if typed.type_of(each.left) is Simple.ERROR)
    return any(in_parser(typed, each) for each in compared)
