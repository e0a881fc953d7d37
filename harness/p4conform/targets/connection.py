"""The harness's end of an agent: start it when needed, ask it things, and see it gone."""

import contextlib
import json
import math
import os
import select
import shutil
import signal
import subprocess
import sys
import tempfile
import weakref
from collections.abc import Iterator, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import IO, Any, Self

from p4conform.targets import agent
from p4conform.targets.protocol import EnvironmentProblem

BOOTSTRAP = """\
import json, sys, types  # p4conform agent
for name, source in json.loads(sys.stdin.buffer.readline()):
    sys.modules[name] = module = types.ModuleType(name)
    exec(compile(source, name, "exec"), module.__dict__)
module.main()
"""
_COLLECTING = "GC_FREE_SPACE_DIVISOR"


@dataclass(frozen=True, slots=True)
class Allowance:
    """What a target's tools may use before they are stopped and judged."""

    compile_seconds: float = 60
    packet_seconds: float = 5
    memory_mb: float = 2048
    silent_seconds: float = 180
    """How long an agent, or the engine that starts it, may give no sign of life."""

    @classmethod
    def from_environment(cls) -> Self:
        settings = {}
        for name in ("compile_seconds", "packet_seconds", "memory_mb", "silent_seconds"):
            variable = f"P4CONFORM_{name.upper()}"
            if text := os.environ.get(variable):
                try:
                    settings[name] = float(text)
                except ValueError:
                    settings[name] = 0
                if not 0 < settings[name] < math.inf:
                    raise EnvironmentProblem(f"set {variable} to a number above 0, not `{text}`")
        return cls(**settings)


_most_seconds = ContextVar("most_seconds", default=math.inf)


@contextlib.contextmanager
def at_most(seconds: float) -> Iterator[None]:
    """Meanwhile no tool gets longer than this, whatever its allowance."""
    token = _most_seconds.set(seconds)
    try:
        yield
    finally:
        _most_seconds.reset(token)


@dataclass(frozen=True, slots=True)
class Ending:
    """How a command ended."""

    status: int
    """Minus the signal, if one ended it."""
    output: str
    bound: str = ""
    """The bound that it was stopped for passing, if any: `time`, `memory` or `output`."""
    reason: str = ""
    files: Mapping[str, bytes] = field(default_factory=dict)


class Connection:
    """An agent on this machine or, given an image, in a container of its own."""

    def __init__(
        self,
        allowance: Allowance,
        image: str = "",
        *,
        isolate: bool = False,
        folders: Sequence[str] = (),
        environment: Mapping[str, str] | None = None,
    ) -> None:
        # p4c spends a fifth of its time in libgc. This saves most of that, for a third more memory.
        self._environment = {_COLLECTING: os.environ.get(_COLLECTING, "1"), **(environment or {})}
        self._folders = folders
        self.allowance = allowance
        self._image = image
        self._isolate = isolate
        self._agent: _Agent | None = None
        self.greeting: dict[str, Any] = {}
        """What the agent said as it started: `isolated`, and from a container, `image`."""

    def ask(self, request: str, /, **arguments: object) -> dict[str, Any]:
        try:
            return self._running().ask(request, arguments)
        except BaseException:
            # After Ctrl-C the answer is still to come, and would be taken for the next one's.
            self.close()
            raise

    def run(
        self,
        argv: Sequence[str],
        seconds: float,
        files: Mapping[str, bytes] | None = None,
        links: Mapping[str, str] | None = None,
        collect: Sequence[str] = (),
        *,
        keep_folder: bool = False,
        stdout: str = "",
    ) -> Ending:
        """Run a command, with no shell, in a fresh folder or in that of the command before."""
        reply = self.ask(
            "run",
            argv=argv,
            files={name: content.decode("latin-1") for name, content in (files or {}).items()},
            links=links or {},
            collect=collect,
            bounds=self.bounds(seconds),
            keep_folder=keep_folder,
            stdout=stdout,
        )
        written = {name: text.encode("latin-1") for name, text in reply["files"].items()}
        return Ending(**reply["end"], files=written)

    def stop_switch(self) -> None:
        if self._agent:
            self.ask("stop")

    def bounds(self, seconds: float) -> tuple[float, int]:
        return min(seconds, _most_seconds.get()), int(self.allowance.memory_mb)

    def close(self) -> None:
        if self._agent:
            self._agent.close()
            self._agent = None

    def _running(self) -> "_Agent":
        if self._agent and not self._agent.is_usable():
            self.close()
        if self._agent is None:
            patience = self.allowance.silent_seconds
            if self._image:
                bridge = [sys.executable, "-P", "-m", f"{__package__}.container"]
                memory = str(int(self.allowance.memory_mb))
                self._agent = _Agent([*bridge, self._image, memory], patience)
                self.greeting = self._agent.receive()
            else:
                self._agent = _Agent([sys.executable, "-I", "-S", "-c", BOOTSTRAP], patience)
            self._agent.send(_sources())
            hello = {"isolate": self._isolate, "folders": self._folders, "more": self._environment}
            self.greeting |= self._agent.ask("hello", hello)
            if not self._image:
                self._agent.leftovers.append(self.greeting["home"])
        return self._agent


