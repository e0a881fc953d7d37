"""Join the shards of a campaign, write its reports, and judge it against the baseline.

The status comes from the shards that are named, and from no earlier merge. It is 3 if a shard or a
seed is missing, or if a shard is unfinished or judged nothing. Shards whose options differ are
refused.
"""

import argparse
from contextlib import ExitStack
from pathlib import Path

from p4conform.campaign.acceptance import remember_baseline
from p4conform.campaign.merge import merge
from p4conform.campaign.store import open_store, read_store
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
        parts = [stack.enter_context(read_store(folder)) for folder in folders.values()]
        whole = stack.enter_context(open_store(args.out))
        merge(parts, whole, args.force)
        if args.baseline:
            remember_baseline(whole, baseline)
        if args.strict:
            whole.set_facts(strict=True)
        if args.json:
            campaigns.print_cases(whole)
        return campaigns.conclude(whole, args, args.baseline)
