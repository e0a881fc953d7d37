"""The time of a campaign that has a limit: first for seeds, then an allowance for their hits."""

import math
import time

from p4conform.campaign.store import Store

_WINDING_UP_SECONDS = 3
"""For a finding that is no longer minimized to be blamed on a pass, and written."""


class Clock:
    """A run that was cut short leaves the rest of its time to the next one."""

    def __init__(self, store: Store, limit: float | None) -> None:
        self.limit = limit
        self._store = store
        self._spent: float = min(store.fact("seconds_spent", 0.0), limit or 0)
        self._started: float | None = None
        self._saved = time.monotonic()

    def start(self) -> None:
        self._started = time.monotonic()

    def spent(self) -> float:
        return self._spent + (time.monotonic() - self._started if self._started else 0)

    def fraction(self) -> float:
        return self.spent() / self.limit if self.limit else 0

    def seconds_for_hits(self) -> float:
        """How much longer hits may be named and minimized."""
        return max(self._seconds_to_stop() - _WINDING_UP_SECONDS, 0)

    def has_expired(self) -> bool:
        return self._seconds_to_stop() <= 0

    def save(self) -> None:
        if self.limit and time.monotonic() - self._saved > 1:
            self._saved = time.monotonic()
            self._store.set_facts(seconds_spent=self.spent())

    def _seconds_to_stop(self) -> float:
        if self.limit is None or self._started is None:
            return math.inf
        allowance = min(max(self.limit / 2, 10), 600)
        # Its last fifth is for stopping the workers and writing the reports.
        return self.limit + 0.8 * allowance - self.spent()
