"""The user's own test of a case, as a command."""

from __future__ import annotations

import os
import signal
import subprocess
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import p4stf
from p4conform.case import Case

_LEAST_SECONDS = 10
_SLOWER = 10
"""A command may take this many times as long as it did on the original, or `_LEAST_SECONDS`."""


class Command:
    """The test that `COMMAND PROG.p4` exits 0. It runs without a shell, in the current folder."""

    def __init__(self, argv: Sequence[str], filename: str, with_script: bool) -> None:
        self._argv, self._filename, self._with_script = argv, filename, with_script
        self._seconds: float | None = None
        self._running: set[int] = set()

    def __call__(self, case: Case) -> bool:
        started = time.monotonic()
        with tempfile.TemporaryDirectory(prefix="p4conform-") as folder:
            program = Path(folder, self._filename)
            program.write_text(case.source, encoding="utf-8")
            if self._with_script:
                program.with_suffix(".stf").write_text(p4stf.render(case.script), encoding="utf-8")
            status = self._run(program)
        if self._seconds is None:
            self._seconds = max(_LEAST_SECONDS, _SLOWER * (time.monotonic() - started))
        return status == 0

    def close(self) -> None:
        """End the commands that are still running, and their children."""
        for group in list(self._running):
            _kill(group)

    def _run(self, program: Path) -> int | None:
        quiet = subprocess.DEVNULL
        with subprocess.Popen(
            [*self._argv, program], stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True
        ) as process:
            self._running.add(process.pid)
            try:
                return process.wait(self._seconds)
            except subprocess.TimeoutExpired:
                return None
            finally:
                _kill(process.pid)
                self._running.discard(process.pid)


def _kill(group: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(group, signal.SIGKILL)
