"""Workers on a Dask cluster. Dask runs a task again if the worker that had it is lost.

A Dask worker runs tasks on threads, for any number of runs. Z3's context, the users' externs and
the open targets belong to a process, so each thread hands its task to a process of the run's own.
"""

from __future__ import annotations

import logging
import multiprocessing
import pickle
import tempfile
import threading
import time
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

from p4conform.campaign.externs import extern_files, use_externs
from p4conform.campaign.tasks import InternalError, Task
from p4conform.campaign.workers.pool import Pool
from p4conform.targets.protocol import EnvironmentProblem
from p4conform.versions import VERSION

try:
    import distributed
except ImportError:
    raise EnvironmentProblem(
        "--scheduler needs Dask; install p4conform with its `cluster` extra"
    ) from None

PATIENCE_SECONDS = 120
"""How long a cluster may be without a worker."""
_CONNECT_SECONDS = 15


class Cluster:
    """A `Scheduler` with room for one task on each thread of the cluster."""

    def __init__(self, address: str, patience: float = PATIENCE_SECONDS) -> None:
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        self._address = address
        self._patience = patience
        try:
            self._client: Any = distributed.Client(  # type: ignore[no-untyped-call]
                address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            raise EnvironmentProblem(
                f"no Dask scheduler answers at {address} ({error}); start `dask scheduler`"
            ) from None
        self._run = f"p4conform-{uuid.uuid4().hex}"
        self._surveyed: object = None
        self._running: dict[Any, Task] = {}
        self._done: SimpleQueue[Any] = SimpleQueue()
        self._threads: dict[str, int] = {}
        self._counted = float("-inf")
        self._staffed = time.monotonic()

    def survey(self, task: Task) -> Any:
        """A worker that joins later is surveyed before its first task."""
        externs = {str(file): file.read_bytes() for file in extern_files}
        with self._talking():
            self._client.register_plugin(_Guest(externs, pickle.dumps(task)), name=self._run)
        while not self._count_threads():
            time.sleep(0.1)
        for worker in sorted(self._threads):
            self.submit(partial(bool), workers=[worker], allow_other_workers=True)
        while self.busy():
            self.finished()
        return self._surveyed

    def has_room(self) -> bool:
        return len(self._running) < max(self._count_threads(), 1)

    def busy(self) -> bool:
        return bool(self._running)

    def submit(self, task: Task, **placement: object) -> None:
        with self._talking():
            future = self._client.submit(
                _on_worker, self._run, pickle.dumps(task), pure=False, **placement
            )
        self._running[future] = task
        future.add_done_callback(self._done.put)

    def finished(self) -> list[tuple[Task, Any]]:
        self._count_threads()
        try:
            future = self._done.get(timeout=0.1)
        except Empty:
            return []
        task = self._running.pop(future)
        with self._talking():
            try:
                worker, *answers = future.result()
            except distributed.KilledWorker:
                cause = "several workers were lost while they had the case"
                return [(task, InternalError(f"internal error in p4conform: {cause}"))]
        surveyed, result = map(pickle.loads, answers)
        self._surveyed = self._surveyed or surveyed
        if surveyed != self._surveyed:
            raise EnvironmentProblem(
                f"the worker at {worker} has other tools than the rest: {surveyed} "
                f"against {self._surveyed}"
            )
        return [(task, result)]

    def close(self) -> None:
        with suppress(Exception):
            if self._client.status == "running":
                self._client.cancel(list(self._running))
                self._client.unregister_worker_plugin(self._run)
        self._client.close()

    def _count_threads(self) -> int:
        now = time.monotonic()
        if now - self._counted > 2:
            with self._talking():
                self._threads = self._client.nthreads()
            self._counted = now
            if self._threads:
                self._staffed = now
            elif now - self._staffed > self._patience:
                raise EnvironmentProblem(
                    f"the cluster has no worker; start `dask worker {self._address}`"
                )
        return sum(self._threads.values())

    @contextmanager
    def _talking(self) -> Iterator[None]:
        try:
            yield
        except EnvironmentProblem:
            raise
        except Exception as error:  # Dask has no one type for a client that is cut off.
            raise EnvironmentProblem(
                f"the cluster at {self._address} failed ({type(error).__name__}: {error}); "
                "every worker needs p4conform. Run again with the same --out to resume"
            ) from error


class _Guest(distributed.WorkerPlugin):
    """What one run keeps on one Dask worker. Tasks and results stay pickled there."""

    def __init__(self, externs: Mapping[str, bytes], survey: bytes) -> None:
        self._version, self._externs, self._survey = VERSION, externs, survey

    def setup(self, worker: object) -> None:
        # Dask's nanny makes a worker a daemon, and a daemon may start no process.
        multiprocessing.current_process().daemon = False
        self._idle: list[Pool] = []
        self._lock = threading.Lock()
        self._is_over = False
        self._surveyed = b""

    def teardown(self, worker: object) -> None:
        with self._lock:
            self._is_over = True
        for pool in self._idle:
            pool.close()

    def serve(self, task: bytes) -> tuple[bytes, bytes]:
        """The results of the survey and of the task."""
        if self._version != VERSION:
            raise EnvironmentProblem(f"it has p4conform {VERSION}, and the run {self._version}")
        with self._lock:
            pool = self._idle.pop() if self._idle else Pool(1, start_method="spawn")
        try:
            self._surveyed = self._surveyed or self._result(pool, self._survey)
            return self._surveyed, self._result(pool, task)
        finally:
            with self._lock:
                if self._is_over:
                    pool.close()
                else:
                    self._idle.append(pool)

    def _result(self, pool: Pool, task: bytes) -> bytes:
        pool.submit(partial(_in_process, self._externs, task))
        while not (ended := pool.finished()):
            if self._is_over:
                raise EnvironmentProblem("the run is over")
        result = ended[0][1]
        return result if isinstance(result, bytes) else pickle.dumps(result)


def _on_worker(run: str, task: bytes) -> tuple[str, bytes, bytes]:
    worker = distributed.get_worker()
    guest = worker.plugins[run]
    assert isinstance(guest, _Guest)
    try:
        return worker.address, *guest.serve(task)
    except EnvironmentProblem as problem:
        raise EnvironmentProblem(f"the worker at {worker.address}: {problem}") from None


def _in_process(externs: Mapping[str, bytes], task: bytes) -> bytes:
    for name, content in externs.items():
        copy = Path(f"{tempfile.gettempdir()}/externs{name}")
        if not copy.exists():
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)
        try:
            use_externs(copy)
        except ValueError as error:
            raise EnvironmentProblem(f"it cannot load the externs: {error}") from None
    return pickle.dumps(pickle.loads(task)())
