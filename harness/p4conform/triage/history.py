"""What each pass of p4c makes of a program."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple, Protocol, runtime_checkable

from p4conform.case import Case
from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.typed import Typed
from p4conform.minimize.reconcile import reconcile
from p4conform.targets.dumps import dumped_case
from p4interp.core.types import NewType, StructType
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.syntax import tree as t
from p4interp.syntax.printer import render


@runtime_checkable
class Dumping(Hashable, Protocol):
    def pass_dumps(self, case: Case) -> Sequence[tuple[str, str]]: ...


class Snapshot(NamedTuple):
    made_by: str
    case: Case


@lru_cache(maxsize=1)  # A hit that its history does not explain is blamed next.
def history_of(case: Case, target: Dumping) -> tuple[Snapshot, ...]:
    """The program itself, and then each other one that a pass leaves."""
    # A group of passes that fails hands back its input, which is no news.
    first_made_by: dict[str, str] = {}
    for name, source in target.pass_dumps(case):
        first_made_by.setdefault(source, name)
    dumps = (Snapshot(name, dumped_case(case, source)) for source, name in first_made_by.items())
    return Snapshot("", case), *dumps


def lowered_forms(case: Case, target: Dumping) -> list[Case]:
    """What the front end leaves, and what the last pass that finishes does."""
    dumps = history_of(case, target)[1:]
    early = [each for each in dumps if "FrontEnd" in each.made_by]
    ends = dict.fromkeys(each.case for each in (*early[-1:], *dumps[-1:]))
    return [replace(_with_new_types(each, case), script=reconcile(each)) for each in ends]


def _with_new_types(dump: Case, original: Case) -> Case:
    """A pass eliminates the architecture's new types too, but a compiler reads its file anew.

    So the fields that have them get their casts back.
    """
    try:
        typed, declared = Typed.of(dump), Typed.of(original)
    except (ProgramError, UnsupportedError):
        return dump
    own = {each.name for each in declared.nodes(t.Struct)}
    records = (declared.type_of(each) for each in declared.nodes(t.Parameter))
    new_types = {
        (record.name, field.name): field.type
        for record in records
        if isinstance(record, StructType) and record.name not in own
        for field in record.fields
        if isinstance(field.type, NewType)
    }
    kept = {each.name for each in typed.nodes(t.NamedType)}
    if not new_types or not kept.isdisjoint(each.name for each in new_types.values()):
        return dump
    editor = Editor(typed)
    for member in typed.nodes(t.Member):
        if new := new_types.get((getattr(typed.type_of(member.base), "name", ""), member.name)):
            match typed.parent(member):
                case t.Assignment(target, value) if target is member:
                    editor.replace(value, build.cast(new, value))
                case _:
                    editor.replace(member, build.cast(new.underlying, member))
    return replace(dump, source=render(editor.result()))