class _Agent:
    def __init__(self, argv: list[str], patience: float) -> None:
        self._patience = patience
        try:
            self._errors = tempfile.TemporaryFile()  # noqa: SIM115
            # In a session of its own, it survives a signal to our process group, and cleans up.
            self._process = subprocess.Popen(
                argv,
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._errors,
                start_new_session=True,
            )
        except OSError as error:
            raise _problem(str(error)) from error
        self._owner = os.getpid()
        self.leftovers: list[str] = []
        self.close = weakref.finalize(
            self, _end, self._process, self._owner, self._errors, self.leftovers
        )
        _LIVE.add(self)

    def is_usable(self) -> bool:
        return self.close.alive and self._process.poll() is None

    def ask(self, request: str, arguments: Mapping[str, object]) -> dict[str, Any]:
        self.send([request, arguments])
        return self.receive()

    def send(self, message: object) -> None:
        assert self._process.stdin is not None
        pipe = self._process.stdin.fileno()
        os.set_blocking(pipe, False)
        unsent = memoryview(json.dumps(message).encode() + b"\n")
        with contextlib.suppress(BrokenPipeError):
            while unsent:
                self._await(pipe, select.POLLOUT)
                unsent = unsent[os.write(pipe, unsent) :]

    def receive(self) -> dict[str, Any]:
        assert self._process.stdout is not None
        pipe, line = self._process.stdout.fileno(), bytearray()
        while not line.endswith(b"\n"):
            self._await(pipe, select.POLLIN)
            if not (data := os.read(pipe, 1 << 20)):
                self._process.wait()
                self._errors.seek(0)
                said = self._errors.read().decode(errors="replace").strip()[-2000:]
                raise EnvironmentProblem(
                    said or "the process that runs the target's tools was killed"
                )
            line += data if line else data.lstrip(b"\n")
        reply: dict[str, Any] = json.loads(line)
        if "error" in reply:
            raise _problem(reply["error"])
        return reply

    def _await(self, pipe: int, event: int) -> None:
        poll = select.poll()
        poll.register(pipe, event)
        # In two halves, since the agent may have been suspended along with this process.
        if not (poll.poll(500 * self._patience) or poll.poll(500 * self._patience)):
            self._process.terminate()
            self._process.send_signal(signal.SIGCONT)
            raise EnvironmentProblem(
                f"the process that runs the target's tools gave no sign for {self._patience:g} "
                "seconds. If it runs in a container, check the engine and the way to it."
            )


def _problem(cause: str) -> EnvironmentProblem:
    return EnvironmentProblem(
        f"cannot run the target's tools: {cause}. Check that they are installed and executable, "
        "and that the temporary folder (TMPDIR) has room."
    )


def _end(
    process: "subprocess.Popen[bytes]", owner: int, errors: IO[bytes], folders: list[str]
) -> None:
    for stream in filter(None, (process.stdin, process.stdout, errors)):
        # Closing a buffer would flush it, and in a forked child its lock may be held for good.
        getattr(stream, "raw", stream).close()
    if os.getpid() != owner:
        return
    try:
        process.wait(60)
    except subprocess.TimeoutExpired:
        process.kill()
    if process.wait() < 0:
        from p4conform.targets.agent.processes import process_table

        for pid, _, session in process_table():
            if session == process.pid:
                with contextlib.suppress(OSError):
                    os.kill(pid, signal.SIGKILL)
    for folder in folders:
        shutil.rmtree(folder, ignore_errors=True)


@cache
def _sources() -> list[tuple[str, str]]:
    folder = Path(agent.__file__).parent
    packages = [(name, "") for name in ("p4conform", "p4conform.targets", agent.__name__)]
    return packages + [
        (f"{agent.__name__}.{name}", (folder / f"{name}.py").read_text(encoding="utf-8"))
        for name in agent.MODULES
    ]


def _disown() -> None:
    """A forked child must not hold its parent's pipes open, or the agents would never end."""
    for inherited in list(_LIVE):
        inherited.close()


_LIVE: "weakref.WeakSet[_Agent]" = weakref.WeakSet()
os.register_at_fork(after_in_child=_disown)
