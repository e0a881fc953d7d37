"""Which rules let two lawful results differ, found by closing their choices and looking again."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cache

from p4conform.case import Case
from p4conform.oracle.demands import Observed
from p4conform.oracle.exact import Explanation, explain
from p4conform.targets.protocol import Response
from p4interp.values.scalar import Origin

_MAX_TRIED = 24
_EFFORT = 50_000


def needed_for(
    case: Case, responses: Sequence[Response], command: int, latitude: frozenset[str]
) -> list[Origin]:
    """The choices without which the responses cannot go as far as the command.

    Closing any one of them is enough. Where there is no such choice, because each of several
    explains the responses by itself, it gives those that must be closed together.
    """
    case = replace(case, script=replace(case.script, commands=case.script.commands[: command + 1]))

    @cache
    def closing(origins: frozenset[Origin]) -> Explanation:
        return explain(case, Observed(responses), latitude, origins, _EFFORT, command)

    def is_ruled_out(origins: Collection[Origin]) -> bool:
        return closing(frozenset(origins)).unexplained is not None

    # A choice that is needed by itself is used by every run that explains the responses.
    suspects, alone = sorted(closing(frozenset()).used)[:_MAX_TRIED], []
    while suspects:
        if is_ruled_out([origin := suspects.pop(0)]):
            alone.append(origin)
        elif (other := closing(frozenset([origin]))).is_found:
            suspects = [each for each in suspects if each in other.used]
    if alone:
        return alone
    closed: frozenset[Origin] = frozenset()
    while not is_ruled_out(closed):
        if not (more := closing(closed).used - closed):
            return []
        closed |= more
    for origin in sorted(closed)[:_MAX_TRIED]:
        if is_ruled_out(closed - {origin}):
            closed -= {origin}
    return sorted(closed)
