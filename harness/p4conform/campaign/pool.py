"""Worker processes on this machine. One that dies is replaced, and its task is run again."""

from __future__ import annotations

import gc
import multiprocessing
import os
import resource
import shutil
import signal
import sys
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any

from p4conform.campaign.equipment import close_targets, extern_files, use_externs
from p4conform.campaign.scratch import private_scratch, sweep_scratch
from p4conform.campaign.tasks import InternalError, Task, attempt_remotely
from p4conform.targets.protocol import EnvironmentProblem

TASK_SECONDS = 3600
"""Targets and the reference have limits of their own. This one stops a fault in those."""
WORKER_BYTES = 400 << 20
"""A worker that has grown past this is replaced after its task."""
_TRIES = 5
_GRACE_SECONDS = 10


@dataclass(slots=True)
class _Worker:
    process: BaseProcess
    pipe: Connection
    task: Task | None = None
    tries: int = 0
    started: float = 0.0


class Pool:
    """A `Scheduler` of up to `jobs` processes, each started when it is first needed."""

    def __init__(self, jobs: int, task_seconds: float = TASK_SECONDS) -> None:
        self._jobs = jobs
        self._task_seconds = task_seconds
        self._idle: list[_Worker] = []
        self._working: dict[Connection, _Worker] = {}

    def has_room(self) -> bool:
        return len(self._working) < self._jobs

    def busy(self) -> bool:
        return bool(self._working)

    def submit(self, task: Task, tries: int = 1) -> None:
        worker = self._idle.pop() if self._idle else _start_worker()
        worker.task, worker.tries, worker.started = task, tries, time.monotonic()
        self._working[worker.pipe] = worker
        with suppress(ConnectionError):  # A dead worker shows in `finished`.
            worker.pipe.send(task)

    def finished(self) -> list[tuple[Task, Any]]:
        ready = wait(list(self._working), timeout=0.1)
        ended = []
        for pipe, worker in list(self._working.items()):
            overdue = time.monotonic() - worker.started > self._task_seconds
            if pipe in ready or overdue or not worker.process.is_alive():
                ended += self._collect(self._working.pop(pipe), overdue)
        return ended

    def close(self) -> None:
        _stop([*self._idle, *self._working.values()])
        self._idle.clear()
        self._working.clear()

    def _collect(self, worker: _Worker, overdue: bool) -> list[tuple[Task, Any]]:
        assert worker.task is not None
        with suppress(EOFError, OSError):
            if worker.pipe.poll():
                result, worn_out = worker.pipe.recv()
                if worn_out:
                    _stop([worker])
                else:
                    self._idle.append(worker)
                if isinstance(result, EnvironmentProblem):
                    raise result
                return [(worker.task, result)]
        _stop([worker])
        if overdue:
            cause = f"it was stopped after {self._task_seconds:g} seconds"
        elif worker.tries >= _TRIES:
            cause = f"its worker died {_TRIES} times, last with status {worker.process.exitcode}"
        else:
            self.submit(worker.task, worker.tries + 1)
            return []
        return [(worker.task, InternalError(f"internal error in p4conform: {cause}"))]


def _start_worker() -> _Worker:
    # A forked worker shares the modules that are loaded, and so starts at once.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    ours, theirs = context.Pipe()
    arguments = theirs, os.getpid(), tuple(extern_files)
    process = context.Process(target=_serve, args=arguments)  # type: ignore[attr-defined]
    process.start()
    theirs.close()
    return _Worker(process, ours)


def _stop(workers: list[_Worker]) -> None:
    for worker in workers:
        worker.process.terminate()
    deadline = time.monotonic() + _GRACE_SECONDS
    for worker in workers:
        worker.process.join(max(deadline - time.monotonic(), 0))
        worker.process.kill()
        worker.process.join()
        worker.pipe.close()
    sweep_scratch()


def _serve(pipe: Connection, parent: int, externs: tuple[Path, ...]) -> None:
    # Outside the run's process group, a worker outlasts a signal to that group, and cleans up.
    # Nor does Ctrl-C reach a compiler, whose death would look like a crash.
    os.setpgid(0, 0)
    signal.signal(signal.SIGTERM, _leave)
    for file in externs:
        use_externs(file)
    with private_scratch() as scratch:
        threading.Thread(target=_follow, args=(parent, scratch), daemon=True).start()
        # The collector then skips the modules, and takes a task's garbage while that is in cache.
        gc.freeze()
        try:
            with suppress(EOFError, ConnectionError):
                while True:
                    task = pipe.recv()
                    pipe.send((attempt_remotely(task), _peak_bytes() > WORKER_BYTES))
                    gc.collect(0)
        finally:
            signal.signal(signal.SIGTERM, lambda *_: None)
            close_targets()


def _leave(*_: object) -> None:
    signal.signal(signal.SIGTERM, lambda *_: None)
    raise SystemExit(1)


def _follow(parent: int, scratch: Path) -> None:
    """End this worker when its run is gone: in good order if it can, else by force."""
    while os.getppid() == parent:
        time.sleep(0.1)
    os.kill(os.getpid(), signal.SIGTERM)
    time.sleep(_GRACE_SECONDS / 5)
    shutil.rmtree(scratch, ignore_errors=True)
    os._exit(1)


def _peak_bytes() -> int:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak << 10
