"""A program under construction: what its parts share, and what its packets must reach.

Every packet opens with four headers that the parser always extracts:

    test   selects one parser body, one control body and one route through the switch
    arg    inputs that no statement writes, so that a packet can steer a branch or a lookup
    res    slots that receive the values under test
    data   fields that statements read and write freely
"""

from collections import Counter
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypeAlias

from p4conform.generate.choices import Choices
from p4conform.generate.features import OF_STATEMENTS, Feature, with_needs
from p4conform.generate.lines import Lines, Names
from p4conform.generate.programs.types import Bits, Fields, Header, Stack, Type, Union, padded
from p4stf import Command

if TYPE_CHECKING:
    from p4conform.generate.programs.architecture import Externs
    from p4conform.generate.programs.guests import Guest
    from p4conform.generate.programs.scope import Callee, Place, Variable

Steering: TypeAlias = dict[str, int]
"""Bit patterns for fields of `arg` by name, and for the rest of the packet as `packets` has it."""
_FOCUS_PERCENT = 60
_FOCUS_WEIGHT = 20


class FieldPool:
    """The fields of a header, made on demand. Bodies that never run together share them."""

    def __init__(self, prefix: str) -> None:
        self._prefix = prefix
        self._names: dict[Bits, list[str]] = {}
        self._fields: list[tuple[str, Type]] = []
        self._taken: Counter[Bits] = Counter()
        self._reserved: Counter[Bits] = Counter()

    def take(self, type_: Bits) -> str:
        """A field that nothing else uses on the packets of the current body."""
        names = self._names.setdefault(type_, [])
        if self._taken[type_] == len(names):
            names.append(f"{self._prefix}{len(self._fields)}")
            self._fields.append((names[-1], type_))
        self._taken[type_] += 1
        return names[self._taken[type_] - 1]

    def next_body(self) -> None:
        self._taken = self._reserved.copy()

    def next_phase(self) -> None:
        """Keep the fields made so far away from later bodies, which may run on the same packet."""
        self._reserved = Counter({type_: len(names) for type_, names in self._names.items()})
        self.next_body()

    def fields(self, aligned: bool) -> Fields:
        """If `aligned`, each starts at a byte."""
        groups = [[each] for each in self._fields] if aligned else [self._fields]
        fields = (padded(tuple(group), f"pad{n or ''}") for n, group in enumerate(groups))
        return sum(fields, ()) or (("pad", Bits(8)),)


@dataclass(slots=True)
class Body:
    """One independent test within a program."""

    budget: int
    """How many more statements it may take, those of its callees included."""
    goals: list[Steering] = field(default_factory=list)
    """Each is met by at least one packet."""
    constants: list[int] = field(default_factory=list)
    """Numbers in its text, near which the fields of its packets should sometimes lie."""
    locality: int = 0
    """How often, in a hundred, a place that was used lately is used again, or one around it."""
    recent: list[tuple["Variable", "Place"]] = field(default_factory=list)
    plain: bool = False
    """Its values are mostly constants and copies, which a compiler propagates."""
    effects: int = 0
    """How many operands in a hundred change a variable."""
    foci: tuple[Feature, ...] = ()
    """It uses these features, and what they need, at most opportunities."""
    subject: Type | None = None
    """Many of its variables have this type, and many of its places lie in such variables."""


