"""The cases of a campaign, as small recipes that a worker can load."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path
from typing import TypeAlias

from p4conform.campaign.plan import Corpus
from p4conform.case import Case, program_of
from p4conform.generate import GenerateOptions
from p4conform.importing import options_of
from p4interp.frontend import SourceOptions


@dataclass(frozen=True, slots=True)
class Seeded:
    seed: int
    options: GenerateOptions
    solver_seconds: float = 0

    @property
    def name(self) -> str:
        return f"seed-{self.seed}"


@dataclass(frozen=True, slots=True)
class OnDisk:
    name: str
    program: Path
    test: Path | None
    source: SourceOptions


@dataclass(frozen=True, slots=True)
class Recalled:
    """The reproducer of a finding in the baseline."""

    name: str
    case: Case
    key: str
    status: str


Item: TypeAlias = Seeded | OnDisk | Recalled


def corpus_items(corpus: Corpus) -> Iterator[OnDisk]:
    """The tests of a corpus in order of name, then its programs that have none if it asks."""
    root = corpus.path if corpus.path.is_dir() else corpus.path.parent

    def files(suffix: str) -> list[Path]:
        found = corpus.path.rglob(f"*{suffix}") if corpus.path.is_dir() else [corpus.path]
        return sorted(
            file
            for file in found
            if file.suffix == suffix
            # A finding's folder keeps the case as it was before it was minimized.
            and not (file.parent.name == "original" and file.parent != root)
            and not any(part.startswith(".") for part in file.relative_to(root).parts)
        )

    pairs: list[tuple[Path, Path | None]] = [(program_of(test), test) for test in files(".stf")]
    if corpus.programs or corpus.path.suffix == ".p4":
        tested = {program for program, _ in pairs}
        pairs += [(program, None) for program in files(".p4") if program not in tested]
    for program, test in pairs:
        relative = (test or program).relative_to(root).as_posix()
        if not any(fnmatch(relative, pattern) for pattern in corpus.exclude):
            source = options_of(program, corpus.source)
            yield OnDisk(f"{corpus.name}/{relative}", program, test, source)


def digest(items: list[OnDisk]) -> str:
    """Changes when a program or test does, so that its old result is not taken as current."""
    total = hashlib.sha256()
    for item in items:
        total.update(repr((item.name, item.source.defines, item.source.std)).encode())
        for file in (item.program, item.test):
            if file and file.is_file():
                total.update(hashlib.sha256(file.read_bytes()).digest())
    return f"{len(items)} cases, sha256:{total.hexdigest()[:16]}"
