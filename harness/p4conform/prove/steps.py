"""What one packet does to the state, as terms, and the packet that a model makes of it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

import p4stf
from p4conform.symbolic.exploration import Asked, Exploration
from p4conform.symbolic.state import Access
from p4interp.semantics.surroundings import Input
from p4interp.values.scalar import Scalar
from p4interp.values.solver import Model
from p4interp.values.symbolic import variables_in

Contents = Callable[[str, Scalar], Access]
"""What a store holds at an index, at some moment."""


class Stimulus(NamedTuple):
    packet: p4stf.Packet
    phase: int
    """Which of the script's states of the control plane it meets."""
    clock: int | None
    inputs: Mapping[Input, int]
    switch: str = ""


class Hop(NamedTuple):
    """The passage of a packet through one switch."""

    readings: tuple[Access, ...]
    writes: tuple[Access, ...] = ()


class Step(NamedTuple):
    condition: Scalar
    hops: tuple[Hop, ...]
    stimulus: Callable[[Model], Stimulus]
    phase: int = 0


def stimulus(
    model: Model, phase: int, runs: Sequence[tuple[Exploration, Asked]], matters: Iterable[Scalar]
) -> Stimulus:
    """The packet that these runs met. It has a time if one of the terms that matter reads that."""
    first, read = runs[0][0], variables_in(matters)

    def chosen(term: Scalar | None) -> int | None:
        return model[term] if term is not None and read & variables_in([term]) else None

    inputs = {
        run.plane.sharing.input(own)._replace(key=tuple(model[n] for n in own.key)): chosen(term)
        or 0
        for run, asked in runs
        for own, when, term in asked.draws
        if model[when]
    }
    packet = first.packet(model, *(asked for _, asked in runs))
    return Stimulus(packet, phase, chosen(first.machine.clock), inputs)
