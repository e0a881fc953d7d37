"""Where the threads of a packet's copies may overtake each other.

A plain run takes one thread after another. A `Scheduler` is told of each step that threads can
see of each other, and decides in which memory it is made.
"""

from __future__ import annotations

from p4interp.core.types import Annotation, annotation
from p4interp.diagnostics import Position
from p4interp.rules import declare
from p4interp.semantics.flow import Thunk
from p4interp.semantics.hooks import Region
from p4interp.semantics.machine import Machine

_CONCURRENCY = "Concurrency model"
INTERLEAVING = declare(
    "unspecified.interleaving",
    "The copies of a packet may interleave between their calls of externs.",
    section=_CONCURRENCY,
).id
_ATOMIC = declare(
    "concurrency.atomic",
    "No other thread comes between the steps of a block that is `@atomic`.",
    section=_CONCURRENCY,
).id


def region(m: Machine, kind: Region, run: Thunk) -> Thunk:
    return lambda: run() if m.scheduler is None else m.scheduler.region(kind, run)


def atomic(m: Machine, annotations: tuple[Annotation, ...], at: Position, run: Thunk) -> Thunk:
    """For a block statement, a parser state, a parser or a control."""
    if not annotation(annotations, "atomic"):
        return run
    return m.noting(_ATOMIC, at, region(m, Region.ATOMIC, run))
