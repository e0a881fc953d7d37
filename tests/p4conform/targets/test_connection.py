"""Nothing outlives a run, however it ends."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from p4conform.targets.connection import Allowance, Connection
from p4conform.targets.protocol import EnvironmentProblem

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")

HARNESS = """
import sys
from p4conform.targets.connection import Allowance, Connection
connection = Connection(Allowance(), sys.argv[1])
script = "read name < /proc/sys/kernel/hostname; echo $name"
print(connection.run(["sh", "-c", script], 60).output, end="", flush=True)
connection.run(sys.argv[2:], 60)
"""
DAEMON = """
agent = os.getppid()
if os.fork() == 0:
    os.setsid()
    with open(sys.argv[1] + "~", "w") as file:
        print(agent, os.getppid(), os.getpid(), file=file)
    os.rename(file.name, sys.argv[1])
time.sleep(60)
"""


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_gone(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] == "Z"
    except OSError:
        return True


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    (tmp_path / "scratch").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "scratch"))
    return tmp_path / "scratch"


def harness(image, *command):
    argv = [sys.executable, "-c", HARNESS, image, *command]
    return subprocess.Popen(argv, stdout=subprocess.PIPE, text=True, start_new_session=True)


def test_killing_the_harness_and_its_group_leaves_nothing(tool, scratch, tmp_path):
    pids = tmp_path / "pids"
    with harness("", tool("daemon", DAEMON), pids) as running:
        eventually(pids.exists)
        assert list(scratch.iterdir())
        os.killpg(running.pid, signal.SIGKILL)
    eventually(lambda: all(map(is_gone, pids.read_text().split())))
    assert not list(scratch.iterdir())


def test_a_killed_agent_is_an_environment_problem_and_is_replaced(tool, scratch):
    connection = Connection(Allowance())
    with pytest.raises(EnvironmentProblem, match="was killed"):
        connection.run([str(tool("killer", "os.kill(os.getppid(), 9); time.sleep(60)"))], 60)
    assert not list(scratch.iterdir())
    assert connection.run(["echo", "again"], 60).output == "again\n"
    connection.close()
    assert not list(scratch.iterdir())


def test_an_abandoned_folder_is_removed_and_one_in_use_is_not(scratch):
    first, second = Connection(Allowance()), Connection(Allowance())
    first.run(["true"], 60)
    (scratch / "p4conform-agent-abandoned/job").mkdir(parents=True)
    second.run(["true"], 60)
    assert set(map(str, scratch.iterdir())) == {c.greeting["home"] for c in (first, second)}
    first.close()
    second.close()


@pytest.mark.parametrize("value", ["soon", "0", "nan"])
def test_a_wrong_bound_is_named(monkeypatch, value):
    monkeypatch.setenv("P4CONFORM_PACKET_SECONDS", value)
    with pytest.raises(EnvironmentProblem, match="set P4CONFORM_PACKET_SECONDS to a number"):
        Allowance.from_environment()


def test_the_container_is_confined_and_ends_with_a_killed_harness(container_image):
    import docker

    client = docker.from_env()
    with harness(container_image, "python3", "-c", "import time; time.sleep(60)") as running:
        name = running.stdout.readline().strip()
        settings = client.api.inspect_container(name)["HostConfig"]
        os.killpg(running.pid, signal.SIGKILL)
    assert settings["NetworkMode"] == "none"
    assert settings["Memory"] > 0 and settings["PidsLimit"] > 0
    eventually(lambda: not client.api.containers(all=True, filters={"id": name}))
    client.close()


def test_an_agent_that_gives_no_sign_is_given_up_and_a_busy_one_is_not(tool, scratch):
    connection = Connection(Allowance(silent_seconds=4))
    assert connection.run(["sleep", "5"], 60).status == 0
    with pytest.raises(EnvironmentProblem, match="no sign for 4 seconds"):
        connection.run(
            [str(tool("stopper", "import signal; os.kill(os.getppid(), signal.SIGSTOP)"))], 60
        )
    assert not list(scratch.iterdir())


def test_a_container_answers_over_tls(container_image, engine_over_tls):
    connection = Connection(Allowance(silent_seconds=60), container_image)
    assert connection.run(["echo", "short"], 60).output == "short\n"
    files = {"big": bytes(range(256)) * 4000}
    assert connection.run(["true"], 60, files, collect=["big"]).files == files
    connection.close()


def test_the_reason_of_the_docker_sdk_is_shown(monkeypatch, tmp_path):
    monkeypatch.setenv("DOCKER_HOST", "tcp://127.0.0.1:1")
    monkeypatch.setenv("DOCKER_TLS_VERIFY", "1")
    monkeypatch.setenv("DOCKER_CERT_PATH", str(tmp_path))
    with pytest.raises(EnvironmentProblem, match="certificate and key"):
        Connection(Allowance(), "any").run(["true"], 60)
