"""What the generators that write text share: indented blocks, and fresh names."""

from collections import Counter
from collections.abc import Iterable
from typing import TypeAlias

Lines: TypeAlias = list[str]


def indented(lines: Iterable[str]) -> Lines:
    return ["    " + line for line in lines]


def block(head: str, body: Iterable[str], tail: str = "") -> Lines:
    return [f"{head} {{".lstrip(), *indented(body), f"}}{tail}"]


def if_else(condition: object, then: Lines, otherwise: Lines | None = None) -> Lines:
    lines = block(f"if ({condition})", then)
    return [*lines[:-1], *block("} else", otherwise)] if otherwise else lines


class Names:
    """Call it with a stem for a name that it has not given before."""

    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()

    def __call__(self, stem: str) -> str:
        self._counts[stem] += 1
        return f"{stem}{self._counts[stem]}"
