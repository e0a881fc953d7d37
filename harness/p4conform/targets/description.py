"""The YAML file that describes a target by its commands."""

import os
import re
import shlex
from dataclasses import dataclass, replace
from pathlib import Path

from p4conform.documents import Value, read_document
from p4conform.phrases import suggestion
from p4conform.quantities import parse_duration
from p4conform.targets.connection import Allowance
from p4conform.targets.protocol import (
    PROFILES,
)
from p4conform.targets.staging import PACKAGES
from p4interp.arch.latitude import ATOMIC_ACTIONS
from p4interp.catalog import all_rules

FORMAT_VERSION = 1
_MOST_PORTS = 1 << 16
_PLACEHOLDERS = ("program", "flags", "std", "script", "here")
PLACEHOLDER = re.compile(r"(?<!\$)\{(\w+)\}")
_SHELL_OPERATOR = re.compile(r"[12&]?>|(<|\|\|?|&&|;)$")
_CRASHED = (re.compile(r"Compiler Bug|[Ii]nternal (compiler )?error|Traceback \(most recent"),)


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
    for name in (name for word in words for name in PLACEHOLDER.findall(word)):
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
