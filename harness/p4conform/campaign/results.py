"""Sum up a store, and set its findings against the baseline."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from p4conform.account import Account, Fate, Item, account, listed
from p4conform.campaign.acceptance import fixed_entries, known_as
from p4conform.campaign.conformance import is_shipped_test, matrix_of
from p4conform.campaign.items import seed_name
from p4conform.campaign.records import (
    STATUSES,
    UNDECIDED,
    CaseRecord,
    FindingRecord,
    TargetResult,
    is_failing,
)
from p4conform.campaign.shards import Shard
from p4conform.campaign.store import Store
from p4conform.report.junit import Entry, Mark
from p4conform.report.results import Found, Results

_JUNIT_SEEDS = 5000
"""Past this many seeds, JUnit lists only those that fail."""


def sum_up(store: Store) -> Results:
    identity = store.fact("identity")
    results = Results(
        store.folder,
        tuple(identity["targets"]),
        identity["versions"],
        identity["shard"],
        store.fact("date", ""),
    )
    statuses: defaultdict[str, Counter[str]] = defaultdict(Counter)
    hits, strict = store.hit_counts(), store.fact("strict")
    shipped, met_on = [], defaultdict[str | None, set[str]](set)
    for case in store.cases():
        _add(results, case)
        shipped += [case] * is_shipped_test(case)
        if any(one.is_unplaced and is_failing(one.status, strict) for one in case.results):
            results.unplaced.append(case.name)
        for result in case.results:
            statuses[result.status][result.target] += 1
            met_on[result.finding].add(result.target)
    results.statuses = {status: statuses[status] for status in STATUSES if status in statuses}
    results.findings = sorted(
        (
            _found(
                store, record, hits.get(key, 0), [n for n in results.targets if n in met_on[key]]
            )
            for key, record in store.findings().items()
        ),
        key=lambda found: (bool(found.known), STATUSES.index(found.status)),
    )
    results.matrix = matrix_of(shipped, results.targets, store.findings())
    results.left_out = store.fact("left_out", [])
    results.fixed, errors = fixed_entries(store)
    results.account = _account(store, results, errors)
    return results


def junit_entries(store: Store, results: Results) -> Iterator[Entry]:
    findings = {found.key: found for found in results.findings}
    strict = store.fact("strict")
    for case in store.cases():
        for result in case.results:
            found = findings.get(result.finding or "")
            text = f"{found.title}\n{found.state}: {found.report}" if found else result.summary
            if _fate(case, result, findings, strict) is Fate.FAILED:
                mark = Mark.FAILED
            elif case.place >= _JUNIT_SEEDS:
                continue
            elif result.status not in ("agree", "portability"):
                mark = Mark.SKIPPED
            else:
                mark = Mark.PASSED
            seconds = case.seconds / len(case.results)
            yield Entry(result.target, case.name, mark, result.status, text, seconds)
    for problem in results.account.problems:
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
    results.cut_off += case.is_cut_off
    results.known_bits += case.known_bits
    results.total_bits += case.total_bits
    if case.internal_error:
        results.internal_errors[case.gravest.summary] += 1
        results.first_internal_error = results.first_internal_error or case.name


def _found(store: Store, record: FindingRecord, count: int, met_on: list[str]) -> Found:
    known = known_as(store, record)
    # One time limit that was passed and then met says more about the machine than the target.
    excused = (record.status == "portability" and not store.fact("strict")) or (
        record.status == "timeout" and record.flaky and count <= 1
    )
    return Found(
        record.key,
        record.title,
        record.status,
        tuple(dict.fromkeys((*record.targets, *met_on))),
        store.finding_folder(record),
        record.case,
        max(count, 1),
        record.flaky,
        known,
        fails=not known and not excused,
    )


def _account(store: Store, results: Results, errors: list[str]) -> Account:
    shares = {Shard.parse(share.shard): share for share in store.shares()}
    count = max((shard.of for shard in shares), default=1)
    is_joined = count > 1 and results.shard == str(Shard())

    def item(name: str, target: str, place: int) -> Item:
        shard = f" in shard {Shard.holding(place, count)}" * is_joined
        return Item(name, target, f"on {target}{shard}")

    first_seed = store.fact("identity")["generation"]["seed"]
    planned = (
        item(name, target, shard.number - 1)
        for shard, share in shares.items()
        if not share.stopped
        for name in (*share.fixed, *(seed_name(first_seed + n) for n in shard.places(share.end)))
        for target in results.targets
    )
    findings, strict = {found.key: found for found in results.findings}, store.fact("strict")
    fates = {
        item(case.name, result.target, case.place): _fate(case, result, findings, strict)
        for case in store.cases()
        for result in case.results
    }
    advice = "run the same command with the same --out to resume it"
    gaps = [
        f"{f'shard {shard}' if is_joined else 'the campaign'} {share.stopped}; {advice}"
        for shard, share in shares.items()
        if share.stopped
    ]
    if not shares:
        gaps.append(f"the campaign did not finish; {advice}")
    every = (Shard(number + 1, count) for number in range(count * is_joined))
    if missing := [str(shard) for shard in every if shard not in shares]:
        gaps.append(f"these shards are missing: {listed(missing)}")
    return account(planned, fates, [*gaps, *errors])


def _fate(
    case: CaseRecord, result: TargetResult, findings: Mapping[str, Found], strict: bool
) -> Fate:
    if case.internal_error:
        return Fate.FAULT
    if result.status in UNDECIDED:
        return Fate.UNDECIDED
    found = findings.get(result.finding or "")
    fails = found.fails if found else is_failing(result.status, strict)
    return Fate.FAILED if fails else Fate.PASSED
