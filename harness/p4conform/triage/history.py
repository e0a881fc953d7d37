"""What each pass of p4c makes of a program."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple, Protocol, runtime_checkable

from p4conform.case import Case
from p4conform.minimize.reconcile import reconcile
from p4conform.targets.dumps import dumped_case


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
    return [replace(each, script=reconcile(each)) for each in ends]
