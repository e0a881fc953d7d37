"""Text to tokens, grouped into directives and the runs of ordinary tokens between them.

One pass serves the preprocessor and both parsers. A token is known by its text, and any
character is some token: the text under `#if 0` or in an annotation need not be P4.
"""

import re
from bisect import bisect_right
from itertools import accumulate, islice
from typing import NamedTuple, TypeAlias

from p4interp.diagnostics import Position, UnsupportedError
from p4interp.syntax import errors, limits

Token: TypeAlias = tuple[str, Position, int]
"""Its text, its place, and flags: `SPACED`, and those that macro expansion adds."""

SPACED = 1
"""White space or a comment comes before the token."""

PRAGMA = "@pragma"
END_OF_PRAGMA = "\n"

_GAP = r"((?:[ \t\n\f\v\ufeff]++|//[^\n]*+|/\*.*?\*/)*+)"
_WORD = r"[A-Za-z0-9_]++|[;,(){}\[\]](?<!\{(?=\#\}))"
# A string stops before a conditional directive, so that a stray quote cannot hide an #endif.
_STRING = r'"(?:[^"\\\n]++|\\.|\n(?![ \t]*+\#[ \t]*(?:if|ifn?def|elif|else|endif)\b))*+"?'
_OTHER = r"""
    /\*.* | \{\#\} | \|[-+]\|=? | &&& | \.\.\.? | <<=? | >>=? | && | \|\| | \+\+ | \#\#
  | [-+*/%&|^<>=!]= | . | \Z
"""
_IN_LINE = r'[^\n/"]++|//[^\n]*+|/\*.*?\*/|/(?!\*)'
_DIRECTIVE = rf'\#(?:{_IN_LINE}|"(?:[^"\\\n]++|\\.)*+"?)*+'
_LINE = rf"{_DIRECTIVE}|@pragma\b(?:{_IN_LINE}|{_STRING})*+"
_TOKEN = re.compile(f"{_GAP}({_WORD}|{_STRING}|{_LINE}|{_OTHER})", re.DOTALL | re.VERBOSE)
_TOKEN_IN_LINE = re.compile(f"{_GAP}({_WORD}|{_STRING}|{_OTHER})", re.DOTALL | re.VERBOSE)
_SPLICE = re.compile(r"\\[ \t]*\n")


class Run(NamedTuple):
    tokens: list[Token]
    spellings: frozenset[str]


class Directive(NamedTuple):
    tokens: list[Token]
    """What follows the `#`."""
    position: Position


def lex(text: str, file: str) -> list[Run | Directive]:
    return _Lexer(text, file).pieces()


def spellings_of(text: str) -> list[str]:
    """The tokens of a piece of text that holds no directive."""
    return [spelling for _, spelling in _TOKEN_IN_LINE.findall(text) if spelling]


def spell(tokens: list[Token]) -> str:
    """Tokens as text, with one space wherever there was any."""
    return "".join(" " * (flags & SPACED) + text for text, _, flags in tokens).lstrip(" ")


def is_identifier(text: str) -> bool:
    return text.isidentifier() and text.isascii()


def too_many_tokens(position: Position) -> UnsupportedError:
    return UnsupportedError(f"the program is past the limit of {limits.TOKENS:,} tokens", position)


class _Lexer:
    def __init__(self, text: str, file: str) -> None:
        self.file = file
        # Backslash-newline is removed first; line starts are offsets into what is left.
        parts = _SPLICE.split(text)
        self.text = "".join(parts)
        lengths: list[int] = []
        for part in parts:
            lengths += [len(line) + 1 for line in part.split("\n")]
            lengths[-1] -= 1
        self.line_starts = list(accumulate(lengths, initial=0))
        self.line_starts[-1] = len(self.text) + 1

    def pieces(self) -> list[Run | Directive]:
        text = self.text
        if len(text) > limits.TOKENS and any(
            islice(_TOKEN_IN_LINE.finditer(text), limits.TOKENS, None)
        ):
            raise too_many_tokens(Position(self.file, 1, 1))
        lines: list[tuple[int, int, bool]] = []
        tokens = self._scan(_TOKEN, 0, len(text), lines)
        if tokens and tokens[-1][0].startswith("/*"):
            raise errors.refusal(tokens[-1][1], errors.LEXICAL, "this comment is never closed")
        pieces: list[Run | Directive] = []
        run: list[Token] = []
        done = 0
        for index, offset, starts_line in lines:
            run += tokens[done:index]
            done = index + 1
            line, position, _ = tokens[index]
            inner = self._scan(_TOKEN_IN_LINE, offset, offset + len(line), [])
            if line[0] == "@":
                run += [(PRAGMA, position, SPACED), *inner[2:], (END_OF_PRAGMA, inner[-1][1], 0)]
            elif starts_line:
                pieces += [_run(run), Directive(inner[1:], position)]
                run = []
            else:
                run += inner
        return [*pieces, _run(run + tokens[done:])]

    def _scan(
        self, pattern: re.Pattern[str], offset: int, end: int, lines: list[tuple[int, int, bool]]
    ) -> list[Token]:
        """Tokenize a stretch, and note in `lines` the tokens that are a `#` or `@pragma` line."""
        file, starts, new = self.file, self.line_starts, tuple.__new__
        tokens: list[Token] = []
        line = before_line = next_line = 0
        for gap, text in pattern.findall(self.text, offset, end):
            if not text:
                break
            start = offset + len(gap)
            offset = start + len(text)
            if start >= next_line:
                line = bisect_right(starts, start)
                before_line, next_line = starts[line - 1] - 1, starts[line]
            if text[0] in "#@" and text != "@":
                lines.append((len(tokens), start, "\n" in gap or not tokens))
            if offset <= next_line:
                place = (file, line, start - before_line, line, offset - before_line)
            else:
                last = bisect_right(starts, offset - 1)
                place = (file, line, start - before_line, last, offset - starts[last - 1] + 1)
            tokens.append((text, new(Position, place), SPACED if gap else 0))
        return tokens


def _run(tokens: list[Token]) -> Run:
    return Run(tokens, frozenset([token[0] for token in tokens]))
