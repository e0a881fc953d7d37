"""A network of switches, as a YAML file or the `topology.json` of a P4 tutorial describes it."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from p4conform.case import Case
from p4conform.documents import read_document
from p4conform.entries import FORMATS, STF, EntriesFile
from p4conform.entries.topology import is_exercise, read_exercise
from p4conform.phrases import suggestion
from p4conform.reference import Reference
from p4interp.frontend import SourceOptions

FORMAT_VERSION = 1
_LEAST_HOPS = 32


class Endpoint(NamedTuple):
    switch: str
    port: int

    def __str__(self) -> str:
        return f"{self.switch}:{self.port}"


@dataclass(frozen=True, slots=True)
class Topology:
    switches: dict[str, Case]
    """The script of each is its control plane. Its packets only mark states of that."""
    links: dict[Endpoint, Endpoint]
    """In both directions. A packet that leaves by any other port leaves the network."""
    hosts: dict[str, Endpoint] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def endpoint(self, text: str) -> Endpoint:
        """From `SWITCH:PORT`, or the name of a host. Raises `ValueError`."""
        if text in self.hosts:
            return self.hosts[text]
        name, _, port = text.strip().rpartition(":")
        if not (name and port.isascii() and port.isdigit()):
            raise ValueError(f"`{text}` is not of the form SWITCH:PORT")
        if name not in self.switches:
            raise ValueError(f"there is no switch `{name}`; {suggestion(name, self.switches)}")
        return Endpoint(name, int(port))

    def require_ports(self, ports: Collection[Endpoint]) -> None:
        """Raises `ValueError` for one that cannot exist, among these or on a link."""
        for name, case in self.switches.items():
            has_port = Reference(case).switch.architecture.has_port
            for each in (*ports, *self.links):
                if each.switch == name and has_port(each.port) == 0:
                    raise ValueError(
                        f"there is no port {each}: its architecture has none of that number"
                    )

    @property
    def max_hops(self) -> int:
        """A packet that has made more has come through some port twice."""
        return max(_LEAST_HOPS, len(self.links) + 1)

    def exits(self, switch: str, target: Endpoint) -> list[Endpoint]:
        """The ports of a switch that are the target or have a link."""
        return [each for each in dict.fromkeys((target, *self.links)) if each.switch == switch]

    def cut_at(self, port: Endpoint) -> Topology:
        """What is sent to that port leaves the network, even if a link is there."""
        return replace(self, links={end: other for end, other in self.links.items() if end != port})


def read_topology(path: Path, options: SourceOptions, program: Path | None = None) -> Topology:
    """Raises `OSError`, `DocumentError`, `ProgramError` or `StfError`."""
    if path.suffix == ".json" and is_exercise(path):
        return _of_exercise(path, options, program)
    fields = read_document(path, FORMAT_VERSION).fields(("switches",), ("version", "links"))
    topology = Topology({}, {})
    for name, value in fields["switches"].pairs():
        parts = value.fields(("program",), ("entries", "format", "p4info"))
        case = Case.read(parts["program"].file(), None, options)
        if "entries" in parts:
            p4info = parts["p4info"].file() if "p4info" in parts else None
            format_ = parts["format"].choice((STF, *FORMATS)) if "format" in parts else ""
            entries = EntriesFile(parts["entries"].file(), format_, p4info).read(case)
            case = replace(case, script=entries.script)
            topology.warnings.extend(entries.warnings)
        topology.switches[name.text()] = case
    for link in fields["links"].items() if "links" in fields else ():
        ends = [end.parsed(topology.endpoint) for end in link.items()]
        if len(ends) != 2:
            raise link.error("a link is a list of two ends, such as [s1:1, s2:0]")
        for end, other in (ends, ends[::-1]):
            if topology.links.setdefault(end, other) != other:
                raise link.error(f"{end} is on two links")
    return topology


def _of_exercise(path: Path, options: SourceOptions, program: Path | None) -> Topology:
    exercise = read_exercise(path, options, program)
    links = {Endpoint(*end): Endpoint(*other) for end, other in exercise.links.items()}
    hosts = {name: Endpoint(*end) for name, end in exercise.hosts.items()}
    return Topology(exercise.switches, links, hosts, exercise.warnings)
