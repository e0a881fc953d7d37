"""Fixtures for what a machine may lack. Where it is absent, each skips its test and says why."""

import os
import re
import runpy
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

pytest_plugins = ["pytester"]

_FAULTY = runpy.run_path(str(Path(__file__).with_name("faulty_compiler.py")))


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: whole suites and long campaigns (`make test-all`)")


def pytest_generate_tests(metafunc):
    """A test that takes `json_fault` runs once for each fault of the faulty compiler."""
    if "json_fault" in metafunc.fixturenames:
        metafunc.parametrize("json_fault", list(_FAULTY["FAULTS"]))


def _programs(*names):
    if missing := [name for name in names if not shutil.which(name)]:
        pytest.skip(f"not on PATH: {', '.join(missing)}")
    return Path(shutil.which(names[0]))


@pytest.fixture(scope="session")
def shared():
    """The folder that holds `suites/` and `reference/`."""
    folder = os.environ.get("P4CONFORM_SHARED")
    if not folder or not Path(folder, "suites").is_dir():
        pytest.skip("P4CONFORM_SHARED does not name the folder that holds the public suites")
    return Path(folder)


@pytest.fixture(scope="session")
def p4c():
    """The path of p4test."""
    return _programs("p4test")


@pytest.fixture(scope="session")
def bmv2():
    """The path of p4c-bm2-ss, given that simple_switch is there too."""
    return _programs("p4c-bm2-ss", "simple_switch")


@pytest.fixture(scope="session")
def bmv2_psa():
    """The path of p4c-bm2-psa, given that psa_switch is there too."""
    return _programs("p4c-bm2-psa", "psa_switch")


@pytest.fixture
def faulty_bmv2(bmv2, tmp_path_factory, monkeypatch):
    """`faulty_bmv2("lost-exit", ...)` seeds faults into each bmv2 target opened after it."""
    folder = tmp_path_factory.mktemp("faulty")

    def seed(*faults):
        monkeypatch.setenv("PATH", _FAULTY["install"](folder, faults), prepend=os.pathsep)
        return "bmv2:native"

    return seed


@pytest.fixture(scope="session")
def container_image():
    """The name of an image with p4c and bmv2 that a running container engine already has."""
    import docker
    import requests

    image = os.environ.get("P4CONFORM_IMAGE", "p4lang/p4c")
    try:
        client = docker.from_env(timeout=10)
        client.images.get(image)
    except docker.errors.ImageNotFound:
        pytest.skip(f"the container engine has no image {image}; pull it, or set P4CONFORM_IMAGE")
    except (docker.errors.DockerException, requests.RequestException):
        pytest.skip("no container engine answers; start Docker, or set DOCKER_HOST")
    client.close()
    return image


@pytest.fixture
def engine_over_tls(container_image, tmp_path_factory, monkeypatch):
    """Puts the engine behind TLS on loopback, with a client certificate, as docker:dind does."""
    _programs("socat", "openssl")
    engine = os.environ.get("DOCKER_HOST", "unix:///var/run/docker.sock")
    if not engine.startswith("unix://"):
        pytest.skip("the container engine is not on a Unix socket")
    folder = tmp_path_factory.mktemp("certificates")
    request = (
        "openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=test"
    )
    subprocess.run(
        [*request.split(), "-addext", "subjectAltName=IP:127.0.0.1"],
        cwd=folder,
        check=True,
        capture_output=True,
    )
    shutil.copy(folder / "cert.pem", folder / "ca.pem")
    listen = "OPENSSL-LISTEN:0,bind=127.0.0.1,fork,cert=cert.pem,key=key.pem,cafile=ca.pem"
    with (folder / "log").open("w") as log:
        argv = ["socat", "-d", "-d", listen, f"UNIX-CONNECT:{engine.removeprefix('unix://')}"]
        proxy = subprocess.Popen(argv, cwd=folder, stderr=log, start_new_session=True)
    while not (port := re.search(r"listening on .*:(\d+)\n", (folder / "log").read_text())):
        assert proxy.poll() is None, (folder / "log").read_text()
        time.sleep(0.05)
    monkeypatch.setenv("DOCKER_HOST", f"tcp://127.0.0.1:{port[1]}")
    monkeypatch.setenv("DOCKER_TLS_VERIFY", "1")
    monkeypatch.setenv("DOCKER_CERT_PATH", str(folder))
    yield
    os.killpg(proxy.pid, signal.SIGKILL)
    proxy.wait()
