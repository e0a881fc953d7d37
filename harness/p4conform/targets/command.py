"""A target described in a YAML file: a command that compiles, and one that runs a script."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import p4stf
from p4conform.case import Case
from p4conform.reference import Reference, without_halts
from p4conform.targets.answers import read_answer
from p4conform.targets.connection import Connection, Ending
from p4conform.targets.description import PLACEHOLDER, read_description
from p4conform.targets.failures import (
    Failure,
    abnormal_end,
    excerpt,
    exit_message,
    p4c_failure,
    version_of,
    without_warnings,
)
from p4conform.targets.protocol import (
    Accepted,
    Crashed,
    EnvironmentProblem,
    Observation,
    Ran,
    Refused,
    Stage,
    TimedOut,
    Unsupported,
)
from p4conform.targets.staging import UNFINISHED, Staged, stage
from p4interp.arch.latitude import OWN_CLOCK

_SCRIPT, _ANSWER = "script.stf", "answer.stf"


class CommandTarget:
    def __init__(self, name: str) -> None:
        self.name = name
        self._here = str(Path(name).absolute().parent)
        self._description = described = read_description(Path(name))
        self.profile = self._description.profile
        self.latitude = described.latitude.union([OWN_CLOCK] * (described.clock == "own"))
        self._connection = Connection(described.allowance, environment=described.environment)

    def versions(self) -> dict[str, str]:
        described = self._description
        for command in filter(None, (described.compile, described.run)):
            program = self._filled(command)[0]
            if not self._connection.ask("find", program=program)["path"]:
                raise EnvironmentProblem(
                    f"{self.name}: {program} is not an executable file, or is not on PATH. "
                    "Install it, or correct the command."
                )
        return {
            tool: version_of(self._connection, tool, self._filled(command))
            for tool, command in described.versions.items()
        }

    def run(self, case: Case) -> Observation:
        seen = self._run(case)
        if isinstance(seen, Crashed | TimedOut) and seen.stage is Stage.SWITCH:
            with suppress(*UNFINISHED):
                if without_halts(case).script.packets != case.script.packets:
                    return self._located(case, seen)
        return seen

    def _located(self, case: Case, failure: Crashed | TimedOut) -> Observation:
        """Shorter scripts show where the switch stops, which one packet may have a right to."""
        commands = case.script.commands
        ends = [n + 1 for n, each in enumerate(commands) if isinstance(each, p4stf.Packet)]
        low, high, before = 0, len(ends) - 1, Ran(())
        while low < high:
            middle = (low + high) // 2
            script = replace(case.script, commands=commands[: ends[middle]])
            match seen := self._run(replace(case, script=script)):
                case Ran():
                    low, before = middle + 1, seen
                case Crashed() | TimedOut():
                    high, failure = middle, seen
                case _:
                    return failure
        return replace(failure, responses=before.responses, is_in_step=True)

    def _run(self, case: Case) -> Observation:
        described, allowance = self._description, self._connection.allowance
        if any(isinstance(command, p4stf.ShellText) for command in case.script.commands):
            return Unsupported("the script holds a shell substitution, which is never run")
        staged = stage(case)
        if limit := self._other_architecture(case, staged) or self._other_port(case):
            return Unsupported(limit)
        # Links with plain names, as for the case's own folders, which are searched first.
        links = {f"installed{n}": str(folder) for n, folder in enumerate(described.include)}
        flags = (*staged.flags, *(f"-I{link}" for link in links))
        staged = replace(staged, links=staged.links | links, flags=flags)
        orders = [c for c in case.script.commands if not isinstance(c, p4stf.Expectation)]
        files = {**staged.files, _SCRIPT: p4stf.render(p4stf.Script(tuple(orders))).encode()}
        if described.compile:
            argv = self._filled(described.compile, staged, case.options.std)
            ending = self._connection.run(argv, allowance.compile_seconds, files, staged.links)
            if failure := self._failure(argv[0], Stage.COMPILER, ending):
                return failure
        if not described.run:
            return Accepted()
        argv = self._filled(described.run, staged, case.options.std)
        compiled = bool(described.compile)
        ending = self._connection.run(
            argv,
            allowance.packet_seconds * (1 + len(case.script.packets)),
            {} if compiled else files,
            {} if compiled else staged.links,
            [_ANSWER],
            keep_folder=compiled,
            stdout=_ANSWER,
        )
        failure = self._failure(argv[0], Stage.SWITCH, ending)
        return failure or read_answer(case.script, ending.files.get(_ANSWER, b""), self.name)

    def close(self) -> None:
        self._connection.close()

    def _other_architecture(self, case: Case, staged: Staged) -> str:
        """A program that names no package is for any compiler."""
        if own := self._description.architectures:
            named = staged.architectures
            if case.options.std == "p4-16" and named and set(named).isdisjoint(own):
                return f"the program is for {named[0]}, and this target has {', '.join(own)}"
        return ""

    def _other_port(self, case: Case) -> str:
        """A switch cannot take a packet on a port that it lacks, nor show one that goes there."""
        ports = self._description.ports
        if not ports or not self._description.run:
            return ""
        used = {packet.port for packet in case.script.packets}
        with suppress(*UNFINISHED):
            for _, outcomes in Reference(case).steps(every_state=False):
                used.update(sent.port for sent in outcomes[0].outputs if isinstance(sent.port, int))
        absent = used.difference(ports)
        return f"the case needs port {min(absent)}, which this target lacks" if absent else ""

    def _filled(
        self, command: tuple[str, ...], staged: Staged | None = None, std: str = ""
    ) -> list[str]:
        flags = staged.flags if staged else ()
        program = staged.program if staged else ""
        values = {"program": program, "flags": " ".join(flags), "std": std}
        values |= {"script": _SCRIPT, "here": self._here}
        words: list[str] = []
        for word in command:
            filled = PLACEHOLDER.sub(lambda found: values[found[1]], word)
            words += flags if word == "{flags}" else [filled]
        return words

    def _failure(self, program: str, stage: Stage, ending: Ending) -> Failure | None:
        tool = Path(program).name
        abnormal = abnormal_end(tool, stage, ending)
        if abnormal or ending.status == 0:
            return abnormal
        if any(pattern.search(ending.output) for pattern in self._description.unsupported):
            return Unsupported(excerpt(ending.output))
        crashed = any(pattern.search(ending.output) for pattern in self._description.crashed)
        if crashed or stage is Stage.SWITCH:
            return Crashed(stage, exit_message(tool, ending))
        # Many compilers are built on p4c, and state their limits in its words.
        if isinstance(failure := p4c_failure(tool, ending, "p4c"), Unsupported):
            return failure
        return Refused(excerpt(without_warnings(ending).output) or exit_message(tool, ending))
