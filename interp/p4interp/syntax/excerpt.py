"""A diagnostic as people read it: the message, the source line with carets, and what to do."""

import os

from p4interp.diagnostics import Diagnostic, Position, UnsupportedError
from p4interp.syntax.source import read_source

_LONGEST_LINE = 160


def render_diagnostic(diagnostic: Diagnostic, source: str | None = None) -> str:
    """The source line comes from `source` if given, and else from the file, if it can be read."""
    rule = diagnostic.rule
    advice = f'{diagnostic.hint} See "{rule.section}" in the {rule.document.value} specification.'
    lines = [
        _printable(str(diagnostic)),
        excerpt(diagnostic.position, source),
        "   " + advice.lstrip(),
    ]
    return "\n".join(filter(None, lines))


def excerpt(position: Position, source: str | None = None) -> str:
    """The line at a position, with carets under it. Empty if there is no such line."""
    if source is None:
        try:
            source = read_source(position.file) if os.path.isfile(position.file) else ""
        except (OSError, UnsupportedError):
            return ""
    lines = source.split("\n")
    if not source or not 1 <= position.line <= len(lines):
        return ""
    line = lines[position.line - 1].rstrip()
    start = min(max(position.column - 1, 0), len(line))
    end = len(line) if position.end_line > position.line else position.end_column - 1
    skipped = max(start - _LONGEST_LINE // 2, 0) if len(line) > _LONGEST_LINE else 0
    last = skipped + _LONGEST_LINE
    before = "..." * bool(skipped) + _printable(line[skipped:start])
    marked = _printable(line[start : min(max(end, start + 1), last)])
    shown = before + _printable(line[start:last]) + "..." * (len(line) > last)
    number = f"{position.line:5}"
    carets = " " * len(before) + "^" * max(len(marked), 1)
    return f"{number} | {shown}\n{' ' * len(number)} | {carets}"


def _printable(text: str) -> str:
    """Tabs become spaces, so that carets line up, and nothing is left to steer a terminal."""
    text = text.replace("\t", "    ")
    return "".join(character if character.isprintable() else "\ufffd" for character in text)
