"""From the paths on a command line to the files that they mean."""

import os
from collections.abc import Iterable

from p4conform.campaign.walk import files_in
from p4conform.cli.status import UsageError
from p4conform.targets.protocol import EnvironmentProblem


def files_under(paths: Iterable[str], suffix: str) -> list[str]:
    """Each file as it was given, and for a folder the files in and below it with that suffix."""
    given = list(paths)
    found: list[str] = []
    for path in given:
        if not os.path.exists(path):
            raise UsageError(f"{path}: there is no such file or folder")
        found += files_in(path, suffix) if os.path.isdir(path) else [path]
    if not found:
        raise EnvironmentProblem(f"nothing was judged: no {suffix} file in {', '.join(given)}")
    return list(dict.fromkeys(found))
