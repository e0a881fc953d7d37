"""Shrink a finding, or anything for which a command exits 0."""

from __future__ import annotations

import argparse
import hashlib
import shlex
import shutil
import sys
from contextlib import ExitStack, closing
from dataclasses import replace
from pathlib import Path

import p4stf
from p4conform.campaign.open_targets import open_named
from p4conform.campaign.packets import with_made_packets
from p4conform.case import Case
from p4conform.cli import generating, options, paths
from p4conform.cli.output import emit_json, say, say_status, warn
from p4conform.cli.status import Exit, UsageError
from p4conform.files import Writer, inside
from p4conform.minimize.command import Command
from p4conform.minimize.goals import Predicate
from p4conform.minimize.loop import Budget, Minimized, Stop, minimize
from p4conform.minimize.size import Size, size
from p4conform.minimize.subject import Subject
from p4conform.quantities import counted
from p4conform.reference import Undefined
from p4conform.report.folder import ORIGINAL, PROGRAM, check_record, write_finding
from p4conform.targets import kind_of
from p4conform.targets.protocol import Target
from p4conform.triage.attribution import Known, Undecided, attribute
from p4conform.triage.conclusions import finding_of
from p4conform.triage.experiments import Experiments
from p4conform.triage.hits import judge_targets

EXAMPLE = """p4conform minimize big.p4 big.stf --target bmv2 --out small
p4conform minimize big.p4 --keep ./still-crashes.sh --out small"""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("program", metavar="PROG.p4", type=lambda text: Path(paths.program(text)))
    parser.add_argument(
        "test",
        metavar="TEST.stf",
        type=Path,
        nargs="?",
        help="entries and packets (default: those beside the program, or else made for it)",
    )
    parser.add_argument(
        "--out", metavar="DIR", type=paths.output_folder, required=True, help="where to write"
    )
    parser.add_argument(
        "--keep",
        metavar="CMD",
        help="ask no target, and keep what makes `CMD PROG.p4` exit 0; CMD runs without a shell",
    )
    parser.add_argument(
        "--time", type=options.duration, help="stop with the best so far after this long, as 10m"
    )
    parser.add_argument(
        "--runs", metavar="N", type=options.natural, help="or after N runs of the target or command"
    )
    options.add_target(parser)
    options.add_validate_passes(parser)
    options.add_source(parser)
    options.add_externs(parser)
    options.add_undefined(parser)
    generating.add_deviations(parser)
    options.add_jobs(parser)
    options.add_playground(parser)
    options.add_force(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> Exit:
    if args.keep is not None and args.targets:
        raise UsageError("--keep and --target each say what must be kept; give only one of them")
    beside = args.program.with_suffix(".stf")
    test = args.test or (beside if args.keep is None and beside.is_file() else None)
    case = Case.read(args.program, test, options.program_options(args))
    # The files are its own only to a run on the same case.
    given = repr((case.standalone().source, p4stf.render(case.script), args.targets, args.keep))
    inputs = (args.program, *filter(None, [test]))
    writer = Writer(f"minimize {hashlib.sha256(given.encode()).hexdigest()}", args.force, inputs)
    shrink = _shrink_finding if args.keep is None else _shrink_kept
    result, record = shrink(case, Budget(args.time, args.runs), args, writer)
    _report(case, result, record, args)
    return Exit.INTERRUPTED if result.stop is Stop.INTERRUPTED else Exit.CLEAN


def _shrink_finding(
    case: Case, budget: Budget, args: argparse.Namespace, writer: Writer
) -> tuple[Minimized, dict[str, object]]:
    original = inside(args.out, args.out / ORIGINAL)
    saved = _Saved(writer, list(case.files(args.out, PROGRAM)))
    writer.check(case.files(original, PROGRAM))
    check_record(args.out, writer)
    undefined = Undefined(args.undefined)
    if not case.script.commands:
        case = with_made_packets(case, options.target_names(args))
    with ExitStack() as opened:

        def open_all(names: tuple[str, ...]) -> list[Target]:
            return [opened.enter_context(closing(open_named(name))) for name in names]

        names = options.target_names(args)
        targets = dict(zip(names, open_all(names), strict=True))
        judgements, hits = judge_targets(
            replace(case.standalone(), name=PROGRAM), targets, undefined
        )
        if not hits:
            first = judgements[names[0]]
            raise UsageError(
                f"there is nothing to minimize: the verdict on {args.program} is "
                f"`{first.verdict.value}` ({first.summary}). Name the failing target with "
                "--target and the failing packets with an STF file, or give a test with --keep."
            )
        hit = min(hits, key=lambda each: each.is_lawful)
        # The reduction that a decision may need is the one that follows.
        failing = [targets[name] for name in hit.targets]
        evidence = Experiments(generating.deviations(args), failing, undefined, Budget(runs=0))
        attribution = attribute(hit, evidence)
        hit = hit if isinstance(attribution, Known) else attribution.hit
        # The Tofino model runs in this process, where threads would only take turns.
        more = 0 if set(map(kind_of, hit.targets)) == {"tofino"} else args.jobs - 1
        inquiry = evidence.inquiry(hit, [open_all(hit.targets) for _ in range(more)])
        # Asked now, since a target may still be busy after Ctrl-C.
        _ = inquiry.versions
        assert hit.case is not None
        writer.write(hit.case.files(original, PROGRAM))
        saved.offer(hit.case, 0)
        result = inquiry.minimize(budget, lambda best, runs: saved.offer(best.case, runs))
        if isinstance(attribution, Undecided) and result.stop is Stop.FINISHED:
            attribution = attribute(evidence.as_hit(hit, result.best), evidence)
        finding = finding_of(hit, attribution, result, evidence)
    if finding.flaky:
        warn("Flaky: the case did not fail in the same way when it was run again.")
    if (kept := saved.better_of(result)) is not result:
        return kept, {"status": finding.verdict.value, "program": str(saved.paths[0])}
    report = write_finding(finding, args.out, writer, args.playground)
    record = {"status": finding.verdict.value, "title": finding.title, "report": str(report)}
    return result, {**record, "known": isinstance(attribution, Known), "message": finding.notes}


def _shrink_kept(
    case: Case, budget: Budget, args: argparse.Namespace, writer: Writer
) -> tuple[Minimized, dict[str, object]]:
    program = args.out / args.program.name
    saved = _Saved(writer, [program, program.with_suffix(".stf")] if args.test else [program])
    with closing(Command(_words(args.keep), args.program.name, args.test is not None)) as command:
        start = Subject(case)
        if not command(case):
            # A copy in another folder finds no `#include "..."`.
            start = Subject(case.standalone())
            if start.case.source == case.source or not command(start.case):
                raise UsageError(
                    f"`{args.keep} {args.program}` must exit 0 on the program as it is, and does "
                    "not. It is given the path of a copy, and runs without a shell."
                )
        saved.offer(start.case, 0)
        result = minimize(
            start,
            Predicate(command, args.jobs),
            budget=budget,
            improved=lambda best, runs: saved.offer(best.case, runs),
        )
    result = saved.better_of(result)
    saved.write(result.best.case)
    if result.flaky:
        warn(f"Flaky: `{args.keep}` did not exit 0 when the program was given to it again.")
    return result, {"status": "ok", "program": str(program)}


def _words(command: str) -> list[str]:
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise UsageError(f"--keep {command}: {error}") from None
    if not words:
        raise UsageError("--keep needs a command")
    if not shutil.which(words[0]):
        raise UsageError(
            f"--keep: `{words[0]}` is not an executable file or a command on PATH. For a script "
            "here, write ./NAME and make it executable."
        )
    return words


class _Saved:
    """The best so far is always on disk, and that may be the result of an earlier run."""

    def __init__(self, writer: Writer, paths: list[Path]) -> None:
        """The paths are those of the program, and of its test if that is kept."""
        writer.check(paths)
        self._writer, self.paths = writer, paths
        is_earlier = not writer.force and all(map(writer.owns, paths))
        test = paths[1] if paths[1:] else None
        self._earlier = Case.read(paths[0], test) if is_earlier else None

    def offer(self, case: Case, runs: int) -> None:
        if self._is_as_small(case):
            self.write(case)
        if sys.stderr.isatty():
            print(
                f"\r\x1b[K{_measure(case)} after {runs} runs", end="", file=sys.stderr, flush=True
            )

    def write(self, case: Case) -> None:
        self._writer.write(dict(zip(self.paths, case.files(Path()).values(), strict=False)))

    def better_of(self, result: Minimized) -> Minimized:
        """A search that finishes has the last word, since the tools may have changed."""
        is_better = result.stop is Stop.FINISHED or self._is_as_small(result.best.case)
        if is_better or self._earlier is None:
            return result
        warn(f"{self.paths[0]} stays as an earlier run left it, which got further.")
        return replace(result, best=Subject(self._earlier))

    def _is_as_small(self, case: Case) -> bool:
        return self._earlier is None or _extent(case) <= _extent(self._earlier)


def _extent(case: Case) -> Size:
    """The size without what a finding's test expects."""
    given = (c for c in case.script.commands if not isinstance(c, p4stf.Expectation))
    return size(replace(case.standalone(), script=p4stf.Script(tuple(given))))


def _measure(case: Case) -> str:
    return f"{len(case.source.splitlines())} lines, {counted(len(case.script.packets), 'packet')}"


def _report(
    case: Case, result: Minimized, record: dict[str, object], args: argparse.Namespace
) -> None:
    if sys.stderr.isatty():
        print("\r\x1b[K", end="", file=sys.stderr, flush=True)
    best = result.best.case
    if args.json:
        sizes = {"lines": len(best.source.splitlines()), "packets": len(best.script.packets)}
        emit_json(
            {
                "path": str(args.out),
                **record,
                **sizes,
                "runs": result.runs,
                "stop": result.stop.value,
            }
        )
        return
    if "title" in record:
        say_status(str(record["status"]), f"{record['title']}\n{record['message']}".rstrip())
    say(f"From {_measure(case)} to {_measure(best)}, in {counted(result.runs, 'run')}.")
    say(str(record.get("report") or record["program"]))
    if result.stop is not Stop.FINISHED and not result.flaky:
        warn("Stopped early: this is the best so far. Minimize the result to go on from it.")
