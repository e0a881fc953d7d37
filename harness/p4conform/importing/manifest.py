"""`manifest.json`: what a corpus holds, where it came from, and what was left out."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any

from p4conform.importing import MANIFEST, CorpusError

FORMAT_VERSION = 1
_FORMAT = "p4conform-corpus"


@dataclass(frozen=True, slots=True)
class Origin:
    path: str
    repository: str = ""
    commit: str = ""
    folder: str = ""
    """Where `path` is in the repository."""

    def is_same_source(self, other: "Origin") -> bool:
        """A fresh clone in another place is the same source."""
        same_clone = (self.repository, self.folder) == (other.repository, other.folder)
        return self.path == other.path or (bool(self.repository) and same_clone)


@dataclass(frozen=True, slots=True)
class Program:
    path: str
    std: str
    tests: list[str]


@dataclass(frozen=True, slots=True)
class Source:
    """One imported path. `skipped` is by path in the origin; all else by path in the corpus."""

    origin: Origin
    licences: list[str] = field(default_factory=list)
    programs: list[Program] = field(default_factory=list)
    skipped: dict[str, str] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)
    """The SHA-256 of each file as it was imported."""


def read_languages(path: Path) -> dict[str, str] | None:
    """The language of each program, and under "" that of the rest; None for another's file."""
    stored = _load(path)
    if stored is None:
        return None
    programs = [p for source in _sources(path, stored).values() for p in source.programs]
    languages = {"": stored.get("std", "p4-16")} | {p.path: p.std for p in programs}
    if any(std not in ("p4-16", "p4-14") for std in languages.values()):
        raise CorpusError(f"{path}: `std` must be p4-16 or p4-14")
    return languages


def read_manifest(corpus: Path) -> dict[str, Source]:
    """The sources of a corpus, by the names of their folders; empty if it has no manifest."""
    path = corpus / MANIFEST
    if not path.exists():
        return {}
    stored = _load(path)
    if stored is None or "sources" not in stored:
        raise _damaged(path)
    return _sources(path, stored)


def render_manifest(sources: dict[str, Source]) -> bytes:
    listed = {name: asdict(sources[name]) for name in sorted(sources)}
    stored = {"format": _FORMAT, "version": FORMAT_VERSION, "sources": listed}
    return f"{json.dumps(stored, indent=1)}\n".encode()


def _load(path: Path) -> dict[str, Any] | None:
    try:
        stored = json.loads(path.read_bytes())
    except (ValueError, RecursionError):
        return None
    if not isinstance(stored, dict) or stored.get("format") != _FORMAT:
        return None
    if not isinstance(stored.get("version"), int):
        raise _damaged(path)
    if stored["version"] > FORMAT_VERSION:
        raise CorpusError(
            f"{path} has format version {stored['version']}, and this p4conform reads up to "
            f"{FORMAT_VERSION}; upgrade p4conform"
        )
    return stored


def _damaged(path: Path) -> CorpusError:
    return CorpusError(f"{path} is not the manifest of a corpus; move it away, and import again")


def _sources(path: Path, stored: dict[str, Any]) -> dict[str, Source]:
    try:
        return {name: _source(name, source) for name, source in stored.get("sources", {}).items()}
    except (ValueError, LookupError, TypeError, AttributeError):
        raise _damaged(path) from None


def _source(name: str, stored: dict[str, Any]) -> Source:
    # An import deletes files that the manifest lists, so each must lie in its source's folder.
    for parts in (PurePosixPath(path).parts for path in [f"{name}/.", *stored["files"]]):
        if parts[0] != name or ".." in parts or "/" in name:
            raise ValueError
    return Source(
        Origin(**stored["origin"]),
        list(stored["licences"]),
        [Program(**program) for program in stored["programs"]],
        dict(stored["skipped"]),
        dict(stored["files"]),
    )
