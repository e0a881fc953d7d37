"""Prove properties of a program for every packet, or refute them with an STF file.

Tables hold any entries unless --entries gives them, and registers hold anything that --invariant
allows. The exit status is 0 only if everything is proved.
"""

import argparse
from pathlib import Path

import p4stf
from p4conform.case import Case
from p4conform.cli import options, paths, proofs
from p4conform.cli.status import Exit, bad_usage
from p4conform.prove.hazards import Check

EXAMPLE = "p4conform verify router.p4 --check header-validity"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("program", metavar="PROG.p4", type=paths.program, help="the program")
    parser.add_argument(
        "--check",
        dest="checks",
        action="append",
        default=[],
        choices=[check.value for check in Check],
        help="only this check; repeat it for several (default: all)",
    )
    parser.add_argument(
        "--entries", metavar="FILE.stf", type=Path, help="the control plane of this script"
    )
    parser.add_argument(
        "--invariant",
        metavar="CONDITION",
        default="",
        help="a P4 condition on register cells, proved by induction and assumed in the checks",
    )
    proofs.configure(parser)


def run(args: argparse.Namespace) -> Exit:
    from p4conform.prove.setting import Setting
    from p4conform.prove.verify import verify

    case = Case.read(Path(args.program), None, options.program_options(args))
    checks = [Check(name) for name in dict.fromkeys(args.checks)] or list(Check)
    if not args.checks and case.instantiated().main.type.name != "V1Switch":
        checks.remove(Check.FORWARDING)
    entries = p4stf.parse_file(args.entries) if args.entries else None
    with bad_usage():
        results = verify(case, checks, Setting(entries, args.invariant, args.time))
    return proofs.report(args, [args.program], results)
