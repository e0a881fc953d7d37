"""Say which targets work here, with their versions, and how to get the others.

The exit status is 3 only if a target that --target names does not work.
"""

import argparse
import platform

from p4conform.cli import options, output
from p4conform.cli.status import Exit, bad_usage
from p4conform.shipped import corpora_folder
from p4conform.targets import STANDARD_NAMES, survey
from p4conform.versions import VERSION

EXAMPLE = "p4conform doctor\np4conform doctor --target bmv2"


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_target(parser, "all that are built in")
    options.add_json(parser)


def run(args: argparse.Namespace) -> Exit:
    with bad_usage():
        targets = list(survey(tuple(args.targets) or STANDARD_NAMES))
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
