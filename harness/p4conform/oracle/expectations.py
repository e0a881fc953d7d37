"""Runs an STF test: on a target, or on the reference, where any allowed outcome may meet it."""

from __future__ import annotations

from collections.abc import Sequence

import p4stf
from p4conform.case import Case
from p4conform.oracle.claims import broken_claims, failed_digests
from p4conform.oracle.failures import describe, failed_check, place
from p4conform.oracle.judge import judge
from p4conform.oracle.listing import by_listing
from p4conform.oracle.matching import states_condition
from p4conform.oracle.verdicts import Status, TestResult, Verdict
from p4conform.reference import Check, Reference, Undefined
from p4conform.targets.protocol import Accepted, Ran, Refused, Target, Unsupported
from p4interp.arch.latitude import OWN_CLOCK
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.observers import Observer
from p4interp.semantics.outcomes import Output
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
    listed = by_listing(reference, strict)
    if listed and (listed.status is Status.FAIL or not listed.unspecified):
        return listed
    # Masks allow each unknown bit on its own, so a pass that rests on some needs one choice of
    # them all. The all-zero reading is such a choice.
    zero = listed
    if undefined is Undefined.ANY:
        watcher = None if listed else observer
        zero = by_listing(Reference(case, undefined=Undefined.ZERO, observer=watcher), strict)
    if zero and zero.status is Status.PASS:
        choices = tuple(sorted(reference.switch.machine.flow.choices))
        return listed or TestResult(Status.PASS, unspecified=choices)
    return _exactly(case, undefined, strict, listed, zero)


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
