"""A build of the tools, named by its folder, and what is remembered of it."""

import hashlib
import os
import shutil
from collections.abc import Sequence
from pathlib import Path

from p4conform.targets.protocol import EnvironmentProblem

_PLACES = (
    ".",
    "bin",
    "backends/bmv2",
    "backends/dpdk",
    "backends/p4test",
    "targets/simple_switch",
    "targets/psa_switch",
)


def folders_of(build: str, tools: Sequence[str]) -> list[str]:
    """Where a build or install folder has these tools. It must have one of them."""
    if not build:
        return []
    top = Path(build).expanduser().absolute()
    # A build tree of p4c links to a compiler that failed to build, and PATH must not stand in.
    for file in (top / place / tool for place in _PLACES for tool in tools):
        if os.path.lexists(file) and not file.is_dir() and not has(file.name, file.parent):
            what = "cannot be run" if file.exists() else "is a link to a program that is not built"
            raise EnvironmentProblem(f"{file} {what}")
    found = [top / place for place in _PLACES if any(has(tool, top / place) for tool in tools)]
    if not found:
        raise EnvironmentProblem(
            f"{build} has no {' and no '.join(tools)}: not in itself, in bin/, or where a build "
            "tree has them"
        )
    return list(map(str, found))


def cached(kind: str, grounds: str) -> Path:
    """Where to keep what was worked out from these grounds alone."""
    folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "p4conform")
    return folder / f"{kind}-{hashlib.sha256(grounds.encode()).hexdigest()[:32]}"


def folders_with(build: str, tool: str, advice: str) -> list[str]:
    """As `folders_of`, for one tool that may also be on `PATH`."""
    folders = folders_of(build, [tool])
    if not has(tool, *folders, *os.get_exec_path()):
        raise EnvironmentProblem(
            f"{tool} is not on PATH. Install p4c (https://github.com/p4lang/p4c){advice}."
        )
    return folders


def has(tool: str, *folders: str | Path) -> bool:
    return bool(shutil.which(tool, path=os.pathsep.join(map(str, folders))))
