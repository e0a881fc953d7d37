"""Compile a NAP program of approximate dictionaries to P4, and check it against its meaning.

The sizes are those with the least predicted error that the Tofino model can place.
"""

import argparse
import re
from collections import Counter
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

from p4conform import napcheck
from p4conform.cli import options, output, paths
from p4conform.cli.status import Exit, UsageError
from p4conform.files import Writer
from p4conform.nap.meaning import Tally
from p4conform.nap.p4 import Architecture, Design, describe, write_p4
from p4conform.nap.parser import parse
from p4conform.nap.sizing import Sized, choose_sizes
from p4conform.nap.structures import Layout, Structure
from p4conform.quantities import counted
from p4conform.targets import kind_of, open_target
from p4conform.targets.protocol import Target
from p4conform.targets.tofino import limits, listing
from p4interp.diagnostics import Diagnostic, ProgramError, UnsupportedError
from p4interp.syntax.excerpt import excerpt
from p4interp.syntax.source import read_source

EXAMPLE = "p4conform nap firewall.nap --out build --check --target tofino"

_REFERENCE = "reference"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("program", metavar="FILE", type=Path, help="the NAP program")
    parser.add_argument(
        "--out", metavar="DIR", type=paths.output_folder, required=True, help="write NAME.p4 here"
    )
    parser.add_argument(
        "--arch",
        choices=[each.value for each in Architecture],
        default="tna",
        help="the architecture (default: tna)",
    )
    parser.add_argument(
        "-D", dest="defines", metavar="NAME=VALUE", action="append", default=[], help="a constant"
    )
    parser.add_argument(
        "--keys",
        metavar="M",
        type=options.positive,
        default=10_000,
        help="the distinct keys in a window that the error is predicted for (default: 10000)",
    )
    parser.add_argument(
        "--rate",
        metavar="N",
        type=options.natural,
        default=0,
        help="promise at least N packets a second at all times, so that packets can clean the "
        "panes, which takes less memory than a timestamp in each slot",
    )
    parser.add_argument(
        "--check", action="store_true", help="hold its answers to their promises, on the reference"
    )
    options.add_target(parser, "none; implies --check")
    parser.add_argument(
        "--seed", metavar="S", type=options.natural, default=0, help="for the packets of --check"
    )
    options.add_force(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> Exit:
    args.targets = [name for name in args.targets if name != _REFERENCE] if args.targets else None
    names = options.target_names(args, ())
    architecture = Architecture(args.arch)
    if architecture is Architecture.TNA and "bmv2" in map(kind_of, names):
        raise UsageError("bmv2 does not run TNA; add --arch v1model")
    writer = Writer(f"nap {args.program.name}", args.force, (args.program,))
    written = args.out / f"{args.program.stem}.p4"
    writer.check([written])
    record: dict[str, Any] = {"path": str(args.program), "status": "ok"}
    try:
        program = parse(read_source(args.program), str(args.program), args.defines)
        sized = choose_sizes(program, args.keys, args.rate)
    except (ProgramError, UnsupportedError) as error:
        return _refused(record, error, args.json)
    design = sized.design.on(architecture)
    writer.write({written: write_p4(design)})
    record |= {"output": str(written), "arch": args.arch, **_chosen(sized, args.keys)}
    if not args.json:
        _say_chosen(design, record)
    with ExitStack() as stack:
        targets = [stack.enter_context(closing(open_target(name))) for name in names]
        checks = record["checks"] = []
        for target in [None, *targets] if args.check or args.targets is not None else []:
            checks.append(_checked(design, target, args, writer))
            if not args.json:
                _say_checked(design, checks[-1])
    statuses = {each["status"] for each in checks}
    record["status"] = next((each for each in ("fail", "error") if each in statuses), "ok")
    if args.json:
        output.emit_json(record)
    return Exit.CLEAN if record["status"] == "ok" else Exit.FINDINGS


def _refused(record: dict[str, Any], error: ProgramError | UnsupportedError, as_json: bool) -> Exit:
    diagnostics: tuple[Diagnostic, ...] = (
        error.diagnostics if isinstance(error, ProgramError) else ()
    )
    if as_json:
        listed = list(map(output.diagnostic_record, diagnostics))
        output.emit_json(record | {"status": "error", "message": str(error), "diagnostics": listed})
    else:
        output.warn(
            "\n".join(filter(None, [str(error), *(excerpt(d.position) for d in diagnostics)]))
        )
    return Exit.FINDINGS


def _chosen(sized: Sized, keys: int) -> dict[str, object]:
    spent = sum(map(Counter, sized.image.usage), Counter[str]())
    return {
        "keys": keys,
        "dictionaries": [
            {
                "name": each.dictionary.name,
                "structure": each.structure.value,
                "panes": each.rotation.panes,
                "rows": each.rows,
                "slots": each.slots,
                "fingerprint_bits": each.fingerprint,
                "cleanup": "pane" if each.rotation.cleaning else "timestamps",
                "least_rate": each.least_rate,
                "predicted_error": each.error(keys),
            }
            for each in sized.design.layouts
        ],
        "resources": {"stages": listing.stages_used(sized.image), **spent},
    }


def _say_chosen(design: Design, record: dict[str, Any]) -> None:
    output.say_status("ok", f"{record['path']} -> {record['output']}")
    for layout, chosen in zip(design.layouts, record["dictionaries"], strict=True):
        error = f"{_share(chosen['predicted_error'])} {layout.structure.error_name}"
        output.say(f"  {describe(layout)}")
        if layout.structure is not Structure.EXACT:
            output.say(f"    predicted for {record['keys']:,} keys: {error}")
        if layout.least_rate:
            output.say(f"    needs at least {layout.least_rate:,.0f} packets a second")
    most = {"stages": 1} | limits.STAGE_RESOURCES
    shares = (f"{n}/{most[name] * limits.STAGES} {name}" for name, n in record["resources"].items())
    output.say(f"  the TNA form takes {', '.join(shares)}\n  on {listing.DISCLAIMER}")


def _checked(
    design: Design, target: Target | None, args: argparse.Namespace, writer: Writer
) -> dict[str, Any]:
    name = target.name if target else _REFERENCE
    try:
        checked = napcheck.check(design, target, args.seed)
    except napcheck.CannotCheck as reason:
        return {"target": name, "status": "error", "message": str(reason)}
    record: dict[str, Any] = {"target": name, "packets": checked.packets}
    if checked.case:
        stem = re.sub(r"\W+", "-", f"{args.program.stem}-failure-{name}")[:100]
        writer.write(files := checked.case.files(args.out, stem))
        return record | {"status": "fail", "message": checked.message, "case": str([*files][-1])}
    tallies = list(zip(design.layouts, checked.tallies, strict=True))
    record["dictionaries"] = [_measured(*each) for each in tallies]
    if checked.unchecked:
        return record | {"status": "error", "message": checked.unchecked}
    return record | {"status": "ok"}


def _measured(layout: Layout, tally: Tally) -> dict[str, object]:
    return {
        "name": layout.dictionary.name,
        "answers": tally.answers,
        "held": tally.held,
        "lapsed": tally.lapsed,
        "samples": tally.samples,
        "slots": layout.shrunk(napcheck.SMALL_SLOT_BITS).slots,
        "measured_error": tally.measured / tally.samples if tally.samples else None,
        "predicted_error": tally.predicted / tally.samples if tally.samples else None,
    }


def _say_checked(design: Design, record: dict[str, Any]) -> None:
    if record["status"] != "ok":
        saved = f"\nsaved as {record['case']}" if "case" in record else ""
        output.say_status(record["status"], f"on {record['target']}")
        output.say(output.indented(record["message"] + saved))
        return
    output.say_status("ok", f"on {record['target']}: {counted(record['packets'], 'packet')}")
    for layout, each in zip(design.layouts, record["dictionaries"], strict=True):
        output.say(
            f"  {each['name']}: {counted(each['answers'], 'answer')} as promised; "
            f"{each['held']:,} for keys inside the window, {each['lapsed']:,} past it"
        )
        if layout.structure is Structure.EXACT:
            continue
        if not each["samples"]:
            output.say("    its error is not measured: no answer could have shown it")
        else:
            output.say(
                f"    with {each['slots']:,} slots: {_share(each['measured_error'])} "
                f"{layout.structure.error_name} in {counted(each['samples'], 'answer')}; "
                f"predicted {_share(each['predicted_error'])}"
            )


def _share(share: float) -> str:
    return f"{100 * share:.3g}%"
