"""Finds the triggers of a case, and rewrites the case so that it no longer holds them."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from p4conform.case import Case
from p4conform.edit.editor import Editor, Overlap
from p4conform.edit.languages import language_of
from p4conform.edit.tree import Tree
from p4conform.edit.typed import Refused, Typed, parsed
from p4conform.reference import Undefined
from p4conform.rewrite.sameness import NotPreserved, require_same
from p4conform.rewrite.trigger import REGISTRY, Breadth, CannotRewrite, NotYet, Trigger
from p4interp.diagnostics import NOWHERE, Position, ProgramError, UnsupportedError
from p4interp.syntax.printer import render

MAX_ROUNDS = 60
"""A round rewrites all the places that do not touch one another."""


@dataclass(frozen=True, slots=True)
class Avoided:
    case: Case
    """The very case that was given, if nothing was rewritten."""
    rewritten: tuple[Trigger, ...] = ()
    left: tuple[Trigger, ...] = ()
    """Those that still have a place. A fault that stays may lie in one of them."""


def places(case: Case, trigger: Trigger) -> list[Position]:
    typed = _typed(case)
    return [node.position for node in trigger.find(typed)] if typed else []


def held(case: Case, back_ends: Collection[str] = ()) -> list[Trigger]:
    """The triggers that have a place in a case, narrowest first. Fewer places are narrower."""
    tree = _tree(case)
    own = (each for each in REGISTRY.values() if each.std == case.options.std)
    own = (each for each in own if not each.back_end or each.back_end in back_ends)
    counts = {trigger: len(trigger.find(tree)) for trigger in own} if tree else {}
    found = (trigger for trigger, count in counts.items() if count)
    return sorted(found, key=lambda trigger: (trigger.breadth, counts[trigger], trigger.name))


def causes(case: Case, ruled_out: Collection[Trigger] = ()) -> tuple[str, ...]:
    """The words for the narrowest of a case's triggers. The shape of a known bug needs a cure."""
    open_ = [each for each in held(case) if each.breadth > Breadth.BUG and each not in ruled_out]
    if not (tree := _tree(case)):
        return ()
    narrowest = (each for each in open_ if each.breadth is open_[0].breadth)
    return tuple(sorted({word for each in narrowest for word in each.causes(tree)}))


def avoid(
    case: Case,
    triggers: Iterable[Trigger],
    *,
    undefined: Undefined = Undefined.ANY,
    latitude: frozenset[str] = frozenset(),
) -> Avoided:
    """Rewrite every place of the triggers, and check on the reference. Raises `NotPreserved`."""
    avoided = rewritten(case, triggers)
    if avoided.case is not case and not isinstance(_typed(case), Refused):
        require_same(case, avoided.case, undefined, latitude)
    return avoided


def rewritten(case: Case, triggers: Iterable[Trigger]) -> Avoided:
    """As `avoid`, but the result is only type-checked. That does for making a new case."""
    wanted = sorted(set(triggers), key=lambda trigger: (trigger.breadth, trigger.name))
    typed = _typed(case) if wanted else None
    if typed is None:
        return Avoided(case)
    used: set[Trigger] = set()
    errors = _errors(typed)
    sought = wanted
    for rounds_left in reversed(range(MAX_ROUNDS + 1)):
        sought = sought if rounds_left else wanted
        found = {trigger: nodes for trigger in sought if (nodes := trigger.find(typed))}
        editor = Editor(typed)
        for trigger, nodes in found.items() if rounds_left else ():
            # Operators are said in terms of one another, which must not go on for ever.
            for node in nodes:
                if trigger.rewrite and (trigger.breadth is Breadth.BUG or node.position != NOWHERE):
                    with suppress(CannotRewrite, Overlap):
                        with editor.step(), suppress(NotYet):
                            trigger.rewrite(editor, node)
                        used.add(trigger)
        if not editor.has_changes and sought is wanted:
            break
        # Only when these are done with is it worth looking for what their rewrites brought in.
        sought = list(found) if editor.has_changes else wanted
        if not editor.has_changes:
            continue
        try:
            typed = type(typed)(editor.result(), case.options, editor.script)
        except (ProgramError, UnsupportedError) as error:
            names = ", ".join(trigger.name for trigger in found)
            raise NotPreserved(f"rewritten for {names}, it does not check: {error}") from error
    if _errors(typed) != errors:
        raise NotPreserved("the rewritten program does not have the same errors")
    if used:
        case = replace(case, source=render(typed.program), script=typed.script)
    return Avoided(case, tuple(each for each in wanted if each in used), tuple(found))


def _errors(typed: Typed) -> list[tuple[str, str]]:
    return [(e.rule.id, e.message) for e in typed.errors] if isinstance(typed, Refused) else []


@lru_cache(maxsize=4)
def _typed(case: Case) -> Typed | None:
    if case.options.std != "p4-16":
        return None
    with suppress(ProgramError, UnsupportedError):
        return Typed.of(case)
    with suppress(ProgramError, UnsupportedError):
        return Refused(parsed(case), case.options, case.script)
    return None


@lru_cache(maxsize=4)
def _tree(case: Case) -> Tree[Any] | None:
    if case.options.std == "p4-16":
        return _typed(case)
    try:
        return Tree(language_of(case).parse(case), case.script)
    except (ProgramError, UnsupportedError):
        return None
