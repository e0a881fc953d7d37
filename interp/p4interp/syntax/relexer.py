"""The preprocessor's output, read again by the rules of P4 where those of C differ.

To C's preprocessor a quote that is not closed on its line takes the rest of that line, and the
next line is code again, with its directives and macros. P4's strings go on to the closing quote.
"""

import re
from collections.abc import Iterator

from p4interp.diagnostics import Diagnostic, Position
from p4interp.syntax import errors
from p4interp.syntax.lexer import END_OF_PRAGMA, REMARK, SPACED, Token, is_loose, lex_output

_CLOSED = re.compile(r'(?:[^"/]++|"(?:[^"\\]++|\\.)*+"|//[^\n]*+|/\*.*?\*/|/(?!\*))*+', re.DOTALL)
_LONGEST_GAP = 10_000


class Relexer:
    def __init__(self) -> None:
        self.skipped: dict[str, Diagnostic] = {}
        """The first of each kind of `#` line that was no directive."""
        self._held: list[str] = []
        self._start = self._end = Position("", 0, 0)
        self._opener = ""
        """What began the string or comment that the held lines end in."""

    def read(self, tokens: list[Token]) -> Iterator[Token]:
        """Take whole lines. Those that end inside a string are held back until it is closed."""
        for line in _lines(tokens):
            if self._opener or any(is_loose(text) for text, _, _ in line):
                self._hold(line)
                if not self._opener:
                    yield from self.rest()
                continue
            for token in line:
                if not token[2] & REMARK:
                    yield token
                elif token[0].startswith("#"):
                    self._skip(token)

    def rest(self) -> list[Token]:
        text, self._held, self._opener = "".join(self._held), [], ""
        return lex_output(text, self._start) if text else []

    def _hold(self, line: list[Token]) -> None:
        text = _laid_out(line)
        if self._held:
            text = "\n" * min(max(line[0][1].line - self._end.end_line, 1), _LONGEST_GAP) + text
        else:
            self._start = line[0][1]
        self._end = line[-1][1]
        self._held.append(text)
        text = self._opener + text
        closed = _CLOSED.match(text)
        unclosed = text[closed.end() if closed else 0 :]
        self._opener = '"' if unclosed.startswith('"') else unclosed[:2]

    def _skip(self, token: Token) -> None:
        word = re.match(r"#+\w{1,40}", token[0])
        message = f"{word[0] if word else 'this'} is no directive, so the line is skipped"
        diagnostic = Diagnostic(token[1], errors.DIRECTIVE, message, "Comments start with //.")
        self.skipped.setdefault(message, diagnostic)


def _lines(tokens: list[Token]) -> Iterator[list[Token]]:
    start = 0
    for index in range(1, len(tokens)):
        before, (_, here, flags) = tokens[index - 1][1], tokens[index]
        if flags & SPACED and (here.line, here.file) != (before.end_line, before.file):
            yield tokens[start:index]
            start = index
    if tokens:
        yield tokens[start:]


def _laid_out(line: list[Token]) -> str:
    """The tokens as text, each in its own column where there is room."""
    parts: list[str] = []
    column = 1
    for text, position, flags in line:
        if text == END_OF_PRAGMA:
            continue
        joins = bool(parts) and re.fullmatch(r"\w\w", parts[-1][-1] + text[0]) is not None
        if flags & SPACED or joins or not parts:
            text = " " * max(position.column - column, bool(parts)) + text
        parts.append(text)
        column = len(text) - text.rindex("\n") if "\n" in text else column + len(text)
    return "".join(parts)
