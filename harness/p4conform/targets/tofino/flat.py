"""The flat program: every call inlined, every value a bit vector, no jump left but in parsers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

from p4conform.targets.tofino.resources import MatchTable, Pattern, Unit
from p4conform.targets.tofino.terms import Masks, Move, Ref, Term, Var
from p4conform.targets.tofino.traversal import masks
from p4interp.diagnostics import NOWHERE, Position
from p4interp.immutable import by_identity, by_value

ACCEPT, REJECT = "accept", "reject"


@by_identity
class Statement:
    position: Position = field(default=NOWHERE, kw_only=True)


Block: TypeAlias = list[Statement]


@by_identity
class Assign(Statement):
    """All the values are read before any field is written."""

    moves: tuple[Move, ...]


@by_identity
class If(Statement):
    condition: Term
    then: Block
    otherwise: Block


@by_identity
class Leave(Statement):
    """A `return`, `exit`, `break` or `continue`. It lasts only until its scope is closed."""

    label: object


@by_identity
class Run(Statement):
    """One action, which must fit one stage."""

    name: str
    body: Block
    data: tuple[Var, ...] = ()


@by_identity
class Apply(Statement):
    table: MatchTable
    keys: tuple[Term, ...]
    selector_keys: tuple[Term, ...]
    actions: tuple[Run, ...]
    hit: Var
    action_run: Var


@by_identity
class Touch(Statement):
    """Selects the cell of a unit, for which `unit.cell` then stands. A counter counts."""

    unit: Unit
    index: Term | None
    program: str = ""
    """The RegisterAction that runs."""
    uncounted: Term | None = None
    """The bytes of the packet that a counter leaves out."""


@by_identity
class Output(Statement):
    """A unit, or the hash engine if there is none, puts a value on the action data bus."""

    unit: Unit | None
    bus: Var
    value: Term


@by_identity
class Draw(Statement):
    bus: Var


@by_identity
class Peek(Statement):
    """Copies the next bits of the packet to the top of `window`, without moving on."""

    window: Var
    length: Term


@by_identity
class Shift(Statement):
    length: Term


@by_identity
class Deposit(Statement):
    """Keeps `residual` the checksum of `total` and of all that is parsed from here on."""

    total: Term
    residual: Term


@by_identity
class Fail(Statement):
    """Ends parsing with an error of core.p4, or with none, as `reject` does."""

    error: str = ""


@by_identity
class State(Statement):
    name: str
    body: Block
    keys: tuple[Term, ...]
    cases: tuple[tuple[tuple[Pattern, ...], str], ...]


@by_identity
class Machine(Statement):
    """A parser or a sub-parser. `unwind` is its copy-out, which runs even if it fails."""

    name: str
    states: dict[str, State]
    unwind: Block


@by_identity
class Emit(Statement):
    data: Term
    length: Term | None = None
    """How many of the leading bits of a varbit field are in use."""


@by_identity
class Send(Statement):
    """A Mirror, Resubmit or Digest. With a `selector`, only for that value of its type field."""

    extern: str
    selector: int | None
    session: Term
    data: Term


@by_value
class Header:
    name: str
    valid: Var
    fields: tuple[Var, ...]


@dataclass(slots=True)
class Thread:
    """Ingress or egress."""

    name: str
    parser: Block
    control: Block
    deparser: Block
    inputs: dict[str, Ref]
    """The fields that the hardware fills before the parser starts."""
    outputs: dict[str, Term]
    """What the traffic manager reads."""
    error: Ref | None
    after_parser: Block = field(default_factory=list)
    """Runs however parsing ends."""


def walk(block: Iterable[Statement]) -> Iterator[Statement]:
    for statement in block:
        yield statement
        match statement:
            case Assign():
                continue
            case If():
                yield from walk(statement.then)
                yield from walk(statement.otherwise)
            case Run() | State():
                yield from walk(statement.body)
            case Apply():
                yield from walk(statement.actions)
            case Machine():
                yield from walk(statement.states.values())
                yield from walk(statement.unwind)


def operands(statement: Statement) -> tuple[Term, ...]:
    """The terms that a statement reads itself, apart from the statements inside it."""
    found: tuple[Term | None, ...] = ()
    match statement:
        case Assign():
            return tuple([value for _, value in statement.moves])
        case If():
            return (statement.condition,)
        case Apply():
            found = statement.keys + statement.selector_keys
        case State():
            found = statement.keys
        case Touch():
            found = (statement.index, statement.uncounted)
        case Output():
            found = (statement.value,)
        case Peek() | Shift():
            found = (statement.length,)
        case Deposit():
            found = (statement.total,)
        case Emit():
            found = (statement.data, statement.length)
        case Send():
            found = (statement.session, statement.data)
    return tuple(term for term in found if term is not None)


def reads(block: Iterable[Statement]) -> Masks:
    return masks(term for statement in walk(block) for term in operands(statement))


def writes(block: Iterable[Statement]) -> Masks:
    targets: list[Term] = []
    for statement in walk(block):
        if isinstance(statement, Assign):
            targets += [target for target, _ in statement.moves]
        elif isinstance(statement, Deposit):
            targets.append(statement.residual)
    return masks(targets)
