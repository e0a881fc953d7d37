"""Sets a store against a baseline: what it covers, what is fixed, and what is to be accepted."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from p4conform.campaign.open_targets import VALIDATED_P4C
from p4conform.campaign.records import FindingRecord
from p4conform.campaign.store import Store
from p4conform.documents import read_document
from p4conform.findings.finding import Finding
from p4conform.oracle.verdicts import Verdict
from p4conform.report.folder import RECORD, read_finding
from p4conform.triage.attribution import is_accepted_as
from p4conform.triage.baseline import Baseline, load_baseline
from p4conform.triage.keys import Basis, Cause, family
from p4conform.triage.record_files import RecordFile
from p4conform.triage.records import (
    EXAMPLE_CASE,
    SECTIONS,
    STATUSES,
    VERSION,
    KnownBug,
    Match,
    WrongResult,
    free_id,
)
from p4conform.triage.wording import wrong_fields

_MOST_MARKS = 200
_LAWFUL = frozenset({Verdict.AGREE.value, Verdict.PORTABILITY.value})
_NOT_JUDGED = frozenset({Verdict.INCONCLUSIVE.value, Verdict.UNSUPPORTED.value})


def remember_baseline(store: Store, baseline: Baseline) -> None:
    """Keep what the reports need of a baseline, so that they can be written again without it."""
    findings = store.findings()
    store.set_facts(
        baseline={
            entry.id: {
                "title": entry.title,
                "status": "".join(status.value for status in entry.match.statuses),
                "case": "" if entry.is_of_a_seed else entry.case_name,
                "targets": [t if t == VALIDATED_P4C else family(t) for t in entry.targets],
                "covers": entry.id not in findings or _covers(store, entry, findings[entry.id]),
                "doubt": baseline.doubts.get(entry.id, ""),
            }
            for entry in baseline.records
            if entry.is_accepted
        },
        regressed=sorted(_regressed(store, baseline)),
    )


def _regressed(store: Store, baseline: Baseline) -> set[str]:
    """The findings of tests that agreed. The store may have been filled without this baseline."""
    return {
        result.finding
        for case in (store.cases() if baseline.agreed else ())
        for result in case.results
        if result.finding
        and result.status not in _LAWFUL
        and baseline.has_agreed(result.target, case.name)
    }


def known_as(store: Store, finding: FindingRecord) -> str:
    """`baseline`, or the id of a deviation, or nothing for a finding that is new."""
    if finding.key in store.fact("regressed", ()):
        return ""
    entry = store.fact("baseline", {}).get(finding.key)
    if entry and entry.get("covers", True):
        return "baseline"
    # A finding that was known by an entry has the entry's key, and that entry is gone.
    return "" if finding.deviation == finding.key else finding.deviation


def fixed_entries(store: Store) -> tuple[dict[str, str], list[str]]:
    """The titles, by key, of those whose case now gives no finding, and the errors of others."""
    fixed, errors = {}, []
    findings = store.findings()
    for key, entry in store.fact("baseline", {}).items():
        case, needed = store.case(entry["case"]), set(entry.get("targets", ()))
        if case is None or case.seed is not None or (key in findings and entry.get("covers", True)):
            continue
        results = [one for one in case.results if not needed or needed & _names(one.target)]
        if not results or needed.difference(*(_names(one.target) for one in results)):
            continue
        # Whether an odd packet is a violation or is left open depends on `undefined`.
        is_of_packets = entry["status"] in (Verdict.VIOLATION.value, Verdict.PORTABILITY.value)
        if {one.status for one in results} <= ({Verdict.AGREE.value} if is_of_packets else _LAWFUL):
            if doubt := entry.get("doubt"):
                errors.append(doubt)
            else:
                fixed[key] = entry["title"]
    return fixed, errors


def _names(target: str) -> set[str]:
    return {target, family(target)}


def update_baseline(store: Store, path: Path) -> int:
    """Drop what is fixed, add what is new, and record what agreed. Gives the number of entries."""
    baseline = load_baseline(path) if path.exists() else Baseline()
    file = RecordFile(path)
    fixed, _ = fixed_entries(store)
    file.drop(fixed)
    taken = {record.id for record in baseline.records} - fixed.keys()
    for finding in store.findings().values():
        if not known_as(store, finding):
            entry = _with_free_id(_entry(store, finding), taken)
            taken.add(entry.id)
            file.add([entry])
    agreed = _agreed(store, baseline)
    for name, statuses in _corpus_statuses(store):
        for target, seen in statuses.items():
            if not seen <= _LAWFUL | _NOT_JUDGED:
                agreed[target].discard(name)
    file.set_agreed(agreed)
    file.save()
    return len(taken)


def _agreed(store: Store, baseline: Baseline) -> dict[str, set[str]]:
    """By target, the corpus tests that agreed before, or do in these results."""
    agreed = defaultdict(set, {target: set(names) for target, names in baseline.agreed.items()})
    for name, statuses in _corpus_statuses(store):
        for target in (target for target, seen in statuses.items() if seen <= _LAWFUL):
            agreed[target].add(name)
    return agreed


def accept(store: Store, finding: FindingRecord, path: Path, note: str = "") -> str:
    """Add one finding to a baseline or to a file of deviations. Says what was done."""
    baseline = load_baseline(path) if path.exists() else Baseline()
    ids = {record.id: record for record in baseline.records}
    entry, shown = replace(_entry(store, finding), why=note), _finding(store, finding)
    similar = ids.get(shown.resembles) if shown else None
    file = RecordFile(path)
    if similar and entry.example and not similar.given_example:
        given = replace(similar, given_example=entry.example, wrong=entry.wrong, marks=entry.marks)
        file.amend(given, note)
        done = f"the deviation `{similar.id}` now has this finding as its example"
    elif (old := ids.get(entry.id) or ids.get(finding.folder)) and _covers(store, old, finding):
        file.amend(replace(old, given_example=None, marks=old.marks | entry.marks), note)
        done = f"`{old.id}` is there already" + ", and has the new note" * bool(note)
    else:
        if shown and shown.resembles and not note:
            entry = replace(entry, why=f"The example of the deviation {shown.resembles}.")
        if entry.example and _holds_only_deviations(path):
            names = tuple(map(family, finding.targets))
            entry = replace(entry, id=finding.folder, targets=names, is_accepted=False)
            entry = replace(entry, why=entry.why or finding.title)
        entry = _with_free_id(entry, ids)
        file.add([entry])
        done = f"added `{entry.id}`"
    hits = list(_hits(store, finding))
    cases = list(dict.fromkeys(name for name, _, _ in hits))
    if cases[1:] and str(Cause(Basis.UNSETTLED)) in finding.key:
        done += f"; it covers {', '.join(cases)}, which were not minimized and may be several bugs"
    if not _holds_only_deviations(path):
        agreed = _agreed(store, baseline)
        for name, target, _ in hits if finding.status not in _LAWFUL else ():
            agreed[family(target)].discard(name)
        file.set_agreed(agreed)
    file.save()
    return done


def _holds_only_deviations(path: Path) -> bool:
    sections = read_document(path, VERSION).fields(optional=SECTIONS) if path.exists() else {}
    return "deviations" in sections and "findings" not in sections


def _covers(store: Store, entry: KnownBug, finding: FindingRecord) -> bool:
    """The store may have been filled without this baseline, and then one key may be two bugs."""
    if finding.deviation == entry.id:
        return True
    return is_accepted_as(entry, _finding(store, finding), _marks(store, finding))


def _finding(store: Store, finding: FindingRecord) -> Finding | None:
    folder = store.finding_folder(finding)
    return read_finding(folder) if (folder / RECORD).exists() else None


def _hits(store: Store, finding: FindingRecord) -> Iterator[tuple[str, str, str]]:
    """The case, target and mark of each."""
    for case in store.cases():
        yield from ((case.name, r.target, r.mark) for r in case.results if r.finding == finding.key)


def _marks(store: Store, finding: FindingRecord) -> list[str]:
    return list(dict.fromkeys(mark for _, _, mark in _hits(store, finding) if mark))


def _entry(store: Store, finding: FindingRecord) -> KnownBug:
    shown = _finding(store, finding)
    stands_alone = shown is not None and '#include "' not in shown.case.source
    is_by_rule = finding.status == Verdict.PORTABILITY.value
    wrong = wrong_fields(shown.evidence) if shown else ()
    return KnownBug(
        id=finding.key,
        targets=finding.targets,
        match=Match(frozenset({STATUSES[finding.status]})),
        given_example=shown.case if shown and stands_alone else None,
        wrong=WrongResult(wrong) if wrong and not is_by_rule else None,
        marks=frozenset(() if is_by_rule else _marks(store, finding)[:_MOST_MARKS]),
        is_accepted=True,
        title=finding.title,
        case="" if stands_alone else finding.case,
    )


def _with_free_id(entry: KnownBug, taken: Collection[str]) -> KnownBug:
    return replace(entry, id=free_id(entry.id, taken))


def _corpus_statuses(store: Store) -> Iterator[tuple[str, Mapping[str, set[str]]]]:
    """For each test of a corpus, its statuses by the family of the target."""
    for case in store.cases():
        if case.seed is None and not case.name.startswith(EXAMPLE_CASE):
            statuses = defaultdict(set)
            for result in case.results:
                statuses[family(result.target)].add(result.status)
            yield case.name, statuses
