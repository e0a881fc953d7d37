"""What a reduced case says of the cause of its fault."""

from __future__ import annotations

from dataclasses import replace

from p4conform.findings.constructs import is_plain, telling
from p4conform.findings.operators import Operation, guilty_operators, operations
from p4conform.minimize.goals import SameFault
from p4conform.minimize.loop import Budget, Search
from p4conform.minimize.passes import Depth
from p4conform.minimize.subject import Subject
from p4conform.targets.dumps import dumped_case

_LOWERED_RUNS = 60


class Namer:
    """It follows one reduction."""

    def __init__(self, goal: SameFault) -> None:
        self._goal = goal
        self._cleared: set[Operation] = set()

    def causes(self, best: Subject, depth: Depth) -> list[str] | None:
        """The operators at fault, or else the telling constructs. None if it is too soon to say.

        Until the case has settled a construct may be there by chance, and only an operator that
        stands alone can be put to the test.
        """
        if depth is Depth.SETTLED:
            return self._guilty(best) or telling(best)
        found = operations(best)
        if len(found) != 1 or found[0] in self._cleared or not is_plain(best):
            return None
        self._cleared.add(found[0])
        return self._guilty(best) or None

    def _guilty(self, best: Subject) -> list[str]:
        def trial(other: Subject) -> bool | None:
            may_run = other.root != best.root and self._goal.admits(other, best)
            return bool(self._goal.kept_by(other)) if may_run else None

        return guilty_operators(best, trial)


def causes_as_lowered(goal: SameFault, best: Subject, source: str) -> list[str] | None:
    """The causes in the program that a faulty back end is given, if that has other constructs.

    Many constructs come down to one there: `a - 1` to `a + 255`, `{#}` to `setInvalid()`, and the
    equality of two headers to `&&`.
    """
    dumped = replace(best, case=dumped_case(best.case, source), judgement=None).reconciled()
    lowered = dumped.reprinted() or dumped
    if lowered.execution is None or _looks(lowered) == _looks(best):
        return None
    if (start := goal.kept_by(lowered)) is None:
        return None
    namer = Namer(goal)
    causes = namer.causes(start, Depth.ROUGH)

    def is_named(subject: Subject, depth: Depth) -> bool:
        nonlocal causes
        causes = namer.causes(subject, depth)
        return causes is not None

    if causes is None:
        Search(start, goal).run(Budget(runs=_LOWERED_RUNS), is_named).unless_interrupted()
    return causes


def _looks(subject: Subject) -> tuple[list[Operation], list[str]]:
    found = operations(subject)
    return found, [] if found and is_plain(subject) else telling(subject)
