"""Say which targets work here, with their versions, and how to get the others.

A YAML target is given one program and one packet.
The exit status is 3 only if a target that --target names does not work.
"""

import argparse
import platform
from dataclasses import replace

from p4conform.cli import options, output
from p4conform.cli.status import Exit, bad_usage
from p4conform.shipped import corpora_folder
from p4conform.targets import STANDARD_NAMES, Availability, kind_of, survey
from p4conform.targets.protocol import EnvironmentProblem
from p4conform.versions import VERSION

EXAMPLE = "p4conform doctor\np4conform doctor --target bmv2"


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_target(parser, "all that are built in")
    options.add_json(parser)


def run(args: argparse.Namespace) -> Exit:
    with bad_usage():
        targets = list(map(_tried, survey(tuple(args.targets) or STANDARD_NAMES)))
    if not args.json:
        output.say(f"p4conform {VERSION}, Python {platform.python_version()}")
        output.say(f"Examples, tests and findings: {corpora_folder()}\n")
    for target in targets:
        status = "missing" if target.problem else "ok"
        advice = "\n".join(filter(None, (target.problem, *target.notes)))
        if args.json:
            record = {"path": target.name, "status": status, "target": target.name}
            output.emit_json(record | {"versions": target.versions, "message": advice})
        else:
            lines = [*(f"{tool}: {version}" for tool, version in target.versions.items()), advice]
            details = output.indented("\n".join(lines))
            output.say_status(status, f"{target.name}\n{details}".rstrip())
    broken = args.targets and any(target.problem for target in targets)
    return Exit.ENVIRONMENT if broken else Exit.CLEAN


def _tried(target: Availability) -> Availability:
    if target.problem or kind_of(target.name) != "yaml":
        return target
    from p4conform.campaign.probing import examine

    try:
        return replace(target, notes=tuple(examine(target.name)))
    except EnvironmentProblem as problem:
        return replace(target, problem=str(problem))
