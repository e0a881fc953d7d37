"""Workers on a Dask cluster. Dask runs a task again if the worker that had it is lost."""

from __future__ import annotations

import logging
import time
from contextlib import suppress
from importlib import import_module
from queue import Empty, SimpleQueue
from typing import Any

from p4conform.campaign.equipment import close_targets
from p4conform.campaign.tasks import InternalError, Task, attempt_remotely
from p4conform.targets.protocol import EnvironmentProblem
from p4conform.versions import VERSION

PATIENCE_SECONDS = 120
"""How long a cluster may be without a worker."""
_CONNECT_SECONDS = 15


class Cluster:
    """A `Scheduler` with room for one task on each thread of the cluster."""

    def __init__(self, address: str, patience: float = PATIENCE_SECONDS) -> None:
        try:
            distributed = import_module("distributed")
        except ImportError:
            raise EnvironmentProblem(
                "--scheduler needs Dask; install p4conform with its `cluster` extra"
            ) from None
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        self._killed: type[Exception] = distributed.KilledWorker
        self._address = address
        self._patience = patience
        try:
            self._client = distributed.Client(
                address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            raise EnvironmentProblem(
                f"no Dask scheduler answers at {address} ({error}); start `dask scheduler`"
            ) from None
        self._running: dict[Any, Task] = {}
        self._done: SimpleQueue[Any] = SimpleQueue()
        self._threads = 0
        self._counted = float("-inf")
        self._staffed = time.monotonic()

    def has_room(self) -> bool:
        return len(self._running) < max(self._count_threads(), 1)

    def busy(self) -> bool:
        return bool(self._running)

    def submit(self, task: Task) -> None:
        try:
            future = self._client.submit(_Remote(task, VERSION), key=None, pure=False)
        except Exception as error:  # Dask has no one type for a client that is cut off.
            raise self._lost(error) from error
        self._running[future] = task
        future.add_done_callback(self._done.put)

    def finished(self) -> list[tuple[Task, Any]]:
        self._count_threads()
        try:
            future = self._done.get(timeout=0.1)
        except Empty:
            return []
        task = self._running.pop(future)
        try:
            result = future.result()
        except self._killed:
            result = InternalError("internal error in p4conform: the case killed several workers")
        except Exception as error:
            raise self._lost(error) from error
        if isinstance(result, EnvironmentProblem):
            raise result
        return [(task, result)]

    def close(self) -> None:
        with suppress(Exception):
            if self._client.status == "running":
                self._client.cancel(list(self._running))
                self._client.run(close_targets, on_error="ignore")
        self._client.close()

    def _count_threads(self) -> int:
        now = time.monotonic()
        if now - self._counted > 2:
            try:
                self._threads = sum(self._client.nthreads().values())
            except Exception as error:
                raise self._lost(error) from error
            self._counted = now
            if self._threads:
                self._staffed = now
            elif now - self._staffed > self._patience:
                raise EnvironmentProblem(
                    f"the cluster has no worker; start `dask worker {self._address}`"
                )
        return self._threads

    def _lost(self, error: Exception) -> EnvironmentProblem:
        return EnvironmentProblem(
            f"the cluster at {self._address} failed ({type(error).__name__}: {error}); "
            "every worker needs p4conform. Run again with the same --out to resume"
        )


class _Remote:
    """A task in a wrapping that Dask does not look into."""

    def __init__(self, task: Task, version: str) -> None:
        self._task = task
        self._version = version

    def __call__(self) -> object:
        if self._version != VERSION:
            return EnvironmentProblem(
                f"a worker has p4conform {VERSION}, and this run has {self._version}"
            )
        return attempt_remotely(self._task)
