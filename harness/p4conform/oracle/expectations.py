"""Runs an STF test: on a target, or on the reference, where any allowed outcome may meet it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import p4stf
from p4conform.case import Case
from p4conform.oracle.claims import broken_claims, failed_digests
from p4conform.oracle.failures import describe, failed_check, place
from p4conform.oracle.judge import judge
from p4conform.oracle.matching import holds, spans_touching, states_condition
from p4conform.oracle.replay import listed as all_outcomes
from p4conform.oracle.verdicts import Status, TestResult, Verdict
from p4conform.reference import MAX_STATES, Check, Reference, Undefined
from p4conform.targets.protocol import Accepted, Ran, Refused, Target, Unsupported
from p4interp.arch.latitude import OWN_CLOCK
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.memory import Memory
from p4interp.semantics.observers import Observer
from p4interp.semantics.outcomes import Output
from p4interp.values.concrete import may_be, parts
from p4interp.values.scalar import Origin
from p4stf import matching


def run_test(
    case: Case,
    target: Target | None = None,
    *,
    undefined: Undefined = Undefined.ANY,
    strict: bool = False,
    observer: Observer | None = None,
) -> TestResult:
    """Raises only `EnvironmentProblem`."""
    strict |= case.script.strict
    try:
        if target is not None:
            return _on_target(case, target, strict)
        result = _on_reference(case, undefined, strict, observer)
        if result.status is Status.PASS and (broken := broken_claims(case, undefined, strict)):
            return TestResult(Status.FAIL, "\n".join(broken))
        return result
    except ProgramError as error:
        return TestResult(Status.ERROR, str(error), diagnostics=error.diagnostics)
    except p4stf.StfError as error:
        return TestResult(Status.ERROR, str(error))
    except UnsupportedError as error:
        return TestResult(Status.UNSUPPORTED, str(error))
    except BoundReached as error:
        return TestResult(Status.INCONCLUSIVE, str(error))


def _on_reference(
    case: Case, undefined: Undefined, strict: bool, observer: Observer | None
) -> TestResult:
    if not case.script.commands:
        # p4c uses an empty test to ask only that the program compiles.
        case.checked()
        return TestResult(Status.PASS)
    reference = Reference(case, undefined=undefined, observer=observer)
    listed = _listing(reference, strict)
    if listed and (listed.status is Status.FAIL or not listed.unspecified):
        return listed
    # Masks allow each unknown bit on its own, so a pass that rests on some needs one choice of
    # them all. The all-zero reading is such a choice.
    zero = listed
    if undefined is Undefined.ANY:
        watcher = None if listed else observer
        zero = _listing(Reference(case, undefined=Undefined.ZERO, observer=watcher), strict)
    if zero and zero.status is Status.PASS:
        choices = tuple(sorted(reference.switch.machine.flow.choices))
        return listed or TestResult(Status.PASS, unspecified=choices)
    return _exactly(case, undefined, strict, listed, zero)


def _listing(reference: Reference, strict: bool) -> TestResult | None:
    """None if the outcomes cannot all be listed, or do not say enough."""
    try:
        return _Search(reference, strict).run()
    except BoundReached:
        return None


def _exactly(
    case: Case,
    undefined: Undefined,
    strict: bool,
    listed: TestResult | None,
    zero: TestResult | None,
) -> TestResult:
    from p4conform.oracle.demands import Expected
    from p4conform.oracle.exact import explain

    closed = None if undefined is Undefined.ZERO else ()
    found = explain(case, Expected(case.script, strict), closed=closed)
    if found.doubt:
        status = Status.INCONCLUSIVE if found.doubt.is_bound else Status.UNSUPPORTED
        return TestResult(status, found.doubt.reason)
    if found.unexplained is None:
        return listed or TestResult(Status.PASS, unspecified=tuple(sorted(found.used)))
    commands = case.script.commands
    where = place(
        case, commands[found.unexplained].line if found.unexplained < len(commands) else 0
    )
    why = found.failed or "no single choice of the unspecified values meets the test this far"
    example = ["With all of them 0:", zero.message] if zero and not found.failed else []
    return TestResult(Status.FAIL, "\n".join([f"{where}{why}", *example]))


def _on_target(case: Case, target: Target, strict: bool) -> TestResult:
    match observation := target.run(case):
        case Refused():
            return TestResult(Status.ERROR, observation.message)
        case Unsupported():
            return TestResult(Status.UNSUPPORTED, observation.message)
        case Accepted():
            return TestResult(Status.UNSUPPORTED, f"target {target.name} runs no packets")
        case Ran():
            pass
        case _:
            return TestResult(Status.FAIL, f"the {observation.stage.value}: {observation.message}")
    answers = {response.command: response for response in observation.responses}
    outputs: list[list[p4stf.Sent]] = []
    problems, unread = [], []
    digest_checks = matching.lines_by_input(case.script, p4stf.CheckDigest)
    for index, command in enumerate(case.script.commands):
        if isinstance(command, p4stf.Packet):
            checks, digests = digest_checks.get(len(outputs), []), answers[index].digests
            if digests is None:
                unread += [each.line for each in checks]
            else:
                problems += failed_digests(case, checks, digests)
            outputs.append([p4stf.Sent(each.port, each.data) for each in answers[index].sent])
        elif isinstance(command, Check) and states_condition(command):
            reading = answers[index].reading if index in answers else None
            if reading is None:
                unread.append(command.line)
            elif not command.comparison.holds(reading, command.value):
                problems.append(failed_check(case, command, reading))
    mismatches = p4stf.match(case.script, outputs, strict=strict).mismatches
    if (
        (mismatches or problems)
        and OWN_CLOCK in target.latitude
        and _may_be_late(case, observation)
    ):
        return TestResult(Status.UNSUPPORTED, f"the clock of {target.name} cannot be set")
    if mismatches or problems:
        layouts = _layouts(case) if mismatches else []
        return TestResult(Status.FAIL, "\n".join([*describe(case, mismatches, layouts), *problems]))
    if unread:
        return TestResult(
            Status.UNSUPPORTED, f"{target.name} cannot read what line {unread[0]} checks"
        )
    return TestResult(Status.PASS)


def _may_be_late(case: Case, ran: Ran) -> bool:
    """Whether a target has done what is allowed at some time, but not at those of the test."""
    if not any(isinstance(each, p4stf.Clock) for each in case.script.commands):
        return False
    at_any_time = judge(case, ran, latitude=frozenset([OWN_CLOCK])).verdict
    return at_any_time is not Verdict.VIOLATION and judge(case, ran).verdict is Verdict.VIOLATION


def _layouts(case: Case) -> list[Sequence[Output]]:
    """The reference's packets, whose field names label a target's. None if it cannot run them."""
    try:
        steps = Reference(case, undefined=Undefined.ZERO).steps()
        return [outcomes[0].outputs for _, outcomes in steps]
    except (ProgramError, UnsupportedError, BoundReached, p4stf.StfError):
        return []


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
