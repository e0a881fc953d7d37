"""Run the campaign that a YAML file describes, and fail only on findings that are new.

It imports suites, runs the corpora, fuzzes, compares with the baseline, and writes JUnit XML, the
HTML page, a Markdown summary and coverage. Options override the file.
"""

import argparse
from dataclasses import replace
from pathlib import Path

from p4conform.campaign.plan import Corpus, load_plan, locate
from p4conform.cli import campaigns, options
from p4conform.cli.status import Exit, UsageError

EXAMPLE = "p4conform nightly ci/campaign.yaml --import ../p4c --out results"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="CAMPAIGN.yaml", type=Path, help="the campaign")
    parser.add_argument(
        "--import",
        dest="imports",
        metavar="PATH",
        type=Path,
        action="append",
        default=[],
        help="also run the tests of this p4c checkout or folder",
    )
    parser.add_argument("--seed", metavar="S", type=options.natural, help="the first seed")
    options.add_target(parser, "those of the file")
    campaigns.add_running(parser)


def run(args: argparse.Namespace) -> Exit:
    plan = load_plan(args.file)
    fuzzing = plan.fuzzing
    if args.seed is not None:
        fuzzing = replace(fuzzing, seed=args.seed)
    if args.count is not None or args.time is not None:
        fuzzing = replace(fuzzing, count=args.count, seconds=args.time)
    corpora = list(plan.corpora)
    for path in args.imports:
        if not path.is_dir():
            raise UsageError(f"--import {path}: there is no such folder")
        if (name := path.resolve().name) in (corpus.name for corpus in corpora):
            raise UsageError(f"--import {path}: the campaign already has a corpus called {name}")
        corpora.append(Corpus(name, path, imported=True))
    if not corpora and fuzzing.count == 0 and args.count is None:
        raise UsageError(f"{args.file} gives nothing to run; add `corpora`, or `time` under `fuzz`")
    named = options.target_names(args, ())
    plan = replace(
        plan,
        targets=named or plan.targets,
        base=Path.cwd() if named else plan.base,
        fuzzing=fuzzing,
        corpora=tuple(corpora),
        strict=plan.strict or args.strict,
        baseline=args.baseline or plan.baseline,
        minimize_runs=plan.minimize_runs if args.minimize_runs is None else args.minimize_runs,
        shard=args.shard,
        against=args.against and locate(args.against, Path.cwd()),
        force=args.force,
    )
    return campaigns.run_campaign(plan, args)
