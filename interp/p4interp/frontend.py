"""From source text to the typed core: preprocess, parse, check."""

import re
from dataclasses import dataclass
from pathlib import Path

from p4interp.check import check_program
from p4interp.core import Program
from p4interp.syntax import tree
from p4interp.syntax.parser import parse
from p4interp.syntax.preprocessor import BUILT_IN_INCLUDES as BUILT_IN_INCLUDES
from p4interp.syntax.preprocessor import IncludedFile, preprocess
from p4interp.syntax.source import read_source


@dataclass(frozen=True, slots=True)
class SourceOptions:
    include_dirs: tuple[Path, ...] = ()
    """Searched in order, before the built-in include files."""
    defines: tuple[str, ...] = ()
    """Macros as `-D` takes them: `NAME` or `NAME=VALUE`."""
    std: str = "p4-16"
    """The language: `p4-16` or `p4-14`."""
    unique_names: bool = True
    """Refuse repeated control-plane names. A compiler's passes copy actions and keep the name."""
    one_reading: bool = False
    """Where P4_14 leaves the meaning open, translate to one reading and not to unknown values."""


_DEFAULT_OPTIONS = SourceOptions()
_TOFINO = "__TARGET_TOFINO__"


def parse_text(text: str, filename: str, options: SourceOptions = _DEFAULT_OPTIONS) -> tree.Program:
    """The surface tree of a program in either language."""
    if options.std == "p4-14":
        from p4interp.p4_14.translate import translate_text  # Only P4_14 pays for the import.

        return translate_text(
            text, filename, options.include_dirs, options.defines, options.one_reading
        )
    return parse(text, filename, options.include_dirs, _with_tofino(text, options.defines))


def included_files(text: str, filename: str, options: SourceOptions) -> list[IncludedFile]:
    """What a program really reads. Raises `ProgramError` or `UnsupportedError`."""
    defines = _with_tofino(text, options.defines)
    return preprocess(text, filename, options.include_dirs, defines).files


def _with_tofino(text: str, defines: tuple[str, ...]) -> tuple[str, ...]:
    """Intel's compiler predefines the chip, and programs test it before they include anything."""
    if any(define.partition("=")[0] == _TOFINO for define in defines):
        return defines
    if re.search(r"include\s*[<\"]tna\.p4", text):
        return (*defines, f"{_TOFINO}=1")
    if re.search(r"include\s*[<\"]t2na\.p4", text):
        return (*defines, f"{_TOFINO}=2")
    return defines


def check_tree(program: tree.Program, options: SourceOptions = _DEFAULT_OPTIONS) -> Program:
    """Check a tree whose `Include` nodes hold their declarations, as those of a parsed one do."""
    # The actions of P4_14 are global, and its translation copies them into each control.
    return check_program(program, unique_names=options.unique_names and options.std != "p4-14")


def load_text(text: str, filename: str, options: SourceOptions = _DEFAULT_OPTIONS) -> Program:
    """Check a program. Raises `ProgramError` or `UnsupportedError`."""
    return check_tree(parse_text(text, filename, options), options)


def load_file(path: Path, options: SourceOptions = _DEFAULT_OPTIONS) -> Program:
    """Check the program in a file. Raises `OSError` too, if it cannot be read."""
    return load_text(read_source(path), str(path), options)
