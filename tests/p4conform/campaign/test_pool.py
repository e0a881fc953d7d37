import errno
import os
import signal
import sys
import tempfile
import time
from contextlib import closing
from functools import partial
from pathlib import Path

import pytest

from p4conform.campaign.ordered import in_order
from p4conform.campaign.tasks import InternalError
from p4conform.campaign.workers import pool
from p4conform.targets.protocol import EnvironmentProblem


@pytest.fixture(autouse=True)
def leaves_no_temporary_file(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("tmp")
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    yield
    assert not list(folder.iterdir())


def results(function, items, jobs=2):
    return [result for _, result in in_order(function, items, jobs, isolated=True)]


def die_once(marker):
    tempfile.mkdtemp()
    if not Path(marker).exists():
        Path(marker).touch()
        os.kill(os.getpid(), signal.SIGKILL)
    return "lived"


def slow_first(number):
    time.sleep(0.2 if number == 1 else 0)
    return 12 // number


def fill_disk(_):
    raise OSError(errno.ENOSPC, "No space left on device")


class SlowToDelete:
    def __del__(self):
        Path(self.marker).touch()
        time.sleep(600)


def stay_in_a_destructor(marker):
    doomed = SlowToDelete()
    doomed.marker = marker


def own_process(_):
    return os.getpid()


def test_results_keep_their_order_and_a_fault_is_a_result():
    first, fault, last = results(slow_first, [1, 0, 4])
    assert (first, last) == (12, 3)
    assert "ZeroDivisionError" in fault.summary


def test_the_task_of_a_killed_worker_runs_again(tmp_path):
    assert results(die_once, [tmp_path / "a", tmp_path / "b"]) == ["lived", "lived"]


def test_a_task_that_kills_every_worker_is_given_up():
    (result,) = results(os._exit, [9])
    assert "died 5 times" in result.summary


def test_a_task_that_hangs_is_stopped():
    with closing(pool.Pool(1, task_seconds=0.2)) as workers:
        workers.submit(partial(time.sleep, 600))
        while not (ended := workers.finished()):
            pass
    assert isinstance(ended[0][1], InternalError)


def test_a_worker_stops_quietly_inside_a_destructor(tmp_path, capfd, monkeypatch):
    monkeypatch.setattr(sys, "unraisablehook", sys.__unraisablehook__)
    with closing(pool.Pool(1)) as workers:
        workers.submit(partial(stay_in_a_destructor, tmp_path / "inside"))
        while not (tmp_path / "inside").exists():
            assert not workers.finished()
    assert capfd.readouterr().err == ""


def test_a_full_disk_ends_the_run():
    with pytest.raises(EnvironmentProblem, match="No space left"):
        results(fill_disk, [1, 2])


def test_a_worker_is_replaced_only_when_it_has_grown(monkeypatch):
    monkeypatch.setattr(pool, "WORKER_BYTES", 2**50)
    assert len(set(results(own_process, [1, 2], jobs=1))) == 1
    monkeypatch.setattr(pool, "WORKER_BYTES", 0)
    assert len(set(results(own_process, [1, 2], jobs=1))) == 2
