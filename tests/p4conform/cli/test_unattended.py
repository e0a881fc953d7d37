"""Campaigns as real processes that are killed, interrupted, and spread over a cluster."""

import json
import os
import pty
import random
import re
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path

import psutil
import pytest

P4CONFORM = (sys.executable, "-m", "p4conform")
FAULTY = ("--target", "tofino:fault=wrapping-saturation")
QUICK = (*FAULTY, "--minimize-runs", "0")
BRIEF = (*FAULTY, "--minimize-runs", "8")
EXTERNS = Path(__file__).parents[3] / "docs/externs"


@pytest.fixture
def start(tmp_path):
    """Starts `fuzz`. In the end, none of its processes or temporary files may be left."""
    scratch = tmp_path / "tmp"
    scratch.mkdir()
    runs = []

    def fuzz(out, *options, command="fuzz", **more):
        more.setdefault("stderr", subprocess.PIPE)
        run = subprocess.Popen(
            [*P4CONFORM, command, "--json", "--out", tmp_path / out, *map(str, options)],
            env=os.environ | {"TMPDIR": str(scratch), "TERM": "xterm"},
            stdout=subprocess.PIPE,
            text=True,
            **more,
        )
        runs.append(run)
        return run

    yield fuzz
    for run in runs:
        run.kill()
        run.communicate(timeout=30)  # The pipes close only when the last worker is gone.
    assert not list(scratch.iterdir())


def finish(run):
    out, err = run.communicate(timeout=900)
    assert run.returncode in (0, 1), err
    assert not err
    return [json.loads(line) for line in out.splitlines()]


def workers(run):
    return psutil.Process(run.pid).children()


def test_killing_a_worker_and_then_the_run_loses_nothing(start, contents, tmp_path):
    options = ("--count", 4, "-j2", *QUICK)
    finish(start("whole", *options))
    run = start("killed", *options)
    told = json.loads(run.stdout.readline())
    workers(run)[0].kill()
    run.stdout.readline()
    run.kill()
    run.wait()
    lines = finish(start("killed", *options))
    assert lines[0] == told | {"resumed": True}
    assert [line["seed"] for line in lines] == list(range(4))
    assert contents(tmp_path / "killed") == contents(tmp_path / "whole")


def test_a_running_campaign_keeps_its_folder_and_reports_when_ended(start, tmp_path):
    screen, terminal = pty.openpty()
    run = start("a", "--time", "10m", "-j1", "--minimize-runs", 0, stderr=terminal)
    assert b"Judging" in b"".join(os.read(screen, 4096) for _ in range(3))
    run.stdout.readline()
    second = start("a", "--count", 1)
    assert "another run is using" in second.communicate()[1]
    assert second.returncode == 2
    run.send_signal(signal.SIGTERM)
    os.set_blocking(screen, False)
    while run.poll() is None:
        with suppress(BlockingIOError):
            os.read(screen, 1 << 16)
        time.sleep(0.05)
    os.close(screen)
    os.close(terminal)
    assert run.returncode == 130
    assert "did not finish" in (tmp_path / "a/index.html").read_text()


@pytest.mark.slow
def test_fifty_kills_at_random_moments(start, contents, tmp_path):
    options = ("--count", 30, "-j2", *BRIEF)
    seconds = []
    for _ in range(2):  # The second run has nothing to do but start.
        began = time.monotonic()
        finish(start("whole", *options))
        seconds.append(time.monotonic() - began)
    longest = seconds[1] + seconds[0] / 8
    chance = random.Random(0)
    kills = laps = 0
    while kills < 50:
        run = start(f"killed-{laps}", *options)
        with suppress(subprocess.TimeoutExpired):
            run.wait(chance.uniform(seconds[1] / 2, longest))
        if run.poll() is None:
            with suppress(psutil.NoSuchProcess):
                for victim in chance.choice([[], workers(run)[:1], workers(run)]):
                    victim.kill()
            time.sleep(chance.choice([0, longest / 8]))
            kills += run.poll() is None
            run.kill()
        run.communicate()
        laps += run.returncode != -signal.SIGKILL
    for lap in range(laps + 1):
        finish(start(f"killed-{lap}", *options))
        assert contents(tmp_path / f"killed-{lap}") == contents(tmp_path / "whole")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_repeated_interrupts_end_a_run_in_good_order(start, tmp_path, number):
    run = start("a", "--time", "10m", "-j2", "--minimize-runs", 0, preexec_fn=heed_interrupts)
    run.stdout.readline()
    while run.poll() is None:
        run.send_signal(number)
        time.sleep(0.002)
    assert (run.returncode, "Traceback" in run.stderr.read()) == (130, False)
    assert "did not finish" in (tmp_path / "a/summary.md").read_text()


