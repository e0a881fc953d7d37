"""What an architecture is given to wrap, and what it must provide."""

from dataclasses import dataclass, field
from typing import Protocol

import p4stf
from p4conform.generate.features import Feature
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


@dataclass(frozen=True, slots=True)
class Externs:
    """How an architecture spells its externs. Each text is a template for `str.format`."""

    register: str
    read: str
    counter: str
    hashes: tuple[str, ...]
    hash: tuple[str, ...]
    """Declares `{name}` and computes it. Only some take `{base}` and `{modulus}`."""
    hash_unit: str = ""
    """The declaration of `{unit}`, if a hash needs one."""
    direct: tuple[tuple[Feature, str, str, str], ...] = ()
    """What a table may have: the feature, a declaration, the property, and a use in an action."""
    fixed_draw: str = ""
    """Sets `{target}` at random, from `{value}` to `{value}`."""
    open_bytes: tuple[tuple[str, str], ...] = ()
    """Calls that leave the byte `{name}` open, each after the declaration that it needs."""
    at_top_level: bool = False
    """Whether switches take an instance outside any block."""
    counts_are_read: bool = False


def portable_externs(prefix: str, hashes: tuple[str, ...]) -> Externs:
    """PSA and PNA differ in the prefix of their enums."""
    return Externs(
        register="Register<{type}, bit<32>>({cells}, {zero}) {name};",
        read="{target} = {name}.read({cell});",
        counter=f"Counter<bit<32>, bit<32>>({{cells}}, {prefix}_CounterType_t.PACKETS) {{name}};",
        hashes=tuple(f"{prefix}_HashAlgorithm_t.{name}" for name in hashes),
        hash=("{type} {name} = {unit}.get_hash({data});",),
        hash_unit="Hash<{type}>({algorithm}) {unit};",
    )


class Architecture(Protocol):
    """A module that wraps the generated parts in the blocks of one architecture."""

    INCLUDE: str
    PARSER_ERROR: str
    """How ingress reads the parser's error."""
    HAS_EGRESS_BODIES: bool
    EXTERNS: Externs
    LACKS: frozenset[Feature]
    """Those for which it has no extern, or none that is generated."""

    def blocks(
        self, draft: Draft, parser: Stage, ingress: Stage, egress: Stage, emits: Lines
    ) -> tuple[Lines, int]:
        """The declarations that follow `headers_t`, and the number of routes in them."""
