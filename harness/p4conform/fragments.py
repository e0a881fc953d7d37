"""Tells the programs of a folder from the files that they only include."""

import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from p4conform.includes import absolute, find_includes, without_comments
from p4interp.diagnostics import UnsupportedError
from p4interp.frontend import SourceOptions
from p4interp.syntax.source import read_source

_MAIN = re.compile(r"\)\s*main\s*[;=]|\bparser\s+start\s*\{")


def has_main(text: str) -> bool:
    return _MAIN.search(without_comments(text)) is not None


def fragments_among(files: Iterable[str], options: SourceOptions) -> set[str]:
    """Those that another of the files includes, and that have no `main` and no test."""
    folders = [absolute(folder) for folder in options.include_dirs]
    included: set[Path | None] = set()
    without_main = []
    for file in files:
        path = absolute(Path(file))
        # A file that cannot be read stays a program, so that whoever reads it next says why.
        with suppress(OSError, UnsupportedError):
            text = read_source(path)
            includes = find_includes(text, path.parent, folders, options.defines)
            included |= {each.path for each in includes} - {path}
            if not has_main(text) and not path.with_suffix(".stf").exists():
                without_main.append(file)
    return {file for file in without_main if absolute(Path(file)) in included}
