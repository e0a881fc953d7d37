"""Sum up a store, and set its findings against the baseline."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from p4conform.campaign.baseline import Accepted
from p4conform.campaign.records import STATUSES, UNDECIDED, CaseRecord, FindingRecord
from p4conform.campaign.store import Store
from p4conform.findings.grouping import key_to_accept
from p4conform.report.folder import RECORD, read_finding
from p4conform.report.junit import Entry, Mark
from p4conform.report.results import Found, Results

_JUNIT_SEEDS = 5000
"""Past this many seeds, JUnit lists only those that fail."""


def remember_baseline(store: Store, baseline: Mapping[str, Accepted]) -> None:
    """Keep what `sum_up` needs of a baseline, so that reports can be written again without it."""
    store.set_facts(
        baseline={
            key: {"title": entry.title, "status": entry.status, "case": entry.case_name}
            for key, entry in baseline.items()
        }
    )


def sum_up(store: Store) -> Results:
    identity = store.fact("identity")
    results = Results(
        store.folder, tuple(identity["targets"]), identity["versions"], identity["shard"]
    )
    statuses: defaultdict[str, Counter[str]] = defaultdict(Counter)
    hits: Counter[str] = Counter()
    for case in store.cases():
        _add(results, case)
        hits.update({result.finding for result in case.results if result.finding})
        for result in case.results:
            statuses[result.status][result.target] += 1
    results.statuses = {status: statuses[status] for status in STATUSES if status in statuses}
    baseline = store.fact("baseline", {})
    findings = store.findings()
    results.findings = sorted(
        (_found(store, record, hits[key], key in baseline) for key, record in findings.items()),
        key=lambda found: (bool(found.known), STATUSES.index(found.status)),
    )
    for key, entry in baseline.items():
        if key not in findings and _is_clear(store.case(entry["case"]), entry["status"]):
            results.fixed[key] = entry["title"]
    results.problems = list(_problems(store, results))
    return results


def next_baseline(results: Results, baseline: Mapping[str, Accepted]) -> list[Accepted]:
    """The baseline without what is fixed, and with what is new."""
    entries = [entry for key, entry in baseline.items() if key not in results.fixed]
    for found in results.findings:
        if not found.known:
            entries.append(_accepted(found))
    return list({entry.key: entry for entry in reversed(entries)}.values())


def _accepted(found: Found) -> Accepted:
    entry = Accepted(found.key, found.status, found.title, found.targets, case=found.first_case)
    if not (found.folder / RECORD).exists():
        return entry
    finding = read_finding(found.folder)
    entry = replace(entry, key=key_to_accept(found.key, finding.original or finding.case))
    stands_alone = '#include "' not in finding.case.source
    return replace(entry, reproducer=finding.case, case="") if stands_alone else entry


def junit_entries(store: Store, results: Results) -> Iterator[Entry]:
    findings = {found.key: found for found in results.findings}
    for case in store.cases():
        for result in case.results:
            found = findings.get(result.finding or "")
            text = f"{found.title}\n{found.state}: {found.report}" if found else result.summary
            if found and found.fails:
                mark = Mark.FAILED
            elif case.place >= _JUNIT_SEEDS:
                continue
            elif result.status not in ("agree", "portability"):
                mark = Mark.SKIPPED
            else:
                mark = Mark.PASSED
            seconds = case.seconds / len(case.results)
            yield Entry(result.target, case.name, mark, result.status, text, seconds)
    for problem in results.problems:
        yield Entry("p4conform", problem, Mark.ERROR, "environment", problem)


def _add(results: Results, case: CaseRecord) -> None:
    results.cases += 1
    if case.seed is not None:
        results.seeds = (results.seeds[0] if results.seeds else case.seed), case.seed
    before = len(results.rules)
    results.rules.update(case.rules)
    if len(results.rules) > before:
        results.growth.append((results.cases, len(results.rules)))
    for feature in case.features:
        for result in case.results:
            results.features[feature, result.target][result.status] += 1
    results.ungrouped += case.is_ungrouped
    results.known_bits += case.known_bits
    results.total_bits += case.total_bits
    if case.internal_error:
        results.internal_errors[case.gravest.summary] += 1
        results.first_internal_error = results.first_internal_error or case.name


def _found(store: Store, record: FindingRecord, count: int, in_baseline: bool) -> Found:
    known = "baseline" if in_baseline else record.deviation
    # One time limit that was passed and then met says more about the machine than the target.
    excused = (record.status == "portability" and not store.fact("strict")) or (
        record.status == "timeout" and record.flaky and count <= 1
    )
    return Found(
        record.key,
        record.title,
        record.status,
        record.targets,
        store.finding_folder(record),
        record.case,
        max(count, 1),
        record.flaky,
        known,
        fails=not known and not excused,
    )


def _is_clear(case: CaseRecord | None, old_status: str) -> bool:
    if case is None:
        return False
    allowed = {"agree", "portability"} - {old_status}
    return all(result.status in allowed for result in case.results)


def _problems(store: Store, results: Results) -> Iterator[str]:
    yield from store.fact("gaps", [])
    if not store.fact("complete"):
        yield "the campaign did not finish; run the same command with the same --out to resume it"
    decided = [counts for status, counts in results.statuses.items() if status not in UNDECIDED]
    for target in results.targets:
        if not any(counts[target] for counts in decided):
            yield f"nothing was judged on {target}, so this run is not a pass"
