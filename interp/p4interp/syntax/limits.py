"""How much source text is accepted. Past a limit the refusal is an `UnsupportedError`."""

import sys

FILE_BYTES = 8 * 2**20
TOKENS = 2_000_000
"""In a program, counting every inclusion of every file."""
EXPANSION_TOKENS = 1_000_000
"""Handled by macro expansion in a program."""
EXPANSION_CHARACTERS = 16 * 2**20
"""Made by the `#` and `##` operators in a program."""
INCLUDE_DEPTH = 64
INCLUSIONS = 10_000
NESTING = 500
"""Levels of statements, expressions, types or macro arguments."""
LITERAL_DIGITS = 4_000
"""In a decimal literal; Python converts no longer ones."""

_FRAMES_A_LEVEL = 30


def allow_deepest_nesting() -> None:
    """Raise Python's recursion limit so that every pass can walk the deepest accepted tree."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), NESTING * _FRAMES_A_LEVEL))
