"""From source text to the typed core: preprocess, parse, check."""

from dataclasses import dataclass
from pathlib import Path

from p4interp.check import check_program
from p4interp.core import Program
from p4interp.syntax import tree
from p4interp.syntax.parser import parse
from p4interp.syntax.source import read_source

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


def parse_text(text: str, filename: str, options: SourceOptions = _DEFAULT_OPTIONS) -> tree.Program:
    """The surface tree of a program in either language."""
    return parse(text, filename, options.include_dirs, options.defines)


def check_tree(program: tree.Program) -> Program:
    """Check a tree whose `Include` nodes hold their declarations, as those of a parsed one do."""
    return check_program(program)


def load_text(text: str, filename: str, options: SourceOptions = _DEFAULT_OPTIONS) -> Program:
    """Check a program. Raises `ProgramError` or `UnsupportedError`."""
    return check_program(parse_text(text, filename, options))


def load_file(path: Path, options: SourceOptions = _DEFAULT_OPTIONS) -> Program:
    """Check the program in a file. Raises `OSError` too, if it cannot be read."""
    return load_text(read_source(path), str(path), options)
