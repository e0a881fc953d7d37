"""Write random cases: NAME.p4, and NAME.stf with entries, packets and what the reference expects.

A seed gives the case that `fuzz` runs for it, with the same targets and options.
"""

import argparse
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from p4conform.campaign.generation import Generation
from p4conform.campaign.grounds import survey
from p4conform.campaign.open_targets import close_targets, worker_target
from p4conform.campaign.ordered import in_order
from p4conform.campaign.plan import Fuzzing
from p4conform.campaign.probing import declared
from p4conform.campaign.tasks import InternalError
from p4conform.cli import generating, options, output, paths
from p4conform.cli.progress import progress_bar
from p4conform.cli.status import Exit
from p4conform.files import Writer
from p4conform.generate import generate
from p4conform.generate.cases import Generated
from p4conform.quantities import counted
from p4conform.reference import Undefined, predict
from p4conform.targets import kind_of
from p4conform.targets.protocol import EnvironmentProblem
from p4interp.semantics.flow import BoundReached

EXAMPLE = "p4conform generate --seed 1 --count 10 --out cases"

_PROFILES = {"bmv2": "bmv2", "p4c": "p4c"}
"""Programs can be written for these without their tools."""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--count", metavar="N", type=options.positive, default=1, help="how many (default: 1)"
    )
    parser.add_argument(
        "--out", metavar="DIR", type=paths.output_folder, required=True, help="write them here"
    )
    options.add_target(parser, "bmv2 and p4c, or tofino for tna")
    generating.configure(parser)
    options.add_undefined(parser)
    options.add_force(parser)
    options.add_jobs(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> Exit:
    arch = generating.arch_of(args)
    fuzzing = Fuzzing(
        args.seed, None, None, arch, args.std, args.ill_typed, (*args.mutate,), nap=args.nap
    )
    deviations = generating.deviations(args)
    generation = replace(Generation.of(fuzzing, _profiles(args), deviations), some_ill_typed=False)
    generation = _fitted(generation, args.targets, fuzzing)
    writer = Writer("generate", args.force, generation.options.mutate)
    make = partial(_make, generation, Undefined(args.undefined))
    written = 0
    with progress_bar("Generating") as bar:
        for seed, made in in_order(make, range(args.seed, args.seed + args.count), args.jobs):
            if isinstance(made, InternalError):
                bar.clear()
                output.warn(f"seed {seed}: {output.describe_fault(made)}")
                continue
            files = made.case.files(args.out)
            writer.write(files)
            record = {"path": str(next(iter(files))), "status": "ok", "seed": seed}
            written += 1
            if args.json:
                bar.make_way()
                output.emit_json(record | {"rule": made.broken_rule} if args.ill_typed else record)
            bar.show(written / args.count, f"{written} of {args.count}")
    if not args.json:
        output.say(f"{counted(written, 'case')} written to {args.out}")
    return Exit.CLEAN if written == args.count else Exit.FINDINGS


def _profiles(args: argparse.Namespace) -> dict[str, str]:
    profiles = {}
    for name in args.targets or (["tofino"] if args.arch == "tna" else ["bmv2", "p4c"]):
        profile = _PROFILES.get(kind_of(name))
        profiles[name] = profile or worker_target(options.known_target(name)).profile
    close_targets()
    return profiles


def _fitted(generation: Generation, targets: Sequence[str], fuzzing: Fuzzing) -> Generation:
    """Without what the targets that are named lack. One that is not installed lacks nothing."""
    said = declared({name: name for name in targets}, fuzzing)
    lacks = set(said.lacks)
    for name in targets:
        with suppress(EnvironmentProblem):
            answers = survey({name: name}, (), (), fuzzing).answers
            lacks.update(*answers.lacks.values())
            for note in answers.notes:
                output.warn(f"p4conform: warning: {note}")
    close_targets()
    return generation.lacking(lacks, said.ports)


def _make(generation: Generation, undefined: Undefined, seed: int) -> Generated:
    made = generate(seed, generation.options)
    if not made.broken_rule:
        # A case that is past the reference's bounds keeps its packets, with nothing expected.
        with suppress(BoundReached):
            script = predict(made.case, undefined=undefined)
            return replace(made, case=replace(made.case, script=script))
    return made
