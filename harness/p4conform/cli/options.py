"""The options that several commands share."""

import argparse
import os
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from p4conform.campaign.externs import use_externs
from p4conform.campaign.open_targets import VALIDATED_P4C, check_target_name
from p4conform.campaign.shards import Shard
from p4conform.cli import paths
from p4conform.cli.status import UsageError, bad_usage
from p4conform.importing import options_of
from p4conform.quantities import parse_duration
from p4interp.frontend import SourceOptions

_T = TypeVar("_T")


def add_source(parser: argparse.ArgumentParser) -> None:
    """`-I`, `-D` and `--std`."""
    parser.add_argument(
        "-I",
        dest="include_dirs",
        metavar="DIR",
        type=Path,
        action="append",
        default=[],
        help="look for include files here, before the built-in ones",
    )
    parser.add_argument(
        "-D",
        dest="defines",
        metavar="NAME[=VALUE]",
        action="append",
        default=[],
        help="define a macro",
    )
    add_std(parser)


def add_std(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--std",
        type=lambda text: text.lower().replace("_", "-"),
        choices=("p4-16", "p4-14"),
        default="p4-16",
        help="the language (default: p4-16)",
    )


def source_options(args: argparse.Namespace) -> SourceOptions:
    for folder in args.include_dirs:
        if not folder.is_dir():
            raise UsageError(f"-I {folder}: there is no such folder")
    return SourceOptions(tuple(args.include_dirs), tuple(args.defines), args.std)


def program_options(args: argparse.Namespace) -> SourceOptions:
    """For `args.program`. A corpus knows the language of its programs."""
    return options_of(Path(args.program), source_options(args))


def add_target(parser: argparse.ArgumentParser, default: str = "tofino") -> None:
    """`--target`, gathered in `args.targets`. `default` only words the help."""
    parser.add_argument(
        "--target",
        dest="targets",
        metavar="TARGET",
        action="append",
        default=[],
        help="tofino, bmv2, bmv2:native[=DIR], bmv2:docker[=IMAGE], p4c[=DIR], dpdk[=DIR] "
        "or FILE.yaml; "
        f"repeat it for several (default: {default})",
    )


def target_names(
    args: argparse.Namespace, default: tuple[str, ...] = ("tofino",)
) -> tuple[str, ...]:
    """The targets that `--target` names, each once and each known."""
    names = args.targets or default
    if getattr(args, "validate_passes", False):
        if "p4c" not in names and VALIDATED_P4C not in names:
            raise UsageError("--validate-passes is about p4c's passes; add --target p4c")
        names = [VALIDATED_P4C if name == "p4c" else name for name in names]
    return tuple(map(known_target, dict.fromkeys(names)))


def add_validate_passes(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--validate-passes",
        action="store_true",
        help="with --target p4c: prove for all packets that its passes keep a program's meaning",
    )


def known_target(name: str) -> str:
    with bad_usage():
        return check_target_name(name)


def add_externs(parser: argparse.ArgumentParser) -> None:
    """`--externs`, which takes effect as it is parsed."""
    parser.add_argument(
        "--externs",
        metavar="FILE.py",
        type=_argument_type(use_externs),
        action="append",
        help="run this Python file, which gives the reference externs of your own",
    )


def add_undefined(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--undefined",
        choices=("any", "zero"),
        default="any",
        help="what the specification leaves open may be anything, or reads as on bmv2 "
        "(default: any)",
    )


def add_strict(
    parser: argparse.ArgumentParser, meaning: str = "fail on portability findings too"
) -> None:
    parser.add_argument("--strict", action="store_true", help=meaning)


def add_jobs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-j",
        "--jobs",
        metavar="N",
        type=positive,
        default=_usable_cores(),
        help="worker processes (default: one for each core)",
    )


def add_shard(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--shard",
        metavar="K/N",
        type=_argument_type(Shard.parse),
        default=Shard(),
        help="run only the Kth of N equal parts",
    )


def add_solver_time(parser: argparse.ArgumentParser, default: float) -> None:
    parser.add_argument(
        "--solver-time",
        metavar="T",
        type=_argument_type(partial(parse_duration, or_zero=True)),
        default=default,
        help="how long Z3 may look for packets that reach the rest of a program; "
        f"0 for not at all (default: {default:g}s)",
    )


def add_against(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--against",
        metavar="TARGET",
        type=_argument_type(check_target_name),
        help="report only what is wrong on --target and right on this one",
    )


def add_bisect(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--bisect",
        action="store_true",
        help="exit as `git bisect run` wants: 0, 1, or 125 for a build that cannot be judged",
    )


def add_playground(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--playground",
        metavar="URL",
        type=_web_address,
        default="",
        help="link each report to its case in the playground at this address",
    )


def _web_address(text: str) -> str:
    if text and not re.fullmatch(r"https?://[^\s<>\"\\]+", text):
        raise argparse.ArgumentTypeError(f"`{text}` is not an address that starts with https://")
    return text


def add_force(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--force",
        action="store_true",
        help="replace files that this command did not write, or that were edited since",
    )


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")


def add_junit(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--junit", metavar="FILE", type=paths.output_file, help="also write JUnit XML"
    )


def natural(text: str) -> int:
    """An argparse type: a whole number that SQLite can hold."""
    if not (text.isascii() and text.isdigit() and len(text) < 20 and int(text) < 2**62):
        raise argparse.ArgumentTypeError(f"`{text}` is not a whole number from 0 to 2^62")
    return int(text)


def positive(text: str) -> int:
    """An argparse type: a whole number from 1 up."""
    if natural(text) == 0:
        raise argparse.ArgumentTypeError("it must be at least 1")
    return int(text)


def _argument_type(parse: Callable[[str], _T]) -> Callable[[str], _T]:
    """argparse drops the message of a plain `ValueError`."""

    def convert(text: str) -> _T:
        try:
            return parse(text)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


duration = _argument_type(parse_duration)
"""An argparse type: `90`, `30s`, `10m` or `1h30m`, in seconds."""


def _usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
