"""Watching a run: coverage and traces. A machine with no observer pays for neither."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable
from enum import Enum
from typing import TYPE_CHECKING, NamedTuple

from p4interp.core import tree as c
from p4interp.core.types import Type
from p4interp.diagnostics import Position
from p4interp.semantics.flow import Thunk
from p4interp.semantics.layout import Value
from p4interp.values.scalar import SCALARS, Scalar

if TYPE_CHECKING:
    from p4interp.semantics.control_plane import TableState
    from p4interp.semantics.entries import Matching

CaseTest = Callable[[list[Value]], Scalar]

MAX_EVENTS = 100_000


class PartKind(Enum):
    STATEMENT = "statement"
    BRANCH = "branch"
    TRANSITION = "transition"
    TABLE_ACTION = "table action"
    ENTRY = "entry"

    __hash__ = object.__hash__  # Each hit hashes one, and `Enum` would do so in Python.


class Part(NamedTuple):
    """A part of a program that a packet can reach."""

    kind: PartKind
    position: Position
    label: str = ""


class EventKind(Enum):
    PACKET = "packet"
    BLOCK = "block"
    STATE = "state"
    EXTRACT = "extract"
    REJECT = "reject"
    TABLE = "table"
    CALL = "call"
    WRITE = "write"
    BRANCH = "branch"
    FORK = "fork"
    EMIT = "emit"
    FATE = "fate"


class Event(NamedTuple):
    kind: EventKind
    position: Position
    text: str


class Extract(NamedTuple):
    """A header that was taken from the packet being parsed. `offset` and `width` are in bits."""

    position: Position
    type: Type
    offset: int
    width: int
    name: str


class Observer:
    detailed = False
    """Whether it wants `event`, `extract` and `value`, which are slow."""
    counts_parts = True
    """Whether it wants `declare` and `reach`."""

    def declare(self, part: Part) -> None:
        """The program has this part."""

    def reach(self, part: Part) -> None:
        """A packet has come to this part."""

    def statement(self, node: c.Statement, run: Thunk) -> Thunk:
        """The closure for a statement. Test generation wraps it."""
        return run

    def operation(self, node: c.Binary, build: Callable[[c.BinaryOperator], Thunk]) -> Thunk:
        """The closure for an operation. Test generation also builds those of other operators."""
        return build(node.operator)

    def expression(self, node: c.Expression, run: Thunk) -> Thunk:
        """The closure for a scalar expression, if the observer is `detailed`."""
        position = node.position

        def sampled() -> Value:
            value = run()
            if isinstance(value, SCALARS):
                self.value(position, value)
            return value

        return sampled

    def case(self, node: c.SelectCase, test: CaseTest) -> CaseTest:
        """The test of whether a case of a `select` contains the keys. The minimizer wraps it."""
        return test

    def lookup(self, table: TableState, found: Matching) -> Matching:
        """The entries that a lookup finds. The minimizer tries others."""
        return found

    def rule(self, rule: str, position: Position) -> None:
        """An execution rule applies."""

    def hazard(self, rule: str, position: Position, condition: Scalar) -> None:
        """Where the condition holds, the program does what a rule leaves open or forbids."""
        if not isinstance(condition, int) or condition:
            self.rule(rule, position)

    def out_of_range(self, position: Position, condition: Scalar) -> None:
        """Where the condition holds, an extern is given an index that it does not have."""

    def event(self, event: Event) -> None:
        """A step in the story of a packet."""

    def extract(self, extract: Extract) -> None:
        """An `extract` succeeded."""

    def value(self, position: Position, value: Scalar) -> None:
        """A scalar expression has this value, as a bit pattern."""


class Coverage(Observer):
    def __init__(self, *, parts: bool = True) -> None:
        self.counts_parts = parts
        self.rules: set[str] = set()
        self.parts: set[Part] = set()
        self.hits: Counter[Part] = Counter()

    def declare(self, part: Part) -> None:
        self.parts.add(part)

    def reach(self, part: Part) -> None:
        self.hits[part] += 1

    def rule(self, rule: str, position: Position) -> None:
        self.rules.add(rule)


class Trace(Coverage):
    detailed = True

    def __init__(self) -> None:
        super().__init__()
        self.events: list[Event] = []
        self.extracts: list[Extract] = []
        self.values: dict[Position, set[Scalar]] = defaultdict(set)
        self.applied: set[tuple[str, Position]] = set()

    def rule(self, rule: str, position: Position) -> None:
        self.rules.add(rule)
        self.applied.add((rule, position))

    def event(self, event: Event) -> None:
        if len(self.events) < MAX_EVENTS:
            self.events.append(event)

    def extract(self, extract: Extract) -> None:
        if len(self.extracts) < MAX_EVENTS:
            self.extracts.append(extract)

    def value(self, position: Position, value: Scalar) -> None:
        self.values[position].add(value)
