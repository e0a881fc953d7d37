"""From source text to the typed core: preprocess, parse, check."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from p4interp.diagnostics import UnsupportedError

if TYPE_CHECKING:
    from p4interp.core import Program

BUILT_IN_INCLUDES = Path(__file__).parent / "arch" / "include"


@dataclass(frozen=True, slots=True)
class SourceOptions:
    include_dirs: tuple[Path, ...] = ()
    """Searched in order, before the built-in include files."""
    defines: tuple[str, ...] = ()
    """Macros as `-D` takes them: `NAME` or `NAME=VALUE`."""
    std: str = "p4-16"
    """The language: `p4-16` or `p4-14`."""


_DEFAULT_OPTIONS = SourceOptions()


def load_text(text: str, filename: str, options: SourceOptions = _DEFAULT_OPTIONS) -> Program:
    """Check a program. Raises `ProgramError` or `UnsupportedError`."""
    raise UnsupportedError("the type checker is not available yet")


def load_file(path: Path, options: SourceOptions = _DEFAULT_OPTIONS) -> Program:
    """Check the program in a file. Raises `OSError` too, if it cannot be read."""
    return load_text(path.read_text(), str(path), options)
