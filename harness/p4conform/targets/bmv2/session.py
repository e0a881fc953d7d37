"""One script on one fresh switch."""

import re
from dataclasses import replace
from functools import cached_property
from itertools import groupby
from typing import Any

import p4stf as stf
from p4conform.case import Case
from p4conform.targets.bmv2.control import Beyond, ControlPlane
from p4conform.targets.bmv2.layout import read_layout
from p4conform.targets.connection import Connection, Ending
from p4conform.targets.failures import abnormal_end, excerpt, exit_message, limits
from p4conform.targets.protocol import (
    ControlLine,
    Crashed,
    Observation,
    Ran,
    Response,
    Stage,
    Unsupported,
)
from p4stf import Sent

_MAX_PORT = 2**32 - 1
# nanomsg drops a longer message, and with it the connection.
_MAX_PACKET_BYTES = 1_000_000
_PACKETS_PER_REQUEST = 1000
_PASSIVE = stf.Expectation | stf.Wait | stf.Clock


class _Ended(Exception):
    """The switch died or was stopped."""

    def __init__(self, ending: Ending) -> None:
        self.ending = ending


def beyond_bmv2(script: stf.Script) -> Unsupported | None:
    for command in script.commands:
        match command:
            case stf.ShellText():
                reason = "a shell substitution is never run"
            case stf.Selector():
                reason = "`selector` is a command of Tofino's"
            case stf.Packet(port) if port > _MAX_PORT:
                reason = "bmv2's port numbers have 32 bits"
            case stf.Packet(data=data) if len(data) > _MAX_PACKET_BYTES:
                reason = f"bmv2 takes packets of at most {_MAX_PACKET_BYTES} bytes"
            case _:
                continue
        return _unsupported(reason, script, command)
    return None


class Session:
    def __init__(self, connection: Connection, switch: str, case: Case, compiled: bytes) -> None:
        self._connection = connection
        self._switch = switch
        self._case = case
        self._compiled = compiled
        self._seconds = connection.allowance.packet_seconds
        self._responses: list[Response] = []
        self._packets_sent = 0
        self.control_lines: list[ControlLine] = []

    def run(self) -> Observation:
        """Raises `StfError` if the script does not fit the program."""
        bounds = self._connection.bounds(self._connection.allowance.compile_seconds)
        configuration = self._compiled.decode("latin-1")
        try:
            self._ask("start", program=self._switch, configuration=configuration, bounds=bounds)
            return self._play()
        except Beyond as limit:
            return Unsupported(str(limit))
        except _Ended as ended:
            return self._failure(ended.ending)
        finally:
            self._connection.stop_switch()

    def _play(self) -> Ran | Unsupported:
        script = self._case.script
        steps = [s for s in enumerate(script.commands) if not isinstance(s[1], _PASSIVE)]
        checks_digests = any(isinstance(each, stf.CheckDigest) for each in script.commands)
        # psa_switch sends none.
        listens = checks_digests and "simple_switch" in self._switch
        if listens:
            self._ask("notices", seconds=self._seconds)
            self._control.unbatch_digests()
        for are_packets, run in groupby(steps, lambda step: isinstance(step[1], stf.Packet)):
            if are_packets and not listens:
                self._send([(n, c) for n, c in run if isinstance(c, stf.Packet)])
                continue
            for index, command in run:
                try:
                    if isinstance(command, stf.Packet):
                        self._send_and_listen(index, command)
                        continue
                    reading = self._control.apply(command)
                except Beyond as limit:
                    return _unsupported(str(limit), script, command)
                except stf.StfError as error:
                    raise error.at(command.file or script.filename, command.line) from None
                if reading is not None:
                    self._responses.append(Response(index, reading=reading))
        return Ran(tuple(self._responses))

    def _send(self, packets: list[tuple[int, stf.Packet]]) -> None:
        for start in range(0, len(packets), _PACKETS_PER_REQUEST):
            batch = packets[start : start + _PACKETS_PER_REQUEST]
            self._packets_sent += len(batch)
            inputs = [(packet.port, packet.data.hex()) for _, packet in batch]
            reply = self._connection.ask("send", packets=inputs, seconds=self._seconds)
            for (index, _), outputs in zip(batch, reply["result"], strict=False):
                # simple_switch hands on a packet that was cut to nothing, which no wire can carry.
                kept = (each for each in outputs if each[1] or "simple_switch" not in self._switch)
                sent = tuple(Sent(port, bytes.fromhex(digits)) for port, digits in kept)
                self._responses.append(Response(index, sent))
            _result(reply)

    def _send_and_listen(self, index: int, packet: stf.Packet) -> None:
        self._send([(index, packet)])
        notices = map(bytes.fromhex, self._ask("notices", seconds=self._seconds))
        digests = tuple(each for notice in notices for each in self._control.digests(notice))
        self._responses[-1] = replace(self._responses[-1], digests=digests)

    @cached_property
    def _control(self) -> ControlPlane:
        try:
            layout = read_layout(self._compiled)
        except (ValueError, LookupError, TypeError) as error:
            raise Beyond(
                f"the compiler's JSON has a form that is not known here: {error!r}"
            ) from None
        return ControlPlane(self._call, self._note, self._switch, layout, self._case)

    def _call(self, request: bytes) -> dict[str, Any]:
        reply: dict[str, Any] = self._ask("call", request=request.hex(), seconds=self._seconds)
        return reply

    def _note(self, line: str) -> None:
        self.control_lines.append(ControlLine(self._packets_sent, line))

    def _ask(self, request: str, /, **arguments: object) -> Any:
        return _result(self._connection.ask(request, **arguments))

    def _failure(self, ending: Ending) -> Observation:
        said = re.sub(r"^Calling target program-options parser\n", "", ending.output)
        ending = replace(ending, output=said)
        if any(re.search(pattern, said) for pattern in limits("switch")):
            return Unsupported(excerpt(said))
        abnormal = abnormal_end(self._switch, Stage.SWITCH, ending, self._responses)
        message = exit_message(self._switch, ending)
        failure = abnormal or Crashed(Stage.SWITCH, message, tuple(self._responses))
        return replace(failure, is_in_step=True)


def _result(reply: dict[str, Any]) -> Any:
    if "end" in reply:
        raise _Ended(Ending(**reply["end"]))
    return reply["result"]


def _unsupported(reason: str, script: stf.Script, command: stf.Command) -> Unsupported:
    return Unsupported(str(stf.StfError(reason, command.file or script.filename, command.line)))
