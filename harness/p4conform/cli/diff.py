"""Judge targets on one program: against the specification, and against one another.

The test's `expect` lines are ignored, since the reference says what is allowed. If it has no
packet, packets are made for the program, and so are entries unless they are given. A test whose
program is rightly refused is an error, since its packets were never judged.
"""

import argparse
from dataclasses import replace
from pathlib import Path

from p4conform.campaign.packets import holds_only_entries, with_made_packets
from p4conform.campaign.refusals import missing_include
from p4conform.case import Case
from p4conform.cli import options, output, paths, verdicts
from p4conform.cli.entries import add_entries, add_port, read_inputs
from p4conform.cli.status import Exit
from p4conform.reference import Undefined
from p4interp.syntax.excerpt import render_diagnostic

EXAMPLE = "p4conform diff router.p4 --target bmv2 --target tofino"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("program", metavar="PROG.p4", type=paths.program, help="the program")
    parser.add_argument(
        "test", metavar="TEST", type=Path, nargs="?", help="its inputs: an STF file, or a capture"
    )
    add_entries(parser)
    add_port(parser)
    options.add_target(parser)
    options.add_validate_passes(parser)
    options.add_source(parser)
    options.add_externs(parser)
    options.add_undefined(parser)
    parser.add_argument(
        "--seed", metavar="S", type=options.natural, default=0, help="for making packets"
    )
    options.add_solver_time(parser, 10)
    options.add_bisect(parser)
    verdicts.configure(parser)


def run(args: argparse.Namespace) -> Exit:
    case = Case.read(Path(args.program), None, options.program_options(args))
    names = options.target_names(args)
    if missing := missing_include(case):
        output.warn(render_diagnostic(missing))
        return Exit.USAGE
    case = replace(case, script=read_inputs(args, case, args.test))
    has_entries = bool(args.entries or case.script.commands)
    if holds_only_entries(case.script) and (has_entries or args.test is None):
        case = with_made_packets(case, names, args.seed, args.solver_time, not has_entries)
    targets = {name: name for name in names}
    return verdicts.judge_and_print(
        args, case, targets, Undefined(args.undefined), {"path": args.program}, is_test=True
    )
