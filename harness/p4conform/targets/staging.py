"""A case's program as a tree of clean files that a compiler can be run on, wherever it runs.

p4c hands its file name, `-I` and `-D` to a shell. So no text of the user's goes on its command
line: folders are reached through links with plain names, and macros are defined in the file.
"""

import re
from dataclasses import dataclass
from pathlib import Path

from p4conform.case import Case
from p4conform.includes import (
    absolute,
    find_includes,
    redirected,
    with_definitions,
    without_comments,
)
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.instantiation import Instantiated
from p4interp.semantics.control_plane import ControlPlaneError
from p4interp.semantics.flow import BoundReached
from p4stf import StfError

PACKAGES = {"v1model": "V1Switch", "psa": "PSA_Switch", "pna": "PNA_NIC", "tna": "Switch"}
"""The architectures that a target may say it has."""
UNFINISHED = ProgramError, UnsupportedError, BoundReached, ControlPlaneError, StfError
"""The reference does not finish a case. A target runs it all the same, and the judge says why."""
_TREE = "tree"


@dataclass(frozen=True, slots=True)
class Staged:
    files: dict[str, bytes]
    links: dict[str, str]
    program: str
    flags: tuple[str, ...]
    """`-I` for each folder of the case."""
    included: frozenset[str]
    """The names of the included files, without their folders."""

    @property
    def lines(self) -> int:
        return sum(content.count(b"\n") for content in self.files.values())

    @property
    def architectures(self) -> list[str]:
        """Those whose package it names. It may choose between them under `#if`."""
        return [name for name, package in PACKAGES.items() if self.mentions(package)]

    def mentions(self, word: str) -> bool:
        texts = (without_comments(content.decode()) for content in self.files.values())
        return any(re.search(rf"\b{word}\b", text) for text in texts)


def stage(case: Case) -> Staged:
    folder = absolute(case.path.parent if case.path else Path())
    search = [absolute(path) for path in case.options.include_dirs]
    includes = list(find_includes(case.source, folder, search, case.options.defines))
    texts = {_place(found.path): found.text for found in includes if found.path}
    name = "program.p4"
    while _place(folder / name) in texts:
        name = f"_{name}"
    texts[_place(folder / name)] = with_definitions(case.source, case.options.defines)
    for found in includes:
        if found.path and Path(found.name).is_absolute():
            for place, text in texts.items():
                copy = "../" * place.count("/") + _place(found.path)
                texts[place] = redirected(text, found.name, copy)
    files = {place: f"{text}\n".encode(errors="replace") for place, text in texts.items()}
    links = {f"include{n}": _place(path) for n, path in enumerate(search)}
    return Staged(
        files,
        {**links, "source": _place(folder)},
        f"source/{name}",
        tuple(f"-I{link}" for link in links),
        frozenset(Path(found.name).name for found in includes),
    )


def understood(case: Case) -> Instantiated | None:
    """None for a program that the reference does not take, which a target must still be given."""
    try:
        return case.instantiated()
    except (ProgramError, UnsupportedError):
        return None


def _place(path: Path) -> str:
    return f"{_TREE}{path.as_posix()}"
