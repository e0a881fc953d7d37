"""One running bmv2 switch, given one packet at a time.

Packets go in and out over bmv2's `--packet-in` socket, which carries every port. bmv2 does not
say when it is done with a packet, and a dropped one leaves no trace. But its threads hand packets
on only by waking one another, and none of them holds a packet on a timer. So once the packet is in
the first queue, it is finished at the first instant when every thread is asleep.
"""

from __future__ import annotations

import contextlib
import os
import socket
import struct
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from p4conform.targets.agent import thrift
from p4conform.targets.agent.processes import TICK, Bounds, Job, Stopped, threads

_T = TypeVar("_T")

_NANOMSG_PAIR_GREETING = b"\0SP\0\0\x10\0\0"
_NANOMSG_SUBSCRIBER_GREETING = b"\0SP\0\0\x21\0\0"
_FRAME = struct.Struct(">BQ")
_MESSAGE = struct.Struct("=iIi")
_PACKET_IN, _PACKET_OUT, _INFO_REQUEST = 3, 4, 5
MAX_PACKETS_OUT = 10_000
_FIRST_DELAY = 0.0002


class Died(Exception):
    """The switch ended by itself."""


class _Stream:
    """A connection to the switch, whose waits keep the switch to its bounds."""

    def __init__(self, job: Job, connection: socket.socket) -> None:
        connection.setblocking(False)
        self._job = job
        self._socket = connection
        self._buffer = bytearray()

    def close(self) -> None:
        self._socket.close()

    def has_data(self, seconds: float = 0) -> bool:
        return bool(self._buffer) or self._job.pause(seconds, self._socket.fileno())

    def put(self, data: bytes) -> None:
        while data:
            try:
                data = data[self._socket.send(data) :]
            except BlockingIOError:
                self._job.pause(_FIRST_DELAY)
            except ConnectionError:
                raise Died from None

    def take(self, size: int) -> bytes:
        while len(self._buffer) < size:
            if self._job.pause(TICK, self._socket.fileno()):
                try:
                    received = self._socket.recv(1 << 16)
                except ConnectionError:
                    received = b""
                if not received:
                    raise Died
                self._buffer += received
        data = bytes(self._buffer[:size])
        del self._buffer[:size]
        return data

    def message(self) -> bytes:
        """One of nanomsg's."""
        return self.take(_FRAME.unpack(self.take(_FRAME.size))[1])


