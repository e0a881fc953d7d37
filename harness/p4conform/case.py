"""A case: a program, with the control-plane commands and packets to run on it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path

import p4stf
from p4conform.files import write_whole
from p4conform.includes import (
    find_includes,
    pasted,
    pasted_by_name,
    with_definitions,
    without_comments,
    without_folders,
)
from p4interp.core import Program
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.frontend import BUILT_IN_INCLUDES, SourceOptions, included_files, load_text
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

    def standalone(self) -> Case:
        """The same program as one text that needs no `-I`, no `-D` and no file but built-in ones.

        It holds no file that it does not read, and no macro that it does not mention.
        """
        given = self.source, Path(self.filename).parent, self.options.include_dirs
        try:
            files = included_files(self.source, self.filename, self.options)
        except (ProgramError, UnsupportedError):
            return self._with_source(pasted_by_name(*given, set()))
        case = self._with_source(pasted(*given, files, lambda file: file.is_system))
        if self.options.include_dirs and not case._is_valid() and self._is_valid():
            # A file under `-I` has the name of a built-in one, and more in it.
            ours = str(BUILT_IN_INCLUDES)
            return self._with_source(pasted(*given, files, lambda f: f.path.startswith(ours)))
        return case

    def files(self, folder: Path, name: str | None = None) -> dict[Path, str]:
        """`NAME.p4` and `NAME.stf` as they are saved, to run wherever they are moved."""
        name = name or self.name
        return {
            folder / f"{name}.p4": self.standalone().source,
            folder / f"{name}.stf": p4stf.render(self.script),
        }

    def write(self, folder: Path | str, name: str | None = None) -> Path:
        """Write or replace `NAME.p4` and `NAME.stf`, and return the path of the first."""
        files = self.files(Path(folder), name)
        for path, text in files.items():
            write_whole(path, text)
        return next(iter(files))

    @property
    def filename(self) -> str:
        """What positions in the program call its file."""
        return str(self.path) if self.path else f"{self.name}.p4"

    def checked(self) -> Program:
        """The typed core. Raises `ProgramError` or `UnsupportedError`."""
        kept = _checked(self.source, self.filename, self.options)
        if not kept:
            kept.append(load_text(self.source, self.filename, self.options))
        return kept[0]

    def remember(self, core: Program) -> None:
        """Spare `checked` its work, where the program was checked for another purpose."""
        _checked(self.source, self.filename, self.options)[:] = [core]

    def instantiated(self) -> Instantiated:
        return _instantiated(self.checked())

    def _with_source(self, source: str) -> Case:
        options = replace(self.options, include_dirs=(), defines=())
        defined = with_definitions(source, _mentioned(self.options.defines, source))
        return Case(self.name, without_folders(defined), self.script, options)

    def _is_valid(self) -> bool:
        try:
            self.checked()
        except (ProgramError, UnsupportedError):
            return False
        return True


def _mentioned(defines: tuple[str, ...], source: str) -> list[str]:
    """The macros that the program names, that those name, or that the built-in files test."""
    included = find_includes(source, BUILT_IN_INCLUDES, [BUILT_IN_INCLUDES]) if defines else ()
    texts = [source, *(include.text for include in included)]
    words = set(re.findall(r"\w+", without_comments("\n".join(texts))))
    needed: list[str] = []
    while more := [d for d in defines if d not in needed and re.split(r"\W", d)[0] in words]:
        needed += more
        words.update(re.findall(r"\w+", " ".join(more)))
    return [define for define in defines if define in needed]


def program_of(test: Path) -> Path:
    """The program that an STF file tests: `X.p4` for `X.stf` and for `X__anything.stf`."""
    stem = test.stem
    while not (program := test.with_name(f"{stem}.p4")).exists() and "__" in stem:
        stem = stem.rpartition("__")[0]
    return program


@lru_cache(maxsize=4)
def _checked(source: str, filename: str, options: SourceOptions) -> list[Program]:
    """Where its core is kept. The reference and each target ask for the same program in turn."""
    return []


_instantiated = lru_cache(maxsize=4)(instantiate)
