"""The compilers and switches under test, by the names that `--target` takes."""

import re
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from p4conform.targets.protocol import EnvironmentProblem, Target

STANDARD_NAMES = ("tofino", "bmv2:native", "bmv2:docker", "p4c", "dpdk")
_KIND = re.compile(":|(?==)")


def kind_of(name: str) -> str:
    """`bmv2` for `bmv2:docker`, and `yaml` for a target in a file, whatever the file is called."""
    return "yaml" if name.lower().endswith((".yaml", ".yml")) else _KIND.split(name)[0]


def architectures_of(name: str) -> tuple[str, ...]:
    """Those of a target that may lack v1model. Empty for any other, or if it does not say."""
    if kind_of(name) == "yaml":
        from p4conform.targets.description import read_description

        return read_description(Path(name)).architectures
    return ("psa", "pna") if kind_of(name) == "dpdk" else ()


def open_target(name: str) -> Target:
    """A target that the caller must close. It starts no process until it is used.

    Raises `ValueError` for a name that is none, and `EnvironmentProblem` if its tools are missing.
    """
    if kind_of(name) == "yaml":
        from p4conform.targets.command import CommandTarget

        return CommandTarget(name)
    kind, options, *_ = *_KIND.split(name, 1), ""
    if kind not in _REGISTRY:
        from p4conform.phrases import suggestion

        advice = suggestion(kind, [*_REGISTRY, "FILE.yaml"])
        raise ValueError(f"there is no target `{name}`; {advice}")
    return _REGISTRY[kind](name, options)


@dataclass(frozen=True, slots=True)
class Availability:
    name: str
    versions: dict[str, str] = field(default_factory=dict)
    problem: str = ""
    """Why it does not work here and what to do about it; empty if it works."""
    notes: tuple[str, ...] = ()


def survey(names: tuple[str, ...] = STANDARD_NAMES) -> Iterator[Availability]:
    """Start the tools of each target, to see whether it works here."""
    for name in names:
        try:
            with closing(open_target(name)) as target:
                versions = target.versions()
                notes = target.notes() if hasattr(target, "notes") else ()
        except EnvironmentProblem as problem:
            yield Availability(name, problem=str(problem))
        else:
            yield Availability(name, versions, notes=tuple(notes))


def _tofino(name: str, options: str) -> Target:
    from p4conform.targets.tofino import TofinoTarget

    key, _, faults = options.partition("=")
    if options and (key != "fault" or not faults):
        raise ValueError(f"there is no target `{name}`; try tofino or tofino:fault=NAME[,NAME]")
    return TofinoTarget(faults.split(",") if faults else ())


def _bmv2(name: str, options: str) -> Target:
    from p4conform.targets.bmv2.target import Bmv2Target

    return Bmv2Target(name, options)


def _p4c(name: str, options: str) -> Target:
    from p4conform.targets.p4c import P4cTarget

    return P4cTarget(_build(name, options))


def _dpdk(name: str, options: str) -> Target:
    from p4conform.targets.dpdk.target import DpdkTarget

    return DpdkTarget(name, _build(name, options))


def _build(name: str, options: str) -> str:
    if options and not re.fullmatch("=.+", options):
        raise ValueError(f"there is no target `{name}`; try {kind_of(name)} or {kind_of(name)}=DIR")
    return options[1:]


_REGISTRY: dict[str, Callable[[str, str], Target]] = {
    "tofino": _tofino,
    "bmv2": _bmv2,
    "p4c": _p4c,
    "dpdk": _dpdk,
}
