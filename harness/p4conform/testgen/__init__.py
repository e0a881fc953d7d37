"""Small suites that cover a program: statements, branches, transitions, actions and entries."""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import Enum

import p4stf
from p4conform.case import Case
from p4conform.testgen.runs import Run, without_inputs
from p4conform.testgen.search import Search
from p4conform.testgen.selection import parts_named
from p4conform.testgen.suite import Scope, Suite, Test
from p4interp.diagnostics import UnsupportedError
from p4interp.instantiation import Instantiated
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.observers import Part

DEFAULT_SECONDS = 120.0


class Status(Enum):
    REACHED = "reached"
    UNREACHABLE = "unreachable"
    UNDECIDED = "undecided"


@dataclass(frozen=True, slots=True)
class Account:
    """What became of a part."""

    part: Part
    status: Status
    message: str = ""
    test: int | None = None
    """The place of the first test that reaches it."""


@dataclass(frozen=True, slots=True)
class Generated:
    program: Instantiated
    given: tuple[p4stf.Command, ...]
    """The control plane that every test starts with."""
    tests: list[Test]
    accounts: list[Account]

    def script(self, test: Test) -> p4stf.Script:
        exchanged = (command for each in test.exchanges for command in each.commands)
        return p4stf.Script((*self.given, *test.setup, *exchanged), strict=True)


def generate(
    case: Case,
    *,
    makes_entries: bool,
    condition: str = "",
    reach: Collection[str] = (),
    seconds: float = DEFAULT_SECONDS,
    seed: int = 0,
    shortest: int = 0,
) -> Generated:
    """The case's script gives the control plane, unless the tests are to make their own.

    Raises `ProgramError`, `UnsupportedError`, `StfError`, and `ValueError` for a condition or a
    name that does not fit the program.
    """
    case = without_inputs(case)
    scope = Scope(makes_entries, makes_entries, condition, not reach, shortest)
    suite = Suite(case, scope)
    parts = sorted(suite.parts, key=lambda part: (part.position, part.kind.value, part.label))
    if reach:
        named = {part for name in reach for part in parts_named(name, parts, case.instantiated())}
        parts = [part for part in parts if part in named]
    search = Search(suite, parts)
    search.run(seconds, seed)
    tests = suite.tests()
    return Generated(
        case.instantiated(), case.script.commands, tests, _accounts(parts, tests, search, scope)
    )


def covering_script(
    case: Case, seconds: float, seed: int = 0, makes_entries: bool = True
) -> p4stf.Script:
    """The case's script, followed by entries and packets for the parts that it does not reach."""
    scope = Scope(makes_entries, defaults=False, with_faults=not makes_entries)
    with suppress(BoundReached, UnsupportedError):
        suite = Suite(case, scope, extends=True)
        Search(suite, suite.parts).run(seconds, seed)
        (draft,) = suite.drafts
        return replace(case.script, commands=(*case.script.commands, *draft.setup, *draft.packets))
    return case.script


def _accounts(parts: list[Part], tests: list[Test], search: Search, scope: Scope) -> list[Account]:
    best: dict[object, tuple[int, int, Run]] = {}
    for number, test in enumerate(tests):
        for run in (each.run for each in test.exchanges):
            for goal in run.maybe:
                certainty = (goal in run.met) + (goal in run.surely)
                if goal not in best or certainty > best[goal][0]:
                    best[goal] = certainty, number, run
    accounts = []
    for part in parts:
        if part in best:
            certainty, number, run = best[part]
            status = Status.REACHED if certainty else Status.UNDECIDED
            accounts.append(Account(part, status, _dependence(certainty, run), number))
        elif part in search.unreachable:
            which = "packet that meets the condition" if scope.condition else "packet"
            under = "with any entries" if scope.entries else "with the given entries"
            accounts.append(Account(part, Status.UNREACHABLE, f"no {which} gets here {under}"))
        else:
            doubt = search.doubts.get(part) or "it depends on what is left unspecified"
            accounts.append(Account(part, Status.UNDECIDED, doubt))
    return accounts


def _dependence(certainty: int, run: Run) -> str:
    if certainty == 2:
        return ""
    rules = ", ".join(sorted({origin.rule for origin in run.choices}))
    if certainty:
        return f"if what is left unspecified reads as zero [{rules}]"
    return f"a test's packet may get here, but that is up to the target [{rules}]"
