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
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any, NoReturn

from p4conform.campaign.externs import extern_files, use_externs
from p4conform.campaign.open_targets import close_targets
from p4conform.campaign.tasks import InternalError, Task, attempt_remotely
from p4conform.campaign.workers.scratch import private_scratch, sweep_scratch
from p4conform.targets.protocol import EnvironmentProblem

TASK_SECONDS = 3600
"""Targets and the reference have limits of their own. This one stops a fault in those."""
WORKER_BYTES = 400 << 20
"""A worker that has grown past this is replaced after its task."""
_TRIES = 5
_GRACE_SECONDS = 1
"""For a worker to close its targets. The tools of one that is killed end by themselves."""
_OBJECTS_OF_A_TASK = 400_000
"""Few tasks make more, so the collector seldom runs while one still needs what it made."""
_IDLE_SECONDS = 600
"""On a cluster, nobody stops the workers of a run that was killed."""
_STOPS = (signal.SIGINT, signal.SIGTERM)
# A forked worker shares the modules that are loaded, and so starts at once.
_START_METHOD = "fork" if sys.platform == "linux" else "spawn"


@dataclass(slots=True)
class _Worker:
    process: BaseProcess
    pipe: Connection
    task: Task | None = None
    tries: int = 0
    started: float = 0.0


class Pool:
    """A `Scheduler` of up to `jobs` processes, each started when it is first needed."""

    def __init__(
        self, jobs: int, task_seconds: float = TASK_SECONDS, start_method: str = _START_METHOD
    ) -> None:
        self._jobs = jobs
        self._start_method = start_method
        self._task_seconds = task_seconds
        self._idle: list[_Worker] = []
        self._working: dict[Connection, _Worker] = {}

    def survey(self, task: Task) -> Any:
        self.submit(task)
        while not (ended := self.finished()):
            pass
        return ended[0][1]

    def has_room(self) -> bool:
        return len(self._working) < self._jobs

    def busy(self) -> bool:
        return bool(self._working)

    def submit(self, task: Task, tries: int = 1) -> None:
        with _uninterrupted():
            worker = self._idle.pop() if self._idle else _start_worker(self._start_method)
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
        with _uninterrupted():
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


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Signals wait until the end of this. In a new worker they wait until it has its handlers."""
    earlier = signal.pthread_sigmask(signal.SIG_BLOCK, _STOPS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, earlier)


def _start_worker(method: str) -> _Worker:
    context = multiprocessing.get_context(method)
    ours, theirs = context.Pipe()
    arguments = theirs, os.getpid(), tuple(extern_files)
    process = context.Process(target=_serve, args=arguments, daemon=True)  # type: ignore[attr-defined]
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
    for file in externs:
        use_externs(file)
    scratch = private_scratch()
    threading.Thread(target=_follow, args=(parent, scratch), daemon=True).start()
    signal.signal(signal.SIGINT, lambda *_: None)
    signal.signal(signal.SIGTERM, partial(_leave, scratch))
    signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOPS)
    # The collector then skips the modules, and takes a task's garbage while that is in cache.
    gc.freeze()
    gc.set_threshold(_OBJECTS_OF_A_TASK, 10, 10)
    with suppress(EOFError, ConnectionError):
        while pipe.poll(_IDLE_SECONDS):
            task = pipe.recv()
            pipe.send((attempt_remotely(task), _peak_bytes() > WORKER_BYTES))
            gc.collect(0)
    _leave(scratch)


def _leave(scratch: Path, *_: object) -> NoReturn:
    """It raises nothing: a signal may come inside a `__del__`, where Python would drop that."""
    signal.signal(signal.SIGTERM, lambda *_: None)
    try:
        close_targets()
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        os._exit(0)


def _follow(parent: int, scratch: Path) -> None:
    """End this worker when its run is gone: in good order if it can, else by force."""
    while os.getppid() == parent:
        time.sleep(0.1)
    os.kill(os.getpid(), signal.SIGTERM)
    time.sleep(2 * _GRACE_SECONDS)
    shutil.rmtree(scratch, ignore_errors=True)
    os._exit(1)


def _peak_bytes() -> int:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak << 10
