"""Ask targets what they can do, before programs are generated for them."""

from __future__ import annotations

import math
import time
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from p4conform.campaign.items import Probed
from p4conform.campaign.open_targets import worker_target
from p4conform.campaign.plan import Fuzzing, PlanError
from p4conform.files import write_whole
from p4conform.generate import GenerateOptions
from p4conform.generate.constructs import NAMES
from p4conform.generate.probes import one_packet, probe, worth_asking
from p4conform.oracle.judge import judge
from p4conform.oracle.verdicts import Judgement, Verdict
from p4conform.targets import architectures_of, kind_of, open_target
from p4conform.targets.builds import cached
from p4conform.targets.connection import at_most
from p4conform.targets.description import Description, read_description
from p4conform.targets.protocol import (
    Accepted,
    Crashed,
    EnvironmentProblem,
    Observation,
    Ran,
    Refused,
    Stage,
    Target,
    TimedOut,
)
from p4conform.targets.staging import PACKAGES

_LEAST_SECONDS = 5
"""A probe gets so long, however short the run."""


@dataclass(frozen=True, slots=True)
class Declared:
    """What the YAML files of a run's targets say of them all."""

    lacks: frozenset[str] = frozenset()
    ports: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class Answers:
    lacks: dict[str, list[str]] = field(default_factory=dict)
    """The constructs that each target failed on."""
    failed: tuple[Probed, ...] = field(default=(), compare=False)

    @property
    def notes(self) -> list[str]:
        return [
            f"{target} does not take these, so programs leave them out: {', '.join(names)}"
            for target, names in self.lacks.items()
        ]


def described(location: str) -> Description | None:
    return read_description(Path(location)) if kind_of(location) == "yaml" else None


def declared(locations: Mapping[str, str], fuzzing: Fuzzing | None = None) -> Declared:
    """Raises `DocumentError`, or `PlanError` if no generated program could run on every target."""
    files = {name: each for name, place in locations.items() if (each := described(place))}
    lacks = frozenset(value.choice(NAMES) for each in files.values() for value in each.lacks)
    if fuzzing is None or fuzzing.count == 0:
        return Declared(lacks)
    for name, place in locations.items():
        if fuzzing.std == "p4-16" and fuzzing.arch not in (own := architectures_of(place)) and own:
            raise PlanError(
                f"{name} has {', '.join(own)}, and programs would be generated "
                f"for {fuzzing.arch}; choose with --arch, or `arch` in a campaign file"
            )
    stated = [set(each.ports) for each in files.values() if each.ports]
    if stated and not set.intersection(*stated):
        raise PlanError("the targets have no port in common")
    return Declared(lacks, tuple(sorted(set.intersection(*stated))[:4]) if stated else ())


def examine(name: str) -> list[str]:
    """Run one program and one packet through a YAML target, for each architecture that it has.

    Says what worked. Raises `EnvironmentProblem` for what did not.
    """
    declared({name: name})
    file = read_description(Path(name))
    worked, failures = [], []
    with closing(open_target(name)) as target:
        for host in file.architectures or (*PACKAGES, "p4-14"):
            judged = _try_one_packet(target, host, file.ports)
            if judged.verdict in (Verdict.AGREE, Verdict.PORTABILITY):
                done = "ran a packet as expected" if file.run else "compiled; there is no `run`"
                worked.append(f"A {host} program {done}.")
            else:
                failures.append(_complaint(name, host, judged))
            # A file that names no architecture needs only one that works.
            if not file.architectures and (
                worked or isinstance(judged.observation, Ran | TimedOut)
            ):
                failures = [] if worked else failures[-1:]
                break
    if failures:
        raise EnvironmentProblem(failures[0])
    return worked


def _try_one_packet(target: Target, host: str, ports: Sequence[int]) -> Judgement:
    case = one_packet(host, ports)
    return judge(case, target.run(case), latitude=target.latitude)


def _complaint(name: str, host: str, judgement: Judgement) -> str:
    said = getattr(judgement.observation, "message", judgement.summary)
    return (
        f"{name} fails on the plainest {host} program, with one packet. Mend its commands:\n{said}"
    )


