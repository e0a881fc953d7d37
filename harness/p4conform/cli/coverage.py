"""Show which rules of the language, and which parts of their programs, tests reach.

A PATH is a test, a program, a folder of them, the folder of a campaign, or a file that
`coverage --json` wrote. Tests run on the reference. A program with no test counts for typing rules.
"""

import argparse
import json
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from p4conform.campaign import store
from p4conform.campaign.items import OnDisk, corpus_items
from p4conform.campaign.ordered import in_order
from p4conform.campaign.plan import Corpus
from p4conform.campaign.reach import Reach, measure
from p4conform.campaign.suites import tests_of
from p4conform.campaign.tasks import InternalError
from p4conform.cli import options, output
from p4conform.cli.paths import output_file
from p4conform.cli.progress import progress_bar
from p4conform.cli.status import Exit, UsageError
from p4conform.quantities import counted, share
from p4conform.reference import Undefined
from p4conform.report import rule_coverage
from p4conform.report.lcov import render_lcov, render_programs
from p4conform.report.subset import smallest_subset
from p4interp.catalog import all_rules
from p4interp.rules import Document, Phase, Rule
from p4interp.semantics.observers import Part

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
    measured = _measure(args.paths, args)
    before = _measure(args.compare, args).rules if args.compare else None
    if args.json:
        print(rule_coverage.render_json_lines(rules, measured.rules, before), end="")
    else:
        output.say(rule_coverage.render_text(rules, measured.rules, before))
        if measured.programs and (args.programs or len(measured.programs) <= _FEW_PROGRAMS):
            output.say(f"\n{render_programs(measured.programs, missed=args.programs)}")
        output.say(f"\n{rule_coverage.render_totals(rules, measured.rules)}")
    if args.lcov:
        _write(args.lcov, render_lcov(measured.programs.values()))
    if args.subset:
        _write_subset(args, measured, rules)
    if not measured.rules:
        return output.nothing_judged()
    reached = sum(rule.id in measured.rules for rule in rules)
    if args.fail_under is not None and reached * 100 < args.fail_under * len(rules):
        output.warn(f"p4conform: {share(reached, len(rules))} is under {args.fail_under:g}%")
        return Exit.FINDINGS
    return Exit.CLEAN


def _percentage(text: str) -> float:
    number = text.removesuffix("%")
    if not number.replace(".", "", 1).isdecimal() or float(number) > 100:
        raise argparse.ArgumentTypeError(f"`{text}` is not a percentage from 0 to 100")
    return float(number)


def _measure(paths: Sequence[Path], args: argparse.Namespace) -> _Measured:
    measured = _Measured()
    items: dict[str, OnDisk] = {}
    for path in paths:
        if not path.exists():
            raise UsageError(f"{path}: there is no such file or folder")
        if (path / store.FILE).is_file():
            _add_campaign(measured, path, by_case=args.subset is not None)
        elif path.is_file() and path.suffix not in (".p4", ".stf"):
            measured.rules.update(_saved(path))
        else:
            for place in (path.suffix == ".p4" and tests_of(path)) or [path]:
                corpus = Corpus("", place, options.source_options(args), programs=True)
                items |= {str(item.test or item.program): item for item in corpus_items(corpus)}
    with progress_bar("Measuring") as bar:
        task = partial(measure, Undefined(args.undefined))
        for done, (item, reach) in enumerate(in_order(task, list(items.values()), args.jobs), 1):
            name = str(item.test or item.program)
            if isinstance(reach, InternalError):
                reach = Reach(frozenset(), problem=reach.summary)
            if reach.problem:
                bar.clear()
                output.warn(f"{name}: not measured to its end: {reach.problem.splitlines()[0]}")
            measured.rules.update(reach.rules)
            measured.tests[name] = reach
            if reach.parts:
                measured.programs[str(item.program)].update(reach.parts)
            bar.show(done / len(items), f"{done} of {len(items)}")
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
            f"{path} is not a .p4 file, an .stf file, or the output of `coverage --json`"
        ) from None


def _write_subset(args: argparse.Namespace, measured: _Measured, rules: Sequence[Rule]) -> None:
    wanted = {rule.id for rule in rules}
    goals: dict[str, set[Hashable]] = {}
    for name, reach in measured.tests.items():
        goals[name] = {*(reach.rules & wanted)}
        if args.subset_keeps == "parts":
            goals[name].update(part for part, hits in reach.parts.items() if hits)
    names, smallest = smallest_subset(goals)
    _write(args.subset, "".join(f"{name}\n" for name in names))
    claim = "no smaller set does" if smallest else "that may not be the smallest set"
    output.warn(f"{len(names)} of {counted(len(goals), 'test')} reach as much; {claim}")


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8", errors="surrogateescape")
