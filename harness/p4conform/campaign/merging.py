"""Join the stores of shards into the store that one run of the whole campaign would leave."""

import shutil
from collections.abc import Sequence

from p4conform.campaign.setup import first_difference
from p4conform.campaign.shards import Shard
from p4conform.campaign.store import Store, StoreError


def merge(parts: Sequence[Store], whole: Store) -> None:
    """Merging a part twice changes nothing."""
    identity = parts[0].fact("identity") | {"shard": str(Shard())}
    for store in (*parts, whole):
        other = store.fact("identity", identity) | {"shard": str(Shard())}
        if change := first_difference(other, identity):
            raise StoreError(
                f"{store.folder} and {parts[0].folder} are not parts of one campaign: {change}"
            )
    whole.set_facts(identity=identity, complete=False)
    finished = set(whole.fact("merged", []))
    for part in parts:
        _copy(part, whole)
        shard = part.fact("identity")["shard"]
        if part.fact("complete") and not part.fact("gaps"):
            finished.add(shard)
    count = Shard.parse(shard).of
    missing = [name for k in range(count) if (name := str(Shard(k + 1, count))) not in finished]
    gaps = [f"these shards are missing or did not finish: {', '.join(missing)}"] if missing else []
    whole.set_facts(merged=sorted(finished), gaps=gaps, complete=True)


def _copy(part: Store, whole: Store) -> None:
    kept = whole.findings()
    for key, finding in part.findings().items():
        if key not in kept or finding.place < kept[key].place:
            folder = whole.finding_folder(finding)
            shutil.rmtree(folder, ignore_errors=True)
            shutil.copytree(part.finding_folder(finding), folder, symlinks=True)
            whole.put_finding(finding)
    for case in part.cases():
        whole.add_case(case)
    for name in ("locations", "strict", "baseline", "rare_rules"):
        if (value := part.fact(name)) is not None:
            whole.set_facts(**{name: value})
