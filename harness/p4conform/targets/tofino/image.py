"""A compiled program: all that the simulator executes.

Its terms name containers, action data, the bus, predicates and the parser's own registers.
"""

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from p4conform.targets.tofino import flat
from p4conform.targets.tofino.resources import MatchTable, Unit
from p4conform.targets.tofino.terms import Ref, Term, Var
from p4interp.diagnostics import Position
from p4interp.immutable import by_value

ACCEPT, REJECT = -1, -2


class Architecture(Enum):
    TNA = "TNA"
    V1MODEL = "v1model"


class ParserRow(NamedTuple):
    value: int
    mask: int
    next: int
    """A state's number, ACCEPT or REJECT."""


@dataclass(slots=True)
class ParserState:
    name: str
    steps: flat.Block
    key: Term
    rows: tuple[ParserRow, ...]
    unwind: flat.Block
    """The copy-out of the sub-parsers around this state, should parsing end in it."""


@by_value
class Instruction:
    """What one container's ALU does to some of its bits."""

    target: Ref
    opcode: str
    """`add` and `sub` take two operands and leave a carry. `set` takes one term."""
    operands: tuple[Term, ...]
    takes_carry: bool = False


class Feed(NamedTuple):
    """The hash engine, or with no value the random source, drives the bus."""

    bus: Var
    value: Term | None


class Outcome(NamedTuple):
    """What a stateful ALU does for one outcome of its comparisons."""

    cell: Term
    outputs: tuple[Term, ...]


@by_value
class Access:
    """One use of a register, counter or meter."""

    unit: Unit
    index: Term | None
    when: Term
    uncounted: Term
    comparisons: tuple[Term, ...]
    outcomes: tuple[Outcome, ...]
    """Indexed by the comparisons' results, the first being the most significant bit."""
    buses: tuple[Var, ...]


@by_value
class Microprogram:
    name: str
    data: tuple[Var, ...]
    feeds: tuple[Feed, ...]
    accesses: tuple[Access, ...]
    instructions: tuple[Instruction, ...]


class GatewayRow(NamedTuple):
    """Sets `result` if `key` lies from `low` to `high`."""

    key: Term
    low: int
    high: int
    result: Var


@by_value
class Decision:
    """A condition: rows of gateways, whose results the predication logic combines."""

    rows: tuple[GatewayRow, ...]
    formula: Term
    result: Var


@by_value
class Lookup:
    table: MatchTable
    keys: tuple[Term, ...]
    selector_key: Term
    hit: Var
    action_run: Var


@by_value
class LogicalTable:
    """A decision, a lookup with its actions, or one action that always runs."""

    name: str
    position: Position
    first_stage: int
    """Where its entries start, if they fill more than the stage that holds it."""
    guard: tuple[tuple[Var, bool], ...]
    decision: Decision | None
    lookup: Lookup | None
    actions: tuple[Microprogram, ...]


class Tenancy(NamedTuple):
    """Bits of a field in bits of a container, from one stage to another."""

    field: Ref
    home: Ref
    first: int
    """-1 is the parser."""
    last: int
    """The number of stages is the deparser."""


@by_value
class ThreadImage:
    name: str
    inputs: dict[str, Term]
    """Where the hardware puts each of the values that come with a packet."""
    parser: tuple[ParserState, ...]
    parser_rows: int
    error: Term
    error_codes: dict[str, int]
    handles_errors: bool
    after_parser: flat.Block
    stages: tuple[tuple[LogicalTable, ...], ...]
    deparser: flat.Block
    outputs: dict[str, Term]
    tenancies: tuple[Tenancy, ...]


@by_value
class PipelineImage:
    name: str
    architecture: Architecture
    ingress: ThreadImage
    egress: ThreadImage
    tables: tuple[MatchTable, ...]
    units: tuple[Unit, ...]
    table_names: tuple[str, ...]
    """Those of the whole program, applied or not."""
    usage: tuple[dict[str, int], ...]
    """What each stage has spent of `limits.STAGE_RESOURCES`."""
