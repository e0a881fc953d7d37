"""Add one finding of a campaign to a baseline, so that it no longer fails a run.

The results folder is only read, so it may be one that was downloaded from CI. If FILE holds
deviations, and the finding resembles one that has no example, it becomes that one's example.
"""

import argparse
from collections.abc import Collection
from pathlib import Path

from p4conform.campaign.acceptance import accept
from p4conform.campaign.records import FindingRecord
from p4conform.campaign.store import read_store
from p4conform.cli import options, output
from p4conform.cli.status import Exit, UsageError
from p4conform.phrases import suggestion
from p4conform.report.folder import REPORT

EXAMPLE = "p4conform accept results bmv2-crash-3f2a91c0 --baseline baseline.yaml --note 'issue 12'"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", type=Path, help="the --out folder of a campaign")
    parser.add_argument(
        "finding", metavar="FINDING", help="its key, or the name or path of its folder"
    )
    parser.add_argument(
        "--baseline", metavar="FILE", type=Path, required=True, help="the file to add it to"
    )
    parser.add_argument("--note", metavar="TEXT", default="", help="why it is accepted")
    options.add_externs(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> Exit:
    with read_store(args.folder) as store:
        finding = _named(args.finding, store.findings().values(), args.folder)
        done = accept(store, finding, args.baseline, args.note)
    if args.json:
        record = {"path": str(args.baseline), "status": "ok", "finding": finding.key}
        output.emit_json(record | {"message": done})
    else:
        output.say(f"{args.baseline}: {done}")
    return Exit.CLEAN


def _named(name: str, findings: Collection[FindingRecord], folder: Path) -> FindingRecord:
    last = (Path(name).parent if Path(name).name == REPORT else Path(name)).name
    if found := [each for each in findings if name == each.key or last == each.folder]:
        return found[0]
    if not findings:
        raise UsageError(f"the campaign in {folder} has no findings")
    advice = suggestion(last, (each.folder for each in findings))
    raise UsageError(f"the campaign in {folder} has no finding `{name}`; {advice}")
