"""The version of this package."""

from functools import cache
from importlib.metadata import PackageNotFoundError, version


@cache
def own_version() -> str:
    try:
        return version("p4conform")
    except PackageNotFoundError:
        return "unknown"
