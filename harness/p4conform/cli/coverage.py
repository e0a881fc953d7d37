"""Show which rules of the language, and which parts of their programs, tests reach.

A PATH is a test, a capture, a program, a folder of them, the folder of a campaign, or a file that
`coverage --json` wrote. Tests run on the reference. A program with no test counts for typing rules.
Name one program, and the output is about that program first.
"""

import argparse
import json
import os
from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from p4conform.account import listed
from p4conform.campaign import store
from p4conform.campaign.items import OnDisk, corpus_items
from p4conform.campaign.ordered import in_order
from p4conform.campaign.plan import Corpus
from p4conform.campaign.reach import Measuring, Reach
from p4conform.campaign.suites import pointed_to, tests_of
from p4conform.campaign.tasks import InternalError
from p4conform.cli import options, output
from p4conform.cli.entries import add_entries, add_port, entries_file
from p4conform.cli.paths import output_file, output_folder
from p4conform.cli.progress import progress_bar
from p4conform.cli.status import Exit, UsageError
from p4conform.files import Writer, write_whole
from p4conform.importing import options_of
from p4conform.quantities import counted, share
from p4conform.reference import Undefined
from p4conform.report import rule_coverage
from p4conform.report.lcov import missed_parts, render_lcov, render_programs, totals
from p4conform.report.subset import smallest_subset
from p4interp.catalog import all_rules
from p4interp.rules import Document, Phase, Rule
from p4interp.semantics.observers import Part
from p4stf.pcap import names_capture

EXAMPLE = "p4conform coverage tests/ --lcov lcov.info --fail-under 80"

_FEW_PROGRAMS = 20


@dataclass(slots=True)
class _Measured:
    rules: Counter[str] = field(default_factory=Counter)
    programs: defaultdict[str, Counter[Part]] = field(default_factory=lambda: defaultdict(Counter))
    tests: dict[str, Reach] = field(default_factory=dict)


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
    measured = _measure(args.paths, args)
    before = _measure(args.compare, args).rules if args.compare else None
    missed = [rule for rule in rules if rule.id not in measured.rules]
    filled = _fill(args, missed, targets) if args.fill and measured.rules else {}
    _show(args, measured, rules, before, filled)
    if args.lcov:
        _write(args.lcov, render_lcov(measured.programs.values()))
    if args.subset:
        _write_subset(args, measured, [rule for rule in rules if rule.id not in (before or ())])
    if not measured.rules:
        return output.nothing_judged()
    hits = [count for parts in measured.programs.values() for count in parts.values()]
    if args.program_fail_under is not None and not hits:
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


def _named_program(args: argparse.Namespace, paths: Sequence[Path]) -> Path | None:
    programs = [path for path in paths if path.suffix == ".p4"]
    return args.program or (programs[0] if len(programs) == 1 else None)


def _is_about_programs(args: argparse.Namespace) -> bool:
    gated = args.program_fail_under is not None
    return bool(_named_program(args, args.paths) or args.entries or gated)


def _show(
    args: argparse.Namespace,
    measured: _Measured,
    rules: Sequence[Rule],
    before: Counter[str] | None,
    filled: Mapping[str, Mapping[str, str]],
) -> None:
    programs, leads = measured.programs, _is_about_programs(args)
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


def _measure(paths: Sequence[Path], args: argparse.Namespace) -> _Measured:
    measured = _Measured()
    items: dict[str, OnDisk] = {}
    program, source = _named_program(args, paths), options.source_options(args)
    for path in paths:
        if not path.exists():
            raise UsageError(f"{path}: there is no such file or folder")
        if (path / store.FILE).is_file():
            _add_campaign(measured, path, by_case=bool(args.subset or args.json))
        elif names_capture(path):
            if program is None:
                raise UsageError(f"{path} is a capture; name its program with --program")
            items[str(path)] = OnDisk("", program, path, options_of(program, source))
        elif not path.is_dir() and path.suffix not in (".p4", ".stf"):
            measured.rules.update(_saved(path))
        else:
            for place in (path.suffix == ".p4" and tests_of(path)) or [path]:
                for item in corpus_items(Corpus("", place, source, programs=True)):
                    if program and (args.program or not item.program.exists()):
                        item = replace(item, program=program, source=options_of(program, source))
                    elif (
                        program and program.exists() and pointed_to(item.program).samefile(program)
                    ):
                        item = replace(item, program=program)
                    items[str(item.test or item.program)] = item
    tested = {item.program for item in items.values() if item.test}
    wanted = [item for item in items.values() if item.test or item.program not in tested]
    untested = _is_about_programs(args)
    task = Measuring(Undefined(args.undefined), entries_file(args), args.port, untested).measure
    warned: set[str] = set()
    with progress_bar("Measuring") as bar:
        for done, (item, reach) in enumerate(in_order(task, wanted, args.jobs), 1):
            name = str(item.test or item.program)
            if isinstance(reach, InternalError):
                reach = Reach(frozenset(), problem=reach.summary)
            if reach.problem:
                bar.clear()
                output.warn(f"{name}: not measured to its end: {reach.problem.splitlines()[0]}")
            for warning in (each for each in reach.warnings if each not in warned):
                output.warn(warning)
            warned.update(reach.warnings)
            measured.rules.update(reach.rules)
            measured.tests[name] = reach
            if reach.parts:
                measured.programs[str(item.program)].update(reach.parts)
            bar.show(done / len(wanted), f"{done} of {len(wanted)}")
    return measured


def _add_campaign(measured: _Measured, folder: Path, by_case: bool) -> None:
    with store.read_store(folder) as opened:
        for case in opened.cases():
            measured.rules.update(case.rules)
            if by_case:
                measured.tests[case.name] = Reach(case.rules)


def _saved(path: Path) -> Counter[str]:
    try:
        records = [json.loads(line) for line in path.read_bytes().splitlines() if line.strip()]
        reached = (record for record in records if record["status"] == "reached")
        return Counter({record["rule"]: int(record.get("count", 1)) for record in reached})
    except (ValueError, KeyError, TypeError, RecursionError):
        raise UsageError(
            f"{path} is not a .p4 file, an .stf file, a capture, or the output of `coverage --json`"
        ) from None


def _write_subset(args: argparse.Namespace, measured: _Measured, rules: Sequence[Rule]) -> None:
    wanted = {rule.id for rule in rules}
    # A rule of the language itself is left to a program for v1model, if one reaches it.
    core = {rule.id for rule in rules if rule.document is Document.P4_16}
    plain = (Document.P4_16, Document.P4_14, Document.V1MODEL)
    foreign = {rule.id for rule in all_rules().values() if rule.document not in plain}
    usual = (each.rules for each in measured.tests.values() if foreign.isdisjoint(each.rules))
    taken = core & frozenset().union(*usual)
    goals: dict[str, set[Hashable]] = {}
    for name, reach in measured.tests.items():
        goals[name] = {*(reach.rules & (wanted - taken if reach.rules & foreign else wanted))}
        if args.subset_keeps == "parts":
            goals[name].update(part for part, hits in reach.parts.items() if hits)
    names, smallest = smallest_subset(goals)
    _write(args.subset, "".join(f"{name}\n" for name in names))
    claim = "no smaller set does" if smallest else "that may not be the smallest set"
    output.warn(f"{len(names)} of {counted(len(goals), 'test')} reach as much; {claim}")


def _write(path: Path, text: str) -> None:
    write_whole(path, os.fsencode(text))
