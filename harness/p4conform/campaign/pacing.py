"""How a campaign with a time limit shares it between fuzzing and investigating hits.

Hits that seem new come first. Repeats get a bounded share, so that a frequent bug cannot keep the
fuzzer from a rare one. None of this changes a key: it only decides which hits go without one.
"""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Sequence
from enum import Enum

from p4conform.campaign.store import Store
from p4conform.campaign.triage import Lead

_BACKLOG = 32
"""How many hits may wait, which bounds memory and what a kill can lose."""
_HEAD_START = 30
"""Seconds that hits which seem new may take beyond their share, before they prove to be repeats."""
_LEAST_SECONDS = 5


class Clock:
    """The fuzzing time. A run that was cut short leaves the rest of it to the next one."""

    def __init__(self, store: Store, limit: float | None) -> None:
        self.limit = limit
        self._store = store
        self._spent: float = store.fact("seconds_spent", 0.0)
        self._started: float | None = None
        self._saved = time.monotonic()

    def start(self) -> None:
        self._started = time.monotonic()

    def spent(self) -> float:
        return self._spent + (time.monotonic() - self._started if self._started else 0)

    def fraction(self) -> float:
        return self.spent() / self.limit if self.limit else 0

    def overtime_left(self) -> float | None:
        """New findings may outlast the time by half of it."""
        if self.limit is None or self._started is None:
            return None
        return self.limit + min(max(self.limit / 2, 10), 600) - self.spent()

    def minimizing_seconds(self) -> float | None:
        left = self.overtime_left()
        return None if left is None else max(left, _LEAST_SECONDS)

    def save(self) -> None:
        if self.limit and time.monotonic() - self._saved > 1:
            self._saved = time.monotonic()
            self._store.set_facts(seconds_spent=self.spent())


class Work(Enum):
    FUZZING = "judging a case"
    NEWS = "investigating what seems a new bug"
    CHORE = "investigating a repeat, or a lawful difference"

    @staticmethod
    def on(lead: Lead) -> Work:
        return Work.CHORE if lead.seems_known or lead.hit.is_lawful else Work.NEWS


class Pace:
    def __init__(self, clock: Clock, every_seed: bool) -> None:
        """With `every_seed`, fuzzing waits for the hits while there is time, and none is left."""
        self.running: Counter[Work] = Counter()
        self._clock = clock
        self._every_seed = every_seed
        self._seconds = dict.fromkeys(Work, 0.0)

    def charge(self, work: Work, seconds: float) -> None:
        self._seconds[work] += seconds

    def is_clogged(self, waiting: Sequence[Lead]) -> bool:
        return len(waiting) > _BACKLOG

    def choose(self, waiting: Sequence[Lead], idle: bool) -> Lead | None:
        """The lead to investigate now, if any. `idle` says that there is nothing else to do."""
        if self._clock.limit is None:
            return next(iter(waiting), None)
        ranked = sorted(waiting, key=lambda lead: (lead.seems_known, lead.hit.is_lawful))
        return next((lead for lead in ranked if idle or self._has_turn(lead)), None)

    def dispensable(self, waiting: Sequence[Lead], fails: bool) -> list[Lead]:
        """The hits to leave without a key. One that seems new goes only if the run `fails` anyway.

        Those of the corpora and the baseline are outside the time limit.
        """
        left = self._clock.overtime_left()
        if left is None:
            return []
        keyless = [lead for lead in waiting if not lead.hit.key and lead.record.seed is not None]
        repeats = [lead for lead in keyless if lead.seems_known]
        if self._clock.fraction() >= 1:
            return keyless if left <= 0 and fails else repeats
        if self.is_clogged(waiting) and not self._every_seed:
            return (repeats or keyless * fails)[:1]
        return []

    def _has_turn(self, lead: Lead) -> bool:
        """Each kind of work keeps half of the workers, and chores take a third of the time."""
        fuzzing, news, chores = (self.running[work] for work in Work)
        credit = self._seconds[Work.FUZZING] / 2 - self._seconds[Work.CHORE]
        if Work.on(lead) is Work.NEWS:
            return news <= fuzzing and credit + _HEAD_START > 0
        return news + chores <= fuzzing and credit > 0
