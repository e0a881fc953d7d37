"""Follows a target on the reference, keeping the states that explain what it has sent."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import p4stf
from p4conform.oracle.matching import differences, nearest_first, pairing
from p4conform.oracle.verdicts import Mismatch
from p4conform.reference import Reference
from p4conform.targets.protocol import (
    Response,
)
from p4interp.semantics.outcomes import Outcome, Output
from p4interp.values.concrete import may_be
from p4stf import Sent

_SHOWN_OUTCOMES = 8


@dataclass(slots=True)
class Replay:
    """How far the reference can follow a target."""

    mismatch: Mismatch | None = None
    halted: str = ""
    explained: dict[int, list[Outcome]] = field(default_factory=dict)
    """For each packet, the outcomes that explain it."""
    open: bool = False
    """Whether anything unspecified played a part."""
    known_bits: int = 0
    total_bits: int = 0


def follow(reference: Reference, responses: Sequence[Response]) -> Replay:
    replay, answers = Replay(), {each.command: each for each in responses}
    for index, command in enumerate(reference.case.script.commands):
        answer = answers.get(index)
        if isinstance(command, p4stf.Packet):
            outcomes = reference.outcomes(command)
            fitting = [o for o in outcomes if answer and pairing(o, answer.sent) is not None]
            if not fitting:
                replay.halted = next((each.halted for each in outcomes if each.halted), "")
                if answer and not replay.halted:
                    replay.mismatch = _mismatch(index, answer.sent, outcomes)
                break
            _count(replay, fitting[0], len(outcomes))
            replay.explained[index] = fitting
            reference.keep(each.memory for each in fitting)
        elif isinstance(command, p4stf.CheckCounter | p4stf.CheckRegister):
            if answer is None or (reading := answer.reading) is None:
                continue
            values = [(reference.control.reading(command, s), s) for s in reference.states]
            states = [state for value, state in values if may_be(value, reading)]
            if not states:
                what = f"the value read, {reading} and not {values[0][0]}"
                replay.mismatch = Mismatch(index, (), (), (what,))
                break
            reference.keep(states)
        else:
            reference.control.configure(command, reference.states)
    return replay


def shown(outcomes: Sequence[Outcome]) -> tuple[tuple[Output, ...], ...]:
    """As many as a `Mismatch` holds."""
    return tuple(each.outputs for each in outcomes[:_SHOWN_OUTCOMES])


def _count(replay: Replay, outcome: Outcome, alternatives: int) -> None:
    replay.open |= alternatives > 1
    for output in outcome.outputs:
        unknown = int.from_bytes(output.unknown).bit_count()
        replay.open |= unknown > 0 or not isinstance(output.port, int)
        replay.total_bits += 8 * len(output.data)
        replay.known_bits += 8 * len(output.data) - unknown


def _mismatch(command: int, sent: tuple[Sent, ...], outcomes: list[Outcome]) -> Mismatch:
    distinct = {
        tuple((o.port, o.data, o.unknown) for o in each.outputs): each
        for each in nearest_first(outcomes, sent)
    }
    allowed = shown(list(distinct.values()))
    return Mismatch(command, sent, allowed, differences(allowed[0], sent) or ("order",))
