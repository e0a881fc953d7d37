"""Bringing a corpus up to date with its sources, without losing what a user changed in it."""

import hashlib
import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum
from itertools import count
from pathlib import Path

from p4conform.files import inside, write_whole
from p4conform.importing import MANIFEST, CorpusError
from p4conform.importing.manifest import (
    Origin,
    Program,
    Source,
    read_manifest,
    render_manifest,
)
from p4conform.importing.provenance import origin_of
from p4conform.importing.selection import Selection
from p4interp.frontend import SourceOptions


class Change(Enum):
    IMPORTED = "imported"
    UPDATED = "updated"
    UNCHANGED = "unchanged"
    REMOVED = "removed"
    KEPT = "kept"
    """The corpus has a version of its own, which is neither replaced nor removed."""


@dataclass(frozen=True, slots=True)
class Imported:
    given: Path
    name: str
    """Its folder in the corpus."""
    source: Source
    changes: dict[str, Change]


def import_paths(paths: Sequence[Path], corpus: Path, options: SourceOptions) -> list[Imported]:
    """Raises `CorpusError` or `OSError`; for a path that is wrong, before anything is written."""
    corpus = corpus.resolve()
    sources = read_manifest(corpus)
    selections = [(path, _select(path, corpus, options)) for path in paths]
    done = []
    for path, selection in selections:
        origin = origin_of(path.resolve())
        name = _folder_name(origin, sources)
        files = {f"{name}/{place}": selection.files[place] for place in sorted(selection.files)}
        changes = _update(corpus, files, sources[name].files if name in sources else {})
        sources[name] = Source(
            origin,
            [f"{name}/{place}" for place in selection.licences],
            [
                Program(f"{name}/{p.path}", p.std, [f"{name}/{test}" for test in p.tests])
                for p in selection.programs
            ],
            dict(sorted(selection.skipped.items())),
            {place: _digest(content) for place, content in files.items()},
        )
        manifest = render_manifest(sources)
        if _content(corpus / MANIFEST) != manifest:
            write_whole(corpus / MANIFEST, manifest)
        done.append(Imported(path, name, sources[name], changes))
    return done


def _select(given: Path, corpus: Path, options: SourceOptions) -> Selection:
    path = given.resolve()
    if not path.exists():
        raise CorpusError(f"{given}: there is no such file or folder")
    if path.is_relative_to(corpus):
        raise CorpusError(f"{given} is inside the corpus; import into another folder")
    if not path.is_dir() and path.suffix not in (".p4", ".stf"):
        raise CorpusError(f"{given} is neither a folder, a .p4 file nor an .stf file")
    selection = Selection(path, options, corpus)
    if not selection.programs:
        causes = [f"\n  {place}: {why}" for place, why in selection.skipped.items()]
        raise CorpusError(f"{given} has no program that can be imported{''.join(causes[:20])}")
    return selection


def _folder_name(origin: Origin, sources: dict[str, Source]) -> str:
    for name, source in sources.items():
        if source.origin.is_same_source(origin):
            return name
    path = Path(origin.path)
    stem = (path.name if path.is_dir() else path.stem).lstrip(".") or "source"
    names = (f"{stem}-{n}" if n > 1 else stem for n in count(1))
    return next(name for name in names if name not in sources and name != MANIFEST)


def _update(corpus: Path, files: dict[str, bytes], before: dict[str, str]) -> dict[str, Change]:
    changes = {}
    paths = {place: inside(corpus, corpus / place) for place in sorted({*files, *before})}
    for place, path in paths.items():
        wanted = files.get(place)
        present = _content(path)
        if present == wanted:
            changes[place] = Change.UNCHANGED if wanted is not None else Change.REMOVED
        elif present is not None and _digest(present) != before.get(place):
            changes[place] = Change.KEPT
        elif wanted is not None:
            # Half a file would later be taken for one that the user had edited.
            write_whole(path, wanted)
            changes[place] = Change.IMPORTED if present is None else Change.UPDATED
        else:
            path.unlink()
            with suppress(OSError):
                os.removedirs(path.parent)
            changes[place] = Change.REMOVED
    return changes


def _content(path: Path) -> bytes | None:
    return path.read_bytes() if path.exists() else None


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
