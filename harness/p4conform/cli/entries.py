"""`--entries`, `--entries-format` and `--p4info`, for every command that takes a control plane."""

import argparse
from pathlib import Path

import p4stf
from p4conform.case import Case
from p4conform.cli import options, output
from p4conform.cli.status import UsageError
from p4conform.entries import FORMATS, STF, EntriesFile, under
from p4stf.parser import hold_pipe
from p4stf.pcap import read_packets


def add_entries(parser: argparse.ArgumentParser, meaning: str = "the control plane") -> None:
    parser.add_argument(
        "--entries",
        metavar="FILE",
        type=Path,
        help=f"{meaning}: simple_switch_CLI commands (.txt), a runtime file of the P4 tutorials "
        "(.json), P4Runtime WriteRequests (.txtpb, .binpb), or else STF",
    )
    parser.add_argument(
        "--entries-format",
        choices=(STF, *FORMATS),
        help="the format of --entries, whatever its ending",
    )
    parser.add_argument(
        "--p4info", metavar="FILE", type=Path, help="the P4Info that P4Runtime entries refer to"
    )


def entries_file(args: argparse.Namespace) -> EntriesFile | None:
    if args.entries is None:
        if args.entries_format or args.p4info:
            raise UsageError("--entries-format and --p4info are about --entries; give that too")
        return None
    for path in filter(None, (args.entries, args.p4info)):
        hold_pipe(path)
    return EntriesFile(args.entries, args.entries_format or "", args.p4info)


def read_entries(args: argparse.Namespace, case: Case) -> p4stf.Script | None:
    """The commands of `--entries` for the case's program. Warnings go to standard error."""
    if (file := entries_file(args)) is None:
        return None
    entries = file.read(case)
    for warning in entries.warnings:
        output.warn(warning)
    return entries.script


def add_port(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=options.natural, help="where a capture enters (default: 0)")


def read_inputs(args: argparse.Namespace, case: Case, path: Path | None) -> p4stf.Script:
    """The commands of `--entries`, and then those of an STF file or a capture."""
    script = read_packets(path, args.port) if path else p4stf.Script()
    entries = read_entries(args, case)
    return script if entries is None else under(entries, script)
