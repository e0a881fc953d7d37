"""The agent's requests: one JSON object a line in, and one out for each."""

from __future__ import annotations

import contextlib
import fcntl
import json
import os
import shutil
import signal
import socket
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from p4conform.targets.agent import processes
from p4conform.targets.agent.processes import Bounds, HarnessGone, Job, Stopped
from p4conform.targets.agent.switch import Died, Switch

_PREFIX = "p4conform-agent-"
_LEAST_FREE_BYTES = 1 << 20


class Server:
    """Each public method is a request."""

    def __init__(self, home: Path) -> None:
        self._home = home
        self._folder = home / "job"
        self._switch: Switch | None = None

    def hello(self, isolate: bool, folders: list[str], more: dict[str, str]) -> dict[str, Any]:
        """`folders` are searched for programs before those of `PATH`; `more` is environment."""
        os.environ.update(more)
        os.environ["PATH"] = os.pathsep.join([*folders, os.environ["PATH"]])
        isolated = isolate and processes.can_leave_network() and processes.leave_network()
        # So is a machine or a container that has no network.
        isolated = isolated or [name for _, name in socket.if_nameindex()] == ["lo"]
        return {"home": str(self._home), "isolated": isolated}

    def find(self, program: str) -> dict[str, Any]:
        return {"path": shutil.which(program)}

    def run(
        self,
        argv: list[str],
        files: dict[str, str],
        links: dict[str, str],
        collect: list[str],
        bounds: tuple[float, int],
        keep_folder: bool,
        stdout: str,
    ) -> dict[str, Any]:
        """Run a command among `files`, and return those that match a pattern in `collect`."""
        self._prepare(files, links, keep_folder)
        job = Job(argv, self._folder, Bounds(*bounds), stdout)
        stopped = None
        try:
            job.wait()
        except Stopped as error:
            stopped = error
        finally:
            job.end()
        found = [path for pattern in collect for path in sorted(self._folder.glob(pattern))]
        found = [path for path in found if path.is_file()]
        if sum(path.stat().st_size for path in found) >= processes.FILE_BYTES:
            stopped = Stopped("output", f"wrote more than {processes.FILE_BYTES >> 20} MiB")
        if stopped:
            return {"end": self._end(job, stopped), "files": {}}
        texts = {path.name: path.read_bytes().decode("latin-1") for path in found}
        return {"end": self._end(job, None), "files": texts}

    def start(self, program: str, configuration: str, bounds: tuple[float, int]) -> dict[str, Any]:
        self._prepare({"program.json": configuration}, {}, keep_folder=False)
        self._switch = Switch(program, self._folder, Bounds(*bounds))
        return self._attempt(bounds[0], Switch.await_start)

    def call(self, request: str, seconds: float) -> dict[str, Any]:
        return self._attempt(seconds, lambda switch: switch.call(bytes.fromhex(request)))

    def send(self, packets: list[tuple[int, str]], seconds: float) -> dict[str, Any]:
        """What each packet causes, up to the one at which the switch fails, if it does."""
        results: list[Any] = []
        for port, digits in packets:
            reply = self._attempt(seconds, Switch.send, port, bytes.fromhex(digits))
            if "end" in reply:
                return {**reply, "result": results}
            results.append(reply["result"])
        return {"result": results}

    def notices(self, seconds: float) -> dict[str, Any]:
        return self._attempt(seconds, Switch.notices)

    def stop(self) -> dict[str, Any]:
        if self._switch:
            self._switch.end()
            self._switch = None
        return {}

    def _attempt(self, seconds: float, step: Callable[..., Any], *values: Any) -> dict[str, Any]:
        assert self._switch is not None
        job, stopped = self._switch.job, None
        job.restart_clock(seconds)
        try:
            try:
                return {"result": step(self._switch, *values)}
            except Died:
                job.wait()
        except Stopped as error:
            stopped = error
        self.stop()
        return {"end": self._end(job, stopped)}

    def _end(self, job: Job, stopped: Stopped | None) -> dict[str, Any]:
        # A compiler on a full disk may well exit 0 with half of its output written.
        if shutil.disk_usage(self._home).free < _LEAST_FREE_BYTES:
            raise OSError(f"the disk that holds {self._home.parent} is full")
        return {
            "status": job.status,
            "output": job.output.replace(f"{self._folder}/", ""),
            "bound": stopped.kind if stopped else "",
            "reason": str(stopped or ""),
        }

    def _prepare(self, files: dict[str, str], links: dict[str, str], keep_folder: bool) -> None:
        self.stop()
        if not keep_folder:
            shutil.rmtree(self._folder, ignore_errors=True)
        self._folder.mkdir(exist_ok=True)
        for name, target in links.items():
            (self._folder / target).mkdir(parents=True, exist_ok=True)
            (self._folder / name).symlink_to(target)
        for name, content in files.items():
            (self._folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self._folder / name).write_bytes(content.encode("latin-1"))


def main() -> None:
    for number in (signal.SIGTERM, signal.SIGHUP, signal.SIGINT):
        signal.signal(number, _leave)
    processes.adopt_orphans()
    # Relative folders of PATH would lose their meaning in the folder of a job.
    os.environ["PATH"] = os.pathsep.join(map(os.path.abspath, os.get_exec_path()))
    try:
        home = Path(tempfile.mkdtemp(prefix=_PREFIX)).absolute()
    except OSError as error:
        sys.exit(f"cannot make a temporary folder ({error}); free some space, or set TMPDIR")
    server = Server(home)
    try:
        fcntl.flock(os.open(home, os.O_RDONLY), fcntl.LOCK_EX)
        os.chdir(home)
        _remove_abandoned(home.parent)
        with contextlib.suppress(HarnessGone, BrokenPipeError):
            _serve(server)
    finally:
        server.stop()
        shutil.rmtree(home, ignore_errors=True)


def _serve(server: Server) -> None:
    for line in sys.stdin.buffer:
        if not line.endswith(b"\n"):
            return
        name, arguments = json.loads(line)
        try:
            reply = getattr(server, name)(**arguments)
        except OSError as error:
            reply = {"error": str(error)}
        sys.stdout.buffer.write(json.dumps(reply).encode() + b"\n")
        sys.stdout.buffer.flush()


def _leave(*_: object) -> None:
    raise HarnessGone


def _remove_abandoned(temporary: Path) -> None:
    """An agent that was killed along with its harness leaves a folder that nobody has locked."""
    for folder in temporary.glob(f"{_PREFIX}*"):
        with contextlib.suppress(OSError):
            handle = os.open(folder, os.O_RDONLY | os.O_DIRECTORY | os.O_NOFOLLOW)
            try:
                status = os.fstat(handle)
                # A new folder may belong to an agent that is just about to lock it.
                old = (folder / "job").exists() or time.time() - status.st_mtime > 60
                if old and status.st_uid == os.geteuid():
                    fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    shutil.rmtree(folder)
            finally:
                os.close(handle)
