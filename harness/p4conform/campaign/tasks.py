"""A task is a call that can be pickled. A fault in one is a result, and never ends a run."""

from __future__ import annotations

import errno
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias, TypeVar

from p4conform.campaign.externs import extern_files
from p4conform.campaign.open_targets import close_targets
from p4conform.targets.protocol import EnvironmentProblem

_R = TypeVar("_R")
Task: TypeAlias = Callable[[], Any]

RESOURCE_ERRORS = frozenset(
    {errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EROFS, errno.EMFILE, errno.ENFILE, errno.ENOMEM}
)
"""What the system says when the machine is at fault, and not the input."""


@dataclass(frozen=True, slots=True)
class InternalError:
    """p4conform itself failed on a task. This says nothing about a program or a target."""

    summary: str
    details: str = ""
    is_ours: bool = True
    """False if it arose in an extern that the user wrote."""

    @staticmethod
    def of(error: BaseException) -> InternalError:
        import traceback

        theirs = [
            frame
            for frame in traceback.extract_tb(error.__traceback__)
            if frame.filename in map(str, extern_files)
        ]
        opening = "internal error in p4conform"
        if theirs:
            opening = f"{theirs[-1].filename}:{theirs[-1].lineno}: error in `{theirs[-1].name}`"
        details = "".join(traceback.format_exception(error, limit=-30))
        return InternalError(
            f"{opening}: {type(error).__name__}: {error}"[:500], details, not theirs
        )


class Scheduler(Protocol):
    """Somewhere to run tasks."""

    def survey(self, task: Task) -> Any:
        """Before any other task: the result of this one, which every worker must give."""

    def has_room(self) -> bool: ...

    def busy(self) -> bool: ...

    def submit(self, task: Task) -> None: ...

    def finished(self) -> list[tuple[Task, Any]]:
        """Tasks that ended, with their results, after at most a short wait.

        Raises `EnvironmentProblem` if a task met one.
        """

    def close(self) -> None: ...


def attempt(task: Callable[[], _R]) -> _R | InternalError:
    """The result of a task. Only `EnvironmentProblem` gets out."""
    try:
        return task()
    except EnvironmentProblem:
        raise
    except Exception as error:
        if isinstance(error, OSError) and error.errno in RESOURCE_ERRORS:
            raise EnvironmentProblem(f"the machine ran out of a resource: {error}") from error
        close_targets()
        return InternalError.of(error)


def attempt_remotely(task: Task) -> object:
    """As `attempt`, for a worker that must hand every outcome back as a value."""
    try:
        return attempt(task)
    except EnvironmentProblem as problem:
        return problem
