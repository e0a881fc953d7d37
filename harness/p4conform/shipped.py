"""Where the data that ships with the package lives."""

from pathlib import Path


def corpora_folder() -> Path:
    """The `corpora` folder: inside the package in a wheel, at the top of a checkout."""
    package = Path(__file__).resolve().parent
    packaged = package / "corpora"
    return packaged if packaged.is_dir() else package.parent.parent / "corpora"