@dataclass(slots=True)
class Draft:
    choices: Choices
    features: frozenset[Feature]
    externs: "Externs"
    focus: Feature | None
    is_terse: bool
    guest: "Guest | None"
    ports: tuple[int, ...]
    """Those of the switch, if it does not have 0 to 3."""
    numbers: list[Bits] = field(default_factory=list)
    """The few integer types of this program. With few, values often meet without a cast."""
    types: list[Type] = field(default_factory=list)
    """The other types that variables and parameters may have."""
    constants: list["Variable"] = field(default_factory=list)
    headers: dict[str, Type] = field(default_factory=dict)
    """`data` and the headers after the four fixed ones, by their name in `hdr`."""
    metadata: Fields = ()
    type_declarations: Lines = field(default_factory=list)
    declarations: Lines = field(default_factory=list)
    callees: list["Callee"] = field(default_factory=list)
    """The top-level functions, actions and controls."""
    listed: list["Callee"] = field(default_factory=list)
    """The actions that tables list."""
    shared: dict[str, str] = field(default_factory=dict)
    """The names of top-level declarations that are made once, by their text."""
    inputs: FieldPool = field(default_factory=lambda: FieldPool("a"))
    slots: FieldPool = field(default_factory=lambda: FieldPool("r"))
    commands: list[Command] = field(default_factory=list)
    """What the control plane does before the first packet."""
    checks: list[Command] = field(default_factory=list)
    """What it reads after the last."""
    parser_errors: dict[str, None] = field(default_factory=dict)
    """The errors that the parser can raise, as an ordered set."""
    tail_bits: int = 0
    """The most that any parser body reads after the fixed headers."""
    used: set[Feature] = field(default_factory=set)
    body: Body = field(default_factory=lambda: Body(0))
    name: Names = field(default_factory=Names)

    def wants(self, feature: Feature, percent: int = 100) -> bool:
        """Whether to use a feature here. The caller must use it if so."""
        if feature in self.body.foci or feature is self.focus:
            percent = max(percent, _FOCUS_PERCENT)
        if feature not in self.features or not self.choices.chance(percent):
            return False
        self.used.add(feature)
        return True

    def has(self, feature: Feature) -> bool:
        """Whether the program may use a plain feature, which takes no draw."""
        self.used |= {feature} & self.features
        return feature in self.features

    def header(self, name: str) -> Header:
        """`data` or `opt`, which every program has."""
        header = self.headers[name]
        assert isinstance(header, Header)
        return header

    def stack(self, name: str) -> tuple[Stack, Header] | None:
        """`stack` or `full`, if the program has them, with the type of its elements."""
        stack = self.headers.get(name)
        if isinstance(stack, Stack) and isinstance(stack.element, Header):
            return stack, stack.element
        return None

    def port(self, number: int) -> int:
        return self.ports[number % len(self.ports)] if self.ports else number

    def weight(self, feature: Feature | None, usual: int) -> int:
        """The weight of a production that needs a feature."""
        if any(feature in with_needs(focus) for focus in self.body.foci):
            return max(3 * usual, _FOCUS_WEIGHT)
        return usual

    def begin_body(self, budget: int) -> Body:
        self.inputs.next_body()
        self.slots.next_body()
        pick = self.choices.pick
        plain = self.choices.chance(30)
        usable = [f for f in Feature if f in OF_STATEMENTS and with_needs(f) <= self.features]
        foci = self.choices.shuffled(usable)[: self.choices.below(3)]
        kind = Stack if {Feature.STACK, Feature.RUN_TIME_INDEX} & set(foci) else Union
        fitting = [each for each in self.types if isinstance(each, kind)]
        has_kind = fitting and (kind is Stack or Feature.UNION in foci)
        subjects: list[Type | None] = [*fitting] if has_kind else [None, pick(self.types)]
        self.body = Body(
            (budget + budget // 2 * plain) // (1 + self.is_terse),
            locality=pick((60, 80) if plain else (0, 30, 60)),
            plain=plain,
            effects=20 if Feature.SIDE_EFFECT in foci else pick((0, 4, 4, 20)),
            foci=(*foci, self.focus) if self.focus else tuple(foci),
            subject=pick(subjects),
        )
        return self.body

    def share(self, stem: str, template: str) -> str:
        """The name of a top-level declaration, for which `$` stands in its text."""
        if template not in self.shared:
            self.shared[template] = self.name(stem)
            self.declarations.append(template.replace("$", self.shared[template]))
        return self.shared[template]

    def next_phase(self) -> None:
        self.inputs.next_phase()
        self.slots.next_phase()