def ask(
    locations: Mapping[str, str],
    builds: Mapping[str, str],
    options: GenerateOptions,
    fuzzing: Fuzzing,
) -> Answers:
    """`builds` tells the tools of each target from all others; it is empty where nothing does.

    Raises `EnvironmentProblem` for a YAML target whose commands do not work.
    """
    lacks: dict[str, list[str]] = {}
    failed: dict[str, Probed] = {}
    is_fuzzing = fuzzing.count != 0
    with at_most(max(fuzzing.limit or math.inf, _LEAST_SECONDS)):
        for name, location in locations.items():
            if kind_of(location) == "tofino":
                continue
            inquiry = _Inquiry(name, location, options)
            with suppress(_Hung):
                inquiry.check_adapter(is_fuzzing)
                inquiry.find_lacks(worth_asking(options) if is_fuzzing else [], builds[name])
            if inquiry.lacks:
                lacks[name] = inquiry.lacks
            for each in inquiry.failed:
                same = failed.get(each.name, each)
                if same.case == each.case:
                    failed[each.name] = replace(each, seen={**same.seen, **each.seen})
    return Answers(lacks, tuple(failed.values()))


class _Hung(Exception):
    """Each further question could take as long again."""


class _Inquiry:
    def __init__(self, name: str, location: str, options: GenerateOptions) -> None:
        self._name, self._location = name, location
        self._target = worker_target(location)
        self._description = described(location)
        self._host = "p4-14" if options.std == "p4-14" else options.arch
        self._port = (*options.ports, 1)[0]
        self._seen: dict[tuple[str, ...], Observation] = {}
        self.lacks: list[str] = []
        self.failed: list[Probed] = []

    def check_adapter(self, is_fuzzing: bool) -> None:
        """Without fuzzing, only the file can tell which architecture to try."""
        if (file := self._description) is None:
            return
        for host in [self._host] if is_fuzzing else file.architectures[:1]:
            began = time.monotonic()
            judged = _try_one_packet(self._target, host, file.ports)
            seen = judged.observation
            assert seen is not None
            if _is_broken(seen):
                raise EnvironmentProblem(_complaint(self._name, host, judged))
            if isinstance(seen, TimedOut):
                case, seconds = one_packet(host, file.ports), time.monotonic() - began
                self.failed.append(Probed(case.name, case, {self._location: seen}, seconds))
                raise _Hung
            if isinstance(seen, Crashed) and self._takes(()):
                # No seed may show a crash that comes and goes.
                case = one_packet(host, file.ports)
                self.failed.append(Probed("probe-packet", case, {self._location: seen}))

    def find_lacks(self, names: Sequence[str], build: str) -> None:
        """Only the search is cached. What it found is asked again, to be reported in every run."""
        if not names:
            return
        file = cached("probes", build + probe(self._host, names).source) if build else None
        if (known := _remembered(file, names)) is not None and not any(
            self._takes((name,)) for name in known
        ):
            for name in known:
                self._split((name,))
            return
        # A target that takes no program at all lacks nothing in particular, and seeds will show it.
        if not self._takes(tuple(names)):
            if not self._takes(()):
                return
            self._split(tuple(names))
        if file and len(self.failed) == len(self.lacks):
            with suppress(OSError):
                write_whole(file, " ".join([*self.lacks, "."]))

    def _split(self, names: tuple[str, ...]) -> None:
        """Of constructs that fail together. If neither half does, none of them is to blame."""
        halves = names[: len(names) // 2], names[len(names) // 2 :]
        failing = [half for half in halves if not self._takes(half)] if names[1:] else []
        for half in failing:
            self._split(half)
        if not failing:
            self.lacks += names * (len(names) == 1)
            self._report(names)

    def _takes(self, names: tuple[str, ...]) -> bool:
        if names not in self._seen:
            began = time.monotonic()
            self._seen[names] = self._target.run(probe(self._host, names, self._port))
            if isinstance(self._seen[names], TimedOut):
                self._report(names, time.monotonic() - began)
                raise _Hung
        return isinstance(self._seen[names], Accepted | Ran)

    def _report(self, names: tuple[str, ...], hung_seconds: float = 0) -> None:
        case = probe(self._host, names, self._port)
        name = case.name if len(names) < 2 else f"probe-{names[0]}-to-{names[-1]}"
        self.failed.append(Probed(name, case, {self._location: self._seen[names]}, hung_seconds))


def _is_broken(seen: Observation) -> bool:
    """A compiler's own crash, a hang and a wrong byte are findings, even on such a program."""
    match seen:
        case Crashed(stage, message):
            return stage is Stage.SWITCH or "Traceback (most recent" in message
        case Ran(responses):
            return not any(response.sent for response in responses)
    return isinstance(seen, Refused)


def _remembered(file: Path | None, names: Iterable[str]) -> list[str] | None:
    """The file lists what was lacking, and ends in a full stop."""
    with suppress(OSError, ValueError):
        *known, end = file.read_text().split() if file else [""]
        if end == "." and set(known) <= set(names):
            return known
    return None
