"""What it means when a tool fails: a refusal, a documented limit, a crash, or a broken machine."""

import re
import signal
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from p4conform.targets.connection import Connection, Ending
from p4conform.targets.protocol import (
    Crashed,
    EnvironmentProblem,
    Refused,
    Response,
    Stage,
    TimedOut,
    Unsupported,
)

Failure = Refused | Unsupported | Crashed | TimedOut

_MESSAGE_CHARACTERS = 4000
_VERSION_SECONDS = 10
_CANNOT_EXECUTE = (126, 127)
_BROKEN_MACHINE = re.compile(
    r"No space left on device|Disk quota exceeded|Too many open files|"
    r"Resource temporarily unavailable|[Cc]annot fork|error while loading shared libraries|"
    r"Error invoking preprocessor|^(/bin/)?sh: (line )?(\d+: )?\S+: (command )?not found|"
    r"cannot execute .cc1.|Thrift returned an exception when trying to bind",
    re.M,
)
_INTERNAL_ERROR = re.compile(
    r"^(\S*: )?(Compiler Bug|Internal error|terminate called|std::bad_alloc)|"
    r"Assertion .* failed|^==\d+==ERROR: \w+Sanitizer",
    re.M,
)
_DIAGNOSTIC = re.compile(
    r"^(?=\S)(?:[^\n]*?[\]:)] ?)??(?:(warning|info)|(?:fatal |syntax )?error|Not yet implemented)\b"
    r"(?:[:,]|$)",
    re.M,
)
_WARNING = re.compile(
    r"^.*\[--W(warn|info)=[^\]]*\] .*\n((.*\(\d+\)\n)?.*\n *\^+ *\n)*",
    re.M,
)
"""With the places that it quotes."""


@cache
def limits(*tools: str) -> tuple[str, ...]:
    """Patterns for the messages in which these tools state a limit of their own."""
    import yaml

    listed = yaml.safe_load(Path(__file__).with_name("limits.yaml").read_text(encoding="utf-8"))
    return tuple(limit["message"] for tool in tools for limit in listed[tool])


def abnormal_end(
    tool: str, stage: Stage, ending: Ending, responses: Sequence[Response] = ()
) -> Crashed | TimedOut | None:
    """Whether a tool was stopped, or died by a signal. Raises if the machine is to blame."""
    if ending.bound:
        kind = TimedOut if ending.bound == "time" else Crashed
        return kind(stage, f"{tool} {ending.reason}", tuple(responses))
    if ending.status == 0:
        return None
    said = excerpt(ending.output)
    if ending.status in _CANNOT_EXECUTE or _BROKEN_MACHINE.search(_unquoted(ending.output)):
        raise EnvironmentProblem(f"{tool} cannot run here. Mend this, and run again:\n{said}")
    # A shell, and p4c's own handler, turn a signal into 128 plus its number.
    number = -ending.status if ending.status < 0 else ending.status - 128
    if number in (signal.SIGKILL, signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        raise EnvironmentProblem(
            f"{tool} was ended from outside by {signal.Signals(number).name}. "
            "If the machine ran out of memory, run with fewer --jobs."
        )
    if 0 < number <= signal.SIGSYS:
        message = f"{said}\n{tool} died of {signal.Signals(number).name}".lstrip()
        return Crashed(stage, message, tuple(responses))
    return None


def p4c_failure(tool: str, ending: Ending, *limited: str) -> Failure | None:
    """How one of p4c's compilers failed, if it did. `limited` names lists in limits.yaml."""
    if ending.status == 0 and not ending.bound:
        return None
    unwarned = without_warnings(ending)
    if abnormal := abnormal_end(tool, Stage.COMPILER, unwarned):
        return abnormal
    if internal := _INTERNAL_ERROR.search(ending.output):
        place = ending.output.rfind("In file: ", 0, internal.start())
        start = place if place >= 0 else internal.start()
        return Crashed(Stage.COMPILER, excerpt(ending.output[start:]))
    patterns = limits(*limited)
    if errors := _errors(ending.output):
        stated = [e for e in errors if any(re.search(p, _unquoted(e), re.M) for p in patterns)]
        # The errors after a limit may follow from it; one before it stands by itself.
        if errors[0] in stated:
            return Unsupported(excerpt("".join(stated)))
        return Refused(excerpt("".join(error for error in errors if error not in stated)))
    # A warning is the reason only if the tool says nothing else.
    for line in _unquoted(unwarned.output.strip() or ending.output).splitlines():
        if any(re.search(pattern, line) for pattern in patterns):
            return Unsupported(excerpt(line))
    return Crashed(Stage.COMPILER, exit_message(tool, unwarned))


def without_warnings(ending: Ending) -> Ending:
    """They come and go with the program, and would make one failure look like many."""
    return replace(ending, output=_WARNING.sub("", ending.output))


def warnings_of(ending: Ending) -> tuple[str, ...]:
    """With the errors that came before a crash, whose own message may say nothing."""
    kinds = r"\[--W(warn|error)=" if _INTERNAL_ERROR.search(ending.output) else r"\[--Wwarn="
    lines = _unquoted(ending.output).splitlines()
    return tuple(dict.fromkeys(excerpt(line) for line in lines if re.search(kinds, line)))


def exit_message(tool: str, ending: Ending) -> str:
    return f"{excerpt(ending.output)}\n{tool} exited with status {ending.status}".lstrip()


def version_of(connection: Connection, tool: str, argv: Sequence[str]) -> str:
    """Raises `EnvironmentProblem` if the tool does not start."""
    ending = connection.run(argv, _VERSION_SECONDS)
    if ending.bound:
        return "unknown"
    if ending.status != 0:
        said = exit_message(" ".join([tool, *argv[1:]]), ending)
        raise EnvironmentProblem(f"{tool} does not start. Install it again, or mend this:\n{said}")
    lines = [line.strip() for line in ending.output.strip().splitlines()] or ["unknown"]
    stated = (line.removeprefix("Version ") for line in lines if line.startswith("Version "))
    return next(stated, lines[0])[:200]


def excerpt(output: str) -> str:
    text = output.replace("source/program.p4", "program.p4").strip()
    if len(text) <= _MESSAGE_CHARACTERS:
        return text
    return f"{text[: _MESSAGE_CHARACTERS // 2]}\n...\n{text[-_MESSAGE_CHARACTERS // 2 :]}"


def _errors(output: str) -> list[str]:
    """Each error with the lines that follow it, without the warnings."""
    starts = list(_DIAGNOSTIC.finditer(output))
    ends = [found.start() for found in starts[1:]] + [len(output)]
    return [output[f.start() : end] for f, end in zip(starts, ends, strict=False) if not f[1]]


def _unquoted(output: str) -> str:
    """Without the lines of the program that p4c shows above its carets: they may say anything."""
    return re.sub(r"^.*\n *\^+ *$", "", output, flags=re.M)
