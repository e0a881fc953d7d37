"""Write a small suite that covers a program: each statement, branch, transition, action and entry.

With --entries the tests use that control plane, and otherwise they make their own. Each part ends
as reached, unreachable (that is proved) or undecided.
"""

import argparse
import os
import re
import shlex
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import p4stf
from p4conform.case import Case
from p4conform.cli import options, output, paths, proofs
from p4conform.cli.entries import add_entries, read_entries
from p4conform.cli.status import Exit, UsageError, bad_usage
from p4conform.files import Writer
from p4conform.quantities import counted
from p4conform.report.lcov import descriptions

if TYPE_CHECKING:
    from p4conform.testgen import Account, Generated

EXAMPLE = (
    "p4conform testgen basic.p4 --entries s1-runtime.json --out tests\n"
    "p4conform testgen basic.p4 --out tests --reach drop --assume 'hdr.ipv4.ttl > 1'"
)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("program", metavar="PROG.p4", type=paths.program, help="the program")
    parser.add_argument(
        "--out", metavar="DIR", type=paths.output_folder, required=True, help="for the tests"
    )
    parser.add_argument(
        "--format", choices=("stf", "ptf", "pcap"), default="stf", help="(default: stf)"
    )
    add_entries(parser)
    parser.add_argument(
        "--reach",
        metavar="NAME",
        action="append",
        default=[],
        help="only this table, action, parser state, LINE or FILE:LINE; repeat it for several",
    )
    proofs.add_assume(parser)
    parser.add_argument(
        "--time",
        metavar="T",
        type=options.duration,
        default=300.0,
        help="stop searching after this much processor time (default: 5m)",
    )
    parser.add_argument(
        "--seed", metavar="S", type=options.natural, default=0, help="for the bits that are free"
    )
    options.add_source(parser)
    options.add_externs(parser)
    options.add_force(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> Exit:
    from p4conform.testgen import Status, generate
    from p4conform.testgen.headers import ETHERNET_BYTES

    case = Case.read(Path(args.program), None, options.program_options(args))
    entries = read_entries(args, case)
    inputs = tuple(Path(each) for each in (args.program, args.entries, args.p4info) if each)
    writer, pointer = Writer("testgen", args.force, inputs), _pointer(args)
    writer.check(path for path, text in pointer.items() if not _holds(path, text))
    with bad_usage():
        suite = generate(
            replace(case, script=entries or p4stf.Script()),
            makes_entries=entries is None,
            condition=proofs.assumption(args),
            reach=args.reach,
            seconds=args.time,
            seed=args.seed,
            shortest=ETHERNET_BYTES if args.format == "ptf" else 0,
        )
    names = _write(args, suite, writer, pointer) if suite.tests else []
    if args.format == "pcap":
        _warn_of_losses(suite)
    described = descriptions(account.part for account in suite.accounts)
    for account in suite.accounts:
        if args.json:
            output.emit_json(_record(args, account, names))
        elif account.status is not Status.REACHED or account.message or args.reach:
            what = f"{account.part.position}: {described[account.part]}"
            output.say_status(
                account.status.value, ": ".join(filter(None, (what, account.message)))
            )
    counts = Counter(account.status.value for account in suite.accounts)
    if not args.json:
        packets = counted(sum(len(test.exchanges) for test in suite.tests), "packet")
        tally = output.tally({status.value: counts[status.value] for status in Status})
        output.say(f"{counted(len(suite.accounts), 'part')}: {tally or 'none'}")
        output.say(f"{counted(len(suite.tests), 'test')} with {packets} in {args.out}")
        if args.format == "stf" and (needed := _source_options(args, bool(pointer))):
            output.say(
                f"Run them with: {shlex.join(['p4conform', 'test', str(args.out), *needed])}"
            )
    if not counts[Status.REACHED.value]:
        output.warn("p4conform: no packet was found that reaches what was asked for")
        return Exit.FINDINGS
    return Exit.CLEAN


def _warn_of_losses(suite: "Generated") -> None:
    exchanges = [each for test in suite.tests for each in test.exchanges]
    if left_out := sum(each.run.is_open for each in exchanges):
        what = counted(left_out, "packet")
        output.warn(f"p4conform: the captures leave out {what} whose fate the target chooses")
    if any(each.checks for each in exchanges):
        output.warn("p4conform: captures cannot check registers, counters or digests; STF can")


def _pointer(args: argparse.Namespace) -> dict[Path, str]:
    """A runner looks for the program beside its tests. A copy there would go stale."""
    program = Path(args.program)
    beside = args.out / f"{program.stem}.p4"
    if args.format != "stf" or beside.resolve() == program.resolve():
        return {}
    relative = os.path.relpath(program.parent.resolve() / program.name, args.out.resolve())
    if re.search(r'["\n\r]', relative):
        raise UsageError(f"no `#include` can name {program}; rename it, or its folder")
    defines = (
        f"#define {name} {value if equals else 1}\n"
        for name, equals, value in (each.partition("=") for each in args.defines)
    )
    return {beside: f'{"".join(defines)}#include "{relative}"\n'}


def _source_options(args: argparse.Namespace, has_pointer: bool) -> list[str]:
    """Those that the files do not hold."""
    source = options.program_options(args)
    words = [f"-I{each}" for each in source.include_dirs]
    words += (f"-D{each}" for each in source.defines if not has_pointer)
    return words + ["--std", source.std] * (source.std != "p4-16")


def _holds(path: Path, text: str) -> bool:
    return path.is_file() and path.read_bytes() == text.encode(errors="replace")


def _write(
    args: argparse.Namespace, suite: "Generated", writer: Writer, pointer: dict[Path, str]
) -> list[Path]:
    """The files of an earlier run that this one has no use for are removed."""
    from p4conform.testgen.formats import FORMATS

    name = f"{Path(args.program).stem}__testgen"
    files = {args.out / file: text for file, text in FORMATS[args.format](suite, name).items()}
    writer.write({**pointer, **files})
    endings = (".pcap", ".entries") if args.format == "pcap" else {path.suffix for path in files}
    for path in args.out.iterdir():
        is_stale = re.match(rf"{re.escape(name)}\d", path.name) and path not in files
        if is_stale and path.suffix in endings and writer.owns(path):
            path.unlink()
    return list(files)


def _record(args: argparse.Namespace, account: "Account", names: list[Path]) -> dict[str, object]:
    part = account.part
    record: dict[str, object] = {
        "path": args.program,
        "kind": part.kind.value,
        "name": part.label,
        "file": part.position.file,
        "line": part.position.line,
        "column": part.position.column,
        "status": account.status.value,
    }
    if account.message:
        record["message"] = account.message
    if account.test is not None and args.format == "stf":
        record["test"] = str(names[account.test])
    return record
