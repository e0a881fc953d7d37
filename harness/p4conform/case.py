"""A case: a program, with the control-plane commands and packets to run on it."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

import p4stf
from p4interp.core import Program
from p4interp.frontend import SourceOptions, load_text
from p4interp.instantiation import Instantiated, instantiate
from p4interp.syntax.source import read_source


@dataclass(frozen=True, slots=True)
class Case:
    name: str
    source: str
    script: p4stf.Script
    options: SourceOptions = field(default_factory=SourceOptions)
    path: Path | None = None
    """The file that the program was read from. Its folder is where `#include "..."` looks.

    `source` may have been changed since, as by the minimizer, and is always what counts.
    """

    def __post_init__(self) -> None:
        if not isinstance(self.script, p4stf.Script):
            raise TypeError("`script` must be a p4stf.Script; p4stf.parse makes one from text")

    @staticmethod
    def read(
        program: Path | str, test: Path | str | None = None, options: SourceOptions | None = None
    ) -> Case:
        """Read `NAME.p4` and its STF file. Raises `OSError`, `ProgramError` or `StfError`."""
        script = p4stf.parse_file(test) if test else p4stf.Script(())
        name, path = Path(test or program).stem, Path(program)
        return Case(name, read_source(path), script, options or SourceOptions(), path)

    def write(self, folder: Path | str, name: str | None = None) -> Path:
        """Write `NAME.p4` and `NAME.stf`, and return the path of the first."""
        folder = Path(folder)
        folder.mkdir(parents=True, exist_ok=True)
        program = folder / f"{name or self.name}.p4"
        program.write_text(self.source, encoding="utf-8")
        program.with_suffix(".stf").write_text(p4stf.render(self.script), encoding="utf-8")
        return program

    @property
    def filename(self) -> str:
        """What positions in the program call its file."""
        return str(self.path) if self.path else f"{self.name}.p4"

    def checked(self) -> Program:
        """The typed core. Raises `ProgramError` or `UnsupportedError`."""
        return _checked(self.source, self.filename, self.options)

    def instantiated(self) -> Instantiated:
        return _instantiated(self.checked())


def program_of(test: Path) -> Path:
    """The program that an STF file tests: `X.p4` for `X.stf` and for `X__anything.stf`."""
    stem = test.stem
    while not (program := test.with_name(f"{stem}.p4")).exists() and "__" in stem:
        stem = stem.rpartition("__")[0]
    return program


# The reference and each target ask for the same program in turn.
_checked = lru_cache(maxsize=4)(load_text)
_instantiated = lru_cache(maxsize=4)(instantiate)
