"""Where a wrong packet may come from, and which statements have no part in it.

A *suspect* is a slip that would show where the fault does. One that makes the reference send just
what the target sent *explains* the fault. Suspects tell which edits are likely to keep it, and
which ways the target may take where the reference does not. They only order the search: the
target decides each step, and in the end is also given the edits that they speak against.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from operator import ne
from typing import NamedTuple

from p4conform.minimize.execution import behaviour_of, shown, unspecified
from p4conform.minimize.trials import Occasion, Slip, Trial, Trials
from p4interp.diagnostics import NOWHERE, Position
from p4interp.semantics.outcomes import Output
from p4stf import Sent

_MOST_STEPS = 100_000
"""Trials times the statements that each runs."""
_SAVED_BY_HALVES = 20
"""Statements are left out in groups, and only a large program has so many to leave out."""
_MOST_WAYS = 3
_WITH_OTHER_VALUES = 0.6
"""The chance that a fault stays when its step is given other values."""


class Suspect(NamedTuple):
    slip: Slip
    fit: int
    """1 if it gives the watched fields what the target sent, and 2 if it also mends the rest."""


class Suspicion:
    """What would show in the watched fields of a case's last packet."""

    def __init__(self, trials: Trials, watched: frozenset[str]) -> None:
        self._trials, self._watched, self._plain = trials, watched, trials.plain
        self._slipped: dict[Occasion, Trial | None] = {}

    def suspects(self, sent: Sequence[Sent]) -> tuple[Suspect, ...]:
        occasions = self._plain.occasions
        if len(occasions) * len(self._plain.started) > _MOST_STEPS:
            return ()
        off = min((_distance(each.outputs, sent) for each in self._plain.outcomes), default=0)
        found: dict[Slip, int] = {}
        for occasion in occasions:
            if trial := self._showing(occasion):
                fits = (self._fit(each.outputs, sent, off) for each in trial.outcomes)
                found[occasion.slip] = max(found.get(occasion.slip, 0), *fits)
        return tuple(Suspect(*each) for each in found.items())

    def chance_of(self, slip: Slip) -> float:
        """That a fault shows here which, in another case, was this slip."""
        alike = self._by_kind.get(slip.kind, ())
        if same := [each for each in alike if each.slip == slip]:
            return any(map(self._showing, same))
        return _WITH_OTHER_VALUES * any(map(self._showing, reversed(alike)))

    def ways(self, suspects: Sequence[Suspect]) -> Mapping[Occasion, Trial]:
        """Some of the paths through the program on which a suspect explains the fault."""
        by_path: dict[Hashable, tuple[Occasion, Trial]] = {}
        best = max((suspect.fit for suspect in suspects), default=0)
        for slip in (suspect.slip for suspect in suspects if suspect.fit == best > 0):
            for occasion in self._by_kind.get(slip.kind, ()):
                if occasion.slip == slip and (trial := self._showing(occasion)):
                    by_path.setdefault(tuple(trial.started), (occasion, trial))
        return dict(list(by_path.values())[:_MOST_WAYS])

    def idle(self, candidates: set[Position], ways: Mapping[Occasion, Trial]) -> set[Position]:
        """The candidates that ran, and without which the result and what the rest evaluate stay.

        That holds for the reference's own path, and for each of the `ways`.
        """
        runs: dict[Occasion | None, Trial] = {None: self._plain}
        runs.update(ways.items())
        ran = [position for trial in runs.values() for position in trial.started]
        latest_first = [each for each in dict.fromkeys(reversed(ran)) if each in candidates]
        if len(latest_first) * len(ran) > _MOST_STEPS * _SAVED_BY_HALVES:
            return set()
        closed, kept = set[Position](), [NOWHERE]

        def close(group: list[Position]) -> None:
            after = (self._trials.run(wrong, {*closed, *group}) for wrong in runs)
            if all(self._is_alike(*pair, kept) for pair in zip(runs.values(), after, strict=True)):
                closed.update(group)
            elif len(group) == 1:
                kept.extend(group)
            else:
                close(group[: len(group) // 2])
                close(group[len(group) // 2 :])

        close(latest_first)
        return closed

    @cached_property
    def _by_kind(self) -> dict[Hashable, list[Occasion]]:
        found: dict[Hashable, list[Occasion]] = {}
        for occasion in self._plain.occasions:
            found.setdefault(occasion.slip.kind, []).append(occasion)
        return found

    @cached_property
    def _behaviour(self) -> Hashable:
        return behaviour_of(self._plain.outcomes, self._watched)

    def _showing(self, occasion: Occasion) -> Trial | None:
        if occasion not in self._slipped:
            trial = self._trials.run(occasion)
            shows = (
                trial.outcomes and behaviour_of(trial.outcomes, self._watched) != self._behaviour
            )
            self._slipped[occasion] = trial if shows else None
        return self._slipped[occasion]

    def _fit(self, outputs: Sequence[Output], sent: Sequence[Sent], off: float) -> int:
        """Other faults may spoil other fields, so the whole need only come nearer."""
        distance = _distance(outputs, sent)
        is_as_sent = distance < math.inf and all(
            shown(ours, self._watched)
            == shown(replace(ours, port=theirs.port, data=theirs.data), self._watched)
            for ours, theirs in zip(outputs, sent, strict=True)
        )
        return is_as_sent * (1 + (distance < off))

    def _is_alike(self, before: Trial, after: Trial, kept: Iterable[Position]) -> bool:
        def result(trial: Trial) -> Hashable:
            return behaviour_of(trial.outcomes, self._watched), frozenset(_ports(trial))

        return (
            result(before) == result(after)
            and all(after.values[each] <= before.values[each] for each in kept)
            and unspecified(after.rules) <= unspecified(before.rules)
        )


def _distance(outputs: Sequence[Output], sent: Sequence[Sent]) -> float:
    """How many ports and bytes differ."""
    if [len(each.data) for each in outputs] != [len(each.data) for each in sent]:
        return math.inf
    pairs = zip(outputs, sent, strict=True)
    return sum((a.port != b.port) + sum(map(ne, a.data, b.data)) for a, b in pairs)


def _ports(trial: Trial) -> Iterator[int]:
    """Not every target sends a packet whose port was never set."""
    return (out.port for one in trial.outcomes for out in one.outputs if isinstance(out.port, int))
