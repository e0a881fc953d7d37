"""Digests of the files that verdicts rest on, so that no old result is taken for a current one."""

from __future__ import annotations

import hashlib
import os
import re
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

from p4conform.campaign.generation import Generation
from p4conform.campaign.items import OnDisk
from p4conform.campaign.open_targets import worker_target
from p4conform.campaign.plan import Fuzzing, PlanError, build_of
from p4conform.campaign.probing import Answers, ask, declared
from p4conform.includes import find_includes
from p4conform.targets import kind_of
from p4conform.targets.builds import folders_of
from p4conform.targets.connection import Allowance
from p4conform.targets.description import read_description
from p4conform.triage.experiments import cures_of
from p4conform.triage.records import KnownBug
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.syntax.source import read_source

_PATH_IN_SHELL_TEXT = re.compile(r"(>\s*)?[\"']?(/[^\s\"';|&<>()]+)")
_SCRIPTS = (".sh", ".py", ".yaml", ".yml")


@dataclass(frozen=True, slots=True)
class Survey:
    """What a worker finds of a campaign's targets and files."""

    profiles: dict[str, str]
    versions: dict[str, dict[str, str]]
    limits: dict[str, float]
    scripts: dict[str, str]
    """For each target, a digest of its YAML file and of the scripts that it runs."""
    inputs: str
    cures: frozenset[str]
    """The triggers to steer around for the deviations that have only an example."""
    answers: Answers
    tools: dict[str, str] = field(compare=False, repr=False)
    """The same with all its files, which may differ between machines that have one version."""


def survey(
    locations: Mapping[str, str],
    items: Sequence[OnDisk],
    deviations: Sequence[KnownBug],
    fuzzing: Fuzzing,
) -> Survey:
    targets = {name: worker_target(location) for name, location in locations.items()}
    versions = {name: target.versions() for name, target in targets.items()}
    files = {name: [*_tool_files(locations[name], sorted(versions[name]))] for name in targets}
    tools = {name: digest_of(each) for name, each in files.items()}
    profiles = {name: target.profile for name, target in targets.items()}
    answers, said = Answers(), declared(locations, fuzzing)
    # The campaign itself says why no program suits its targets.
    with suppress(PlanError):
        options = Generation.of(fuzzing, profiles, ()).lacking(said.lacks, said.ports).options
        answers = ask(locations, _builds(versions, tools), options, fuzzing)
    return Survey(
        profiles,
        versions,
        asdict(Allowance.from_environment()),
        {name: digest_of(filter(_is_script, each)) for name, each in files.items()},
        inputs_digest(items),
        cures_of(deviations, targets.values()),
        answers,
        tools,
    )


def _builds(versions: Mapping[str, dict[str, str]], tools: Mapping[str, str]) -> dict[str, str]:
    """A wrapper may stay the same while the compiler behind it changes, unless a version tells."""
    return {
        name: repr((each, tools[name])) if each and "unknown" not in each.values() else ""
        for name, each in versions.items()
    }


def digest_of(files: Iterable[Path]) -> str:
    total = hashlib.sha256()
    for path in files:
        with suppress(OSError), path.open("rb") as file:
            total.update(hashlib.file_digest(file, "sha256").digest())
    return f"sha256:{total.hexdigest()[:16]}"


def corpora_digest(items: Sequence[OnDisk]) -> str:
    """Of the programs and tests themselves."""
    total = hashlib.sha256()
    for item in items:
        total.update(repr((item.name, item.source.defines, item.source.std)).encode())
        for file in filter(None, (item.program, item.test)):
            with suppress(OSError):
                total.update(hashlib.sha256(file.read_bytes()).digest())
    return f"{len(items)} cases, sha256:{total.hexdigest()[:16]}"


def inputs_digest(items: Sequence[OnDisk]) -> str:
    """Of the programs and tests, and of all that the programs include."""
    return digest_of(file for item in items for file in _files_of(item))


def _files_of(item: OnDisk) -> Iterator[Path]:
    yield from filter(None, (item.program, item.test))
    with suppress(OSError, ProgramError, UnsupportedError):
        text, options = read_source(item.program), item.source
        found = find_includes(text, item.program.parent, options.include_dirs, options.defines)
        yield from (include.path for include in found if include.path)


def _tool_files(location: str, tools: Sequence[str]) -> Iterator[Path]:
    """The executables, and any file that a command names other than to redirect output to it."""
    if kind_of(location) != "yaml":
        search = os.pathsep.join([*folders_of(build_of(location), tools), *os.get_exec_path()])
        yield from map(Path, filter(None, (shutil.which(tool, path=search) for tool in tools)))
        return
    yield Path(location)
    described = read_description(Path(location))
    for command in filter(None, (described.compile, described.run)):
        program, *words = (word.replace("{here}", str(Path(location).parent)) for word in command)
        within = (m[2] for word in words for m in _PATH_IN_SHELL_TEXT.finditer(word) if not m[1])
        named = map(
            Path,
            (
                shutil.which(program, path=described.environment.get("PATH")) or program,
                *words,
                *within,
            ),
        )
        yield from (path for path in named if path.is_absolute() and os.path.isfile(path))


def _is_script(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return path.suffix.lower() in _SCRIPTS or file.read(2) == b"#!"
    return False
