"""A target described in a YAML file: a command that compiles, and one that runs a script."""

import os
import re
import shlex
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import p4stf
from p4conform.case import Case
from p4conform.documents import Value, read_document, suggestion
from p4conform.quantities import parse_duration
from p4conform.reference import Reference, without_halts
from p4conform.targets.answers import read_answer
from p4conform.targets.connection import Allowance, Connection, Ending
from p4conform.targets.failures import (
    Failure,
    abnormal_end,
    excerpt,
    exit_message,
    p4c_failure,
    version_of,
)
from p4conform.targets.protocol import (
    PROFILES,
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
from p4conform.targets.staging import PACKAGES, Staged, stage
from p4interp.arch.latitude import ATOMIC_ACTIONS, OWN_CLOCK
from p4interp.catalog import all_rules
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.semantics.control_plane import ControlPlaneError
from p4interp.semantics.flow import BoundReached

FORMAT_VERSION = 1
_MOST_PORTS = 1 << 16
_SCRIPT, _ANSWER = "script.stf", "answer.stf"
_PLACEHOLDERS = ("program", "flags", "std", "script", "here")
_PLACEHOLDER = re.compile(r"(?<!\$)\{(\w+)\}")
_SHELL_OPERATOR = re.compile(r"[12&]?>|(<|\|\|?|&&|;)$")
_CRASHED = (re.compile(r"Compiler Bug|[Ii]nternal (compiler )?error|Traceback \(most recent"),)
_UNFINISHED = ProgramError, UnsupportedError, BoundReached, ControlPlaneError, p4stf.StfError
"""The judge has its say on a case that the reference does not finish."""


@dataclass(frozen=True, slots=True)
class Description:
    compile: tuple[str, ...]
    run: tuple[str, ...]
    versions: dict[str, tuple[str, ...]]
    profile: str
    unsupported: tuple[re.Pattern[str], ...]
    crashed: tuple[re.Pattern[str], ...]
    allowance: Allowance
    clock: str
    """`script` if the switch follows the `clock` lines of a script, and else `own`."""
    architectures: tuple[str, ...]
    ports: tuple[int, ...]
    """Like `architectures`, empty if the file does not say."""
    lacks: tuple[Value, ...]
    """Names that the generator knows, and checks."""
    latitude: frozenset[str]
    include: tuple[Path, ...]
    environment: dict[str, str]


def read_description(path: Path) -> Description:
    """Raises `DocumentError` or `OSError`."""
    top = read_document(path, FORMAT_VERSION)
    commands = ("compile", "run", "versions")
    bounds = ("compile-time", "packet-time", "memory-mb")
    traits = ("profile", "clock", "unsupported", "crashed")
    abilities = ("architectures", "ports", "lacks", "latitude", "include", "environment")
    keys = top.fields((), ("version", *traits, *abilities, *commands, *bounds))
    if "compile" not in keys and "run" not in keys:
        raise top.error("a target needs `compile`, `run` or both")
    allowance = Allowance.from_environment()
    if value := keys.get("compile-time"):
        allowance = replace(allowance, compile_seconds=value.parsed(parse_duration))
    if value := keys.get("packet-time"):
        allowance = replace(allowance, packet_seconds=value.parsed(parse_duration))
    if value := keys.get("memory-mb"):
        allowance = replace(allowance, memory_mb=value.natural(1))
    versions = keys["versions"].pairs() if "versions" in keys else []
    return Description(
        _command(keys.get("compile")),
        _command(keys.get("run")),
        {tool.text(): _command(command) for tool, command in versions},
        keys["profile"].choice(PROFILES) if "profile" in keys else "bmv2",
        _patterns(keys.get("unsupported")),
        _patterns(keys.get("crashed")) or _CRASHED,
        allowance,
        keys["clock"].choice(("own", "script")) if "clock" in keys else "own",
        tuple(each.choice(PACKAGES) for each in _items(keys.get("architectures"))),
        tuple(sorted({port for each in _items(keys.get("ports")) for port in each.parsed(_ports)})),
        tuple(_items(keys.get("lacks"))),
        frozenset(map(_latitude, _items(keys.get("latitude")))),
        tuple(map(_folder, _items(keys.get("include")))),
        dict(map(_variable, keys["environment"].pairs())) if "environment" in keys else {},
    )


def _items(value: Value | None) -> list[Value]:
    return value.items() if value else []


def _ports(text: str) -> range:
    found = re.fullmatch(r"([0-9]{1,10})(?: *- *([0-9]{1,10}))?", text)
    ports = range(int(found[1]), int(found[2] or found[1]) + 1) if found else range(0)
    if not 0 < len(ports) <= _MOST_PORTS:
        raise ValueError(f"`{text}` is no port, nor a range such as 0-3 of up to {_MOST_PORTS}")
    return ports


def _latitude(value: Value) -> str:
    rules = [ATOMIC_ACTIONS, *(rule for rule in all_rules() if ".latitude." in rule)]
    named = {rule.rpartition(".")[2]: rule for rule in rules}
    return value.text() if value.text() in rules else named[value.choice(named)]


def _folder(value: Value) -> Path:
    folder = value.path.parent.absolute() / _expanded(value)
    if not os.path.isdir(folder):
        raise value.error(f"there is no folder {folder}")
    return folder


def _variable(pair: tuple[Value, Value]) -> tuple[str, str]:
    name, value = pair
    if not re.fullmatch(r"[A-Za-z_]\w*", name.text(), re.ASCII):
        raise name.error(f"`{name.text()}` is not the name of an environment variable")
    return name.text(), _expanded(value)


def _expanded(value: Value) -> str:
    return os.path.expandvars(value.text()).replace("{here}", str(value.path.parent.absolute()))


def _command(value: Value | None) -> tuple[str, ...]:
    """A list of words, or one line that is split as a shell would; no shell is started."""
    if value is None:
        return ()
    words = tuple(value.parsed(_words)) if value.items() == [value] else value.texts()
    if not words or not words[0]:
        raise value.error(f"{value.name} names no program")
    for name in (name for word in words for name in _PLACEHOLDER.findall(word)):
        if name not in _PLACEHOLDERS:
            raise value.error(f"there is no `{{{name}}}`; {suggestion(name, _PLACEHOLDERS)}")
    # A program given by a relative path is beside the YAML file, and so is an interpreter's script.
    program, *arguments = words
    if "/" in program and not program.startswith(("/", "{")):
        program = f"{{here}}/{program}"
    if arguments and arguments[0][:1] != "/" and os.path.isfile(value.path.parent / arguments[0]):
        arguments[0] = f"{{here}}/{arguments[0]}"
    return program, *arguments


def _words(line: str) -> list[str]:
    words = shlex.split(line)
    unquoted = shlex.shlex(line)
    unquoted.whitespace_split, unquoted.commenters = True, ""
    if operator := next(filter(_SHELL_OPERATOR.match, unquoted), None):
        raise ValueError(f"no shell is started, so `{operator}` does nothing; use a script for it")
    return words


def _patterns(value: Value | None) -> tuple[re.Pattern[str], ...]:
    return tuple(map(Value.pattern, _items(value)))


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
            with suppress(*_UNFINISHED):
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
        with suppress(*_UNFINISHED):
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
            filled = _PLACEHOLDER.sub(lambda found: values[found[1]], word)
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
        return Refused(excerpt(ending.output) or exit_message(tool, ending))
