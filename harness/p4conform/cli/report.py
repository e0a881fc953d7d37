"""Write the reports of a campaign again: the HTML page, JUnit XML, the summary and coverage.

For a folder that holds findings and no campaign, it writes each finding's report.md again.
"""

import argparse
from pathlib import Path

from p4conform.campaign.publishing import publish
from p4conform.campaign.store import FILE, open_store
from p4conform.campaign.summing import sum_up
from p4conform.cli import campaigns, options, output
from p4conform.cli.status import Exit
from p4conform.report.folder import finding_folders, read_finding, write_finding

EXAMPLE = "p4conform report results"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", type=Path, help="the --out folder of a campaign")
    options.add_json(parser)
    options.add_junit(parser)


def run(args: argparse.Namespace) -> Exit:
    if not (args.folder / FILE).exists() and (folders := finding_folders(args.folder)):
        for folder in folders:
            _rewrite(folder, args.json)
        return Exit.CLEAN
    with open_store(args.folder) as store:
        results = sum_up(store)
        publish(store, results, args.junit)
    if args.json:
        for found in results.findings:
            output.emit_json(
                {
                    "path": str(found.folder),
                    "status": found.status,
                    "finding": found.key,
                    "title": found.title,
                    "count": found.count,
                    "known": bool(found.known),
                    "flaky": found.flaky,
                }
            )
    else:
        campaigns.print_summary(results)
    for problem in results.problems:
        output.warn(f"p4conform: warning: {problem}")
    return Exit.CLEAN


def _rewrite(folder: Path, as_json: bool) -> None:
    finding = read_finding(folder)
    report = write_finding(finding, folder)
    if as_json:
        record = {"path": str(folder), "status": finding.verdict.value, "finding": finding.key}
        output.emit_json(record | {"title": finding.title, "count": finding.count})
    else:
        output.say_status(finding.verdict.value, str(report))
