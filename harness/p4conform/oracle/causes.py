"""Which rules let two lawful results differ, found by closing their choices and looking again."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import p4stf
from p4conform.case import Case
from p4conform.oracle.demands import Observed, Ports
from p4conform.oracle.exact import CURSORY, Explanation, explain_on
from p4conform.oracle.machinery import Machinery
from p4conform.oracle.matching import pairing, spans_touching
from p4conform.oracle.verdicts import Mismatch
from p4conform.targets.protocol import Response
from p4interp.semantics.outcomes import Outcome, Output
from p4interp.values.concrete import parts
from p4interp.values.scalar import Origin
from p4stf import Sent

_MOST_SEARCHES = 48
"""After so many, a choice is named without a search to show that it is needed."""


def causes(
    case: Case,
    responses: Sequence[Response],
    mismatch: Mismatch,
    outcomes: Sequence[Outcome],
    latitude: frozenset[str],
    others: Sequence[Response] = (),
) -> tuple[Origin, ...]:
    """What lets the responses differ from the others: closing all of it rules one side out.

    The others are a second target's, or else the all-zero reading's. That reading needs a choice
    too where it keeps the stale bits of an invalid header. One origin of each rule comes first.
    """
    command, other = mismatch.command, mismatch.other or ()
    commands = case.script.commands[: command + 1]
    machinery = Machinery(replace(case, script=replace(case.script, commands=commands)), latitude)
    if not others:
        others = [each for each in responses if each.command < command]
        others += [Response(command, other)] if isinstance(commands[-1], p4stf.Packet) else []
    sides = [_Side(machinery, Observed(each)) for each in (responses, others)]
    ours, theirs = (each.needed() for each in sides)
    needed, visible = ours | theirs, _on_differing_bits(outcomes, mismatch.observed, other)
    if len(needed) > 1 and (ours & theirs or _shape(mismatch.observed) != _shape(other)):
        # A side may also need a choice for bits that are equal, or that the other does not send.
        ours &= _Side(machinery, _Apart(command, mismatch.observed, other)).needed()
        theirs &= _Side(machinery, _Apart(command, other, mismatch.observed)).needed()
    # What both need is only the cause if nothing else is.
    tries = ((ours ^ theirs) | (ours & theirs & visible), ours | theirs, needed)
    named = next(
        each for each in tries if each == needed or any(s.is_ruled_out(each) for s in sides)
    )
    # A choice that explains the responses alone is plainer than one that needs another.
    alone = {each for each in named & ours if len(named) > 1 and sides[0].is_enough([each])}
    # Of those, one that the target is known to take comes first.
    known = {each for each in alone if each.rule in latitude}
    ordered = sorted(named, key=lambda o: ([o not in s for s in (visible, known, alone, ours)], o))
    first = {each.rule: each for each in reversed(ordered)}
    return tuple(sorted(ordered, key=lambda each: first[each.rule] != each))


def _shape(sent: Sequence[Sent]) -> list[tuple[int, int]]:
    return sorted((each.port, len(each.data)) for each in sent)


class _Apart(Observed):
    """Only what sets the packets of one command apart from some others."""

    def __init__(self, command: int, sent: tuple[Sent, ...], others: Sequence[Sent]) -> None:
        super().__init__([Response(command, sent)])
        self._others = {(each.port, len(each.data)): each.data for each in others}

    def ports(self, index: int) -> Ports:
        if (ports := super().ports(index)) is None:
            return Ports({}, others_free=True)
        return Ports({n: list(map(self._differing, lines)) for n, lines in ports.wanted.items()})

    def _differing(self, line: p4stf.Expect) -> p4stf.Expect:
        other = self._others.get((line.port, len(line.data)), line.data)
        same = bytes(a ^ b ^ 0xFF for a, b in zip(line.data, other, strict=True))
        return replace(line, wildcard=same)


@dataclass(slots=True)
class _Closed:
    """Some origins, or all but them. It notes which it was asked about."""

    origins: frozenset[object]
    is_all_but: bool = False
    asked: set[object] = field(default_factory=set)

    def __contains__(self, origin: object) -> bool:
        self.asked.add(origin)
        return (origin in self.origins) != self.is_all_but


class _Side:
    """The responses up to the last command of a case."""

    def __init__(self, machinery: Machinery, demands: Observed) -> None:
        self._machinery, self._demands = machinery, demands
        self._searches: list[tuple[_Closed, Explanation]] = []

    def needed(self) -> set[Origin]:
        """The choices of each explanation that has none to spare."""
        if self.is_enough(()):
            return set()
        first = self._least(self._closing(()).used)
        needed = set(first)
        for origin in first:
            closed = frozenset([origin])
            while (other := self._closing(closed)).is_found:
                if not (more := set(self._least(other.used - closed)).difference(first)):
                    break
                closed |= more
            needed |= closed
            if len(self._searches) > _MOST_SEARCHES:
                break
        return needed

    def is_ruled_out(self, closed: Iterable[Origin]) -> bool:
        return self._closing(closed).unexplained is not None

    def _least(self, enough: Iterable[Origin], given: Sequence[Origin] = ()) -> list[Origin]:
        """Those of them that are needed beside the given ones, found by halves."""
        origins = sorted(enough)
        if len(self._searches) > _MOST_SEARCHES:
            return origins
        if self.is_enough(given):
            return []
        if len(origins) <= 1:
            return origins
        former, latter = origins[: len(origins) // 2], origins[len(origins) // 2 :]
        latter = self._least(latter, [*given, *former])
        return self._least(former, [*given, *latter]) + latter

    def is_enough(self, origins: Iterable[Origin]) -> bool:
        return self._search(_Closed(frozenset(origins), is_all_but=True)).is_found

    def _closing(self, origins: Iterable[Origin]) -> Explanation:
        return self._search(_Closed(frozenset(origins)))

    def _search(self, closed: _Closed) -> Explanation:
        for earlier, found in self._searches:
            if all((each in earlier) == (each in closed) for each in earlier.asked):
                return found
        last = len(self._machinery.commands) - 1
        found = explain_on(self._machinery, self._demands, closed, CURSORY, last)
        self._searches.append((closed, found))
        return found


def _on_differing_bits(
    outcomes: Sequence[Outcome], observed: Sequence[Sent], other: Sequence[Sent]
) -> set[Origin]:
    found: set[Origin] = set()
    outputs = (pairing(outcomes[0], observed) if outcomes else None) or ()
    for output, sent, rival in zip(outputs, observed, other, strict=False):
        if sent.port != rival.port:
            found |= parts(output.port)[2]
        if len(sent.data) == len(rival.data):
            found |= _origins_of(output, int.from_bytes(sent.data) ^ int.from_bytes(rival.data))
    return found


def _origins_of(output: Output, bits: int) -> set[Origin]:
    spans = spans_touching(output, bits & int.from_bytes(output.unknown), len(output.data))
    return {origin for span in spans for origin in span.origins}
