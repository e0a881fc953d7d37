"""Text to tokens, grouped into directives and the runs of ordinary tokens between them.

One pass serves the preprocessor and both parsers. A token is known by its text, and any
character is some token: the text under `#if 0` or in an annotation need not be P4. Quotes and `#`
lines are read as C's preprocessor reads them in assembler mode, which is how p4c calls it.
"""

import re
from bisect import bisect_right
from itertools import accumulate, islice
from typing import NamedTuple, TypeAlias

from p4interp.diagnostics import Position, UnsupportedError
from p4interp.syntax import errors, limits

Token: TypeAlias = tuple[str, Position, int]
"""Its text, its place, and flags."""

SPACED = 1
"""White space or a comment comes before the token."""
FINAL = 2
"""The token is never expanded, nor taken for a macro's parameter."""
REMARK = 4
"""A comment, or a `#` line that is no directive. It counts only as the text of a P4 string."""

PRAGMA = "@pragma"
END_OF_PRAGMA = "\n"

_SPACE = r"[ \t\n\f\v\ufeff]"
_COMMENT = r"//[^\n]*+|/\*.*?\*/"
_GAP = rf"((?:{_SPACE}++|{_COMMENT})*+)"
_WORD = r"[A-Za-z0-9_]++|[;,(){}\[\]](?<!\{(?=\#\}))"
_IN_QUOTES = r'"(?:[^"\\\n]++|\\.)*+'
_QUOTED = rf"""{_IN_QUOTES}"?|'(?:[^'\\\n]++|\\.)*+'?"""
_STRING = r'"(?:[^"\\]++|\\.)*+"?'
_OTHER = r"""
    /\*.* | \{\#\} | \|[-+]\|=? | &&& | \.\.\.? | <<=? | >>=? | && | \|\| | \+\+ | \#\#
  | [-+*/%&|^<>=!]= | . | \Z
"""


def _pattern(gap: str, quoted: str, whole_lines: bool) -> re.Pattern[str]:
    line = rf"""(?:\#|@pragma\b)(?:[^\n/"']++|{_COMMENT}|/(?!\*)|{quoted}|')*+|"""
    tokens = f"{_WORD}|{quoted}|{line * whole_lines}{_COMMENT}|{_OTHER}"
    return re.compile(f"{gap}({tokens})", re.DOTALL | re.VERBOSE)


_TOKEN = _pattern(_GAP, _QUOTED, whole_lines=True)
_TOKEN_IN_LINE = _pattern(_GAP, _QUOTED, whole_lines=False)
_SPLICE = re.compile(r"\\[ \t]*\n")
_CLOSED_ON_ITS_LINE = re.compile(f'{_IN_QUOTES}"')
# To C all of `1..MAX` or `0xE+N` is one number, so no macro is expanded in it.
_C_NUMBER = re.compile(r"\b[0-9]\w*+(?:\.|(?<=[eEpP])[+-])(?:[eEpP][+-]|[\w.])*+")
_DIRECTIVE = re.compile(
    rf"""\#{_GAP}(?: \Z | [0-9]{{1,10}}\s*(?:"|\Z) | (?:
        (?:el)?if(?:n?def)? | else | endif | define | undef | include(?:_next)? | import | line
      | error | warning | pragma | ident | sccs | (?:un)?assert )\b)""",
    re.DOTALL | re.VERBOSE,
)


class Run(NamedTuple):
    tokens: list[Token]
    spellings: frozenset[str]


class Directive(NamedTuple):
    tokens: list[Token]
    """What follows the `#`."""
    position: Position
    after_comment: bool


class Lexed(NamedTuple):
    pieces: list[Run | Directive]
    plain: bool
    """P4 reads the same tokens: none is loose, or a remark."""


def lex(text: str, file: str) -> Lexed:
    lexer = _Lexer(text, file)
    pieces = lexer.pieces(_TOKEN, _TOKEN_IN_LINE)
    if lexer.open_quote:
        # What C takes for a comment may be the text of a string, with the closing quote in it.
        with_comments = _pattern(f"({_SPACE}*+)", _QUOTED, whole_lines=True)
        pieces = lexer.pieces(with_comments, _TOKEN_IN_LINE)
    return Lexed(pieces, lexer.plain)


