"""Prove that two programs do the same for every packet, or refute it with an STF file.

Tables of the same name hold the same entries, whatever those are, unless --mapping relates them
otherwise. The exit status is 0 only for a proof.
"""

import argparse
from pathlib import Path

import p4stf
from p4conform.case import Case
from p4conform.cli import options, proofs
from p4conform.cli.status import Exit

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
    proofs.configure(parser)


def run(args: argparse.Namespace) -> Exit:
    from p4conform.prove.equivalence import equivalent
    from p4conform.prove.mapping import read_mapping
    from p4conform.prove.setting import Setting

    names = [args.program, args.other]
    a, b = (Case.read(Path(name), None, options.program_options(args)) for name in names)
    setting = Setting(p4stf.parse_file(args.entries) if args.entries else None, seconds=args.time)
    mapping = read_mapping(args.mapping) if args.mapping else None
    return proofs.report(args, names, [equivalent(a, b, setting, mapping, refines=args.refines)])
