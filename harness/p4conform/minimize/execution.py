"""What the reference does with a case, in the form that passes and goals ask about."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from p4conform.bitfields import bits_at
from p4conform.case import Case
from p4conform.reference import Reference, Undefined
from p4interp.core.types import StructType
from p4interp.diagnostics import Position, ProgramError, UnsupportedError
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.observers import Trace
from p4interp.semantics.outcomes import Outcome, Output, Span
from p4interp.values.concrete import parts
from p4stf import StfError

CANNOT_RUN = (ProgramError, UnsupportedError, BoundReached, StfError)


class Extract(NamedTuple):
    """A header that the parser took from a packet. `offset` and `width` are in bits."""

    position: Position
    type: StructType
    offset: int
    width: int
    name: str


@dataclass(frozen=True, slots=True)
class PacketRun:
    command: int
    outcomes: tuple[Outcome, ...]
    extracts: tuple[Extract, ...]
    events: range
    """Its part of the trace's events."""


@dataclass(frozen=True)
class Execution:
    packets: tuple[PacketRun, ...]
    trace: Trace

    @cached_property
    def reached(self) -> set[Position]:
        return {part.position for part, count in self.trace.hits.items() if count}

    @cached_property
    def missed(self) -> set[Position]:
        return {part.position for part in self.trace.parts} - self.reached

    @property
    def outputs(self) -> list[Output]:
        return [out for run in self.packets for one in run.outcomes for out in one.outputs]

    @property
    def field_names(self) -> set[str]:
        return {span.name for output in self.outputs for span in output.fields}

    @property
    def open_rules(self) -> frozenset[str]:
        """The rules that leave something in the result unspecified."""
        origins = {o for run in self.packets for one in run.outcomes for o in one.choices}
        for output in self.outputs:
            origins |= parts(output.port)[2]
            for span in output.fields:
                if field_bits(output.unknown, span):
                    origins |= span.origins
        return frozenset(origin.rule for origin in origins)

    def value_at(self, position: Position) -> int | None:
        """The value of an expression, if it was evaluated and always had that one known value."""
        values = self.trace.values.get(position, ())
        value = next(iter(values)) if len(values) == 1 else None
        return int(value) if isinstance(value, int) else None


def execute(case: Case, undefined: Undefined = Undefined.ANY) -> Execution:
    """Raises one of `CANNOT_RUN`."""
    trace = Trace()
    runs = []
    extracts = events = 0
    for command, outcomes in Reference(case, undefined=undefined, observer=trace).steps():
        fresh = tuple(
            Extract(e.position, e.type, e.offset, e.width, e.name)
            for e in trace.extracts[extracts:]
            if isinstance(e.type, StructType)
        )
        runs.append(PacketRun(command, tuple(outcomes), fresh, range(events, len(trace.events))))
        extracts, events = len(trace.extracts), len(trace.events)
    return Execution(tuple(runs), trace)


def behaviour_of(outcomes: Sequence[Outcome], watched: frozenset[str]) -> Hashable:
    return frozenset(tuple(shown(out, watched) for out in each.outputs) for each in outcomes)


def shown(output: Output, watched: frozenset[str]) -> Hashable:
    """The watched fields of a packet, or all of it if it has none of them."""
    fields = tuple(field_bits(output.data, span) for span in output.fields if span.name in watched)
    return fields or (output.port if isinstance(output.port, int) else None, output.data)


def unspecified(rules: Iterable[str]) -> set[str]:
    """Those that leave something open, whether or not it comes to be sent."""
    return {rule for rule in rules if "unspecified." in rule}


def field_bits(data: bytes, span: Span) -> int:
    return bits_at(data, span.offset, span.width)
