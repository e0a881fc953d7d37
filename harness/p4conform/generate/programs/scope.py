"""What a production may use where it stands: variables, features and the enclosing routine."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import NamedTuple, TypeAlias, TypeVar

from p4conform.generate.choices import Choices
from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines
from p4conform.generate.programs.draft import Draft, Steering
from p4conform.generate.programs.types import Bits, Header, Stack, Struct, Tuple, Type, Union

_T = TypeVar("_T")
_RECENT = 4
Menu: TypeAlias = Sequence[tuple[int, Feature | None, _T]]
"""Productions, simplest first, each with its weight and the feature that it needs."""


class Place(NamedTuple):
    """A variable or a part of one, which holds a known value."""

    text: str
    type: Type
    writable: bool
    in_union: bool = False
    element: tuple[str, int, str] | None = None
    """Within a stack: the text of the stack, its size, and the text after the index."""
    known: bool = False
    """Whether it is compile-time known."""

    def overlaps(self, other: "Place") -> bool:
        short, long = sorted((self.text, other.text), key=len)
        return long.startswith(short) and long[len(short) : len(short) + 1] in ("", ".", "[")


def _parts(place: Place) -> Iterator[Place]:
    yield place
    text, type_, writable, _, element, known = place

    def part(suffix: str, member: Type, writable: bool = writable) -> Iterator[Place]:
        within = element and (element[0], element[1], element[2] + suffix)
        in_union = isinstance(type_, Union)
        return _parts(Place(text + suffix, member, writable, in_union, within, known))

    match type_:
        case Struct() | Union() | Header(loose=False):
            for name, member in type_.fields:
                yield from part(f".{name}", member)
        case Tuple():
            for index, member in enumerate(type_.elements):
                yield from part(f"[{index}]", member, writable=False)
        case Stack():
            for index in range(type_.size):
                within = (text, type_.size, "")
                yield from _parts(Place(f"{text}[{index}]", type_.element, writable, False, within))


class Variable:
    __slots__ = ("known", "name", "places", "shadowable", "type")

    def __init__(
        self,
        name: str,
        type_: Type,
        *,
        writable: bool = True,
        shadowable: bool = False,
        known: bool = False,
    ) -> None:
        self.name = name
        self.type = type_
        self.shadowable = shadowable
        self.known = known
        self.places = tuple(_parts(Place(name, type_, writable and not known, known=known)))


def hidden() -> Variable:
    """What stands in the place of a variable whose name now means something else."""
    variable = Variable("", Tuple(()))
    variable.places = ()
    return variable


class Site(Enum):
    PARSER = "parser"
    CONTROL = "control"
    ACTION = "action"
    FUNCTION = "function"


@dataclass(slots=True)
class Routine:
    """The parser, control, action or function whose statements are being made."""

    site: Site
    sees_packet: bool
    """Whether `hdr` is in scope, and with it the inputs and the slots."""
    sink: Variable | None = None
    """Without `hdr`: the variable into which values under test are added."""
    result: Type | None = None
    exits: bool = False
    level: int = 0
    """How many calls deep it is."""


class Parameter(NamedTuple):
    direction: str
    type: Type
    name: str
    default: str = ""
    known: bool = False
    """Whether its argument must be compile-time known."""
    is_sink: bool = False
    """Whether the callee only adds the values under test into it."""

    def __str__(self) -> str:
        default = f" = {self.default}" if self.default else ""
        return f"{self.direction} {self.type} {self.name}{default}".lstrip()


@dataclass(frozen=True, slots=True)
class Callee:
    name: str
    parameters: tuple[Parameter, ...]
    routine: Routine
    features: frozenset[Feature]
    """It may be called wherever all of these are allowed."""
    cost: int
    constructor: tuple[Parameter, ...] = ()


@dataclass(slots=True)
class Locals:
    """The declarations of the enclosing control or parser."""

    variables: list[Variable]
    sink: Variable | None = None
    lines: Lines = field(default_factory=list)
    callees: list[Callee] = field(default_factory=list)
    """Its actions, or its instances of parsers."""


@dataclass(frozen=True, slots=True)
class Scope:
    draft: Draft
    features: frozenset[Feature]
    """The program's features, less those that may not appear here."""
    routine: Routine
    locals: Locals | None
    variables: list[Variable]
    path: Steering = field(default_factory=dict)
    """What the inputs must hold for a packet to get here."""
    outer: int = 0
    """How many of `variables` belong to enclosing blocks."""
    depth: int = 0
    in_loop: bool = False

    @property
    def choices(self) -> Choices:
        return self.draft.choices

    def wants(self, feature: Feature, percent: int = 100) -> bool:
        """Whether to use a feature here. The caller must use it if so."""
        return feature in self.features and self.draft.wants(feature, percent)

    def without(self, *features: Feature) -> "Scope":
        return replace(self, features=self.features.difference(features))

    def unless(self, corner: Feature, *features: Feature) -> "Scope":
        """This scope, without the features unless their use here is a corner that is wanted."""
        return self if self.wants(corner) else self.without(*features)

    def pure(self) -> "Scope":
        return self.without(Feature.SIDE_EFFECT)

    def constant(self) -> "Scope":
        """A scope in which every expression is compile-time known."""
        calls = (Feature.FUNCTION, Feature.SIDE_EFFECT, Feature.TABLE, Feature.VARIABLE_SLICE)
        return replace(
            self.without(*calls, Feature.COMPOUND_EQUALITY),
            routine=Routine(self.routine.site, sees_packet=False),
            # p4c does not always take a part of a constant for one.
            variables=[v for v in self.variables if v.known and len(v.places) == 1],
        )

    def nested(self, steering: Steering | None = None) -> "Scope":
        """The scope of an inner block, which packets reach when steered so."""
        return replace(
            self,
            variables=list(self.variables),
            outer=len(self.variables),
            path=self.aim(steering or {}),
            depth=self.depth + 1,
        )

    def looping(self) -> "Scope":
        """The scope of a loop's body."""
        return replace(self.nested(), in_loop=True)

    def hiding(self, target: str) -> "Scope":
        """This scope, without the variable of which an l-value is a part."""
        root = re.match(r"(hdr\.)?\w*", target)
        return replace(self, variables=[v for v in self.variables if not root or v.name != root[0]])

    @contextmanager
    def nearby(self, percent: int = 100) -> Iterator[None]:
        """So many times in a hundred, what is made inside keeps to the places used last."""
        body = self.draft.body
        usual, body.locality = body.locality, 95 if self.choices.chance(percent) else body.locality
        yield
        body.locality = usual

    def aim(self, steering: Steering) -> Steering:
        """Ask for a packet that gets here with these inputs."""
        goal = self.path | steering
        if steering:
            self.draft.body.goals.append(goal)
        return goal

    def place(
        self, fits: Callable[[Type], bool], *, writable: bool = False, in_union: bool = True
    ) -> Place | None:
        """A fitting place. Its variable is chosen first, lest large ones crowd out the rest."""
        body = self.draft.body

        def suits(place: Place) -> bool:
            return place.writable >= writable and place.in_union <= in_union and fits(place.type)

        if body.recent and self.choices.chance(body.locality):
            near = [
                (variable, place)
                for variable, used in body.recent[-_RECENT:]
                if variable in self.variables
                for place in variable.places
                if place.overlaps(used) and suits(place)
            ]
            if near:
                return self.choices.pick(near)[1]
        count = len(self.variables)
        subjects = [n for n, variable in enumerate(self.variables) if variable.type == body.subject]
        if subjects and self.choices.chance(50):
            start = self.choices.pick(subjects)
        else:
            # The later half of the variables is twice as likely a start.
            start = self.choices.below(count + count // 2) if count else 0
            start -= count // 2 * (start >= count)
        for step in range(count):
            variable = self.variables[start - step]
            if found := list(filter(suits, variable.places)):
                place = self.choices.pick(found)
                if not place.known:
                    body.recent.append((variable, place))
                return place
        return None

    def declare(self, variable: Variable) -> None:
        self.variables.append(variable)
        self.draft.body.recent.append((variable, variable.places[0]))

    def number_type(self) -> Bits:
        body = self.draft.body
        lately = [n for _, p in body.recent[-_RECENT:] for n in self.draft.numbers if n == p.type]
        if lately and self.choices.chance(body.locality):
            return self.choices.pick(lately)
        return self.choices.pick(self.draft.numbers)

    def any_type(self) -> Type:
        subject = self.draft.body.subject
        if subject and self.choices.chance(50) and self.has_value(subject):
            return subject
        if self.choices.chance(35) and self.has_value(type_ := self.choices.pick(self.draft.types)):
            return type_
        return self.number_type()

    def can_build(self, type_: Type) -> bool:
        """Whether a value of the type can be written out, and not only copied."""
        if isinstance(type_, Stack) and isinstance(type_.element, Header | Union):
            return Feature.STACK_EXPRESSION in self.features
        return not isinstance(type_, Struct) or all(self.can_build(m) for _, m in type_.fields)

    def has_value(self, type_: Type) -> bool:
        return self.can_build(type_) or any(v.type == type_ for v in self.variables)

    def produce(self, menu: "Menu[Callable[..., _T | None]]", *arguments: object) -> _T:
        """The result of a random production. One that does not apply here returns None."""
        allowed = [
            (self.draft.weight(feature, weight), (feature, production))
            for weight, feature, production in menu
            if feature is None or feature in self.features
        ]
        while True:
            feature, production = self.choices.weighted(allowed)
            result = production(self, *arguments)
            if result is not None:
                if feature is not None:
                    self.draft.used.add(feature)
                return result
            allowed = [option for option in allowed if option[1][1] is not production]


def is_number(type_: Type) -> bool:
    return isinstance(type_, Bits)
