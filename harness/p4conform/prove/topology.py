"""A network of switches, as a YAML file describes it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import p4stf
from p4conform.case import Case
from p4conform.documents import read_document, suggestion
from p4interp.frontend import SourceOptions

FORMAT_VERSION = 1


class Endpoint(NamedTuple):
    switch: str
    port: int

    def __str__(self) -> str:
        return f"{self.switch}:{self.port}"


@dataclass(frozen=True, slots=True)
class Topology:
    switches: dict[str, Case]
    """The script of each holds only its control plane."""
    links: dict[Endpoint, Endpoint]
    """In both directions. A packet that leaves by any other port leaves the network."""

    def endpoint(self, text: str) -> Endpoint:
        """From `SWITCH:PORT`. Raises `ValueError`."""
        name, _, port = text.strip().rpartition(":")
        if not (name and port.isascii() and port.isdigit()):
            raise ValueError(f"`{text}` is not of the form SWITCH:PORT")
        if name not in self.switches:
            raise ValueError(f"there is no switch `{name}`; {suggestion(name, self.switches)}")
        return Endpoint(name, int(port))

    def exits(self, switch: str, target: Endpoint) -> list[Endpoint]:
        """The ports of a switch that are the target or have a link."""
        return [each for each in dict.fromkeys((target, *self.links)) if each.switch == switch]

    def cut_at(self, port: Endpoint) -> Topology:
        """What is sent to that port leaves the network, even if a link is there."""
        return replace(self, links={end: other for end, other in self.links.items() if end != port})


def read_topology(path: Path, options: SourceOptions) -> Topology:
    """Raises `OSError`, `DocumentError`, `ProgramError` or `StfError`."""
    fields = read_document(path, FORMAT_VERSION).fields(("switches",), ("version", "links"))
    topology = Topology({}, {})
    for name, value in fields["switches"].pairs():
        parts = value.fields(("program",), ("entries",))
        entries = parts["entries"].file() if "entries" in parts else None
        case = Case.read(parts["program"].file(), entries, options)
        inputs = (p4stf.Packet, p4stf.Expect, p4stf.NoPacket)
        commands = tuple(each for each in case.script.commands if not isinstance(each, inputs))
        topology.switches[name.text()] = replace(
            case, script=replace(case.script, commands=commands)
        )
    for link in fields["links"].items() if "links" in fields else ():
        ends = [end.parsed(topology.endpoint) for end in link.items()]
        if len(ends) != 2:
            raise link.error("a link is a list of two ends, such as [s1:1, s2:0]")
        for end, other in (ends, ends[::-1]):
            if topology.links.setdefault(end, other) != other:
                raise link.error(f"{end} is on two links")
    return topology
