"""What the paths that `coverage` is given reach: tests, captures, campaigns and saved results."""

import argparse
import json
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from p4conform.campaign import store
from p4conform.campaign.items import OnDisk, corpus_items
from p4conform.campaign.ordered import in_order
from p4conform.campaign.plan import Corpus
from p4conform.campaign.reach import Measuring, Reach
from p4conform.campaign.suites import pointed_to, tests_of
from p4conform.campaign.tasks import InternalError
from p4conform.cli import options
from p4conform.cli.entries import entries_file
from p4conform.cli.progress import progress_bar
from p4conform.cli.status import UsageError
from p4conform.importing import options_of
from p4conform.reference import Undefined
from p4interp.catalog import all_rules
from p4interp.rules import Document, Rule
from p4interp.semantics.observers import Part
from p4stf.pcap import names_capture


@dataclass(slots=True)
class Measured:
    rules: Counter[str] = field(default_factory=Counter)
    programs: defaultdict[str, Counter[Part]] = field(default_factory=lambda: defaultdict(Counter))
    tests: dict[str, Reach] = field(default_factory=dict)

    def goals(self, rules: Sequence[Rule], *, with_parts: bool) -> dict[str, set[Hashable]]:
        """What each test can give a subset that must reach these rules."""
        wanted = {rule.id for rule in rules}
        # A rule of the language itself is left to a program for v1model, if one reaches it.
        core = {rule.id for rule in rules if rule.document is Document.P4_16}
        plain = (Document.P4_16, Document.P4_14, Document.V1MODEL)
        foreign = {rule.id for rule in all_rules().values() if rule.document not in plain}
        usual = (each.rules for each in self.tests.values() if foreign.isdisjoint(each.rules))
        taken = core & frozenset().union(*usual)
        goals: dict[str, set[Hashable]] = {}
        for name, reach in self.tests.items():
            goals[name] = {*(reach.rules & (wanted - taken if reach.rules & foreign else wanted))}
            if with_parts:
                goals[name].update(part for part, hits in reach.parts.items() if hits)
        return goals


def is_about_programs(args: argparse.Namespace) -> bool:
    gated = args.program_fail_under is not None
    return bool(_named_program(args, args.paths) or args.entries or gated)


def measure(paths: Sequence[Path], args: argparse.Namespace) -> Measured:
    measured = Measured()
    items: dict[str, OnDisk] = {}
    program = _named_program(args, paths)
    for path in paths:
        if not path.exists():
            raise UsageError(f"{path}: there is no such file or folder")
        if (path / store.FILE).is_file():
            _add_campaign(measured, path, by_case=bool(args.subset or args.json))
        elif path.is_dir() or path.suffix in (".p4", ".stf") or names_capture(path):
            items |= {str(each.test or each.program): each for each in _items(path, program, args)}
        else:
            measured.rules.update(_saved(path))
    tested = {item.program for item in items.values() if item.test}
    wanted = [each for each in items.values() if each.test or each.program not in tested]
    _run(measured, wanted, args)
    return measured


def _named_program(args: argparse.Namespace, paths: Sequence[Path]) -> Path | None:
    programs = [path for path in paths if path.suffix == ".p4"]
    return args.program or (programs[0] if len(programs) == 1 else None)


def _items(path: Path, program: Path | None, args: argparse.Namespace) -> Iterator[OnDisk]:
    source = options.source_options(args)
    if names_capture(path):
        if program is None:
            raise UsageError(f"{path} is a capture; name its program with --program")
        yield OnDisk("", program, path, options_of(program, source))
        return
    for place in (path.suffix == ".p4" and tests_of(path)) or [path]:
        for item in corpus_items(Corpus("", place, source, programs=True)):
            if program and (args.program or not item.program.exists()):
                item = replace(item, program=program, source=options_of(program, source))
            elif program and program.exists() and pointed_to(item.program).samefile(program):
                item = replace(item, program=program)
            yield item


def _run(measured: Measured, items: list[OnDisk], args: argparse.Namespace) -> None:
    untested = is_about_programs(args)
    task = Measuring(Undefined(args.undefined), entries_file(args), args.port, untested).measure
    with progress_bar("Measuring") as bar:
        for item, reach in bar.counting(in_order(task, items, args.jobs), len(items)):
            name = str(item.test or item.program)
            if isinstance(reach, InternalError):
                reach = Reach(frozenset(), problem=reach.summary)
            if reach.problem:
                bar.warn_once(f"{name}: not measured to its end: {reach.problem.splitlines()[0]}")
            bar.warn_once(*reach.warnings)
            measured.rules.update(reach.rules)
            measured.tests[name] = reach
            if reach.parts:
                measured.programs[str(item.program)].update(reach.parts)


def _add_campaign(measured: Measured, folder: Path, by_case: bool) -> None:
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
