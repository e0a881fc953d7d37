"""What commands print: JSON lines, and text that is coloured only on a terminal."""

import os
import re
import sys
from collections.abc import Mapping

from p4conform.campaign.tasks import InternalError
from p4conform.cli.status import Exit
from p4interp.diagnostics import Diagnostic, Position

_GREEN, _YELLOW, _RED = "32", "33", "31"
_GOOD = {"ok", "pass", "agree", "proved", "reached", "fixed"}
_OPEN = {"unsupported", "inconclusive", "portability", "known", "flaky", "missing"}
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


def emit_json(record: Mapping[str, object]) -> None:
    import json

    print(json.dumps(record), flush=True)


def say(text: str = "") -> None:
    """Print to standard output. Control characters from programs and targets are disarmed."""
    print(printable(text), flush=True)


def say_status(status: str, text: str) -> None:
    """Print a line that opens with a status or verdict."""
    print(f"{coloured(status)}{' ' * max(16 - len(status), 1)}{printable(text)}", flush=True)


def warn(text: str) -> None:
    print(printable(text), file=sys.stderr, flush=True)


def printable(text: str) -> str:
    encoding = sys.stdout.encoding or "utf-8"
    disarmed = _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text)
    return disarmed.encode(encoding, "backslashreplace").decode(encoding)


def coloured(status: str) -> str:
    if not sys.stdout.isatty() or os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb":
        return status
    colour = _GREEN if status in _GOOD else _YELLOW if status in _OPEN else _RED
    return f"\x1b[{colour}m{status}\x1b[0m"


def indented(text: str) -> str:
    return "\n".join(f"    {line}" for line in text.splitlines())


def tally(counts: Mapping[str, int]) -> str:
    """`3 pass, 1 fail`."""
    return ", ".join(f"{count:,} {status}" for status, count in counts.items() if count)


def describe_fault(fault: InternalError) -> str:
    if os.environ.get("P4CONFORM_DEBUG"):
        return f"{fault.summary}\n{fault.details}".rstrip()
    if not fault.is_ours:
        return fault.summary
    return f"{fault.summary}\nPlease report it, with the output under P4CONFORM_DEBUG=1."


def diagnostic_record(diagnostic: Diagnostic) -> dict[str, object]:
    return {
        "file": diagnostic.position.file,
        "line": diagnostic.position.line,
        "column": diagnostic.position.column,
        "rule": diagnostic.rule.id,
        "message": diagnostic.message,
    }


def left_open(rule: str, position: Position) -> str:
    return f"left unspecified{f' at {position}' if position.line else ''} [{rule}]"


def nothing_judged() -> Exit:
    warn("p4conform: error: nothing was judged, so this run is not a pass")
    return Exit.ENVIRONMENT
