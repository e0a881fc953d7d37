"""Whether some of the outcomes that the reference lists meet a test, one for each packet."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import p4stf
from p4conform.oracle.failures import describe, failed_check, place
from p4conform.oracle.matching import holds, spans_touching
from p4conform.oracle.replay import listed as all_outcomes
from p4conform.oracle.verdicts import Status, TestResult
from p4conform.reference import MAX_STATES, Check, Reference
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.memory import Memory
from p4interp.semantics.outcomes import Output
from p4interp.values.concrete import may_be, parts
from p4interp.values.scalar import Origin
from p4stf import matching


def by_listing(reference: Reference, strict: bool) -> TestResult | None:
    """None if the outcomes cannot all be listed, or do not say enough."""
    try:
        return _Search(reference, strict).run()
    except BoundReached:
        return None


@dataclass(frozen=True, slots=True)
class _Path:
    """One way of meeting the expectations so far."""

    memory: Memory
    met: dict[int, int] = field(default_factory=dict)
    """How many expectations of each port."""
    unspecified: frozenset[Origin] = frozenset()
    before: _Path | None = None
    outputs: tuple[Output, ...] = ()

    def history(self) -> list[Sequence[Output]]:
        steps: list[Sequence[Output]] = []
        path = self
        while path.before is not None:
            steps.append(path.outputs)
            path = path.before
        return steps[::-1]


class _Search:
    def __init__(self, reference: Reference, strict: bool) -> None:
        self._reference, self._case, self._strict = reference, reference.case, strict
        script = reference.case.script
        self._watched, self._silent = matching.named_ports(script), matching.silent_inputs(script)
        self._allowed = matching.lines_by_input(script, p4stf.Allow)
        self._expected, self._endless = matching.expected_by_port(script)
        self._has_emptied = False
        """Whether a packet may have come out empty. Only the exact check follows such a path."""

    def run(self) -> TestResult | None:
        result = self._run()
        return None if self._has_emptied and result.status is Status.FAIL else result

    def _run(self) -> TestResult:
        paths, control, inputs = [_Path(Memory())], self._reference.control, 0
        for command in self._case.script.commands:
            if isinstance(command, p4stf.Packet):
                before, paths = paths, self._after(paths, command, inputs)
                inputs += 1
                if not paths:
                    return self._failure(before[0], command)
            elif isinstance(command, Check):
                values = [(control.reading(command, path.memory), path) for path in paths]
                paths = [
                    replace(path, unspecified=path.unspecified | parts(condition)[2])
                    for value, path in values
                    if (condition := holds(command, value)) != 0
                ]
                if not paths:
                    return TestResult(Status.FAIL, failed_check(self._case, command, values[0][0]))
            else:
                control.configure(command, {id(p.memory): p.memory for p in paths}.values())
        wanted = {port: len(each) for port, each in self._expected.items() if each}
        complete = [path for path in paths if path.met == wanted]
        if not complete:
            return self._failure(max(paths, key=lambda path: sum(path.met.values())), None)
        least = min(complete, key=lambda path: len(path.unspecified))
        return TestResult(Status.PASS, unspecified=tuple(sorted(least.unspecified)))

    def _after(self, paths: list[_Path], packet: p4stf.Packet, number: int) -> list[_Path]:
        found: list[_Path] = []
        silent = number in self._silent
        for path in paths:
            for outcome in all_outcomes(self._reference, path.memory, packet):
                self._has_emptied |= bool(outcome.halted) and not outcome.failed
                if outcome.halted or (silent and outcome.outputs):
                    continue
                start = _Path(
                    outcome.memory,
                    path.met,
                    path.unspecified | outcome.choices,
                    path,
                    outcome.outputs,
                )
                for new in self._place(start, () if number in self._allowed else outcome.outputs):
                    if not any(new.met == p.met and new.memory.same_as(p.memory) for p in found):
                        found.append(new)
                    if len(found) > MAX_STATES:
                        raise BoundReached(f"more than {MAX_STATES} states fit the test so far")
        return found

    def _place(self, path: _Path, outputs: Sequence[Output]) -> Iterator[_Path]:
        """Each way of giving every output the next expectation of its port."""
        if not outputs:
            yield path
            return
        # Only the order on one port matters, so only rivals for the first one's port may go first.
        port, tried = outputs[0].port, set()
        for index, output in enumerate(outputs):
            alike = (output.port, output.data, output.unknown)
            if alike in tried or (output.port != port and isinstance(output.port, int) and index):
                continue
            tried.add(alike)
            for further in self._meet(path, output):
                yield from self._place(further, [*outputs[:index], *outputs[index + 1 :]])

    def _meet(self, path: _Path, output: Output) -> Iterator[_Path]:
        _, unknown_port, origins = parts(output.port)
        possible = [port for port in self._watched if may_be(output.port, port)]
        for port in possible:
            expected, done = self._expected.get(port, []), path.met.get(port, 0)
            sent = p4stf.Sent(port, output.data, output.unknown)
            if done == len(expected) and port in self._endless:
                yield replace(path, unspecified=path.unspecified | origins)
            elif done < len(expected) and not matching.compare(
                expected[done], sent, strict=self._strict
            ):
                relied = origins | _relied_on(expected[done], output)
                yield replace(
                    path, met=path.met | {port: done + 1}, unspecified=path.unspecified | relied
                )
        if not self._strict and len(possible) < 1 << unknown_port.bit_count():
            yield replace(path, unspecified=path.unspecified | origins)

    def _failure(self, path: _Path, packet: p4stf.Packet | None) -> TestResult:
        histories = [path.history()]
        if packet is not None:
            outcomes = self._reference.switch.outcomes(path.memory, packet.port, packet.data)
            histories = [[*histories[0], each.outputs] for each in outcomes if not each.failed]
            if not histories:
                return TestResult(Status.FAIL, place(self._case, packet.line) + outcomes[0].halted)
        tries = [(self._mismatches(each, packet is None), each) for each in histories]
        mismatches, history = min(tries, key=lambda each: _badness(each[0]))
        lines = describe(self._case, mismatches, history) or ["no allowed outcome meets the test"]
        if len(histories) > 1:
            lines.append(f"This is the nearest of {len(histories)} allowed outcomes.")
        return TestResult(Status.FAIL, "\n".join(lines))

    def _mismatches(self, history: list[Sequence[Output]], ended: bool) -> list[p4stf.Mismatch]:
        sent = [[p4stf.Sent(parts(o.port)[0], o.data, o.unknown) for o in step] for step in history]
        found = p4stf.match(self._case.script, sent, strict=self._strict).mismatches
        return [each for each in found if ended or each.problem is not p4stf.Problem.MISSING]


def _relied_on(expected: p4stf.Expect, output: Output) -> frozenset[Origin]:
    size = min(len(expected.data), len(output.data))
    bits = int.from_bytes(output.unknown[:size]) & ~int.from_bytes(expected.wildcard[:size])
    spans = spans_touching(output, bits, size) if bits else []
    return frozenset(origin for span in spans for origin in span.origins)


def _badness(mismatches: list[p4stf.Mismatch]) -> tuple[bool, int]:
    bits = sum(
        int.from_bytes(matching.differing_bits(each.expected, each.sent)).bit_count()
        if each.expected and each.sent
        else 1 << 16
        for each in mismatches
    )
    return not mismatches, bits
