"""Turning a p4c checkout, or any folder of programs and tests, into a self-contained corpus."""

import os
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from p4interp.frontend import SourceOptions

MANIFEST = "manifest.json"


class CorpusError(Exception):
    """A folder cannot be imported, or is a damaged corpus. The message says what to do."""


def options_of(program: Path, given: SourceOptions) -> SourceOptions:
    """`given`, but in P4_14 if the nearest manifest above the program says that it is."""
    path = Path(os.path.abspath(program))
    for folder in path.parents:
        manifest = folder / MANIFEST
        if os.path.isfile(manifest) and (
            known := _languages(manifest, manifest.stat().st_mtime_ns)
        ):
            std = known.get(path.relative_to(folder).as_posix(), known[""])
            return replace(given, std=std) if std == "p4-14" else given
    return given


@lru_cache(maxsize=16)
def _languages(manifest: Path, changed: int) -> dict[str, str] | None:
    from p4conform.importing.manifest import read_languages

    return read_languages(manifest) if os.access(manifest, os.R_OK) else None
