"""Prove that two programs do the same for every packet, or refute it with an STF file.

Tables of the same name hold the same entries, whatever those are, unless --mapping relates them
otherwise. The exit status is 0 only for a proof.
"""

import argparse
from dataclasses import replace
from functools import partial
from pathlib import Path

from p4conform.case import Case
from p4conform.cli import options, proofs
from p4conform.cli.entries import add_entries, read_entries
from p4conform.cli.status import Exit, UsageError, bad_usage
from p4conform.importing import options_of

EXAMPLE = "p4conform equiv before.p4 after.p4 --refines"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("program", metavar="A.p4", help="the first program")
    parser.add_argument("other", metavar="B.p4", help="the second")
    parser.add_argument(
        "--refines", action="store_true", help="B may fix values that A leaves unspecified"
    )
    parser.add_argument(
        "--mapping", metavar="FILE.yaml", type=Path, help="how the two control planes are related"
    )
    add_entries(parser)
    proofs.add_assume(parser)
    for side in "ab":
        parser.add_argument(
            f"--std-{side}",
            type=lambda text: text.lower().replace("_", "-"),
            choices=("p4-16", "p4-14"),
            help=f"the language of {side.upper()}.p4 (default: that of --std)",
        )
    group = parser.add_argument_group("parsers alone, on packets of any length")
    group.add_argument(
        "--parsers", action="store_true", help="compare only these (the default with no `main`)"
    )
    for side in "ab":
        group.add_argument(f"--parser-{side}", metavar="NAME", default="", help="which one")
        group.add_argument(
            f"--filter-{side}",
            metavar="CONDITION",
            default="",
            help=f"it accepts only if this holds of `{side}.PARAMETER.FIELD`",
        )
    group.add_argument(
        "--relation",
        metavar="CONDITION",
        action="append",
        default=[],
        help="what must hold if both accept (default: the same headers)",
    )
    proofs.configure(parser)


def run(args: argparse.Namespace) -> Exit:
    from p4conform.prove.equivalence import equivalent
    from p4conform.prove.mapping import read_mapping
    from p4conform.prove.parsers.automaton import has_main
    from p4conform.prove.parsers.bisimulation import equivalent_parsers
    from p4conform.prove.parsers.goal import Claim
    from p4conform.prove.setting import Setting

    names = [args.program, args.other]
    a, b = map(partial(_read, args), names, (args.std_a, args.std_b))
    relation = proofs.conjunction(args.relation)
    claim = Claim((args.parser_a, args.parser_b), (args.filter_a, args.filter_b), relation)
    is_about_parsers = args.parsers or claim != Claim()
    if has_main(a) != has_main(b) and not is_about_parsers:
        whole, part = names if has_main(a) else names[::-1]
        raise UsageError(
            f"{whole} has a `main` and {part} has none; --parsers compares only parsers"
        )
    if is_about_parsers or not has_main(a):
        if args.refines or args.mapping or args.entries or args.assume:
            raise UsageError("--refines, --mapping, --entries and --assume are for whole programs")
        with bad_usage():
            return proofs.report(args, names, [equivalent_parsers(a, b, claim, args.time)])
    setting = Setting(read_entries(args, a), seconds=args.time, assumption=proofs.assumption(args))
    mapping = read_mapping(args.mapping) if args.mapping else None
    with bad_usage():
        result = equivalent(a, b, setting, mapping, refines=args.refines)
    return proofs.report(args, names, [result])


def _read(args: argparse.Namespace, name: str, std: str | None) -> Case:
    source = options_of(Path(name), options.source_options(args))
    return Case.read(Path(name), None, replace(source, std=std or source.std))
