"""Join the shards of a campaign, write its reports, and judge it against the baseline.

A shard that is missing or unfinished gives exit status 3.
"""

import argparse
from contextlib import ExitStack
from pathlib import Path

from p4conform.campaign.merging import merge
from p4conform.campaign.store import open_store
from p4conform.campaign.summing import remember_baseline
from p4conform.cli import campaigns, options, paths
from p4conform.cli.status import Exit, UsageError

EXAMPLE = "p4conform merge shard-1 shard-2 --out results"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("parts", metavar="DIR", type=Path, nargs="+", help="the shards' folders")
    parser.add_argument(
        "--out", metavar="DIR", type=paths.output_folder, required=True, help="the joined folder"
    )
    campaigns.add_concluding(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> Exit:
    folders = {folder.resolve(): folder for folder in args.parts}
    if args.out.resolve() in folders:
        raise UsageError(f"--out {args.out} is one of the shards; name another folder")
    baseline = campaigns.read_baseline(args.baseline, args.update_baseline)
    with ExitStack() as stack:
        parts = [stack.enter_context(open_store(folder)) for folder in folders.values()]
        whole = stack.enter_context(open_store(args.out, create=True))
        merge(parts, whole)
        if args.baseline:
            remember_baseline(whole, baseline)
        if args.strict:
            whole.set_facts(strict=True)
        if args.json:
            campaigns.print_cases(whole)
        return campaigns.conclude(whole, args, args.baseline, baseline)
