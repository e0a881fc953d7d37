"""Tells the programs of a folder from the files that they only include."""

import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from p4conform.case import Case
from p4conform.includes import absolute, find_includes, without_comments
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.frontend import SourceOptions
from p4interp.syntax.source import read_source

_MAIN = re.compile(r"\)\s*main\s*[;=]|\bparser\s+start\s*\{")


def is_whole(path: Path, text: str, options: SourceOptions) -> bool:
    """`main` or `parser start` may also lie in a part that needs the file which includes it."""
    if not _MAIN.search(without_comments(text)):
        return False
    try:
        with suppress(UnsupportedError):
            Case.read(path, None, options).checked()
    except ProgramError:
        return False
    return True


def fragments_among(files: Iterable[str], options: SourceOptions) -> set[str]:
    """Those that another of the files includes, and that have no test and are no whole program."""
    folders = [absolute(folder) for folder in options.include_dirs]
    included: set[Path | None] = set()
    untested = {}
    for file in files:
        path = absolute(Path(file))
        # A file that cannot be read stays a program, so that whoever reads it next says why.
        with suppress(OSError, UnsupportedError):
            text = read_source(path)
            includes = find_includes(text, path.parent, folders, options.defines)
            included |= {each.path for each in includes} - {path}
            if not path.with_suffix(".stf").exists():
                untested[file] = text
    return {
        file
        for file, text in untested.items()
        if absolute(Path(file)) in included and not is_whole(Path(file), text, options)
    }
