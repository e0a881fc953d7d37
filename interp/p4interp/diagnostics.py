"""Source positions, and the two ways in which a program is turned down."""

from dataclasses import dataclass
from typing import NamedTuple

from p4interp.rules import Rule


class Position(NamedTuple):
    """A place in the user's file. Lines and columns count from 1; the end is exclusive."""

    file: str
    line: int
    column: int
    end_line: int = 0
    end_column: int = 0
    repeat: int = 0
    """How many earlier tokens are here too, by a macro or a file that is included again."""

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


NOWHERE = Position("", 0, 0)
"""The position of a node that no source text stands behind."""


@dataclass(frozen=True, slots=True)
class Diagnostic:
    position: Position
    rule: Rule
    message: str
    hint: str = ""
    """What to do about it, as a full sentence."""

    def __str__(self) -> str:
        return f"{self.position}: error: {self.message} [{self.rule.id}]"


class ProgramError(Exception):
    """The program breaks a rule of the language."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class UnsupportedError(Exception):
    """The program may be valid, but it is past a documented limit of this interpreter."""

    def __init__(self, message: str, position: Position = NOWHERE) -> None:
        super().__init__(message, position)
        self.message = message
        self.position = position

    def __str__(self) -> str:
        return f"{self.position}: {self.message}" if self.position.line else self.message
