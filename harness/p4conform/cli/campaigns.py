"""What the commands that run or report a campaign share."""

from __future__ import annotations

import argparse
import itertools
import os
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from p4conform.campaign.acceptance import known_as, remember_baseline, update_baseline
from p4conform.campaign.campaign import prepare
from p4conform.campaign.plan import Plan
from p4conform.campaign.records import STATUSES, CaseRecord, FindingRecord
from p4conform.campaign.reports import PAGE, SUMMARY, publish, sendable_entries
from p4conform.campaign.results import sum_up
from p4conform.campaign.resumption import claim, withdrawing_verdict
from p4conform.campaign.runner import Runner
from p4conform.campaign.store import Store, open_store
from p4conform.campaign.tasks import Scheduler
from p4conform.campaign.workers.pool import Pool
from p4conform.cli import options, output, paths
from p4conform.cli.ending import exit_status
from p4conform.cli.progress import ProgressBar, progress_bar
from p4conform.cli.status import Exit, UsageError
from p4conform.phrases import aligned
from p4conform.quantities import counted
from p4conform.report import matrix, summary
from p4conform.report.junit import write_junit
from p4conform.report.results import Results
from p4conform.triage.baseline import Baseline, load_baseline
from p4interp.catalog import all_rules

_DEFAULT_FOLDER = Path("p4conform-out")


