"""Pieces of text that many messages and tables have."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from io import StringIO

_MOST_CHOICES = 40


def suggestion(word: str, choices: Iterable[str]) -> str:
    """The end of a message about a word that is not among the choices."""
    known = sorted(choices)
    if close := get_close_matches(word.lower(), known, n=1):
        return f"did you mean `{close[0]}`?"
    if len(known) > _MOST_CHOICES:
        return f"nothing like it is among the {len(known)} choices"
    return f"the choices are {', '.join(known)}"


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """A table as lines: the first column to the left, the others to the right."""
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    columns = (Column(justify="right" if place else "left") for place in range(len(rows[0])))
    table = Table.grid(*columns, padding=(0, 2))
    for row in rows:
        table.add_row(*map(Text, row))
    text = StringIO()
    Console(file=text, width=10_000, color_system=None).print(table)
    return [line.rstrip() for line in text.getvalue().splitlines()]
