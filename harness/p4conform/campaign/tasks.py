"""A task is a call that can be pickled. A fault in one is a result, and never ends a run."""

from __future__ import annotations

import errno
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol, TypeAlias, TypeVar

from p4conform.targets import open_target
from p4conform.targets.protocol import EnvironmentProblem, Target

_R = TypeVar("_R")
Task: TypeAlias = Callable[[], Any]

VALIDATED_P4C = "p4c:passes"
"""p4c, with its passes checked by the prover, which the targets themselves know nothing of."""

RESOURCE_ERRORS = frozenset(
    {errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EROFS, errno.EMFILE, errno.ENFILE, errno.ENOMEM}
)
"""What the system says when the machine is at fault, and not the input."""


@dataclass(frozen=True, slots=True)
class InternalError:
    """p4conform itself failed on a task. This says nothing about a program or a target."""

    summary: str
    details: str = ""

    @staticmethod
    def of(error: BaseException) -> InternalError:
        import traceback

        summary = f"internal error in p4conform: {type(error).__name__}: {error}"
        return InternalError(summary[:500], "".join(traceback.format_exception(error, limit=-30)))


class Scheduler(Protocol):
    """Somewhere to run tasks."""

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
        close_targets(threading.get_ident())
        return InternalError.of(error)


extern_files: list[Path] = []
"""Those that this process has loaded, and that its workers need too."""


def use_externs(file: str | Path) -> None:
    """Raises `ValueError` if the file cannot be loaded."""
    from p4interp import load_externs

    if (path := Path(file).absolute()) not in extern_files:
        load_externs(path)
        extern_files.append(path)


_open_targets: dict[tuple[int, str], Target] = {}


def worker_target(name: str) -> Target:
    """This worker's own instance of a target. It stays open for the tasks that follow."""
    key = threading.get_ident(), name
    if key not in _open_targets:
        try:
            _open_targets[key] = open_named(name)
        except (ValueError, OSError) as error:
            raise EnvironmentProblem(f"a worker cannot open the target {name}: {error}") from error
    return _open_targets[key]


def check_target_name(name: str) -> str:
    """Raises `ValueError` if it names no target. Whether the tools are there is for workers."""
    with suppress(EnvironmentProblem):
        open_named(name).close()
    return name


def open_named(name: str) -> Target:
    """As `open_target`, which cannot import the prover."""
    if name != VALIDATED_P4C:
        return open_target(name)
    from p4conform.prove.passes import ValidatedPasses
    from p4conform.targets.p4c import P4cTarget

    return ValidatedPasses(P4cTarget(), name)


def close_targets(thread: int | None = None) -> None:
    """Close the targets of one thread, or of the whole process."""
    for key in list(_open_targets):
        if thread in (None, key[0]):
            _open_targets.pop(key).close()
