"""Show which rules of the language, and which parts of their programs, tests reach.

A PATH is a test, a capture, a program, a folder of them, the folder of a campaign, or a file that
`coverage --json` wrote. Tests run on the reference. A program with no test counts for typing rules.
Name one program, and the output is about that program first.
"""

import argparse
import os
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

from p4conform.account import listed
from p4conform.cli import options, output
from p4conform.cli.entries import add_entries, add_port
from p4conform.cli.measuring import Measured, is_about_programs, measure
from p4conform.cli.paths import output_file, output_folder
from p4conform.cli.status import Exit, UsageError
from p4conform.files import Writer, write_whole
from p4conform.quantities import counted, share
from p4conform.report import rule_coverage
from p4conform.report.lcov import missed_parts, render_lcov, render_programs, totals
from p4conform.report.subset import smallest_subset
from p4interp.catalog import all_rules
from p4interp.rules import Document, Phase, Rule
from p4interp.semantics.observers import Part

EXAMPLE = "p4conform coverage tests/ --lcov lcov.info --fail-under 80"

_FEW_PROGRAMS = 20


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", metavar="PATH", type=Path, nargs="+", help="what to measure")
    parser.add_argument(
        "--compare",
        metavar="PATH",
        type=Path,
        action="append",
        default=[],
        help="list the rules gained and lost against this",
    )
    parser.add_argument(
        "--fail-under",
        metavar="PERCENT",
        type=_percentage,
        help="exit with 1 if a smaller share of the rules is reached",
    )
    parser.add_argument(
        "--program-fail-under",
        metavar="PERCENT",
        type=_percentage,
        help="exit with 1 if a smaller share of the programs' own parts is reached",
    )
    parser.add_argument(
        "--program", metavar="PROG.p4", type=Path, help="the program of every test and capture"
    )
    add_entries(parser, "the control plane, set before each test")
    add_port(parser)
    parser.add_argument(
        "--phase",
        choices=[phase.value for phase in Phase],
        action="append",
        help="count only these rules",
    )
    parser.add_argument(
        "--document",
        choices=[document.value for document in Document],
        action="append",
        help="count only the rules of this specification",
    )
    parser.add_argument(
        "--programs", action="store_true", help=f"list the programs even if over {_FEW_PROGRAMS}"
    )
    parser.add_argument("--lcov", metavar="FILE", type=output_file, help="write an LCOV trace file")
    parser.add_argument(
        "--subset",
        metavar="FILE",
        type=output_file,
        help="list the fewest tests that reach as much",
    )
    parser.add_argument(
        "--subset-keeps",
        choices=("rules", "parts"),
        default="rules",
        help="with `parts`, the subset also reaches the same parts of each program",
    )
    parser.add_argument(
        "--fill",
        metavar="DIR",
        type=output_folder,
        help="write tests for the rules that are missed, as p4c's runner takes them",
    )
    options.add_target(parser, "none; with one, --fill marks what it fails or cannot run")
    options.add_force(parser)
    options.add_source(parser)
    options.add_externs(parser)
    options.add_undefined(parser)
    options.add_jobs(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> Exit:
    rules = [
        rule
        for rule in all_rules().values()
        if (not args.phase or rule.phase.value in args.phase)
        and (not args.document or rule.document.value in args.document)
    ]
    if not rules:
        raise UsageError("no rule has that --phase and that --document")
    if args.targets and not args.fill:
        raise UsageError("coverage is measured on the reference; --target goes with --fill")
    targets = options.target_names(args, ())
    measured = measure(args.paths, args)
    before = measure(args.compare, args).rules if args.compare else None
    missed = [rule for rule in rules if rule.id not in measured.rules]
    filled = _fill(args, missed, targets) if args.fill and measured.rules else {}
    _show(args, measured, rules, before, filled)
    if args.lcov:
        write_whole(args.lcov, os.fsencode(render_lcov(measured.programs.values())))
    if args.subset:
        _write_subset(args, measured, [rule for rule in rules if rule.id not in (before or ())])
    return _status(args, measured, rules)


def _status(args: argparse.Namespace, measured: Measured, rules: Sequence[Rule]) -> Exit:
    hits = [count for parts in measured.programs.values() for count in parts.values()]
    if not measured.rules or (args.program_fail_under is not None and not hits):
        return output.nothing_judged()
    lost = [name for name, reach in measured.tests.items() if reach.problem and not reach.parts]
    if args.program_fail_under is not None and lost:
        output.warn(f"p4conform: error: the share leaves out what did not run: {listed(lost)}")
        return Exit.ENVIRONMENT
    gates = (
        (args.fail_under, "rules", sum(rule.id in measured.rules for rule in rules), len(rules)),
        (args.program_fail_under, "program's parts", sum(map(bool, hits)), len(hits)),
    )
    status = Exit.CLEAN
    for least, what, reached, total in gates:
        if least is not None and reached * 100 < least * total:
            output.warn(f"p4conform: {share(reached, total)} of the {what} is under {least:g}%")
            status = Exit.FINDINGS
    return status


def _show(
    args: argparse.Namespace,
    measured: Measured,
    rules: Sequence[Rule],
    before: Counter[str] | None,
    filled: Mapping[str, Mapping[str, str]],
) -> None:
    programs, leads = measured.programs, is_about_programs(args)
    if args.json:
        for name, parts in programs.items() if leads or args.programs else ():
            output.emit_json(_program_record(name, parts))
        more: dict[str, dict[str, object]] = {}
        for rule in rules:
            tests = [name for name, reach in measured.tests.items() if rule.id in reach.rules]
            more[rule.id] = {"tests": tests} | (
                {"fill": filled[rule.id]} if rule.id in filled else {}
            )
        print(rule_coverage.render_json_lines(rules, measured.rules, before, more), end="")
        return
    if programs and (args.programs or len(programs) <= _FEW_PROGRAMS):
        output.say(f"{render_programs(programs, args.programs or leads or len(programs) == 1)}\n")
    about_rules = args.phase or args.document or args.compare or args.fail_under is not None
    if about_rules or not (leads and programs):
        output.say(f"{rule_coverage.render_text(rules, measured.rules, before)}\n")
    output.say(rule_coverage.render_totals(rules, measured.rules))
    for name, each in filled.items():
        details = (name, each["path"], "" if each["status"] == "pass" else each["message"])
        output.say_status(each["status"], ": ".join(filter(None, details)))


def _fill(
    args: argparse.Namespace, missed: Sequence[Rule], targets: Sequence[str]
) -> dict[str, dict[str, str]]:
    """For each rule that is missed: how its test stands, where it is, and why."""
    from p4conform.campaign.filling import fillers
    from p4conform.report.matrix import Standing

    none = {"status": "unsupported", "path": "", "message": "no shipped test is for it"}
    filled = {rule.id: none for rule in missed}
    files: dict[Path, str] = {}
    for each in fillers(missed, targets, args.jobs):
        own = {} if each.standing is Standing.UNSUPPORTED else each.files(args.fill)
        path = str(next(iter(own), ""))
        record = {"status": each.standing.value, "path": path, "message": each.why}
        filled |= {rule.id: record for rule in each.rules}
        files |= own
    Writer("coverage --fill", args.force).write(files)
    return filled


def _program_record(name: str, parts: Counter[Part]) -> dict[str, object]:
    """Every line has a `rule`, and only those of rules are `reached` or `missed`."""
    counts = {
        heading.replace(" ", "_"): {"reached": reached, "total": total}
        for heading, (reached, total) in totals(parts).items()
    }
    missed = [
        {"kind": kind.value, "name": label, "file": position.file, "line": position.line}
        for kind, position, label in missed_parts(parts)
    ]
    return {"program": name, "rule": None, "status": "ok", **counts, "missed": missed}


def _percentage(text: str) -> float:
    number = text.removesuffix("%")
    if not number.replace(".", "", 1).isdecimal() or float(number) > 100:
        raise argparse.ArgumentTypeError(f"`{text}` is not a percentage from 0 to 100")
    return float(number)


def _write_subset(args: argparse.Namespace, measured: Measured, rules: Sequence[Rule]) -> None:
    goals = measured.goals(rules, with_parts=args.subset_keeps == "parts")
    names, smallest = smallest_subset(goals)
    write_whole(args.subset, os.fsencode("".join(f"{name}\n" for name in names)))
    claim = "no smaller set does" if smallest else "that may not be the smallest set"
    output.warn(f"{len(names)} of {counted(len(goals), 'test')} reach as much; {claim}")
