"""The options that, with the targets, decide a generated case. Known bugs are among them."""

import argparse
from pathlib import Path

from p4conform.campaign.plan import usual_arch
from p4conform.cli import options
from p4conform.cli.status import bad_usage
from p4conform.generate.options import ARCHITECTURES
from p4conform.triage.records import KnownBug, load_records, shipped_files


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--seed", metavar="S", type=options.natural, default=0, help="the first seed (default: 0)"
    )
    parser.add_argument(
        "--arch", choices=ARCHITECTURES, help="the architecture (v1model, if the targets have it)"
    )
    options.add_std(parser)
    parser.add_argument(
        "--ill-typed", action="store_true", help="break one typing rule in every program"
    )
    parser.add_argument(
        "--nap", action="store_true", help="compile random NAP programs, with timed packets"
    )
    parser.add_argument(
        "--mutate",
        metavar="PATH",
        type=Path,
        action="append",
        default=[],
        help="make some of the programs by changing these",
    )
    add_deviations(parser)


def add_deviations(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--deviations",
        metavar="FILE",
        type=Path,
        action="append",
        default=[],
        help="more records of known bugs: deviations, or a baseline",
    )
    parser.add_argument(
        "--no-shipped-deviations",
        action="store_true",
        help="generate and report what is known to be broken, too; with --against they still steer",
    )


def arch_of(args: argparse.Namespace) -> str:
    with bad_usage():
        return args.arch or usual_arch(args.targets if args.std == "p4-16" else ())


def deviation_files(args: argparse.Namespace) -> tuple[Path, ...]:
    # With --against they excuse nothing. Unsteered, most programs would fail on both builds.
    is_left_out = args.no_shipped_deviations and not getattr(args, "against", None)
    return (*args.deviations, *(() if is_left_out else shipped_files()))


def deviations(args: argparse.Namespace) -> list[KnownBug]:
    return [record for path in deviation_files(args) for record in load_records(path)]
