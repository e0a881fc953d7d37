"""Where a folder came from, and under which licence."""

import re
import subprocess
from pathlib import Path

from p4conform.importing.manifest import Origin

_LICENCE = re.compile(r"((UN)?LICEN[CS]E|COPYING|COPYRIGHT|NOTICE)([-._].*)?|REUSE\.toml", re.I)


def origin_of(path: Path) -> Origin:
    folder = path if path.is_dir() else path.parent
    commit = _git(folder, "rev-parse", "--verify", "HEAD")
    if not commit:
        return Origin(str(path))
    # A clone made by a CI job has its token in the address.
    address = re.sub(r"(?<=://)[^/]*@", "", _git(folder, "config", "--get", "remote.origin.url"))
    place = _git(folder, "rev-parse", "--show-prefix") + ("" if path == folder else path.name)
    return Origin(str(path), address, commit, place.rstrip("/"))


def is_licence(path: Path) -> bool:
    named = _LICENCE.fullmatch(path.name) and path.suffix not in (".p4", ".stf")
    return bool(named) or path.parent.name == "LICENSES"


def repository_of(folder: Path) -> Path:
    """The top of the clone that holds a folder, or else the folder."""
    return next((above for above in [folder, *folder.parents] if (above / ".git").exists()), folder)


def nearest_licences(folder: Path) -> tuple[Path, list[Path]]:
    """The first folder from this one up to the top of its repository that has licence files."""
    ancestry = [folder, *folder.parents]
    for above in ancestry[: ancestry.index(repository_of(folder)) + 1]:
        candidates = sorted([*above.glob("*"), *above.glob("LICENSES/*")])
        found = [path for path in candidates if is_licence(path) and path.is_file()]
        if any(path.name != "REUSE.toml" for path in found):
            return above, found
    return folder, []


def _git(folder: Path, *arguments: str) -> str:
    try:
        done = subprocess.run(
            ["git", "-C", folder, *arguments],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=30,
            check=True,
        )
    except (OSError, subprocess.SubprocessError):
        return ""
    return done.stdout.decode(errors="replace").strip()