class Switch:
    def __init__(self, program: str, folder: Path, bounds: Bounds) -> None:
        """Start `program` on the `program.json` in `folder`, which is in the current folder."""
        # Port 0 lets the kernel choose, so that no two switches ever collide.
        options = "--thrift-port 0 --packet-in ipc://packets --notifications-addr ipc://notices"
        self.job = Job([program, *options.split(), "program.json"], folder, bounds)
        # A relative path stays within the length that a socket's address may have.
        self._address = f"{folder.name}/packets"
        self._notices_address = f"{folder.name}/notices"
        self._notices: _Stream | None = None
        self._packets: _Stream | None = None
        self._control: _Stream | None = None
        self._pid = self.job.pid
        self._status_files: dict[str, int] = {}

    def await_start(self) -> None:
        self._packets = self._retry(self._connect_packets)
        self._packets.put(_NANOMSG_PAIR_GREETING)
        self._packets.take(len(_NANOMSG_PAIR_GREETING))
        self._settle(self._packets)

    def call(self, request: bytes) -> dict[str, Any]:
        self._control = self._control or self._retry(self._connect_control)
        self._control.put(request)
        return thrift.read_reply(self._control.take)

    def send(self, port: int, data: bytes) -> list[tuple[int, str]]:
        """The port and the hex digits of each packet that this one causes."""
        assert self._packets is not None
        self._packets.put(_frame(_PACKET_IN, port, data))
        return self._settle(self._packets)

    def notices(self) -> list[str]:
        """The hex digits of each notification, such as a digest, since the call before."""
        assert self._packets is not None
        if self._notices is None:
            connection = socket.socket(socket.AF_UNIX)
            self._notices = _Stream(self.job, connection)
            if connection.connect_ex(self._notices_address) != 0:
                raise Died
            self._notices.put(_NANOMSG_SUBSCRIBER_GREETING)
            self._notices.take(len(_NANOMSG_SUBSCRIBER_GREETING))
            self._settle(self._packets)
        found = []
        while self._notices.has_data():
            found.append(self._notices.message().hex())
        return found

    def end(self) -> None:
        self.job.end()
        for stream in filter(None, (self._packets, self._control, self._notices)):
            stream.close()
        while self._status_files:
            os.close(self._status_files.popitem()[1])

    def _settle(self, stream: _Stream) -> list[tuple[int, str]]:
        # The switch reads its socket in order: when this is answered, the packet is in its queue.
        stream.put(_frame(_INFO_REQUEST, 0, b""))
        answered, delay = False, _FIRST_DELAY
        sent: list[tuple[int, str]] = []
        while True:
            if not answered or stream.has_data(delay):
                message = stream.message()
                kind, port, _ = _MESSAGE.unpack_from(message)
                if kind != _PACKET_OUT:
                    answered = True
                elif len(sent) < MAX_PACKETS_OUT:
                    sent.append((port, message[_MESSAGE.size :].hex()))
                else:
                    raise Stopped("time", f"sent more than {MAX_PACKETS_OUT} packets for one")
            elif self._all_asleep() and not stream.has_data():
                return sent
            else:
                delay = min(1.5 * delay, 0.005)

    def _all_asleep(self) -> bool:
        """Each thread slept through two looks, so there was an instant when all of them did."""
        first = self._sleepers()
        return first is not None and first == self._sleepers()

    def _sleepers(self) -> list[bytes] | None:
        """How often each thread has been switched out; None unless each is asleep."""
        counts = []
        for task in threads(self._pid):
            try:
                if task not in self._status_files:
                    path = f"/proc/{self._pid}/task/{task}/status"
                    self._status_files[task] = os.open(path, os.O_RDONLY)
                status = os.pread(self._status_files[task], 1 << 14, 0)
            except (FileNotFoundError, ProcessLookupError):
                return None
            if b"\nState:\tS" not in status:
                return None
            counts.append(status[status.find(b"\nvoluntary_ctxt_switches") :])
        return counts or None

    def _retry(self, connect: Callable[[], _T | None]) -> _T:
        delay = 0.002
        while (connected := connect()) is None:
            if self.job.status is not None:
                raise Died
            self.job.pause(delay)
            delay = min(1.2 * delay, 0.02)
        return connected

    def _connect_packets(self) -> _Stream | None:
        connection = socket.socket(socket.AF_UNIX)
        if connection.connect_ex(self._address) != 0:
            connection.close()
            return None
        # The program on PATH may be a wrapper: the switch is whoever listens.
        credentials = connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12)
        listener = struct.unpack("3i", credentials)[0]
        self._pid = listener if listener not in (0, os.getpid()) else self._pid
        return _Stream(self.job, connection)

    def _connect_control(self) -> _Stream | None:
        port = _listening_port(self._pid)
        if port is None:
            return None
        connection = socket.socket()
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if connection.connect_ex(("127.0.0.1", port)) != 0:
            connection.close()
            return None
        return _Stream(self.job, connection)


def _frame(kind: int, port: int, data: bytes) -> bytes:
    message = _MESSAGE.pack(kind, port, len(data)) + data
    return _FRAME.pack(1, len(message)) + message


def _listening_port(pid: int) -> int | None:
    with contextlib.suppress(OSError):
        owned = {os.readlink(path) for path in Path(f"/proc/{pid}/fd").iterdir()}
        for table in filter(os.path.exists, (f"/proc/{pid}/net/tcp6", f"/proc/{pid}/net/tcp")):
            with open(table) as rows:
                for fields in map(str.split, rows):
                    if fields[3] == "0A" and f"socket:[{fields[9]}]" in owned:
                        return int(fields[1].rpartition(":")[2], 16)
    return None
