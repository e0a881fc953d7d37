"""Join the stores of shards into the store that one run of the whole campaign would leave."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from p4conform.campaign.campaign import first_difference
from p4conform.campaign.finding_folders import copy_finding
from p4conform.campaign.records import FindingRecord, Share
from p4conform.campaign.shards import Shard
from p4conform.campaign.store import Store, StoreError, missing_folder


def merge(parts: Sequence[Store], whole: Store, force: bool) -> None:
    """Nothing of an earlier merge into `whole` stays, and the order of the parts is no matter."""
    first = parts[0]
    for part in parts:
        if change := first_difference(_settings(part), _settings(first)):
            raise StoreError(
                f"{part.folder} and {first.folder} are not parts of one campaign: {change}"
            )
    identity = first.fact("identity") | {"shard": str(Shard())}
    if (earlier := whole.fact("identity")) and not force:
        change = first_difference(earlier, identity)
        if change or not whole.fact("merged"):
            raise StoreError(
                f"{whole.folder} holds another campaign{change and ': '}{change}. "
                "Name another --out, or use --force to replace it"
            )
    shares = _shares(parts)
    findings = _first_findings(parts)
    for part, finding in findings:
        copy_finding(finding, part, whole, force)
    whole.set_shares(*(replace(share, stopped="were not merged to the end") for share in shares))
    whole.set_facts(identity=identity, merged=True)
    whole.drop_cases([case.name for case in whole.cases()])
    whole.drop_findings(whole.findings())
    for _, finding in findings:
        whole.put_finding(finding)
    for part in parts:
        for case in part.cases():
            whole.put_case(case)
    whole.set_facts(
        options=first.fact("options"),
        date=max(part.fact("date", "") for part in parts),
        left_out=first.fact("left_out"),
        tools=first.fact("tools"),
        strict=first.fact("strict"),
        baseline=_baseline(parts),
        inherited=max(part.fact("inherited", 0) for part in parts),
        rare_rules=next(filter(None, (part.fact("rare_rules") for part in parts)), None),
    )
    whole.set_shares(*shares)


def _settings(part: Store) -> dict[str, Any]:
    options = part.fact("options") or {"baseline": sorted(part.fact("baseline", {}))}
    if not options.get("time"):
        # Unequal counts show as seeds that did not run.
        options.pop("count", None)
    counts = sorted({Shard.parse(share.shard).of for share in part.shares()})
    identity = part.fact("identity") | {"shard": None}
    return {"number of shards": counts, "strict": part.fact("strict"), **identity, **options}


def _shares(parts: Sequence[Store]) -> list[Share]:
    holders: dict[str, tuple[Store, Share]] = {}
    for part in parts:
        for share in part.shares():
            holder, kept = holders.setdefault(share.shard, (part, share))
            if holder is not part and (kept, _verdicts(holder)) != (share, _verdicts(part)):
                raise StoreError(
                    f"{holder.folder} and {part.folder} both hold shard {share.shard}, with "
                    "different results; name only one of them"
                )
    shares = [share for _, (_, share) in sorted(holders.items())]
    if (parts[0].fact("options") or {}).get("time"):
        return shares
    return [replace(share, end=max(each.end for each in shares)) for share in shares]


def _baseline(parts: Sequence[Store]) -> dict[str, Any]:
    """An entry covers the finding that has its key only if it does so in every shard."""
    entries: dict[str, Any] = {}
    for part in parts:
        for key, entry in part.fact("baseline", {}).items():
            if key not in entries or not entry.get("covers", True):
                entries[key] = entry
    return entries


def _verdicts(part: Store) -> list[object]:
    return [(case.name, case.results) for case in part.cases()]


def _first_findings(parts: Sequence[Store]) -> list[tuple[Store, FindingRecord]]:
    found = [(part, finding) for part in parts for finding in part.findings().values()]
    found.sort(key=lambda each: (each[1].place, each[1].targets), reverse=True)
    firsts = list({finding.key: (part, finding) for part, finding in found}.values())
    for part, finding in firsts:
        if not (folder := part.finding_folder(finding)).is_dir():
            raise StoreError(missing_folder(folder))
    return firsts
