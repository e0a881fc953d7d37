"""The files of `--externs`."""

from pathlib import Path

extern_files: list[Path] = []
"""Those that this process has loaded, and that its workers need too."""


def use_externs(file: str | Path) -> None:
    """Raises `ValueError` if the file cannot be loaded."""
    from p4interp import load_externs

    if (path := Path(file).absolute()) not in extern_files:
        load_externs(path)
        extern_files.append(path)
