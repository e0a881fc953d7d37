"""Starting, watching and ending child processes. The agent has one job under way at a time."""

from __future__ import annotations

import contextlib
import ctypes
import os
import resource
import select
import signal
import subprocess
import sys
import time
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

_LIBC = ctypes.CDLL(None, use_errno=True) if sys.platform == "linux" else None
_PR_SET_PDEATHSIG, _PR_SET_CHILD_SUBREAPER = 1, 36
_CLONE_NEWUSER, _CLONE_NEWNET = 0x10000000, 0x40000000
_SIOCSIFFLAGS, _IFF_UP = 0x8914, 1

TICK = 0.1
"""Seconds between looks at the time and memory that a job has used."""
_HEARTBEAT = 0.5
"""Seconds between the empty lines by which the harness knows that a busy agent lives."""
_OUTPUT_BYTES = 32 << 20
_KEPT_BYTES = 1 << 20
FILE_BYTES = 256 << 20


class Bounds(NamedTuple):
    seconds: float
    megabytes: int


class Stopped(Exception):
    """A job passed a bound. `kind` is "time", "memory" or "output"."""

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(message)
        self.kind = kind


class HarnessGone(BaseException):
    """The agent's standard input has closed."""


def adopt_orphans() -> None:
    """Become the parent of whatever a child leaves behind, so that it can be found and ended."""
    if _LIBC:
        _LIBC.prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def leave_network() -> bool:
    """Move to a network that has only loopback, if the system allows it."""
    import fcntl
    import socket
    import struct

    user, group = os.geteuid(), os.getegid()
    if not _LIBC:
        return False
    if _LIBC.unshare(_CLONE_NEWNET) != 0:
        if _LIBC.unshare(_CLONE_NEWUSER | _CLONE_NEWNET) != 0:
            return False
        Path("/proc/self/setgroups").write_text("deny")
        Path("/proc/self/uid_map").write_text(f"{user} {user} 1")
        Path("/proc/self/gid_map").write_text(f"{group} {group} 1")
    with socket.socket() as handle:
        fcntl.ioctl(handle, _SIOCSIFFLAGS, struct.pack("16sH22x", b"lo", _IFF_UP))
    return True


def can_leave_network() -> bool:
    """Tried in a child: some systems grant the namespace, and then refuse to set it up."""
    child = os.fork()
    if child == 0:
        try:
            os._exit(0 if leave_network() else 1)
        finally:
            os._exit(1)
    return os.waitpid(child, 0)[1] == 0


