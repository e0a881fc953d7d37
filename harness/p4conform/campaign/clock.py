"""The time of a campaign that has a limit: first for seeds, then an allowance for their hits."""

import math
import time

from p4conform.campaign.store import Store

_WINDING_UP_SECONDS = 3
"""For a finding that is no longer minimized to be blamed on a pass, and written."""


class Clock:
    """A run that was cut short leaves the rest of its time to the next one."""

    def __init__(self, store: Store, limit: float | None, startup: float) -> None:
        """`startup` is how long the command took to get here. It comes out of the allowance."""
        self.limit = limit
        self._startup = startup
        self._store = store
        self._spent: float = min(store.fact("seconds_spent", 0.0), limit or 0)
        self._started: float | None = None
        self._saved = time.monotonic()

    def start(self, ago: float = 0) -> None:
        """`ago` is a part of the startup that counts as time for seeds."""
        if self._started is None:
            self._started = time.monotonic() - ago
            self._startup = max(self._startup - ago, 0)

    def spent(self) -> float:
        return self._spent + (time.monotonic() - self._started if self._started else 0)

    def fraction(self) -> float:
        return self.spent() / self.limit if self.limit else 0

    def seconds_for_hits(self) -> float:
        """How much longer hits may be named and minimized."""
        return max(self._seconds_to_stop(False) - _WINDING_UP_SECONDS, 0)

    def has_expired(self, is_judging: bool) -> bool:
        """A slow start costs time for hits, but not the verdicts of seeds that are under way."""
        return self._seconds_to_stop(is_judging) <= 0

    def save(self) -> None:
        if self.limit and time.monotonic() - self._saved > 1:
            self._saved = time.monotonic()
            self._store.set_facts(seconds_spent=self.spent())

    def _seconds_to_stop(self, is_judging: bool) -> float:
        if self.limit is None or self._started is None:
            return math.inf
        allowance = min(max(self.limit / 2, 10), 600)
        # Its end is for the reports, which are slow to write where the start was slow.
        reserve = allowance / 5
        if not is_judging:
            reserve = max(reserve, self._startup / 2) + self._startup
        return self.limit + max(allowance - reserve, 0) - self.spent()
