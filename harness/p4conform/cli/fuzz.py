"""Generate programs, compare targets with the reference, minimize what differs, and report it.

It runs for a minute unless --count or --time says otherwise. The same --out and options resume.
"""

import argparse
from pathlib import Path

from p4conform.campaign.plan import Fuzzing, Plan
from p4conform.cli import campaigns, generating, options
from p4conform.cli.status import Exit
from p4conform.reference import Undefined

EXAMPLE = "p4conform fuzz --target bmv2 --time 10m --out results"


def configure(parser: argparse.ArgumentParser) -> None:
    campaigns.add_running(parser)
    options.add_target(parser)
    options.add_validate_passes(parser)
    generating.configure(parser)
    options.add_solver_time(parser, 0)
    options.add_undefined(parser)


def run(args: argparse.Namespace) -> Exit:
    plan = Plan(
        targets=options.target_names(args),
        base=Path.cwd(),
        fuzzing=Fuzzing(
            args.seed,
            args.count,
            args.time,
            generating.arch_of(args),
            args.std,
            args.ill_typed,
            tuple(args.mutate),
            args.solver_time,
            args.nap,
        ),
        undefined=Undefined(args.undefined),
        strict=args.strict,
        deviations=generating.deviation_files(args),
        baseline=args.baseline,
        minimize_runs=args.minimize_runs,
        shard=args.shard,
        force=args.force,
        against=args.against,
    )
    return campaigns.run_campaign(plan, args)