def heed_interrupts():
    """A shell makes the jobs that it starts in the background ignore Ctrl-C."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def test_a_run_whose_reader_has_gone_still_reports(start, tmp_path):
    run = start("a", "--time", "10m", "-j1", "--minimize-runs", 0)
    run.stdout.readline()
    with open(os.devnull) as nothing:
        os.dup2(nothing.fileno(), run.stdout.fileno())
    assert (run.wait(), "Traceback" in run.stderr.read()) == (130, False)
    assert (tmp_path / "a/index.html").exists()


@pytest.fixture
def cluster(tmp_path):
    """The address of a scheduler on loopback, and a function that starts a worker for it."""
    distributed = pytest.importorskip("distributed")
    file = tmp_path / "scheduler.json"
    shared = ("--host", "127.0.0.1", "--scheduler-file", file, "--no-dashboard")
    shared += ("--dashboard-address", "127.0.0.1:0")
    with ExitStack() as stack:

        def dask(*words, **environment):
            process = subprocess.Popen(
                [sys.executable, "-m", "dask", *words, *shared],
                env=os.environ | {"TMPDIR": str(tmp_path)} | environment,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
            stack.callback(process.wait)
            stack.callback(end_group, process)
            return process

        def worker(*options, **environment):
            count = len(client.nthreads())
            process = dask("worker", *options, **environment)
            client.wait_for_workers(count + 1, timeout=300)
            return process

        scheduler = dask("scheduler", "--port", "0")
        while not (file.exists() and file.read_text().endswith("}")):
            assert scheduler.poll() is None
            time.sleep(0.1)
        address = json.loads(file.read_text())["address"]
        client = stack.enter_context(distributed.Client(address))
        yield address, worker


def end_group(process):
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)


@pytest.mark.slow
def test_two_campaigns_share_a_cluster_of_default_workers(start, contents, cluster, tmp_path):
    address, worker = cluster
    worker()
    (tmp_path / "drops.yaml").write_text("run: [grep, ^packet, '{script}']")
    (tmp_path / "night.yaml").write_text(f"targets: drops.yaml\ncorpora: {EXTERNS}")
    night = (tmp_path / "night.yaml", "--externs", EXTERNS / "externs.py", "--minimize-runs", 8)
    campaigns = {"fuzz": ("--count", 8, *BRIEF), "nightly": night}
    spread = [
        start(f"{command}-spread", *options, "--scheduler", address, command=command)
        for command, options in campaigns.items()
    ]
    assert [line["status"] for line in finish(spread[1])] == ["violation"]
    finish(spread[0])
    for command, options in campaigns.items():
        finish(start(command, *options, "-j1", command=command))
        assert contents(tmp_path / f"{command}-spread") == contents(tmp_path / command)


@pytest.mark.slow
def test_a_worker_that_lacks_a_tool_is_refused_at_the_start(start, cluster, tmp_path):
    address, worker = cluster
    (tmp_path / "cc.yaml").write_text("compile: 'true'")
    worker("--no-nanny")
    worker("--no-nanny", PATH=str(tmp_path))
    run = start("a", "--count", 1, "--target", tmp_path / "cc.yaml", "--scheduler", address)
    out, err = run.communicate()
    assert (run.returncode, out) == (3, "")
    assert re.search("the worker at tcp://127.0.0.1.* true is not an executable file", err)


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_finds_the_same(start, contents, cluster, tmp_path):
    address, add_worker = cluster
    worker, _ = (add_worker("--nthreads", "1", "--no-nanny") for _ in range(2))
    finish(start("local", "--count", 10, "-j1", *BRIEF))
    run = start("spread", "--count", 10, "--scheduler", address, *BRIEF)
    for _ in range(4):
        run.stdout.readline()
    worker.kill()
    finish(run)
    assert contents(tmp_path / "spread") == contents(tmp_path / "local")


@pytest.mark.slow
def test_memory_stays_flat_for_half_an_hour(start):
    run = start("long", "--time", "30m", "-j1")
    samples = {}
    began = time.monotonic()
    for _ in run.stdout:
        minute = int(time.monotonic() - began) // 60
        if 5 <= minute < 30 and minute not in samples:
            processes = [psutil.Process(run.pid), *workers(run)]
            samples[minute] = sum(process.memory_info().rss for process in processes) >> 20
    print("MiB by minute:", samples)
    assert len(samples) > 15
    assert max(samples.values()) <= 1.2 * min(samples.values())
