"""Prove that two programs do the same for every packet, or refute it with an STF file.

Tables of the same name hold the same entries, whatever those are, unless --mapping relates them
otherwise. The exit status is 0 only for a proof.
"""

import argparse
from pathlib import Path

import p4stf
from p4conform.case import Case
from p4conform.cli import options, proofs
from p4conform.cli.status import Exit, UsageError, bad_usage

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
    parser.add_argument(
        "--entries", metavar="FILE.stf", type=Path, help="the control plane of this script"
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
        default="",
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
    a, b = (Case.read(Path(name), None, options.program_options(args)) for name in names)
    claim = Claim((args.parser_a, args.parser_b), (args.filter_a, args.filter_b), args.relation)
    if args.parsers or claim != Claim() or not (has_main(a) and has_main(b)):
        if args.refines or args.mapping or args.entries:
            raise UsageError("--refines, --mapping and --entries are for whole programs")
        with bad_usage():
            return proofs.report(args, names, [equivalent_parsers(a, b, claim, args.time)])
    setting = Setting(p4stf.parse_file(args.entries) if args.entries else None, seconds=args.time)
    mapping = read_mapping(args.mapping) if args.mapping else None
    return proofs.report(args, names, [equivalent(a, b, setting, mapping, refines=args.refines)])