def lex_output(text: str, start: Position) -> list[Token]:
    """Preprocessed lines, with P4's strings. The first line is that of `start`."""
    lexer = _Lexer(text, start.file, start.line)
    pieces = lexer.pieces(_pattern(_GAP, _STRING, True), _pattern(_GAP, _STRING, False))
    return [token for run in pieces[::2] for token in run.tokens if not token[2] & REMARK]


def is_loose(text: str) -> bool:
    """Whether this is a quoted token of C that is no token of P4."""
    return text[0] == "'" or (text[0] == '"' and not _CLOSED_ON_ITS_LINE.fullmatch(text))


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
    def __init__(self, text: str, file: str, first_line: int = 1) -> None:
        self.file = file
        self.line_shift = first_line - 1
        self.plain = True
        self.open_quote = False
        # Backslash-newline is removed first; line starts are offsets into what is left.
        parts = _SPLICE.split(text)
        self.text = "".join(parts)
        lengths: list[int] = []
        for part in parts:
            lengths += [len(line) + 1 for line in part.split("\n")]
            lengths[-1] -= 1
        self.line_starts = list(accumulate(lengths, initial=0))
        self.line_starts[-1] = len(self.text) + 1
        numbers = _C_NUMBER.finditer(self.text)
        self.in_numbers = {offset for found in numbers for offset in range(*found.span())}

    def pieces(self, token: re.Pattern[str], in_line: re.Pattern[str]) -> list[Run | Directive]:
        text = self.text
        if len(text) > limits.TOKENS and any(islice(in_line.finditer(text), limits.TOKENS, None)):
            raise too_many_tokens(Position(self.file, 1, 1))
        lines: list[tuple[int, int, str]] = []
        tokens = self._scan(token, 0, len(text), lines)
        if tokens and tokens[-1][0].startswith("/*") and not tokens[-1][0].endswith("*/", 2):
            raise errors.refusal(tokens[-1][1], errors.LEXICAL, "this comment is never closed")
        pieces: list[Run | Directive] = []
        run: list[Token] = []
        done = 0
        for index, offset, gap in lines:
            run += tokens[done:index]
            done = index + 1
            line, position, flags = tokens[index]
            starts_line = "\n" in gap or not index
            if line[0] == "/" or (line[0] == "#" and starts_line and not _DIRECTIVE.match(line)):
                run.append((line, position, flags | REMARK))
                self.plain = False
                continue
            inner = self._scan(in_line, offset, offset + len(line), [])
            if line[0] == "@":
                run += [(PRAGMA, position, SPACED), *inner[2:], (END_OF_PRAGMA, inner[-1][1], 0)]
            elif starts_line:
                after_comment = gap.rpartition("\n")[2].rstrip().endswith("*/")
                pieces += [_run(run), Directive(inner[1:], position, after_comment)]
                run = []
            else:
                run += inner
        return [*pieces, _run(run + tokens[done:])]

    def _scan(
        self, pattern: re.Pattern[str], offset: int, end: int, lines: list[tuple[int, int, str]]
    ) -> list[Token]:
        """Tokenize a stretch, and note in `lines` each comment, `#` line and `@pragma` line."""
        file, starts, shift, new = self.file, self.line_starts, self.line_shift, tuple.__new__
        in_numbers = self.in_numbers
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
                line += shift
            if text[0] in "#@/\"'":
                if text.startswith(("#", PRAGMA, "//", "/*")):
                    lines.append((len(tokens), start, gap))
                elif is_loose(text):
                    self.plain = False
                    self.open_quote |= '"' in text
            if offset <= next_line:
                place = (file, line, start - before_line, line, offset - before_line, 0)
            else:
                last = bisect_right(starts, offset - 1)
                end_column = offset - starts[last - 1] + 1
                place = (file, line, start - before_line, last + shift, end_column, 0)
            flags = SPACED if gap else FINAL if start in in_numbers else 0
            tokens.append((text, new(Position, place), flags))
        return tokens


def _run(tokens: list[Token]) -> Run:
    return Run(tokens, frozenset([token[0] for token in tokens]))
