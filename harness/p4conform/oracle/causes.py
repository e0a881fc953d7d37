"""Which rules let two lawful results differ, found by closing their choices and looking again."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cache

import p4stf
from p4conform.case import Case
from p4conform.oracle.demands import Observed
from p4conform.oracle.exact import Explanation, explain
from p4conform.oracle.unknowns import Machinery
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
    commands = case.script.commands[: command + 1]
    if not Machinery(case, latitude, ()).has_state:
        earlier = (p4stf.Wait() if isinstance(c, p4stf.Packet) else c for c in commands[:-1])
        commands = (*earlier, commands[-1])
    case = replace(case, script=replace(case.script, commands=commands))

    @cache
    def closing(origins: frozenset[Origin]) -> Explanation:
        return explain(case, Observed(responses), latitude, origins, _EFFORT)

    def is_ruled_out(origins: Collection[Origin]) -> bool:
        return closing(frozenset(origins)).unexplained is not None

    closed: frozenset[Origin] = frozenset()
    while not is_ruled_out(closed):
        if not (more := closing(closed).used - closed):
            return []
        closed |= more
    used = sorted(closing(frozenset()).used)[:_MAX_TRIED]
    if alone := [origin for origin in used if is_ruled_out([origin])]:
        return alone
    for origin in sorted(closed)[:_MAX_TRIED]:
        if is_ruled_out(closed - {origin}):
            closed -= {origin}
    return sorted(closed)
