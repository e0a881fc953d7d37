"""A plan that is ready to run: its targets are checked, and its cases are listed."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from p4conform.campaign.externs import extern_files
from p4conform.campaign.generation import Generation
from p4conform.campaign.grounds import Survey, corpora_digest, digest_of, inputs_digest, survey
from p4conform.campaign.items import Item, OnDisk, Recalled, corpus_items
from p4conform.campaign.plan import Corpus, Plan
from p4conform.campaign.probing import declared
from p4conform.campaign.store import refuse_links
from p4conform.campaign.tasks import InternalError, Scheduler
from p4conform.targets import kind_of
from p4conform.targets.protocol import EnvironmentProblem
from p4conform.triage.baseline import Baseline
from p4conform.triage.records import KnownBug, digest, load_records, misspelt_targets
from p4conform.versions import VERSION
from p4interp.frontend import SourceOptions


@dataclass(frozen=True, slots=True)
class Campaign:
    plan: Plan
    baseline: Baseline
    records: tuple[KnownBug, ...]
    """Those of the baseline, then the deviations of its targets."""
    generation: Generation
    fixed_items: tuple[Item, ...]
    """Before the seeds: the baseline's examples, the corpora, and last the probes that failed."""
    identity: dict[str, Any]
    """What makes it this campaign. A store takes results under one identity only."""
    options: dict[str, Any]
    """What may change when it is resumed, but must be the same in all its shards."""
    tools: dict[str, str]
    """For each target, a digest of the files that it runs here."""
    left_out: tuple[str, ...]
    """The tests that `import` did not take."""
    warnings: tuple[str, ...]


def prepare(plan: Plan, baseline: Baseline, folder: Path, scheduler: Scheduler) -> Campaign:
    given = [each for path in plan.deviations for each in load_records(path)]
    warnings = tuple(misspelt_targets([*baseline.records, *given], plan.targets))
    deviations = tuple(each for each in given if any(map(each.concerns, plan.targets)))
    records = (*baseline.records, *deviations)
    listings = [_listing(corpus, folder) for corpus in plan.corpora]
    on_disk = [item for items, _ in listings for item in items]
    left_out = tuple(name for _, names in listings for name in names)
    inputs = [*on_disk, *map(_mutated, Generation.of(plan.fuzzing, {}, ()).options.mutate)]
    other = {f"against {plan.against}": at} if (at := plan.against_location()) else {}
    said = declared(plan.locations() | other, plan.fuzzing)
    task = partial(survey, plan.locations() | other, inputs, deviations, plan.fuzzing)
    found: Survey | InternalError = scheduler.survey(task)
    if isinstance(found, InternalError):
        raise EnvironmentProblem(f"a target does not start: {found.summary}")
    if found.inputs != inputs_digest(inputs):
        raise EnvironmentProblem(
            "the workers do not see the corpora and the programs to mutate as they are here; "
            "give every worker the same files at the same paths"
        )
    # A baseline does not steer, since it may change when a campaign is resumed.
    generation = Generation.of(plan.fuzzing, found.profiles, deviations)
    steered = replace(generation.options, avoid=generation.options.avoid | found.cures)
    lacks = said.lacks.union(*found.answers.lacks.values())
    generation = replace(generation, options=steered).lacking(lacks, said.ports)
    recalled = [
        Recalled(entry.case_name, entry.example, _switches(entry, plan))
        for entry in baseline.records
        if entry.is_accepted and entry.example and any(map(entry.concerns, plan.targets))
    ]
    identity = {
        "targets": list(plan.targets),
        "undefined": plan.undefined.value,
        "generation": generation.to_json(),
        "corpora": corpora_digest(on_disk),
        "programs with their includes": found.inputs,
        "externs": digest_of(extern_files) if extern_files else None,
        "shard": str(plan.shard),
        "versions": {"p4conform": {"p4conform": VERSION}, **found.versions},
    }
    options = {
        "count": plan.fuzzing.count,
        "time": plan.fuzzing.limit,
        "strict": plan.strict,
        "minimize_runs": plan.minimize_runs,
        "known bugs": f"{baseline.digest}-{digest(deviations)}",
        "limits": found.limits,
        "scripts of the targets": found.scripts,
    }
    fixed: tuple[Item, ...] = (*recalled, *on_disk, *found.answers.failed)
    return Campaign(
        plan,
        baseline,
        records,
        generation,
        fixed,
        identity,
        options,
        found.tools,
        left_out,
        (*warnings, *found.answers.notes),
    )


def first_difference(there: Any, here: Any, name: str = "") -> str:
    if isinstance(there, dict) and isinstance(here, dict):
        changes = (first_difference(there.get(key), here.get(key), key) for key in here | there)
        return next(filter(None, changes), "")
    return "" if there == here else f"`{name}` is {there} there, and {here} here"


def _switches(entry: KnownBug, plan: Plan) -> tuple[str, ...]:
    """p4c alone shows a wrong packet by the programs that its passes print."""
    own = (name for name in plan.targets if entry.concerns(name) and kind_of(name) != "p4c")
    return tuple(own) if entry.needs_switch else ()


def _mutated(program: Path) -> OnDisk:
    return OnDisk(program.name, program, program.with_suffix(".stf"), SourceOptions())


def _listing(corpus: Corpus, folder: Path) -> tuple[list[OnDisk], list[str]]:
    """Its cases, and the names of the tests that could not be imported."""
    left_out = []
    if corpus.imported:
        from p4conform.importing.corpus import import_paths

        into = folder / "corpora" / corpus.name
        refuse_links(folder, "corpora")
        (imported,) = import_paths([corpus.path], into, corpus.source)
        skipped = (name for name in imported.source.skipped if name.endswith(".stf"))
        left_out = [f"{corpus.name}/{name}" for name in skipped]
        corpus = replace(corpus, path=into)
    if items := list(corpus_items(replace(corpus, path=corpus.path.absolute()))):
        return items, left_out
    raise EnvironmentProblem(f"the corpus {corpus.path} has no test, so it would judge nothing")
