"""The targets that a process keeps open from one task to the next."""

from __future__ import annotations

from contextlib import suppress

from p4conform.targets import open_target
from p4conform.targets.protocol import EnvironmentProblem, Target

VALIDATED_P4C = "p4c:passes"
"""p4c, with its passes checked by the prover, which the targets themselves know nothing of."""

_open_targets: dict[str, Target] = {}


def worker_target(name: str) -> Target:
    """This worker's own instance of a target. It stays open for the tasks that follow."""
    if name not in _open_targets:
        try:
            _open_targets[name] = open_named(name)
        except (ValueError, OSError) as error:
            raise EnvironmentProblem(f"a worker cannot open the target {name}: {error}") from error
    return _open_targets[name]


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


def close_targets() -> None:
    while _open_targets:
        _open_targets.popitem()[1].close()
