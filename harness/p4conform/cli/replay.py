"""Generate one case of a campaign again from its seed, and judge it as the campaign did."""

import argparse
from pathlib import Path

from p4conform.campaign.generation import Generation
from p4conform.campaign.judging import load
from p4conform.campaign.store import open_store
from p4conform.cli import options, output, verdicts
from p4conform.cli.status import Exit, UsageError
from p4conform.reference import Undefined
from p4conform.versions import VERSION

EXAMPLE = "p4conform replay results 17 --save case-17"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", type=Path, help="the --out folder of a campaign")
    parser.add_argument("seed", metavar="SEED", type=options.natural, help="the case's seed")
    options.add_target(parser, "those of the campaign")
    options.add_externs(parser)
    verdicts.configure(parser)


def run(args: argparse.Namespace) -> Exit:
    with open_store(args.folder) as store:
        identity, locations = store.fact("identity"), store.fact("locations")
        rare_rules = frozenset(store.fact("rare_rules", []))
        earlier = store.case(f"seed-{args.seed}")
    if earlier is None:
        raise UsageError(f"the campaign in {args.folder} did not run seed {args.seed}")
    if (version := identity["versions"]["p4conform"]["p4conform"]) != VERSION:
        output.warn(f"p4conform: warning: p4conform {version} may have made another case of it")
    generation = Generation.from_json(identity["generation"])
    case, _ = load(generation.item(args.seed, rare_rules))
    targets = {name: name for name in options.target_names(args, ())} or locations
    record = {"path": str(args.folder), "seed": args.seed, "earlier": earlier.gravest.status}
    return verdicts.judge_and_print(args, case, targets, Undefined(identity["undefined"]), record)
