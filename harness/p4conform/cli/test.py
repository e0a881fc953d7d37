"""Run STF tests on the reference, or on targets.

X.stf and X__anything.stf test X.p4. A folder stands for every .stf file in and below it, and a
program for the tests beside it. A test with entries and no packet gets packets made for it. On the
reference, a test passes when an allowed outcome meets its expectations.
"""

import argparse
from collections import Counter
from dataclasses import replace
from functools import partial
from pathlib import Path

from p4conform.account import Fate, Item, account
from p4conform.campaign.against import NEW_LIMIT, NOT_RIGHT_THERE, are_kin
from p4conform.campaign.ordered import in_order
from p4conform.campaign.refusals import require_working
from p4conform.campaign.suites import TestRun, TestRunner, tests_of
from p4conform.campaign.tasks import InternalError
from p4conform.cli import options, output, paths
from p4conform.cli.ending import exit_status
from p4conform.cli.entries import add_entries, entries_file
from p4conform.cli.inputs import files_under
from p4conform.cli.progress import progress_bar
from p4conform.cli.status import Exit, UsageError
from p4conform.oracle.verdicts import Status, TestResult
from p4conform.quantities import counted
from p4conform.reference import Undefined
from p4conform.report.junit import Entry, Mark, write_junit
from p4interp.syntax.excerpt import render_diagnostic
from p4stf.parser import hold_pipe

EXAMPLE = "p4conform test --undefined zero --target bmv2 tests/"

_MARKS = {Status.PASS: Mark.PASSED, Status.FAIL: Mark.FAILED, Status.ERROR: Mark.ERROR}
_REFERENCE = "reference"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", metavar="PATH", nargs="+", help="tests, or folders of them")
    parser.add_argument(
        "--program", metavar="PROG.p4", type=paths.program, help="the program of every test"
    )
    add_entries(parser, "the control plane, set before each test")
    options.add_target(parser, _REFERENCE)
    options.add_source(parser)
    options.add_externs(parser)
    options.add_undefined(parser)
    options.add_strict(parser, "also fail on trailing bytes and on unexpected packets")
    options.add_against(parser)
    options.add_bisect(parser)
    options.add_shard(parser)
    options.add_jobs(parser)
    options.add_json(parser)
    options.add_junit(parser)


def run(args: argparse.Namespace) -> Exit:
    tests = [test for path in files_under(args.paths, ".stf") for test in _tests(path, args)]
    tests = [test for place, test in enumerate(dict.fromkeys(tests)) if args.shard.has(place)]
    for test in tests:
        hold_pipe(test)
    names = dict.fromkeys(args.targets or [_REFERENCE])
    targets = [None if name == _REFERENCE else options.known_target(name) for name in names]
    program = args.program and Path(args.program)
    if program and not program.is_file():
        raise UsageError(f"--program {program}: there is no such file")
    source, undefined = options.source_options(args), Undefined(args.undefined)
    runner = TestRunner(source, undefined, args.strict, program, entries_file(args))
    jobs = [(test, target) for test in tests for target in targets]
    entries: list[Entry] = []
    fates: dict[Item, Fate] = {}
    with progress_bar("Testing") as bar:
        run_one, isolated = partial(_run, runner, args.against), any([*targets, args.against])
        ran = in_order(run_one, jobs, args.jobs, isolated=isolated)
        for (test, target), done in bar.counting(ran, len(jobs)):
            if isinstance(done, InternalError):
                done = TestRun(TestResult(Status.ERROR, output.describe_fault(done)))
            result, name = done.result, target or _REFERENCE
            fates[Item(test, name)] = (
                Fate.PASSED if result.message == NOT_RIGHT_THERE else done.fate
            )
            mark = _MARKS.get(result.status, Mark.SKIPPED)
            entries.append(
                Entry(name, test, mark, result.status.value, _text(result), done.seconds)
            )
            bar.make_way()
            bar.warn_once(*done.warnings)
            if args.json:
                output.emit_json(_record(test, name, result))
            elif text := _text(result):
                heading = f"{test} on {name}" if len(targets) > 1 else test
                output.say_status(result.status.value, f"{heading}\n{output.indented(text)}")
    counts = Counter(entry.status for entry in entries)
    if not args.json:
        ordered = {status.value: counts[status.value] for status in Status}
        output.say(f"{counted(len(entries), 'test')}: {output.tally(ordered) or 'none run'}")
    if args.junit:
        write_junit(args.junit, entries)
    return exit_status(account((Item(test, name) for test in tests for name in names), fates))


def _tests(path: str, args: argparse.Namespace) -> list[str]:
    if not path.endswith(".p4"):
        return [path]
    if tests := tests_of(Path(path)):
        return list(map(str, tests))
    if args.entries:
        return [path]
    test = Path(path).with_suffix(".stf")
    raise UsageError(f"{path} has no test beside it; write {test}, or use `testgen` or --program")


def _run(runner: TestRunner, against: str | None, job: tuple[str, str | None]) -> TestRun:
    test, target = Path(job[0]), job[1]
    done = runner.run(test, target)
    is_limit = done.result.status is Status.UNSUPPORTED and are_kin(target or "", against)
    if not (against and (is_limit or done.fate is Fate.FAILED)):
        return done
    there = runner.run(test, against).fate
    if is_limit and there is Fate.PASSED:
        return replace(done, result=TestResult(Status.FAIL, f"{NEW_LIMIT}: {done.result.message}"))
    if there is Fate.FAILED and not is_limit:
        require_working(against, runner.source.std)
        return replace(done, result=TestResult(Status.INCONCLUSIVE, NOT_RIGHT_THERE))
    return done


def _text(result: TestResult) -> str:
    if result.diagnostics:
        return "\n".join(map(render_diagnostic, result.diagnostics))
    if result.status is Status.PASS:
        return "\n".join(
            f"rests on what is {output.left_open(*origin)}" for origin in result.unspecified[:5]
        )
    return result.message or result.status.value


def _record(test: str, target: str, result: TestResult) -> dict[str, object]:
    record: dict[str, object] = {"path": test, "status": result.status.value, "target": target}
    if result.message:
        record["message"] = result.message
    if result.diagnostics:
        record["diagnostics"] = list(map(output.diagnostic_record, result.diagnostics))
    if result.unspecified:
        record["unspecified"] = [
            {"rule": rule, "file": position.file, "line": position.line}
            for rule, position in result.unspecified
        ]
    return record
