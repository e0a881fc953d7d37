"""From what a target did to a verdict."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import combinations

import p4stf
from p4conform.case import Case
from p4conform.oracle.matching import differences, pairing, spans_touching
from p4conform.oracle.replay import Replay, follow, shown
from p4conform.oracle.verdicts import Judgement, Mismatch, Verdict
from p4conform.quantities import counted
from p4conform.reference import Reference, Undefined
from p4conform.targets.protocol import (
    Accepted,
    Crashed,
    Observation,
    Ran,
    Refused,
    Response,
    Stage,
    TimedOut,
    Unsupported,
)
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.observers import Observer
from p4interp.semantics.outcomes import Outcome, Output
from p4interp.values.concrete import parts
from p4interp.values.scalar import Origin
from p4stf import Sent


def judge(
    case: Case,
    observation: Observation,
    *,
    undefined: Undefined = Undefined.ANY,
    latitude: frozenset[str] = frozenset(),
    exact: bool = True,
    observer: Observer | None = None,
) -> Judgement:
    """Raises `StfError` if the script names what the program does not have."""
    try:
        verdict = _on_compiling(case, observation) or _on_running(
            case, observation, undefined, latitude, exact, observer
        )
    except UnsupportedError as error:
        verdict = _failure(observation) or Judgement(Verdict.UNSUPPORTED, f"the reference: {error}")
    except BoundReached as error:
        verdict = _failure(observation) or Judgement(Verdict.INCONCLUSIVE, str(error))
    return replace(verdict, observation=observation)


def _first_line(message: str) -> str:
    lines = [line.strip() for line in message.splitlines() if line.strip()]
    telling = (line for line in lines if "error" in line.lower() or "Compiler Bug" in line)
    return next(telling, lines[0] if lines else "")


def _failure(observation: Observation) -> Judgement | None:
    match observation:
        case Crashed(stage, message):
            return Judgement(Verdict.CRASH, f"the {stage.value} crashed: {_first_line(message)}")
        case TimedOut(stage, message):
            return Judgement(
                Verdict.TIMEOUT, f"the {stage.value} timed out: {_first_line(message)}"
            )
    return None


def _on_compiling(case: Case, observation: Observation) -> Judgement | None:
    """None if both took the program, and there are packets to judge."""
    stopped = isinstance(observation, Crashed | TimedOut) and observation.stage is Stage.COMPILER
    failure = _failure(observation) if stopped else None
    if isinstance(observation, Unsupported):
        return Judgement(Verdict.UNSUPPORTED, _first_line(observation.message))
    try:
        program = case.checked()
    except ProgramError as error:
        first = error.diagnostics[0]
        if failure:
            return replace(failure, diagnostic=first)
        if isinstance(observation, Refused):
            return Judgement(Verdict.AGREE, f"both refuse it: {first.message}", diagnostic=first)
        summary = f"the compiler accepts an invalid program: {first.message}"
        return Judgement(Verdict.ACCEPTS_INVALID, summary, diagnostic=first)
    if isinstance(observation, Refused):
        if program.departures:
            first = program.departures[0]
            return Judgement(Verdict.AGREE, f"rightly refused: {first.message}", diagnostic=first)
        summary = f"the compiler refuses a valid program: {_first_line(observation.message)}"
        return Judgement(Verdict.REJECTS_VALID, summary)
    if isinstance(observation, Accepted):
        return Judgement(Verdict.AGREE, "both accept it")
    return failure


def _on_running(
    case: Case,
    observation: Observation,
    undefined: Undefined,
    latitude: frozenset[str],
    exact: bool,
    observer: Observer | None,
) -> Judgement:
    assert isinstance(observation, Ran | Crashed | TimedOut)
    responses = observation.responses
    reference = Reference(case, undefined=undefined, observer=observer, latitude=latitude)
    try:
        replay = follow(reference, responses)
    except BoundReached:
        # There are too many outcomes to list, but the all-zero reading is surely one of them.
        replay = follow(Reference(case, undefined=Undefined.ZERO), responses)
        if replay.mismatch:
            raise
    if replay.halted:
        return Judgement(Verdict.UNSUPPORTED, replay.halted)
    if failure := _failure(observation):
        return failure
    judged = f"{counted(len(replay.explained), 'packet')} as allowed"
    verdict = Judgement(
        Verdict.AGREE, judged if responses else "both accept it; no packet was sent"
    )
    if replay.mismatch:
        summary = f"{_place(case, replay.mismatch)} differs in {_listed(replay.mismatch.fields)}"
        verdict = Judgement(Verdict.VIOLATION, summary, mismatch=replay.mismatch)
    elif replay.open:
        verdict = _on_open_choices(case, responses, replay, latitude, exact) or verdict
    return replace(verdict, known_bits=replay.known_bits, total_bits=replay.total_bits)


def _on_open_choices(
    case: Case,
    responses: Sequence[Response],
    replay: Replay,
    latitude: frozenset[str],
    exact: bool,
) -> Judgement | None:
    """The masks allow the observation. None if it is the all-zero reading, which surely is."""
    zero = follow(Reference(case, undefined=Undefined.ZERO), responses).mismatch
    if zero is None:
        return None
    if exact:
        from p4conform.oracle.exact import first_unexplained

        command = first_unexplained(case, responses, latitude)
        if command is not None:
            sent = next(each.sent for each in responses if each.command == command)
            allowed = shown(replay.explained[command])
            spans = (span for output in allowed[0] for span in output.fields if span.origins)
            mismatch = Mismatch(command, sent, allowed, tuple(span.name for span in spans))
            summary = f"{_place(case, mismatch)} fits no single choice of the unspecified values"
            return Judgement(Verdict.VIOLATION, summary, mismatch=mismatch)
    other = tuple(Sent(parts(each.port)[0], each.data) for each in next(iter(zero.allowed), ()))
    outcomes = replay.explained.get(zero.command, [])
    allowed = shown(outcomes)
    mismatch = replace(zero, allowed=allowed, other=other)
    origins = _origins(outcomes, zero.observed, other) or _earlier_choices(replay, zero.command)
    summary = f"{_place(case, zero)} differs from the all-zero reading in {_listed(zero.fields)}"
    if origins:
        summary += f", as {origins[0].rule} allows"
    return Judgement(Verdict.PORTABILITY, summary, mismatch=mismatch, origins=origins)


def _origins(
    outcomes: Sequence[Outcome], observed: Sequence[Sent], other: Sequence[Sent]
) -> tuple[Origin, ...]:
    """What lets the observed packets differ from the others."""
    if not outcomes:
        return ()
    outcome = min(outcomes, key=lambda each: len(each.choices))
    found: set[Origin] = set()
    for output, sent, rival in zip(pairing(outcome, observed) or (), observed, other, strict=False):
        if sent.port != rival.port:
            found |= parts(output.port)[2]
        if len(sent.data) == len(rival.data):
            found |= _origins_of(output, int.from_bytes(sent.data) ^ int.from_bytes(rival.data))
    return (*sorted(found), *sorted(outcome.choices - found))


def _origins_of(output: Output, bits: int) -> set[Origin]:
    spans = spans_touching(output, bits & int.from_bytes(output.unknown), len(output.data))
    return {origin for span in spans for origin in span.origins}


def _earlier_choices(replay: Replay, command: int) -> tuple[Origin, ...]:
    """A choice in an earlier packet may have left the registers in another state."""
    earlier = (outcomes[0] for index, outcomes in replay.explained.items() if index < command)
    return tuple(sorted({origin for outcome in earlier for origin in outcome.choices}))


def _place(case: Case, mismatch: Mismatch) -> str:
    commands = case.script.commands[: mismatch.command + 1]
    count = sum(isinstance(each, p4stf.Packet) for each in commands)
    is_packet = isinstance(commands[-1], p4stf.Packet)
    return f"packet {count}" if is_packet else f"the check after packet {count}"


def _listed(fields: Sequence[str]) -> str:
    more = f" and {len(fields) - 3} more" if len(fields) > 3 else ""
    return ", ".join(fields[:3]) + more


def compare(
    case: Case, judgements: Mapping[str, Judgement], latitude: frozenset[str] = frozenset()
) -> Judgement | None:
    """The first difference between two targets that are both within the specification.

    `latitude` is that of all the targets together.
    """
    allowed = {
        name: each.observation
        for name, each in judgements.items()
        if each.verdict in (Verdict.AGREE, Verdict.PORTABILITY)
        and isinstance(each.observation, Ran)
    }
    for (name, ran), (other_name, other_ran) in combinations(allowed.items(), 2):
        others = {each.command: each.sent for each in other_ran.responses}
        for response in ran.responses:
            other = others.get(response.command, response.sent)
            if _unordered(response.sent) != _unordered(other):
                replay = follow(Reference(case, latitude=latitude), ran.responses)
                outcomes = replay.explained.get(response.command, [])
                mismatch = _between(response, other, outcomes)
                origins = _origins(outcomes, response.sent, other)
                origins = origins or judgements[name].origins or judgements[other_name].origins
                summary = (
                    f"{_place(case, mismatch)} differs between {name} and {other_name} "
                    f"in {_listed(mismatch.fields)}"
                )
                return Judgement(Verdict.PORTABILITY, summary, ran, mismatch, origins)
    return None


def _between(response: Response, other: tuple[Sent, ...], outcomes: list[Outcome]) -> Mismatch:
    shapes = (pairing(outcomes[0], response.sent) if outcomes else None) or []
    seen = [
        Output(sent.port, sent.data, bytes(len(sent.data)), shape.pieces)
        for sent, shape in zip(response.sent, shapes, strict=False)
    ]
    allowed = shown(outcomes)
    return Mismatch(response.command, response.sent, allowed, differences(seen, other), other)


def _unordered(sent: Iterable[Sent]) -> list[tuple[int, bytes]]:
    return sorted((each.port, each.data) for each in sent)
