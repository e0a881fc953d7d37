"""Ctrl-C and SIGTERM end a command in good order, however often they come."""

import atexit
import math
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

_CLEANING_SECONDS = 5
"""After an interrupt, further ones wait this long, while workers stop and reports are written."""


@contextmanager
def orderly_interrupts() -> Iterator[None]:
    """A CI system cancels a job with SIGTERM, and still publishes the reports."""
    raised_at = -math.inf

    def interrupt(*_: object) -> None:
        nonlocal raised_at
        if time.monotonic() - raised_at > _CLEANING_SECONDS:
            raised_at = time.monotonic()
            raise KeyboardInterrupt

    def raise_again(lost: "sys.UnraisableHookArgs") -> None:
        """Python drops an exception that is raised in a `__del__`, and Z3 has many of those."""
        nonlocal raised_at
        if lost.exc_type is not KeyboardInterrupt:
            earlier_hook(lost)
            return
        raised_at = -math.inf
        earlier.setdefault(signal.SIGALRM, signal.signal(signal.SIGALRM, interrupt))
        signal.setitimer(signal.ITIMER_REAL, 0.01)

    heeded = [n for n in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(n) != signal.SIG_IGN]
    earlier = {number: signal.signal(number, interrupt) for number in heeded}
    earlier_hook, sys.unraisablehook = sys.unraisablehook, raise_again
    try:
        yield
    finally:
        sys.unraisablehook = earlier_hook
        for number, handler in earlier.items():
            if raised_at == -math.inf:
                signal.signal(number, handler)
            else:
                # One more Ctrl-C, as Python exits, would print a traceback.
                atexit.register(signal.signal, number, signal.SIG_IGN)
