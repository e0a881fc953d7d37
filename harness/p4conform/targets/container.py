"""Runs an agent in a container, and stands in for it: `python -m ... IMAGE MEGABYTES`.

As a process of its own, it removes the container however and whenever the harness ends.
"""

import contextlib
import json
import os
import select
import signal
import socket
import ssl
import struct
import sys
import uuid
from typing import Any

import docker
import docker.errors
import requests

from p4conform.targets.connection import BOOTSTRAP

LABEL = "p4conform"
_MAX_PROCESSES = 256
_SCRATCH_MB = 1024
_STDERR = 2
_FRAME = struct.Struct(">BxxxI")
_ENGINE_SECONDS = 120
_PLATFORM = "linux/amd64"
"""The only one for which p4lang/p4c is published."""
_ENGINE_ERRORS = (docker.errors.DockerException, requests.RequestException)


def main(image: str, megabytes: int) -> None:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("the container was told to stop"))
    for bundle in ("REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE"):
        os.environ.pop(bundle, None)  # requests would trust it in place of the engine's ca.pem.
    try:
        client = docker.from_env(timeout=_ENGINE_SECONDS)
    except (*_ENGINE_ERRORS, ImportError, ValueError) as error:
        sys.exit(
            f"cannot reach a Docker engine: {error}\n"
            "Check that one runs and that you may use it (`docker info`). DOCKER_HOST or the "
            "current Docker context says which."
        )
    name = f"p4conform-{uuid.uuid4().hex[:16]}"
    try:
        found = client.images.get(image)
        # An image for another processor runs under the engine's emulation, if it is asked for.
        settings = _settings(client, image, name, megabytes)
        if found.attrs["Architecture"] != client.version().get("Arch"):
            settings["platform"] = f"{found.attrs['Os']}/{found.attrs['Architecture']}"
        container = client.api.create_container(**settings)
        attachment = client.api.attach_socket(
            container["Id"], {"stdin": 1, "stdout": 1, "stderr": 1, "stream": 1}
        )
        client.api.start(container["Id"])
        digest = (found.attrs.get("RepoDigests") or [found.id])[0]
        print(json.dumps({"image": digest}), flush=True)
        _relay(attachment)
    except docker.errors.ImageNotFound:
        option = f"--platform {_PLATFORM} " if image.startswith("p4lang/") else ""
        sys.exit(f"Docker has no image `{image}`. Get it with `docker pull {option}{image}`.")
    except (BrokenPipeError, ConnectionResetError):
        pass
    except _ENGINE_ERRORS as error:
        sys.exit(
            f"Docker cannot start a container from `{image}`: "
            f"{getattr(error, 'explanation', None) or error}\n"
            "The image needs python3, p4c-bm2-ss and simple_switch on its PATH, and one for "
            "another processor needs emulation."
        )
    except OSError as error:
        sys.exit(f"the connection to the container failed: {error}")
    finally:
        with contextlib.suppress(*_ENGINE_ERRORS):
            client.api.remove_container(name, force=True)


def _settings(client: Any, image: str, name: str, megabytes: int) -> dict[str, Any]:
    # The agent stops a tool at its allowance, and can then say why. This cap is the backstop.
    memory = f"{megabytes + _SCRATCH_MB + 512}m"
    return {
        "image": image,
        "name": name,
        "entrypoint": ["python3", "-I", "-S", "-c"],
        "command": [BOOTSTRAP],
        "labels": {LABEL: "agent"},
        "environment": {"TMPDIR": "/tmp"},
        # Not detached: the engine closes the agent's input if this process is killed too.
        "stdin_open": True,
        "host_config": client.api.create_host_config(
            auto_remove=True,
            network_mode="none",
            mem_limit=memory,
            memswap_limit=memory,
            pids_limit=_MAX_PROCESSES,
            read_only=True,
            tmpfs={"/tmp": f"size={_SCRATCH_MB}m,mode=1777"},
            cap_drop=["ALL"],
            security_opt=["no-new-privileges"],
            log_config={"type": "none"},
        ),
    }


def _relay(attachment: Any) -> None:
    """Pass bytes both ways until either side closes."""
    connection: socket.socket = getattr(attachment, "_sock", attachment)
    far, unread = connection.fileno(), bytearray()
    while True:
        # TLS may hold bytes that it has decrypted, of which the descriptor knows nothing.
        is_held = isinstance(connection, ssl.SSLSocket) and connection.pending()
        ready = [far] if is_held else select.select([0, far], [], [])[0]
        if 0 in ready:
            data = os.read(0, 1 << 16)
            if not data:
                return
            connection.settimeout(_ENGINE_SECONDS)
            connection.sendall(data)
        if far in ready:
            connection.settimeout(0)
            # A record of TLS may be incomplete, or hold no data.
            with contextlib.suppress(ssl.SSLWantReadError, BlockingIOError):
                if not (data := connection.recv(1 << 16)):
                    sys.exit("the container ended while it was in use")
                unread += data
            _pass_frames(unread)


def _pass_frames(unread: bytearray) -> None:
    """The engine joins the container's two streams in frames. Take those that are whole."""
    while len(unread) >= _FRAME.size:
        stream, size = _FRAME.unpack_from(unread)
        if len(unread) < (end := _FRAME.size + size):
            return
        output = sys.stderr.buffer if stream == _STDERR else sys.stdout.buffer
        output.write(unread[_FRAME.size : end])
        output.flush()
        del unread[:end]


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
