"""From what a campaign's targets did on the shipped tests to the conformance matrix."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

from p4conform.campaign.items import corpus_items
from p4conform.campaign.plan import Corpus
from p4conform.campaign.porting import for_psa
from p4conform.campaign.records import (
    BY_ITSELF,
    UNREADABLE,
    CaseRecord,
    FindingRecord,
    TargetResult,
    is_failing,
)
from p4conform.case import Case
from p4conform.files import inside, write_whole
from p4conform.report.matrix import Cell, Matrix, Standing, rules_named
from p4conform.report.rule_coverage import chapters
from p4conform.shipped import corpora_folder
from p4conform.triage.keys import Basis, Cause
from p4interp.catalog import all_rules
from p4interp.rules import Document, Phase, Rule
from p4interp.syntax.source import read_source

CORPORA = (
    Corpus("conformance", corpora_folder() / "conformance"),
    Corpus("typing", corpora_folder() / "typing", programs=True, exclude=("*/valid.p4",)),
)
_PORTED = "conformance-psa"
_NO_PACKET = "both accept it"
"""How the judge sums up a program that was only compiled."""
_OPEN = re.compile(r"unspecified\.|\.latitude\.")
_HIDING = re.compile(r"packet count|\.latitude\.")


def ported_corpus(folder: Path) -> Corpus:
    """Write the tests of the language for PSA, so that a target without v1model has some."""
    ported = Corpus(_PORTED, inside(folder, folder / "corpora" / _PORTED))
    for item in corpus_items(CORPORA[0]):
        place = Path(*item.name.split("/")[1:])
        case = Case.read(item.program, item.test)
        if place.parts[0] != "v1model" and (for_it := for_psa(case)):
            for path, text in for_it.files(ported.path / place.parent).items():
                write_whole(inside(folder, path), text)
    return ported


def is_shipped_test(case: CaseRecord) -> bool:
    shipped = tuple(f"{name}/" for name in (_PORTED, *(corpus.name for corpus in CORPORA)))
    return case.name.startswith(shipped) and _original(case.name) in _sources()


def _original(name: str) -> str:
    return name.replace(f"{_PORTED}/", f"{CORPORA[0].name}/", 1)


def matrix_of(
    cases: Sequence[CaseRecord], targets: Sequence[str], findings: Mapping[str, FindingRecord]
) -> Matrix:
    """Empty if there are no cases. Each must be a shipped test."""
    if not cases:
        return {}
    rules = [rule for rule in all_rules().values() if rule.document is not Document.P4_14]
    in_order = (rule for chapter in chapters(rules) for rule in chapter.rules)
    matrix = {rule.id: dict.fromkeys(targets, Cell()) for rule in in_order}
    rank = list(Standing).index
    ran = {(c.name, r.target) for c in cases for r in c.results if r.status != "unsupported"}
    for case in sorted(cases, key=lambda case: len(_sources()[_original(case.name)])):
        original = _original(case.name)
        source = _sources()[original]
        # A test for PSA stands in only where the target cannot run the one for v1model.
        results = [
            r for r in case.results if original == case.name or (original, r.target) not in ran
        ]
        for rule in rules_named(source):
            if original != case.name and all_rules()[rule].document is Document.V1MODEL:
                continue
            for result in results:
                standing = standing_of(all_rules()[rule], source, result)
                found = findings.get(result.finding or "")
                earlier = matrix[rule][result.target]
                if not earlier.case or rank(standing) < rank(earlier.standing):
                    matrix[rule][result.target] = _cell(standing, case, result, found)
    return matrix


def _cell(
    standing: Standing, case: CaseRecord, result: TargetResult, found: FindingRecord | None
) -> Cell:
    if standing is Standing.FAIL and result.status == "agree":
        return Cell(standing, case.name, "the target accepts a departure from this rule")
    # Hits that were not minimized share a finding, whatever their causes are.
    is_own = found and (found.place == case.place or str(Cause(Basis.UNSETTLED)) not in found.key)
    return Cell(standing, case.name, result.summary, found.folder if found and is_own else "")


def standing_of(rule: Rule, source: str, result: TargetResult) -> Standing:
    if result.status == UNREADABLE:
        return Standing.UNSUPPORTED  # The program has a departure, which a compiler may refuse.
    if is_failing(result.status, strict=False):
        return Standing.FAIL
    if result.status == "portability":
        # A packet that is lawfully dropped shows nothing, unless the rule is about that choice.
        own = result.summary.rpartition(BY_ITSELF)[2]
        is_hidden = _HIDING.search(own) and not _OPEN.search(rule.id)
        return Standing.UNTESTED if is_hidden else Standing.PASS
    if result.status != "agree":
        return Standing.UNSUPPORTED if result.status == "unsupported" else Standing.UNTESTED
    if not result.summary.startswith(_NO_PACKET):
        return Standing.PASS
    if source.startswith("// departure:"):
        return Standing.FAIL
    return Standing.UNTESTED if rule.phase is Phase.EXECUTION else Standing.PASS


@cache
def _sources() -> dict[str, str]:
    """The program of each shipped test, by the name that a campaign gives the test."""
    items = (item for corpus in CORPORA for item in corpus_items(corpus))
    return {item.name: read_source(item.program) for item in items}
