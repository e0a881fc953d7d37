"""Progress on standard error, shown only on a terminal."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeVar

from p4conform.cli import output

if TYPE_CHECKING:
    from rich.progress import Progress

_T = TypeVar("_T")
_QUIET_SECONDS = 0.3
_FRAME_SECONDS = 0.1


class ProgressBar:
    """One line that is drawn once a job has taken a moment. It starts no thread, as we fork."""

    def __init__(self, title: str) -> None:
        self._title = title
        self._started = time.monotonic()
        self._next_frame = self._started + _QUIET_SECONDS if sys.stderr.isatty() else float("inf")
        self._display: Progress | None = None
        self._warned: set[str] = set()

    def show(self, fraction: float, note: str) -> None:
        now = time.monotonic()
        if now < self._next_frame:
            return
        self._next_frame = now + _FRAME_SECONDS
        display = self._display = self._display or self._new_display()
        minutes, seconds = divmod(int(now - self._started), 60)
        note = f"{minutes}:{seconds:02}  {note}"
        display.update(display.task_ids[0], completed=min(fraction, 1), note=note)
        if display.live.is_started:
            display.refresh()
        else:
            display.start()

    def counting(self, items: Iterable[_T], total: int) -> Iterator[_T]:
        for done, item in enumerate(items, 1):
            yield item
            self.show(done / total, f"{done} of {total}")

    def warn_once(self, *warnings: str) -> None:
        for warning in (each for each in warnings if each not in self._warned):
            self._warned.add(warning)
            self.clear()
            output.warn(warning)

    def make_way(self) -> None:
        """Clear the line if standard output, which is about to be written, shares the screen."""
        if self._display and sys.stdout.isatty():
            self.clear()

    def clear(self) -> None:
        """Take the line away. The next `show` draws the line again."""
        if self._display and self._display.live.is_started:
            self._display.stop()

    def _new_display(self) -> Progress:
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TextColumn

        display = Progress(
            TextColumn("{task.description}", markup=False),
            BarColumn(20),
            TextColumn("{task.fields[note]}", markup=False),
            console=Console(stderr=True),
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        display.add_task(self._title, total=1, note="")
        return display


@contextmanager
def progress_bar(title: str) -> Iterator[ProgressBar]:
    bar = ProgressBar(title)
    try:
        yield bar
    finally:
        bar.clear()
