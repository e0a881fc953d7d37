"""The programs or tests in a folder."""

import os
from collections.abc import Iterator
from pathlib import Path


def files_in(top: str, suffix: str) -> Iterator[str]:
    """The files in and below `top` that have this suffix and are not hidden.

    Links to folders are followed. A link that leads nowhere is listed if it may stand for a
    folder, so that its reader reports it.
    """

    def fail(error: OSError) -> None:
        raise error

    root = Path(top).resolve()
    seen = {root, *root.parents}

    def is_new(folder: str) -> bool:
        real = Path(folder).resolve()
        met_anyway = real.is_relative_to(root) and not any(
            part.startswith(".") for part in real.relative_to(root).parts
        )
        if real in seen or (met_anyway and os.path.islink(folder)):
            return False
        seen.add(real)
        return True

    for folder, folders, names in os.walk(top, onerror=fail, followlinks=True):
        shown = sorted(name for name in folders if not name.startswith("."))
        folders[:] = [name for name in shown if is_new(os.path.join(folder, name))]
        for name in sorted(name for name in names if not name.startswith(".")):
            path = os.path.join(folder, name)
            if name.lower().endswith(suffix) or ("." not in name and not os.path.exists(path)):
                yield path
