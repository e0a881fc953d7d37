"""Shipped tests for the rules that a suite misses, in the form that p4c's own runner takes."""

from __future__ import annotations

import re
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import takewhile
from pathlib import Path

import p4stf
from p4conform.campaign.conformance import CORPORA, standing_of
from p4conform.campaign.items import OnDisk, corpus_items
from p4conform.campaign.judge_task import JudgeTask
from p4conform.campaign.open_targets import worker_target
from p4conform.campaign.ordered import in_order
from p4conform.campaign.plan import Corpus
from p4conform.campaign.porting import plain_source
from p4conform.campaign.reach import Measuring
from p4conform.campaign.refusals import require_working
from p4conform.campaign.tasks import InternalError
from p4conform.case import Case
from p4conform.minimize.loop import Budget
from p4conform.reference import Undefined
from p4conform.report.links import rule_url
from p4conform.report.matrix import Standing, rules_named
from p4conform.report.subset import smallest_subset
from p4conform.shipped import corpora_folder
from p4conform.triage.attribution import Known, attribute
from p4conform.triage.experiments import Experiments
from p4conform.triage.records import shipped_records
from p4interp.rules import Document, Rule

_P4_14 = Corpus("p4-14", corpora_folder() / "p4-14")
_BEST_FIRST = (Standing.PASS, Standing.FAIL, Standing.UNTESTED, Standing.UNSUPPORTED)
_OTHER_ARCHITECTURE = re.compile(r"conformance/(psa|pna|tna|bpf)/")
_ONLY_CHECKS = (p4stf.NoPacket, p4stf.CheckCounter, p4stf.CheckRegister)
"""p4c's runner has none of these, and a test reaches its rules without them."""


@dataclass(frozen=True, slots=True)
class Filler:
    """A test, and what a target does with it. With no target it is `UNTESTED`."""

    item: OnDisk
    rules: tuple[Rule, ...]
    standing: Standing = Standing.UNTESTED
    why: str = ""

    @property
    def path(self) -> Path:
        """The runner takes the language, and whether a refusal is right, from the path."""
        corpus, *words = re.split(r"[\W_]+", self.item.name.rpartition(".")[0])
        if self.item.source.std == "p4-14":
            return Path("p4_14_samples", f"{'-'.join(words[1:])}.p4")
        if corpus == "typing":
            return Path("p4_16_errors", f"{'-'.join(words)}.p4")
        is_bmv2 = words[0] not in ("pna", "tna", "bpf")
        return Path(f"{'-'.join(words)}{'-bmv2' * is_bmv2}.p4")

    def case(self) -> Case:
        return Case.read(self.item.program, self.item.test, self.item.source)

    def files(self, folder: Path) -> dict[Path, str]:
        case = self.case()
        lines = case.source.splitlines()
        notes = [n for n in takewhile(lambda n: n.startswith("//"), lines) if not rules_named(n)]
        for rule in self.rules:
            notes += [f"// {rule.id}: {rule.sentence}", f"// {rule_url(rule)}"]
        notes += [f"// XFAIL: {self.why}"] * (self.standing is Standing.FAIL)
        program = folder / self.path
        if self.item.test is None:
            return {program: "\n".join([case.standalone().source.rstrip(), "", *notes, ""])}
        commands = (each for each in case.script.commands if not isinstance(each, _ONLY_CHECKS))
        source = case.standalone().source if case.options.std == "p4-14" else plain_source(case)
        return {
            program: "\n".join([*notes, source]),
            program.with_suffix(".stf"): p4stf.render(p4stf.Script(tuple(commands))),
        }


def fillers(missed: Sequence[Rule], targets: Sequence[str], jobs: int) -> list[Filler]:
    """The fewest tests, each with the rules that rest on it. A rule with no test is in none."""
    candidates = [Filler(item, rules) for item, rules in _tests_for(missed) if rules]
    tried = in_order(partial(_tried, tuple(targets)), candidates, jobs, isolated=bool(targets))
    candidates = [
        replace(plain, why=done.summary) if isinstance(done, InternalError) else done
        for plain, done in tried
    ]

    def rank(each: Filler) -> tuple[int, bool]:
        return _BEST_FIRST.index(each.standing), bool(_OTHER_ARCHITECTURE.match(each.item.name))

    best = {
        rule: min((rank(c) for c in candidates if rule in c.rules), default=()) for rule in missed
    }
    goals = {c.item.name: {rule for rule in c.rules if best[rule] == rank(c)} for c in candidates}
    names, left, chosen = smallest_subset(goals).names, set(missed), []
    for each in (each for each in candidates if each.item.name in names):
        own = goals[each.item.name] & left
        chosen.append(replace(each, rules=tuple(rule for rule in each.rules if rule in own)))
        left -= own
    return chosen


def _tests_for(missed: Sequence[Rule]) -> Iterator[tuple[OnDisk, tuple[Rule, ...]]]:
    for item in (item for corpus in CORPORA for item in corpus_items(corpus)):
        named = rules_named(item.program.read_text(encoding="utf-8"))
        yield item, tuple(rule for rule in missed if rule.id in named)
    # The tests of P4_14 do not say which rules they are for.
    if old := [rule for rule in missed if rule.document is Document.P4_14]:
        for item in corpus_items(_P4_14):
            reached = Measuring(Undefined.ANY).measure(item).rules
            yield item, tuple(rule for rule in old if rule.id in reached)


def _tried(targets: Sequence[str], filler: Filler) -> Filler:
    """The test is run as it would be written, and stands as on the target where it does worst."""
    if filler.item.test and (limit := _beyond_runner(filler.case())):
        return replace(filler, standing=Standing.UNSUPPORTED, why=f"p4c's runner {limit}")
    with tempfile.TemporaryDirectory() as folder:
        files = filler.files(Path(folder))
        for path, text in files.items():
            path.parent.mkdir(exist_ok=True)
            path.write_text(text, encoding="utf-8")
        program, *test = files
        item = replace(filler.item, program=program, test=test[0] if test else None)
        results = [_on_target(name, item, filler) for name in targets]
    return max(results, key=lambda each: _BEST_FIRST.index(each.standing), default=filler)


def _beyond_runner(case: Case) -> str:
    kinds = set(map(type, case.script.commands))
    tables = case.instantiated().tables if p4stf.Add in kinds else ()
    if any(key.match_kind in ("range", "optional") for table in tables for key in table.keys):
        return "adds no entry with a range or optional key"
    if any("implementation" in each.name for table in tables for each in table.properties):
        return "adds no entry to a table with a profile or a selector"
    return "sets no clock" if p4stf.Clock in kinds else ""


def _on_target(name: str, item: OnDisk, filler: Filler) -> Filler:
    require_working(name, item.source.std)
    judged = JudgeTask(item, 0, {name: name}, Undefined.ANY, (), frozenset())()
    (result,) = judged.record.results
    standing = standing_of(filler.rules[0], item.program.read_text(encoding="utf-8"), result)
    why = f"on {name}, {result.summary}".replace(f"{item.program.parent}/", "")
    if result.status == "fail" or standing is Standing.UNTESTED:
        # It does something else that is allowed, or runs no packets.
        standing = Standing.UNSUPPORTED
    for hit, _ in judged.hits if standing is Standing.FAIL else ():
        evidence = Experiments(shipped_records(), [worker_target(name)], budget=Budget(runs=0))
        if isinstance(found := attribute(hit, evidence), Known):
            why = f"on {name}, the known bug {found.record.id}: {found.record.why}"
    return replace(filler, standing=standing, why=why)
