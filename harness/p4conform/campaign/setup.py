"""Get a plan ready to run: check its targets, list its cases, and tie it to a store."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from p4conform.campaign.baseline import Accepted
from p4conform.campaign.deviations import Deviation, load_deviations
from p4conform.campaign.equipment import worker_target
from p4conform.campaign.generation import Generation
from p4conform.campaign.items import Item, OnDisk, Recalled, corpus_items, digest
from p4conform.campaign.plan import Corpus, Plan
from p4conform.campaign.store import Store, StoreError
from p4conform.campaign.tasks import InternalError, Scheduler
from p4conform.findings.grouping import family
from p4conform.targets.protocol import EnvironmentProblem
from p4conform.versions import VERSION


@dataclass(frozen=True, slots=True)
class Campaign:
    plan: Plan
    deviations: tuple[Deviation, ...]
    generation: Generation
    fixed_items: tuple[Item, ...]
    """The baseline's reproducers and the corpora, which come before the seeds."""
    identity: dict[str, Any]
    """All that decides the result of a case. A store takes results under one identity only."""


def prepare(
    plan: Plan, baseline: Mapping[str, Accepted], folder: Path, scheduler: Scheduler
) -> Campaign:
    deviations = tuple(each for path in plan.deviations for each in load_deviations(path))
    probes = {name: _probe(scheduler, location) for name, location in plan.locations().items()}
    profiles = {name: profile for name, (profile, _) in probes.items()}
    generation = Generation.of(plan.fuzzing, profiles, deviations)
    families = set(map(family, plan.targets))
    recalled = [
        Recalled(entry.case_name, entry.reproducer, entry.key, entry.status)
        for entry in baseline.values()
        if entry.reproducer and families.issuperset(map(family, entry.targets))
    ]
    on_disk = [item for corpus in plan.corpora for item in _items(corpus, folder)]
    identity = {
        "targets": list(plan.targets),
        "undefined": plan.undefined.value,
        "generation": generation.to_json(),
        "corpora": digest(on_disk),
        "shard": str(plan.shard),
        "versions": {
            "p4conform": {"p4conform": VERSION},
            **{name: versions for name, (_, versions) in probes.items()},
        },
    }
    return Campaign(plan, deviations, generation, (*recalled, *on_disk), identity)


def claim(store: Store, campaign: Campaign) -> None:
    """Begin the campaign in a store, or make sure that it is the one to be resumed there."""
    earlier = store.fact("identity")
    if earlier is not None and (change := first_difference(earlier, campaign.identity)):
        raise StoreError(
            f"{store.folder} holds another campaign: {change}. "
            "Give the same options to resume it, or another --out"
        )
    plan = campaign.plan
    store.set_facts(identity=campaign.identity, locations=plan.locations(), strict=plan.strict)


def first_difference(there: Any, here: Any, name: str = "") -> str:
    if isinstance(there, dict) and isinstance(here, dict):
        changes = (first_difference(there.get(key), here.get(key), key) for key in here | there)
        return next(filter(None, changes), "")
    return "" if there == here else f"`{name}` is {there} there, and {here} here"


def _items(corpus: Corpus, folder: Path) -> list[OnDisk]:
    if corpus.imported:
        from p4conform.importing.corpus import import_paths

        into = folder / "corpora" / corpus.name
        import_paths([corpus.path], into, corpus.source)
        corpus = replace(corpus, path=into)
    if items := list(corpus_items(replace(corpus, path=corpus.path.absolute()))):
        return items
    raise EnvironmentProblem(f"the corpus {corpus.path} has no test, so it would judge nothing")


def _probe(scheduler: Scheduler, location: str) -> tuple[str, dict[str, str]]:
    """A target's profile and versions, as a worker sees them."""
    scheduler.submit(partial(_describe, location))
    while not (ended := scheduler.finished()):
        pass
    result: tuple[str, dict[str, str]] | InternalError = ended[0][1]
    if isinstance(result, InternalError):
        raise EnvironmentProblem(f"the target {location} does not start: {result.summary}")
    return result


def _describe(location: str) -> tuple[str, dict[str, str]]:
    target = worker_target(location)
    return target.profile, target.versions()
