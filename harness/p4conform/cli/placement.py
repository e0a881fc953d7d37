"""Compile programs for the Tofino model, and show their stages and containers.

For one program it shows them all, and for several it gives a line to each. A folder stands for
every program in and below it.
"""

import argparse
from collections import Counter
from pathlib import Path

from p4conform.case import Case
from p4conform.cli import options, output
from p4conform.cli.check import programs_under
from p4conform.cli.status import Exit, UsageError
from p4conform.importing import options_of
from p4conform.quantities import counted
from p4conform.targets.tofino import listing
from p4conform.targets.tofino.compiler.pipeline import compile_program
from p4conform.targets.tofino.faults import Fault
from p4conform.targets.tofino.image import PipelineImage
from p4conform.targets.tofino.limits import DoesNotFitError
from p4conform.targets.tofino.target import instantiated
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.frontend import SourceOptions

EXAMPLE = "p4conform placement router.p4 --instructions"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", metavar="PATH", nargs="*", help="programs, or folders of them")
    parser.add_argument(
        "--faults", action="store_true", help="list the faults for --target tofino:fault=NAME"
    )
    parser.add_argument(
        "--instructions", action="store_true", help="also show gateway rows, keys and instructions"
    )
    options.add_source(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> Exit:
    if args.faults:
        for fault in Fault:
            if args.json:
                output.emit_json({"fault": fault.value, "description": fault.description})
            else:
                output.say(f"{fault.value:26}{fault.description}")
        return Exit.CLEAN
    if not args.paths:
        raise UsageError("name a program to place, or ask for --faults")
    source = options.source_options(args)
    paths = programs_under(args.paths, source)
    counts: Counter[str] = Counter()
    for path in paths:
        status, message, pipelines = _compile(path, source)
        counts[status] += 1
        if args.json:
            records = list(map(listing.as_record, pipelines))
            output.emit_json(
                {"path": path, "status": status, "message": message, "pipelines": records}
            )
        elif message:
            output.say_status(status, message if message.startswith(path) else f"{path}: {message}")
        elif len(paths) > 1:
            stages = counted(max(map(listing.stages_used, pipelines)), "stage")
            output.say_status(status, f"{path}: {stages}")
        else:
            for pipeline in pipelines:
                output.say("\n".join(listing.as_text(pipeline, instructions=args.instructions)))
    if not args.json:
        output.say(f"\n{counted(len(paths), 'program')}: {output.tally(counts)}")
        output.say(f"This is {listing.DISCLAIMER}.")
    return Exit.CLEAN if counts["ok"] == len(paths) else Exit.FINDINGS


def _compile(path: str, source: SourceOptions) -> tuple[str, str, list[PipelineImage]]:
    try:
        case = Case.read(Path(path), options=options_of(Path(path), source))
        images = compile_program(instantiated(case))
    except ProgramError as error:
        return "error", str(error), []
    except (UnsupportedError, DoesNotFitError) as error:
        return "unsupported", str(error), []
    return "ok", "", list({image.name: image for image in images}.values())
