"""What an architecture is given to wrap, and what it must provide."""

from dataclasses import dataclass, field
from typing import Protocol

import p4stf
from p4conform.generate.lines import Lines
from p4conform.generate.programs.draft import Draft


@dataclass(slots=True)
class Stage:
    """The parts of a parser or control that do not depend on the architecture."""

    locals: Lines = field(default_factory=list)
    body: Lines = field(default_factory=list)


@dataclass(slots=True)
class Routes:
    """Ways through the switch other than unicast. `hdr.test.route` picks one, counting from 1."""

    count: int = 0
    ingress: Lines = field(default_factory=list)
    egress: Lines = field(default_factory=list)

    def add(self) -> str:
        """The condition that selects a new route."""
        self.count += 1
        return f"hdr.test.route == {self.count}"


def multicast_group(draft: Draft, group: int) -> list[p4stf.Command]:
    commands: list[p4stf.Command] = [p4stf.McGroupCreate(group)]
    for node in range(draft.choices.between(1, 2)):
        drawn = draft.choices.shuffled((1, 2, 3))[: draft.choices.between(1, 2)]
        ports = tuple(sorted(set(map(draft.port, drawn))))
        commands += [p4stf.McNodeCreate(16 * (node + 1), ports), p4stf.McNodeAssociate(group, node)]
    return commands


class Architecture(Protocol):
    """A module that wraps the generated parts in the blocks of one architecture."""

    INCLUDE: str
    PARSER_ERROR: str
    """How ingress reads the parser's error."""
    HAS_EGRESS_BODIES: bool

    def blocks(
        self, draft: Draft, parser: Stage, ingress: Stage, egress: Stage, emits: Lines
    ) -> tuple[Lines, int]:
        """The declarations that follow `headers_t`, and the number of routes in them."""
