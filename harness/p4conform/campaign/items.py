"""The cases of a campaign, as small recipes that a worker can load."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path
from typing import TypeAlias

from p4conform.campaign.plan import Corpus
from p4conform.campaign.walk import files_in
from p4conform.case import Case, program_of
from p4conform.generate import GenerateOptions
from p4conform.importing import options_of
from p4conform.targets.protocol import Observation
from p4interp.frontend import SourceOptions


def seed_name(seed: int) -> str:
    return f"seed-{seed}"


@dataclass(frozen=True, slots=True)
class Seeded:
    seed: int
    options: GenerateOptions
    solver_seconds: float = 0

    @property
    def name(self) -> str:
        return seed_name(self.seed)


@dataclass(frozen=True, slots=True)
class OnDisk:
    name: str
    program: Path
    test: Path | None
    source: SourceOptions


@dataclass(frozen=True, slots=True)
class Recalled:
    """The example of a finding in the baseline."""

    name: str
    case: Case
    switches: tuple[str, ...]
    """The targets that must run it, and not only compile it, to show that its bug is gone."""


@dataclass(frozen=True, slots=True)
class Probed:
    """A probe that a target failed on."""

    name: str
    case: Case
    seen: Mapping[str, Observation]
    """What those targets did, by the names that open them. They are not asked again."""
    hung_seconds: float = 0


Item: TypeAlias = Seeded | OnDisk | Recalled | Probed


def corpus_items(corpus: Corpus) -> Iterator[OnDisk]:
    """The tests of a corpus in order of name, then its programs that have none if it asks."""
    root = corpus.path if corpus.path.is_dir() else corpus.path.parent

    def files(suffix: str) -> list[Path]:
        if not corpus.path.is_dir():
            return [corpus.path] * (corpus.path.suffix == suffix)
        found = map(Path, files_in(str(root), suffix))
        return sorted(file for file in found if file.parent == root or not _is_unminimized(file))

    pairs: list[tuple[Path, Path | None]] = [(program_of(test), test) for test in files(".stf")]
    if corpus.programs or corpus.path.suffix == ".p4":
        tested = {program for program, _ in pairs}
        pairs += [(program, None) for program in files(".p4") if program not in tested]
    for program, test in pairs:
        relative = (test or program).relative_to(root).as_posix()
        if not any(fnmatch(relative, pattern) for pattern in corpus.exclude):
            source = options_of(program, corpus.source)
            yield OnDisk(f"{corpus.name}/{relative}", program, test, source)


def _is_unminimized(file: Path) -> bool:
    """Whether it is the case that a finding beside it was minimized from."""
    return file.parent.name == "original" and (file.parent.parent / "finding.yaml").is_file()
