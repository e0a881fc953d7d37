"""Turns a judgement into the plain facts that a report shows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile, zip_longest
from operator import eq

import p4stf
from p4conform.findings.finding import Evidence, FieldComparison, Frame
from p4conform.minimize.execution import Execution, PacketRun, field_bits
from p4conform.minimize.subject import Subject
from p4conform.minimize.symptom import failing_command
from p4conform.oracle.verdicts import Judgement, Mismatch, Verdict
from p4conform.quantities import counted
from p4conform.reference import Undefined
from p4conform.targets.protocol import Transcript
from p4interp.semantics.observers import Event, EventKind
from p4interp.semantics.outcomes import Output
from p4stf import Sent

_UNTOLD = (EventKind.PACKET, EventKind.BLOCK, EventKind.STATE, EventKind.EMIT)
"""The line numbers of the other steps show these."""
_MOST_WAYS = 2
_MOST_OUTCOMES = 4
_MOST_EVENTS = 30
_MOST_RULES = 8


def gather_evidence(subject: Subject, judgement: Judgement, rules: Sequence[str]) -> Evidence:
    """`rules` are those at stake if the judgement itself names none."""
    named = [origin.rule for origin in judgement.origins]
    if judgement.diagnostic:
        named.append(judgement.diagnostic.rule.id)
    transcript = getattr(judgement.observation, "transcript", Transcript())
    evidence = Evidence(
        judgement.summary,
        message=getattr(judgement.observation, "message", ""),
        diagnostic=_refusal(judgement),
        rules=tuple(dict.fromkeys(named or rules))[:_MOST_RULES],
        guessed=not named and judgement.verdict is Verdict.VIOLATION,
        warnings=transcript.warnings,
        control=transcript.control,
        zeroed=subject.undefined is Undefined.ZERO,
    )
    command = failing_command(subject.script, judgement)
    execution = subject.execution
    run = next((r for r in execution.packets if r.command == command), None) if execution else None
    if execution and run:
        packet = subject.script.commands[run.command]
        assert isinstance(packet, p4stf.Packet)
        evidence = replace(
            evidence,
            packet=Frame(packet.port, packet.data.hex()),
            allowed=_outcomes([outcome.outputs for outcome in run.outcomes]),
            trace=_trace(execution, run, subject.case.filename),
        )
    if mismatch := judgement.mismatch:
        evidence = replace(
            evidence,
            allowed=_outcomes(mismatch.allowed),
            observed=_frames(mismatch.observed),
            other=None if mismatch.other is None else _frames(mismatch.other),
            fields=tuple(_compared(mismatch)),
        )
    return evidence


def _refusal(judgement: Judgement) -> str:
    diagnostic = judgement.diagnostic
    return f"line {diagnostic.position.line}: {diagnostic.message}" if diagnostic else ""


def _trace(execution: Execution, run: PacketRun, filename: str) -> tuple[str, ...]:
    """The first way that the packet may take, and then another from where it parts from that."""
    ways: list[list[str]] = [[]]
    for event in execution.trace.events[run.events.start : run.events.stop]:
        if event.kind is EventKind.FORK:
            ways.append([])
        elif event.kind not in _UNTOLD:
            ways[-1].append(_step(event, filename))
    first, *others = dict.fromkeys(map(tuple, ways))
    lines = _cut(first)
    for way in others[: _MOST_WAYS - 1]:
        shared = len(list(takewhile(bool, map(eq, first, way))))
        lines += [f"or, after {counted(shared, 'step')}:" if shared else "or:", *_cut(way[shared:])]
    if more := len(others[_MOST_WAYS - 1 :]):
        lines.append(f"or {counted(more, 'more way')}")
    return tuple(lines)


def _step(event: Event, filename: str) -> str:
    position = event.position
    place = f"line {position.line}" if position.file == filename and position.line else ""
    return f"{place:8} {'extract ' * (event.kind is EventKind.EXTRACT)}{event.text}"


def _cut(steps: Sequence[str]) -> list[str]:
    lines, half = list(steps), _MOST_EVENTS // 2
    if len(lines) > _MOST_EVENTS:
        lines[half:-half] = [f"{'':9}... {len(lines) - 2 * half} more steps ..."]
    return lines


def _outcomes(outcomes: Sequence[Sequence[Output]]) -> tuple[tuple[Frame, ...], ...]:
    frames = (tuple(map(_allowed_frame, outputs)) for outputs in outcomes)
    return tuple(dict.fromkeys(frames))[:_MOST_OUTCOMES]


def _allowed_frame(output: Output) -> Frame:
    port = output.port if isinstance(output.port, int) else None
    return Frame(port, _starred(output.data.hex(), output.unknown.hex()))


def _frames(sent: Sequence[Sent]) -> tuple[Frame, ...]:
    return tuple(Frame(each.port, each.data.hex()) for each in sent)


def _compared(mismatch: Mismatch) -> Iterator[FieldComparison]:
    """What was sent, field by field, beside what it is judged against."""
    allowed = sorted(_yardstick(mismatch), key=lambda output: str(output.port))
    observed = sorted(mismatch.observed, key=lambda sent: str(sent.port))
    if len(allowed) != len(observed):
        yield FieldComparison("packet count", str(len(allowed)), str(len(observed)), True)
        return
    pairs = _paired(allowed, observed)
    is_plain = not all(_fits(output, sent) for output, sent in pairs)
    for number, (output, sent) in enumerate(pairs, start=1):
        prefix = f"copy {number}: " if len(pairs) > 1 else ""
        port = str(output.port) if isinstance(output.port, int) else "*"
        differs = port != str(sent.port) and (port != "*" or "port" in mismatch.fields)
        yield FieldComparison(f"{prefix}port", port, str(sent.port), differs)
        if len(output.data) != len(sent.data):
            lengths = (counted(len(each.data), "byte") for each in (output, sent))
            yield FieldComparison(f"{prefix}length", next(lengths), next(lengths), True)
        for span in output.fields:
            wanted, unknown = field_bits(output.data, span), field_bits(output.unknown, span)
            got = field_bits(sent.data, span)
            absent = span.offset + span.width > 8 * len(sent.data)
            yield FieldComparison(
                prefix + span.name,
                _starred(_number(wanted, span.width), _number(unknown, span.width)),
                "missing" if absent else _number(got, span.width),
                absent
                or bool((wanted ^ got) & ~unknown)
                or (not is_plain and span.name in mismatch.fields),
            )


def _paired(allowed: list[Output], observed: list[Sent]) -> list[tuple[Output, Sent]]:
    """The copies of a packet leave in any order, so each goes with one that it fits, if any."""
    fitting = {}
    for place, output in enumerate(allowed):
        if sent := next((each for each in observed if _fits(output, each)), None):
            fitting[place] = observed.pop(observed.index(sent))
    return [(output, fitting.get(n) or observed.pop(0)) for n, output in enumerate(allowed)]


def _fits(output: Output, sent: Sent) -> bool:
    """Whether the known bits agree. Those that are open may still be wrong together."""
    if len(output.data) != len(sent.data):
        return False
    wanted, unknown, got = map(int.from_bytes, (output.data, output.unknown, sent.data))
    is_port = not isinstance(output.port, int) or output.port == sent.port
    return is_port and not (wanted ^ got) & ~unknown


def _yardstick(mismatch: Mismatch) -> Iterator[Output]:
    if mismatch.other is None:
        yield from mismatch.allowed[0] if mismatch.allowed else ()
        return
    layouts = [output for outcome in mismatch.allowed for output in outcome]
    for sent in mismatch.other:
        pieces = next((each.pieces for each in layouts if len(each.data) == len(sent.data)), ())
        yield Output(sent.port, sent.data, bytes(len(sent.data)), pieces)


def _number(value: int, width: int) -> str:
    return f"0x{value:0{width + 3 >> 2}x}"


def _starred(digits: str, unknown: str) -> str:
    pairs = zip_longest(digits, unknown, fillvalue="0")
    return "".join(digit if mask in "0x" else "*" for digit, mask in pairs)