def add_running(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--count", metavar="N", type=options.natural, help="run this many seeds")
    parser.add_argument(
        "--time", metavar="T", type=options.duration, help="fuzz for this long: 30s, 10m, 2h"
    )
    parser.add_argument(
        "--out",
        metavar="DIR",
        type=paths.output_folder,
        help=f"the campaign's folder; the same one resumes (default: new, in {_DEFAULT_FOLDER})",
    )
    parser.add_argument(
        "--minimize-runs",
        metavar="N",
        type=options.natural,
        help="spend at most this many runs of a target on minimizing a finding",
    )
    options.add_against(parser)
    options.add_shard(parser)
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    options.add_externs(parser)
    options.add_jobs(parser)
    options.add_json(parser)
    add_concluding(parser)


def add_concluding(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--baseline", metavar="FILE", type=Path, help="findings that do not fail the run"
    )
    parser.add_argument(
        "--update-baseline",
        action="store_true",
        help="add the new findings to the baseline, and drop the fixed ones",
    )
    options.add_strict(parser)
    options.add_playground(parser)
    options.add_force(parser)
    options.add_junit(parser)


def read_baseline(path: Path | None, updating: bool) -> Baseline:
    if path is None and updating:
        raise UsageError("--update-baseline needs a file; name it with --baseline")
    if path and not path.exists() and not updating:
        raise UsageError(f"there is no baseline {path}; --update-baseline starts one")
    return load_baseline(path) if path and path.exists() else Baseline()


def run_campaign(plan: Plan, args: argparse.Namespace, *, lists_cases: bool = True) -> Exit:
    if args.update_baseline and plan.shard.of > 1:
        raise UsageError("a shard sees only part of the findings; update the baseline in `merge`")
    if args.update_baseline and plan.against:
        raise UsageError(
            "--against leaves out what both targets get wrong, so it updates no baseline"
        )
    with ExitStack() as stack:
        folder = args.out or stack.enter_context(_new_folder())
        with ExitStack() as workers:
            with withdrawing_verdict(folder, plan):
                baseline = read_baseline(plan.baseline, args.update_baseline)
                scheduler = workers.enter_context(closing(_scheduler(args)))
                campaign = prepare(plan, baseline, folder, scheduler)
            for warning in campaign.warnings:
                output.warn(f"p4conform: warning: {warning}")
            store = stack.enter_context(open_store(folder))
            campaign = claim(store, campaign)
            remember_baseline(store, baseline)
            interruption: BaseException | None = None
            try:
                with progress_bar("Judging") as bar:
                    listener = _Listener(store, bar, args.json and lists_cases)
                    Runner(
                        campaign,
                        store,
                        scheduler,
                        listener,
                        args.began,
                    ).run()
            except (KeyboardInterrupt, BrokenPipeError) as error:
                interruption = error
        remember_baseline(store, baseline)
        status = conclude(store, args, plan.baseline)
        if interruption:
            raise interruption
        return status


def _scheduler(args: argparse.Namespace) -> Scheduler:
    if not args.scheduler:
        return Pool(args.jobs)
    from p4conform.campaign.workers.cluster import Cluster

    return Cluster(args.scheduler)


def conclude(store: Store, args: argparse.Namespace, path: Path | None) -> Exit:
    """Write the reports, print the summary, and update the baseline at `path` if asked to."""
    results = sum_up(store)
    for warning in publish(store, results, args.playground, args.force):
        output.warn(f"p4conform: warning: {warning}")
    if args.junit:
        write_junit(args.junit, sendable_entries(store, results))
    if (step_summary := os.environ.get("GITHUB_STEP_SUMMARY")) and results.shard == "1/1":
        with open(step_summary, "ab") as file:
            file.write((store.folder / SUMMARY).read_bytes())
    if not args.json:
        print_summary(results)
    else:
        for caution in summary.cautions(results) if results.unplaced else ():
            output.warn(caution)
    if args.update_baseline and path and not results.account.problems:
        count = update_baseline(store, path)
        output.warn(f"{path} now holds {counted(count, 'finding')}")
        if not results.unplaced:
            return Exit.CLEAN
    return exit_status(results.account)


def print_summary(results: Results) -> None:
    heading, *rows = aligned(summary.verdict_rows(results))
    output.say("\n".join([heading, "-" * len(heading), *rows]))
    output.say(f"\n{summary.extent(results, list(all_rules().values()))}\n\n{results.headline}")
    for found in results.findings:
        output.say_status(found.status, f"{found.title} ({found.state}; {summary.labels(found)})")
        output.say(f"{'':16}{found.report}")
    for title in results.fixed.values():
        output.say_status("fixed", title)
    if results.matrix:
        rows = aligned(matrix.table_rows(results.matrix, all_rules(), results.targets))
        output.say("\n".join(["\nRules that pass, of those that pass or fail:", *rows]))
    output.say(f"\nPage: {results.folder / PAGE}")
    for caution in summary.cautions(results):
        output.say(caution)


def case_record(store: Store, case: CaseRecord, finding: FindingRecord | None) -> dict[str, object]:
    record: dict[str, object] = {
        "path": str(store.finding_folder(finding) if finding else store.folder),
        "status": case.gravest.status,
        "seed": case.seed,
        "case": case.name,
        "targets": {result.target: result.status for result in case.results},
        "message": case.gravest.summary,
    }
    if finding:
        record["finding"] = finding.key
        record["known"] = bool(known_as(store, finding))
        record["flaky"] = finding.flaky
    if case.internal_error:
        record["internal_error"] = True
    return record


def print_cases(store: Store) -> None:
    """The JSON lines that the campaign printed as it ran."""
    findings = store.findings()
    for case in store.cases():
        output.emit_json(case_record(store, case, findings.get(case.gravest.finding or "")))


@dataclass(frozen=True, slots=True)
class _Listener:
    store: Store
    bar: ProgressBar
    as_json: bool

    def finished(self, case: CaseRecord, finding: FindingRecord | None, resumed: bool) -> None:
        if self.as_json:
            record = case_record(self.store, case, finding)
            self.bar.make_way()
            output.emit_json(record | {"resumed": True} if resumed else record)

    def progress(self, fraction: float, statuses: Counter[str], investigating: int) -> None:
        note = output.tally({status: statuses[status] for status in reversed(STATUSES)})
        self.bar.show(fraction, f"{note}; minimizing" if investigating else note)


@contextmanager
def _new_folder() -> Iterator[Path]:
    """A folder that no other run has. It is removed again if the run never began."""
    _DEFAULT_FOLDER.mkdir(exist_ok=True)
    for number in itertools.count(1):
        with suppress(FileExistsError):
            (folder := _DEFAULT_FOLDER / f"run-{number}").mkdir()
            break
    try:
        yield folder
    finally:
        with suppress(OSError):
            folder.rmdir()
            _DEFAULT_FOLDER.rmdir()
