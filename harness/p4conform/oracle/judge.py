"""From what a target did to a verdict."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, zip_longest

import p4stf
from p4conform.case import Case
from p4conform.oracle.matching import differences, pairing
from p4conform.oracle.replay import Replay, follow, mismatch_of, shown
from p4conform.oracle.verdicts import Judgement, Mismatch, Verdict
from p4conform.quantities import counted
from p4conform.reference import Reference, Undefined, without_clock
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
from p4interp.arch.latitude import ATOMIC_ACTIONS, OWN_CLOCK, PASSES_ASSERTS
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.semantics.flow import BoundReached, Endless
from p4interp.semantics.observers import Observer
from p4interp.semantics.outcomes import Outcome, Output
from p4interp.values.concrete import parts
from p4interp.values.scalar import Origin
from p4stf import Sent

_RACE_IN_ATOMIC = "copies race inside `@atomic`, which this target says that it ignores"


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
    case = without_clock(case) if OWN_CLOCK in latitude else case
    try:
        verdict = _on_compiling(case, observation) or _on_running(
            case, observation, undefined, latitude | {PASSES_ASSERTS}, exact, observer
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
    replay = follow(reference, responses)
    excuse = None
    if not isinstance(observation, Ran):
        excuse = _own_failure(case, observation, undefined, latitude)
        if excuse is None and (failure := _failure(observation)):
            return failure
    packets = sum(isinstance(case.script.commands[r.command], p4stf.Packet) for r in responses)
    judged = f"{counted(packets, 'packet')} as allowed"
    verdict = Judgement(
        Verdict.AGREE, judged if responses else "both accept it; no packet was sent"
    )
    if replay.mismatch:
        verdict = _violation(case, replay.mismatch)
    elif undefined is Undefined.ZERO and not replay.is_decided:
        verdict = _searched(case, responses, replay, latitude, None) or verdict
    elif replay.open or not replay.is_decided:
        watcher = None if replay.is_decided else observer
        verdict = _on_open_choices(case, responses, replay, latitude, exact, watcher) or verdict
    if excuse and not verdict.verdict.fails():
        return excuse
    return replace(verdict, known_bits=replay.known_bits, total_bits=replay.total_bits)


def _violation(case: Case, mismatch: Mismatch) -> Judgement:
    summary = f"{_place(case, mismatch)} differs in {_listed(mismatch.fields)}"
    return Judgement(Verdict.VIOLATION, summary, mismatch=mismatch)


def _own_failure(
    case: Case, failure: Crashed | TimedOut, undefined: Undefined, latitude: frozenset[str]
) -> Judgement | None:
    """If the switch stopped at a packet that the program itself does not take to its end.

    That is the first packet with no response, or any if the target does not tell.
    """
    commands, answered = case.script.commands, {each.command for each in failure.responses}
    packets = [n for n, each in enumerate(commands) if isinstance(each, p4stf.Packet)]
    suspects = [n for n in packets if n not in answered]
    suspects = suspects[: 1 if answered or failure.is_in_step else None]
    for reading in dict.fromkeys([Undefined.ZERO, undefined]):
        reference = Reference(case, undefined=reading, latitude=latitude)
        rules = reference.switch.machine.compiled.rules
        for index, command in enumerate(commands[: max(suspects, default=-1) + 1]):
            if not isinstance(command, p4stf.Packet):
                reference.control.configure(command, reference.states)
                continue
            try:
                outcomes = reference.outcomes(command)
                halted = next((each.halted for each in outcomes if each.failed), "")
                if halted and index in suspects:
                    return Judgement(Verdict.UNSUPPORTED, halted)
                reference.keep(each.memory for each in outcomes)
            except BoundReached as error:
                # Before a loop on unknown values has run for long, its paths are too many to list.
                loops = any(rule.startswith("statement.for") for rule in rules)
                may_hang = isinstance(error, Endless) or (loops and isinstance(failure, TimedOut))
                if may_hang and index in suspects:
                    return Judgement(Verdict.INCONCLUSIVE, f"the program may never end: {error}")
    return None


def _on_open_choices(
    case: Case,
    responses: Sequence[Response],
    replay: Replay,
    latitude: frozenset[str],
    exact: bool,
    observer: Observer | None,
) -> Judgement | None:
    """No mask rules the observation out. None if it is the all-zero reading, which is allowed."""
    zero = follow(Reference(case, undefined=Undefined.ZERO, observer=observer), responses)
    if zero.mismatch is None and zero.is_decided:
        return None
    needs_search = exact or not replay.is_decided
    start = zero.mismatch.command if zero.mismatch else 0
    if needs_search and (verdict := _searched(case, responses, replay, latitude, (), start)):
        return verdict
    difference = zero.unexplained
    if difference is None:
        # The all-zero reading never ends on a packet that the target took to its end.
        answer = next(each for each in responses if each.command == zero.stopped_at)
        difference = Mismatch(answer.command, answer.sent, (), ("packet count",))
    from p4conform.oracle.causes import causes

    other = tuple(Sent(parts(o.port)[0], o.data) for o in next(iter(difference.allowed), ()))
    outcomes = replay.explained.get(difference.command, [])
    mismatch = replace(difference, allowed=shown(outcomes) or difference.allowed, other=other)
    origins = causes(case, responses, mismatch, outcomes, latitude - {ATOMIC_ACTIONS})
    summary = (
        f"{_place(case, mismatch)} differs from the all-zero reading in {_listed(mismatch.fields)}"
    )
    if rules := list(dict.fromkeys(each.rule for each in origins)):
        summary += f", as {' and '.join(rules)} {'allow' if rules[1:] else 'allows'}"
    return Judgement(Verdict.PORTABILITY, summary, mismatch=mismatch, origins=origins)


def _searched(
    case: Case,
    responses: Sequence[Response],
    replay: Replay,
    latitude: frozenset[str],
    closed: Collection[Origin] | None,
    start: int = 0,
) -> Judgement | None:
    """None if the exact check explains the observation."""
    from p4conform.oracle.demands import Observed
    from p4conform.oracle.exact import explain

    found = explain(case, Observed(responses), latitude - {ATOMIC_ACTIONS}, closed, start=start)
    if found.doubt:
        verdict = Verdict.INCONCLUSIVE if found.doubt.is_bound else Verdict.UNSUPPORTED
        return Judgement(verdict, found.doubt.reason)
    if (command := found.unexplained) is None:
        return None
    if ATOMIC_ACTIONS in latitude and found.may_race:
        again = explain(case, Observed(responses), latitude, closed)
        if again.is_found:
            return Judgement(Verdict.UNSUPPORTED, _RACE_IN_ATOMIC)
        if again.doubt:
            return Judgement(Verdict.INCONCLUSIVE, again.doubt.reason)
        assert again.unexplained is not None
        found, command = (
            (again, again.unexplained) if again.unexplained > command else (found, command)
        )
    answer = next(each for each in responses if each.command == command)
    if answer.reading is not None:
        return _violation(case, Mismatch(command, (), (), (f"the value read, {answer.reading}",)))
    allowed = found.allowed()
    if found.failed and not any(allowed):
        mismatch = Mismatch(command, answer.sent, ((),), ("packet count",))
        summary = f"{_place(case, mismatch)} is sent though {found.failed}"
        return Judgement(Verdict.VIOLATION, summary, mismatch=mismatch)
    for outcomes in [replay.explained[command]] if command in replay.explained else allowed:
        mismatch = mismatch_of(command, answer.sent, outcomes)
        if mismatch.fields:
            return _violation(case, mismatch)
    spans = (span for some in mismatch.allowed[:1] for output in some for span in output.fields)
    mismatch = replace(mismatch, fields=tuple(dict.fromkeys(s.name for s in spans if s.origins)))
    summary = f"{_place(case, mismatch)} fits no single choice of the unspecified values"
    return Judgement(Verdict.VIOLATION, summary, mismatch=mismatch)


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
    case = without_clock(case) if OWN_CLOCK in latitude else case
    latitude = latitude - {ATOMIC_ACTIONS} | {PASSES_ASSERTS}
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
                from p4conform.oracle.causes import causes

                replay = follow(Reference(case, latitude=latitude), ran.responses)
                outcomes = replay.explained.get(response.command, [])
                mismatch = _between(response, other, outcomes)
                origins = causes(
                    case, ran.responses, mismatch, outcomes, latitude, other_ran.responses
                )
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
        Output(sent.port, sent.data, bytes(len(sent.data)), shape.pieces if shape else ())
        for sent, shape in zip_longest(response.sent, shapes)
    ]
    allowed = shown(outcomes)
    return Mismatch(response.command, response.sent, allowed, differences(seen, other), other)


def _unordered(sent: Iterable[Sent]) -> list[tuple[int, bytes]]:
    return sorted((each.port, each.data) for each in sent)
