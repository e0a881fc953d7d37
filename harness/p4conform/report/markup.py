"""Pieces of Markdown in which any text stays text: no markup, link or mention can come of it."""

import re
from collections.abc import Iterable, Sequence

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_SPECIAL = re.compile(r"[\\`*\[\]<>&|~$]|(?<![^\W_])_|_(?![^\W_])|^[-+=#]|(?<=\d)[.)](?= )")
_AUTOLINKED = re.compile(r"(\S*(?:@|://|www\.|#)\S*)")


def text(words: str) -> str:
    """Inline text, on one line."""
    pieces = _AUTOLINKED.split(" ".join(_visible(words).split()))
    return "".join(
        code(piece) if n % 2 else _SPECIAL.sub(r"\\\g<0>", piece) for n, piece in enumerate(pieces)
    )


def code(words: str) -> str:
    """An inline code span."""
    words = " ".join(_visible(words).split())
    ticks = "`" * (_longest_ticks(words) + 1)
    space = " " * ("`" in words)
    return f"{ticks}{space}{words}{space}{ticks}" if words else ""


def block(content: str, language: str = "text") -> str:
    fence = "`" * max(_longest_ticks(content) + 1, 3)
    return f"{fence}{language}\n{_visible(content).strip(chr(10))}\n{fence}"


def folded(summary: str, content: str) -> str:
    """Markdown that a browser shows on a click. `summary` is our own words, with no markup."""
    return f"<details><summary>{summary}</summary>\n\n{content}\n</details>"


def table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """The cells are Markdown already."""
    lines = [head, ["---"] * len(head), *rows]
    return "\n".join(f"| {' | '.join(map(_cell, line))} |" for line in lines)


def _cell(markdown: str) -> str:
    return re.sub(r"(?<!\\)\|", r"\\|", " ".join(markdown.split()))


def _visible(words: str) -> str:
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], words)


def _longest_ticks(words: str) -> int:
    return max(map(len, re.findall("`+", words)), default=0)
