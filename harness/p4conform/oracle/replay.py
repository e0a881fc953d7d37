"""Follows a target on the reference, keeping the states that explain what it has sent."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

import p4stf
from p4conform.oracle.matching import differences, nearest_first, pairing
from p4conform.oracle.verdicts import Mismatch
from p4conform.reference import Reference
from p4conform.targets.protocol import Response
from p4interp.semantics.flow import MAX_PATHS, BoundReached
from p4interp.semantics.memory import Memory
from p4interp.semantics.outcomes import Outcome, Output
from p4interp.values.concrete import may_be
from p4stf import Sent

_SHOWN_OUTCOMES = 8
_OUTCOMES_OF_A_PACKET = 16
"""On average over a script. Past that the exact check is the cheaper one."""


@dataclass(slots=True)
class Replay:
    """How far the reference can follow a target."""

    unexplained: Mismatch | None = None
    """The first response that no listed outcome explains."""
    is_decided: bool = True
    """If not, the outcomes could not be listed or do not say enough."""
    stopped_at: int | None = None
    """The command at which a bound was reached."""
    explained: dict[int, list[Outcome]] = field(default_factory=dict)
    """For each packet, the outcomes that explain it."""
    open: bool = False
    """Whether anything unspecified played a part."""
    known_bits: int = 0
    total_bits: int = 0

    @property
    def mismatch(self) -> Mismatch | None:
        """The first response that is sure to be wrong."""
        return self.unexplained if self.is_decided else None


def follow(reference: Reference, responses: Sequence[Response]) -> Replay:
    replay = Replay()
    try:
        _follow(replay, reference, {each.command: each for each in responses})
    except BoundReached:
        replay.is_decided = False
    else:
        replay.stopped_at = None
    return replay


def _follow(replay: Replay, reference: Reference, answers: Mapping[int, Response]) -> None:
    may_have_halted, spare = False, MAX_PATHS
    for index, command in enumerate(reference.case.script.commands):
        answer, replay.stopped_at = answers.get(index), index
        if isinstance(command, p4stf.Packet):
            if answer is None:
                break
            spare += _OUTCOMES_OF_A_PACKET
            every = (each for s in reference.states for each in listed(reference, s, command))
            outcomes = list(islice(every, spare + 1))
            if (spare := spare - len(outcomes)) < 0:
                raise BoundReached("the outcomes are too many to list")
            may_have_halted |= any(each.failed for each in outcomes)
            fitting = [each for each in outcomes if pairing(each, answer.sent) is not None]
            if not fitting:
                replay.unexplained = mismatch_of(index, answer.sent, outcomes)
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
                replay.unexplained = Mismatch(index, (), (), (what,))
                break
            replay.open |= any(value != reading for value, _ in values)
            reference.keep(states)
        else:
            reference.control.configure(command, reference.states)
    replay.is_decided = not (replay.unexplained and may_have_halted)


def listed(reference: Reference, memory: Memory, packet: p4stf.Packet) -> Iterator[Outcome]:
    """Every outcome. Raises `BoundReached` where copies can race, since those are not listed."""
    switch = reference.switch
    for outcome in switch.each_outcome(memory, packet.port, packet.data):
        if switch.may_race:
            raise BoundReached("the copies of a packet can race")
        yield outcome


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


def mismatch_of(command: int, sent: tuple[Sent, ...], outcomes: list[Outcome]) -> Mismatch:
    distinct = {
        tuple((o.port, o.data, o.unknown) for o in each.outputs): each
        for each in nearest_first(outcomes, sent)
    }
    allowed = shown(list(distinct.values()))
    return Mismatch(command, sent, allowed, differences(allowed[0], sent) if allowed else ())
