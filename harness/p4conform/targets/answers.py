"""What a switch did, as it prints it: each `packet` line, and an `expect` for each output."""

import re
from collections import defaultdict
from dataclasses import replace

import p4stf
from p4conform.targets.agent.switch import MAX_PACKETS_OUT
from p4conform.targets.protocol import EnvironmentProblem, Ran, Response, Stage, TimedOut
from p4stf import Sent

_ANSWER_LINE = re.compile(r"\s*(packet|expect|check_counter|check_register)\s", re.I)
_ASKING = (p4stf.Packet, p4stf.CheckCounter, p4stf.CheckRegister)


def read_answer(script: p4stf.Script, printed: bytes, target: str) -> Ran | TimedOut:
    lines: list[str] = []
    sent = 0
    for line in printed.decode(errors="replace").splitlines():
        found = _ANSWER_LINE.match(line)
        lines.append(line if found else "")
        if found:
            sent = sent + 1 if found[1].lower() == "expect" else 0
        if sent > MAX_PACKETS_OUT:
            break
    try:
        responses = _paired(script, p4stf.parse("\n".join(lines)), sent <= MAX_PACKETS_OUT)
    except p4stf.StfError as error:
        raise EnvironmentProblem(
            f"{target}: the output of `run`, {error}. It must repeat each `packet` line, "
            "followed by `expect PORT BYTES` for each packet that came out."
        ) from None
    if sent > MAX_PACKETS_OUT:
        message = f"the switch sent more than {MAX_PACKETS_OUT} packets for one"
        return TimedOut(Stage.SWITCH, message, responses[:-1])
    return Ran(responses)


def _paired(script: p4stf.Script, answer: p4stf.Script, is_whole: bool) -> tuple[Response, ...]:
    """Each packet must be answered, in order. A check may be, with the value that it read."""
    asked = iter([(n, c) for n, c in enumerate(script.commands) if isinstance(c, _ASKING)])
    responses: list[Response] = []
    sent: dict[int, list[Sent]] = defaultdict(list)
    for said in answer.commands:
        if isinstance(said, p4stf.Expect):
            if not responses or responses[-1].reading is not None or said.wildcard:
                raise p4stf.StfError("an `expect` has a `*` or follows no `packet`", line=said.line)
            sent[responses[-1].command].append(Sent(said.port, said.data))
            continue
        for index, command in asked:
            if _answers(said, command):
                responses.append(Response(index, reading=getattr(said, "value", None)))
                break
            if isinstance(command, p4stf.Packet):
                raise p4stf.StfError("this is not the next packet of the script", line=said.line)
        else:
            raise p4stf.StfError("the script has no such line left", line=said.line)
    unanswered = sum(isinstance(command, p4stf.Packet) for _, command in asked)
    if unanswered and is_whole:
        raise p4stf.StfError(f"at its end: {unanswered} packets are not answered")
    return tuple(replace(each, sent=tuple(sent[each.command])) for each in responses)


def _answers(said: p4stf.Command, command: p4stf.Command) -> bool:
    match said, command:
        case p4stf.CheckCounter(), p4stf.CheckCounter():
            return (said.counter, said.index) == (command.counter, command.index)
        case p4stf.CheckRegister(), p4stf.CheckRegister():
            return (said.register, said.index) == (command.register, command.index)
    return said == command
