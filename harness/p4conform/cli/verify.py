"""Prove properties of a program for every packet, or refute them with STF files.

It lists every place where a check fails. Tables and registers hold anything unless --entries gives
the control plane. The exit status is 0 only if everything is proved.
"""

import argparse
from pathlib import Path

from p4conform.case import Case
from p4conform.cli import options, paths, proofs
from p4conform.cli.entries import add_entries, read_entries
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
    add_entries(parser)
    parser.add_argument(
        "--invariant",
        metavar="CONDITION",
        action="append",
        default=[],
        help="a P4 condition on register cells, proved by induction and assumed in the checks",
    )
    proofs.add_assume(parser)
    parser.add_argument(
        "--property",
        metavar="CONDITION",
        action="append",
        default=[],
        help="prove this of each packet and those that leave for it, "
        "such as 'out.ipv4.ttl == in.ipv4.ttl - 1'; other checks then need --check",
    )
    parser.add_argument(
        "--sarif", metavar="FILE", type=paths.output_file, help="also write SARIF, for code review"
    )
    proofs.configure(parser)


def run(args: argparse.Namespace) -> Exit:
    from p4conform.prove.setting import Setting
    from p4conform.prove.verify import usual_checks, verify
    from p4conform.report.sarif import sarif

    case = Case.read(Path(args.program), None, options.program_options(args))
    checks = [Check(name) for name in dict.fromkeys(args.checks)]
    if not (checks or args.property):
        checks = usual_checks(case)
    entries, assumption = read_entries(args, case), proofs.assumption(args)
    invariant, claim = map(proofs.conjunction, (args.invariant, args.property))
    setting = Setting(entries, invariant, args.time, assumption, claim)
    with bad_usage():
        results = verify(case, checks, setting)
    if args.sarif:
        proofs.writer(args, [args.program]).write({args.sarif: sarif(results, args.program)})
    return proofs.report(args, [args.program], results)
