"""Generate one case of a campaign again from its seed, and judge it as the campaign did.

A campaign's folder may come from elsewhere. So a target that names a file, a folder or an image
runs only if --target names it again.
"""

import argparse
from pathlib import Path

from p4conform.campaign.externs import extern_files
from p4conform.campaign.generation import Generation
from p4conform.campaign.grounds import digest_of
from p4conform.campaign.items import seed_name
from p4conform.campaign.judge_task import load
from p4conform.campaign.store import read_store
from p4conform.cli import options, output, verdicts
from p4conform.cli.status import Exit, UsageError
from p4conform.reference import Undefined
from p4conform.targets import kind_of
from p4conform.versions import VERSION

EXAMPLE = "p4conform replay results 17 --save case-17"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", type=Path, help="the --out folder of a campaign")
    parser.add_argument("seed", metavar="SEED", type=options.natural, help="the case's seed")
    options.add_target(parser, "those of the campaign")
    options.add_externs(parser)
    verdicts.configure(parser)


def run(args: argparse.Namespace) -> Exit:
    with read_store(args.folder) as store:
        identity = store.fact("identity")
        rare_rules = frozenset(store.fact("rare_rules", []))
        earlier = store.case(seed_name(args.seed))
        inherited = store.fact("inherited", 0)
    if earlier is None:
        raise UsageError(f"the campaign in {args.folder} did not run seed {args.seed}")
    if identity["versions"]["p4conform"]["p4conform"] != VERSION or earlier.place < inherited:
        output.warn(
            "p4conform: warning: another release ran this seed, and may have made another case of "
            "it. A finding keeps its first case in its `original` folder."
        )
    if identity.get("externs") not in (None, digest_of(extern_files)):
        raise UsageError("the campaign had other externs; name the same files with --externs")
    names = options.target_names(args, ()) or tuple(map(_built_in, identity["targets"]))
    targets = {name: name for name in names}
    generation = Generation.from_json(identity["generation"])
    case, _ = load(generation.item(args.seed, rare_rules))
    record = {"path": str(args.folder), "seed": args.seed, "earlier": earlier.gravest.status}
    return verdicts.judge_and_print(args, case, targets, Undefined(identity["undefined"]), record)


def _built_in(name: str) -> str:
    if kind_of(name) == "yaml" or ("=" in name and kind_of(name) != "tofino"):
        raise UsageError(
            f"the campaign's target {name} runs commands that its folder cannot vouch for; "
            "if you trust it, name it with --target"
        )
    return options.known_target(name)
