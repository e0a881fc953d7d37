"""Run the shipped conformance and typing tests, and show which rules each target follows.

It is a campaign on those tests, and the same --out resumes it. The exit status is 1 if a rule
fails, also for a known bug.
"""

import argparse
from pathlib import Path

from p4conform.campaign.conformance import CORPORA, ported_corpus
from p4conform.campaign.plan import Fuzzing, Plan
from p4conform.campaign.results import sum_up
from p4conform.campaign.store import read_store
from p4conform.cli import campaigns, options, output, paths
from p4conform.cli.status import Exit
from p4conform.report.matrix import records
from p4conform.targets import architectures_of
from p4conform.triage.records import shipped_files
from p4interp.catalog import all_rules

EXAMPLE = "p4conform conform --target p4c --target bmv2 --out matrix"

_MINIMIZE_RUNS = 40
"""The tests are small already."""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out", metavar="DIR", type=paths.output_folder, required=True, help="where to write"
    )
    options.add_target(parser)
    options.add_playground(parser)
    options.add_force(parser)
    options.add_jobs(parser)
    options.add_json(parser)
    options.add_junit(parser)
    parser.set_defaults(update_baseline=False, scheduler=None)


def run(args: argparse.Namespace) -> Exit:
    targets = options.target_names(args)
    needs_psa = any("psa" in own and "v1model" not in own for own in map(architectures_of, targets))
    plan = Plan(
        targets,
        Path.cwd(),
        Fuzzing(count=0),
        (*CORPORA, ported_corpus(args.out)) if needs_psa else CORPORA,
        deviations=shipped_files(),
        minimize_runs=_MINIMIZE_RUNS,
        force=args.force,
    )
    status = campaigns.run_campaign(plan, args, lists_cases=False)
    with read_store(args.out) as store:
        cells = list(records(sum_up(store).matrix, all_rules()))
    failing = [cell for cell in cells if cell["status"] == "fail"]
    if args.json:
        for cell in cells:
            output.emit_json(cell)
    else:
        for cell in failing:
            output.say_status("fail", "{rule} on {target}: {case}: {message}".format(**cell))
    if status > Exit.FINDINGS:
        return status
    return Exit.FINDINGS if failing else Exit.CLEAN
