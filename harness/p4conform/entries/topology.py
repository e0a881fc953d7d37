"""The `topology.json` of the P4 tutorials: each switch's program and entries, links and hosts."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path

from p4conform.case import Case
from p4conform.documents import Value, read_document
from p4conform.entries import EntriesFile, read_together
from p4conform.entries.tutorials import compiled_program
from p4conform.phrases import suggestion
from p4interp.frontend import SourceOptions

Port = tuple[str, int]
_FORMATS = {"cli_input": "cli", "runtime_json": "json"}
"""In the order in which the tutorials load them."""


@dataclass(slots=True)
class Exercise:
    switches: dict[str, Case] = field(default_factory=dict)
    links: dict[Port, Port] = field(default_factory=dict)
    """In both directions."""
    hosts: dict[str, Port] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def is_exercise(path: Path) -> bool:
    """A topology of our own may be saved as JSON too. Each of its switches names a P4 file."""
    fields = _fields(read_document(path, 1))
    switches = fields["switches"].pairs() if "switches" in fields else []
    programs = (_fields(switch).get("program") for _, switch in switches)
    return not all(program and not program.text().endswith(".json") for program in programs)


def read_exercise(path: Path, options: SourceOptions, program: Path | None = None) -> Exercise:
    """`program` stands for the one of its name, and for all if the files name no other.

    Raises `OSError`, `DocumentError`, `ProgramError` or `StfError`.
    """
    top, exercise = read_document(path, 1), Exercise()
    if "switches" not in (fields := _fields(top)):
        raise top.error("the file needs `switches`")
    switches = {name.text(): value for name, value in fields["switches"].pairs()}
    files = {name: _entries(value) for name, value in switches.items()}
    stems = {name: _stem(value, files[name]) for name, value in switches.items()}
    if program and len(named := set(stems.values()) - {""}) > 1 and program.stem not in named:
        raise top.error(f"which program is {program}? The switches run {', '.join(sorted(named))}")
    for name, value in switches.items():
        chosen = program and (stems[name] in ("", program.stem) or len(named) == 1)
        case = Case.read(
            program if program and chosen else _source(value, stems[name]), None, options
        )
        entries = read_together(files[name], case)
        exercise.switches[name] = replace(case, script=entries.script)
        exercise.warnings += entries.warnings
    links = fields["links"].items() if "links" in fields else []
    for link, ends in _with_ports(links, switches):
        _connect(exercise, link, ends)
    return exercise


def _fields(value: Value) -> dict[str, Value]:
    return {key.text(): each for key, each in value.pairs() if not each.is_empty()}


def _folders(value: Value) -> list[Path]:
    """Paths start in the exercise's folder, which holds the topology or the topology's folder."""
    folder = value.path.parent
    return [folder, folder.absolute().parent if folder.name in ("", "..") else folder.parent]


def _entries(switch: Value) -> list[EntriesFile]:
    fields, files = _fields(switch), []
    for value, format_ in ((fields[k], each) for k, each in _FORMATS.items() if k in fields):
        found = [each for top in _folders(value) if (each := top / value.text()).is_file()]
        if not found:
            raise value.error(f"there is no {value.text()} beside this file or in the folder above")
        files.append(EntriesFile(found[0], format_))
    return files


def _stem(switch: Value, files: list[EntriesFile]) -> str:
    """`basic` if the switch is given `build/basic.json`."""
    if given := _fields(switch).get("program"):
        return Path(given.text()).stem
    return next((Path(compiled_program(f.path)).stem for f in files if f.format == "json"), "")


def _source(switch: Value, stem: str) -> Path:
    for folder in _folders(switch):
        found = [each for each in folder.glob("*.p4") if stem in ("", each.stem)]
        if len(found) == 1:
            return found[0]
    wanted = f"there is no {stem}.p4 for" if stem else "it is not clear which program runs on"
    raise switch.error(f"{wanted} {switch.name}; name it with --program")


def _with_ports(links: list[Value], switches: Collection[str]) -> list[tuple[Value, list[str]]]:
    """Each link with its two ends. A latency and a bandwidth may follow those.

    Until 2019 the tutorials named no ports, and counted from 1: first those to hosts, each kind
    in the order of the names.
    """
    named = [(link, sorted(each.text() for each in link.items()[:2])) for link in links]
    if any(re.search(r"-p\d+$", end) for _, ends in named for end in ends):
        return named
    named.sort(key=lambda each: (all(end in switches for end in each[1]), "".join(each[1])))
    ports = {switch: count(1) for switch in switches}
    return [
        (link, [f"{end}-p{next(ports[end])}" if end in ports else end for end in ends])
        for link, ends in named
    ]


def _connect(exercise: Exercise, link: Value, ends: list[str]) -> None:
    ports = [(m[1], int(m[2])) for end in ends if (m := re.fullmatch(r"(.+)-p(\d{1,9})", end))]
    hosts = [end for end in ends if end not in exercise.switches and not re.search(r"-p\d+$", end)]
    if not ports or len(ports) + len(hosts) != 2:
        raise link.error('a link is of the form ["h1", "s1-p1"] or ["s1-p2", "s2-p2"]')
    for switch, number in ports:
        if switch not in exercise.switches:
            raise link.error(
                f"there is no switch `{switch}`; {suggestion(switch, exercise.switches)}"
            )
        if (switch, number) in (*exercise.links, *exercise.hosts.values()):
            raise link.error(f"{switch}-p{number} is on two links")
    if hosts:
        exercise.hosts[hosts[0]] = ports[0]
    else:
        exercise.links |= {ports[0]: ports[1], ports[1]: ports[0]}