class Job:
    """A command with its descendants, held to bounds on time, memory and output."""

    def __init__(self, argv: list[str], folder: Path, bounds: Bounds, stdout: str = "") -> None:
        """`stdout` names a file in `folder` that takes standard output, apart from `output`."""
        self._bounds = bounds
        self._head = bytearray()
        self._tail = b""
        self._printed = 0
        self._strangers: set[int] = set()
        reading, writing = os.pipe()
        self._pipe = open(reading, "rb", buffering=0)  # noqa: SIM115
        with contextlib.ExitStack() as ours:
            ours.callback(os.close, writing)
            self._process = subprocess.Popen(
                argv,
                cwd=folder,
                env={**os.environ, "TMPDIR": str(folder), "LC_MESSAGES": "C", "LANGUAGE": "C"},
                stdin=subprocess.DEVNULL,
                stdout=ours.enter_context((folder / stdout).open("wb")) if stdout else writing,
                stderr=writing,
                preexec_fn=_confine,
            )
        self._open = True
        self._beat = time.monotonic()
        self.pid = self._process.pid
        self.restart_clock(bounds.seconds)

    @property
    def status(self) -> int | None:
        """None while it runs; minus the signal if one ended it."""
        return self._process.poll()

    @property
    def output(self) -> str:
        """What it printed on both streams, without the middle if that is very long."""
        return (self._head + self._tail).decode(errors="replace")

    def restart_clock(self, seconds: float) -> None:
        self._allowed = seconds
        self._used = 0.0
        self._looked = time.monotonic()
        self._queued: dict[str, int] = {}

    def pause(self, seconds: float, watched: int | None = None) -> bool:
        """Wait until something happens, at most `seconds`; say whether `watched` is readable."""
        sources = [0, *([self._pipe.fileno()] * self._open), *([watched] if watched else [])]
        ready = select.select(sources, [], [], min(seconds, TICK))[0]
        if 0 in ready:
            # The harness sends nothing while it waits for an answer.
            raise HarnessGone
        if self._open and self._pipe.fileno() in ready:
            self._read()
        if time.monotonic() - self._looked >= TICK:
            self._look()
        if time.monotonic() - self._beat >= _HEARTBEAT:
            self._beat = time.monotonic()
            os.write(1, b"\n")
        return watched in ready

    def wait(self) -> None:
        delay = 0.0002
        while self.status is None:
            self.pause(TICK if self._open else delay)
            delay = delay if self._open else min(2 * delay, TICK)

    def end(self) -> None:
        """Kill all that is left of it, and take the rest of its output."""
        with contextlib.suppress(OSError):
            os.killpg(self.pid, signal.SIGKILL)
        self._process.kill()
        self._process.wait()
        while strays := self._family():
            for pid in strays:
                with contextlib.suppress(OSError):
                    os.kill(pid, signal.SIGKILL)
            with contextlib.suppress(ChildProcessError):
                os.wait()
        with contextlib.suppress(Stopped):
            while self._open and select.select([self._pipe], [], [], 0)[0]:
                self._read()
        self._open = False
        self._pipe.close()

    def _read(self) -> None:
        data = os.read(self._pipe.fileno(), 1 << 16)
        self._open = bool(data)
        self._printed += len(data)
        if len(self._head) < _KEPT_BYTES:
            self._head += data
        else:
            self._tail = (self._tail + data)[-(1 << 16) :]
        if self._printed > _OUTPUT_BYTES:
            raise Stopped("output", f"printed more than {_OUTPUT_BYTES >> 20} MiB")

    def _family(self) -> list[int]:
        """The agent's descendants. No other process can become one, so each is read only once."""
        if os.path.exists(f"/proc/self/task/{os.getpid()}/children"):
            return _descendants(os.getpid())
        pids = set(_pids())
        self._strangers &= pids
        parents = {pid: parent for pid, parent, _ in process_table(pids - self._strangers)}
        family = [os.getpid()]
        for member in family:
            family += [pid for pid, parent in parents.items() if parent == member]
        # Only by descent from a stranger: one whose parent died during the scan may be ours.
        for pid in sorted(parents.keys() - set(family)):
            if not parents[pid] or parents[pid] in self._strangers:
                self._strangers.add(pid)
        return family[1:]

    def _look(self) -> None:
        family = self._family()
        pages = sum(int(field) for pid in family for field in _proc(pid, "statm").split()[1:2])
        if pages * resource.getpagesize() > self._bounds.megabytes << 20:
            raise Stopped("memory", f"used more than {self._bounds.megabytes} MiB of memory")
        # Time spent waiting for a core is not the job's: a busy machine must cause no timeout.
        queued = {
            task: int(field)
            for pid in family
            for task in threads(pid)
            for field in _proc(pid, f"task/{task}/schedstat").split()[1:2]
        }
        waits = [total - self._queued.get(task, total) for task, total in queued.items()]
        now = time.monotonic()
        # A long gap means that this process was itself stopped, or the machine asleep.
        elapsed = min(now - self._looked, 10 * TICK)
        self._used += max(elapsed - max(waits, default=0) / 1e9, elapsed / 20)
        self._looked, self._queued = now, queued
        if self._used > self._allowed:
            raise Stopped("time", f"did not finish in {self._allowed:g} seconds")


def threads(pid: int) -> list[str]:
    try:
        return os.listdir(f"/proc/{pid}/task")
    except OSError:
        return []


def _confine() -> None:
    os.setpgid(0, 0)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with contextlib.suppress(ValueError):
        resource.setrlimit(resource.RLIMIT_FSIZE, (FILE_BYTES, FILE_BYTES))
    if _LIBC:
        _LIBC.prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL), 0, 0, 0)


def _descendants(pid: int) -> list[int]:
    lists = (_proc(pid, f"task/{task}/children") for task in threads(pid))
    children = [int(child) for listed in lists for child in listed.split()]
    return [found for child in children for found in (child, *_descendants(child))]


def _pids() -> list[int]:
    names = os.listdir("/proc") if os.path.isdir("/proc") else []
    return [int(name) for name in names if name.isdigit()]


def process_table(pids: Iterable[int] | None = None) -> list[tuple[int, int, int]]:
    """The id, the parent and the session of these processes, or of all that /proc lists."""
    pids = _pids() if pids is None else pids
    rows = ((pid, _proc(pid, "stat").rpartition(b")")[2].split()) for pid in pids)
    return [(pid, int(fields[1]), int(fields[3])) for pid, fields in rows if fields]


def _proc(pid: int, name: str) -> bytes:
    try:
        with open(f"/proc/{pid}/{name}", "rb", buffering=0) as file:
            return file.read(1 << 16)
    except OSError:
        return b""
