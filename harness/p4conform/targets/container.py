"""Runs an agent in a container, and stands in for it: `python -m ... IMAGE MEGABYTES`.

As a process of its own, it removes the container however and whenever the harness ends.
"""

import contextlib
import json
import os
import select
import signal
import socket
import sys
import uuid
from typing import Any

import docker
import docker.errors
import docker.utils.socket
import requests

from p4conform.targets.connection import BOOTSTRAP

LABEL = "p4conform"
_MAX_PROCESSES = 256
_SCRATCH_MB = 1024
_STDERR = 2
_ENGINE_ERRORS = (docker.errors.DockerException, requests.RequestException)


def main(image: str, megabytes: int) -> None:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("the container was told to stop"))
    try:
        client = docker.from_env(timeout=120)
    except _ENGINE_ERRORS:
        where = os.environ.get("DOCKER_HOST", "its default socket")
        sys.exit(
            f"no Docker engine answers at {where}. Install and start Docker, check that you may "
            "use it (`docker info`), or set DOCKER_HOST."
        )
    name = f"p4conform-{uuid.uuid4().hex[:16]}"
    try:
        found = client.images.get(image)
        container = client.api.create_container(**_settings(client, image, name, megabytes))
        attachment = client.api.attach_socket(
            container["Id"], {"stdin": 1, "stdout": 1, "stderr": 1, "stream": 1}
        )
        client.api.start(container["Id"])
        digest = (found.attrs.get("RepoDigests") or [found.id])[0]
        print(json.dumps({"image": digest}), flush=True)
        _relay(attachment)
    except docker.errors.ImageNotFound:
        sys.exit(f"Docker has no image `{image}`. Get it with `docker pull {image}`.")
    except (BrokenPipeError, ConnectionResetError):
        pass
    except _ENGINE_ERRORS as error:
        sys.exit(
            f"Docker cannot start a container from `{image}`: "
            f"{getattr(error, 'explanation', None) or error}\n"
            "The image needs python3, p4c-bm2-ss and simple_switch on its PATH."
        )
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
    while True:
        ready = select.select([0, connection.fileno()], [], [])[0]
        if 0 in ready:
            data = os.read(0, 1 << 16)
            if not data:
                return
            connection.sendall(data)
        if connection.fileno() in ready:
            stream, size = docker.utils.socket.next_frame_header(attachment)
            if size < 0:
                sys.exit("the container ended while it was in use")
            output = sys.stderr.buffer if stream == _STDERR else sys.stdout.buffer
            output.write(docker.utils.socket.read_exactly(attachment, size))
            output.flush()


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
