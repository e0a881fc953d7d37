"""The exit statuses that every command shares."""

from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum


class Exit(IntEnum):
    CLEAN = 0
    FINDINGS = 1
    USAGE = 2
    ENVIRONMENT = 3
    INTERRUPTED = 130


class UsageError(Exception):
    """The command line asks for something that cannot be done. The message says what to do."""


@contextmanager
def bad_usage() -> Iterator[None]:
    """Inside, a `ValueError` is the user's mistake."""
    try:
        yield
    except ValueError as error:
        raise UsageError(str(error)) from None
