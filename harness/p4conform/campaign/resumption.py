"""Tie a campaign to a store, and keep of what is there only what still holds."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from p4conform.campaign.campaign import Campaign, first_difference
from p4conform.campaign.generation import Generation
from p4conform.campaign.items import OnDisk
from p4conform.campaign.plan import Plan
from p4conform.campaign.store import Store, StoreError, open_store, read_store
from p4conform.targets import kind_of

_CHOSEN = ("seed", "arch", "std", "ill_typed", "mutate", "solver_time")
"""The options of generation that the user gives."""


def claim(store: Store, campaign: Campaign) -> Campaign:
    """Begin the campaign in a store, or make sure that it is the one to be resumed there."""
    if (earlier := store.fact("identity")) is not None:
        is_upgraded = store.fact("options") is None
        campaign = campaign if is_upgraded else _steered_as_before(campaign, earlier["generation"])
        sides = earlier, campaign.identity
        if change := first_difference(*(map(_as_in_version_1, sides) if is_upgraded else sides)):
            raise StoreError(
                f"{store.folder} holds another campaign: {change}. "
                "Give the same options to resume it, or another --out"
            )
        store.stop_shares("did not finish")
        _drop_stale(store, campaign, is_upgraded)
    store.set_facts(
        identity=campaign.identity,
        options=campaign.options,
        tools=campaign.tools,
        strict=campaign.plan.strict,
        left_out=campaign.left_out,
        merged=False,
        date=f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC",
    )
    return campaign


def _steered_as_before(campaign: Campaign, earlier: dict[str, Any]) -> Campaign:
    """A deviation may have been accepted since, and a seed must still give the same program."""
    now = campaign.generation.to_json()
    steering = {name: earlier.get(name, now[name]) for name in ("avoid", "turned_down")}
    if any(not set(names) <= set(now[kind]) for kind, names in steering.items()):
        return campaign
    identity = campaign.identity | {"generation": now | steering}
    return replace(campaign, generation=Generation.from_json(now | steering), identity=identity)


@contextmanager
def withdrawing_verdict(folder: Path, plan: Plan) -> Iterator[None]:
    """A run that cannot start, whatever the cause, leaves no earlier pass to be merged."""
    try:
        yield
    except BaseException:
        with suppress(StoreError, OSError):
            with read_store(folder) as store:
                is_same = list(store.fact("identity")["targets"]) == list(plan.targets)
            if is_same:
                with open_store(folder) as store:
                    store.stop_shares("could not start")
        raise


def _as_in_version_1(identity: dict[str, Any]) -> dict[str, Any]:
    """What an earlier release recorded, and did not decide by itself."""
    return {
        **{name: identity[name] for name in ("targets", "undefined", "corpora", "shard")},
        "generation": {name: identity["generation"][name] for name in _CHOSEN},
        "nap": identity["generation"].get("nap", False),
        "versions": identity["versions"] | {"p4conform": None},
    }


def _drop_stale(store: Store, campaign: Campaign, is_upgraded: bool) -> None:
    plan, options = campaign.plan, store.fact("options", {})
    if is_upgraded:
        # It has no digests of these, nor of the files that its corpora include.
        on_files = plan.fuzzing.mutate or "yaml" in map(kind_of, plan.targets)
        is_retooled = bool(on_files or campaign.identity["externs"])
    else:
        now = campaign.tools, campaign.options["limits"]
        is_retooled = (store.fact("tools"), options["limits"]) != now
    if is_retooled:
        store.drop_cases([case.name for case in store.cases()])
        store.drop_findings(store.findings())
        store.set_facts(inherited=0, seconds_spent=0.0)
    elif options.get("known bugs") != campaign.options["known bugs"]:
        kept = {item.name for item in campaign.fixed_items if isinstance(item, OnDisk)}
        fixed = [case.name for case in store.cases() if case.seed is None]
        store.drop_cases(name for name in fixed if is_upgraded or name not in kept)
        # The seeds that an earlier release ran may now give other programs.
        store.unplace_hits(but_not=range(store.fact("inherited", 0)))
    ids = {record.id for record in campaign.records}
    for key, finding in store.findings().items():
        if not store.finding_folder(finding).is_dir():
            store.drop_findings([key])
        elif finding.deviation not in ("", *ids):
            store.put_finding(replace(finding, deviation=""))
