"""Write the reports of a campaign again: the HTML page, JUnit XML, the summary and coverage.

For a folder that holds findings and no campaign, it writes each finding's report.md again.
"""

import argparse
import errno
from pathlib import Path

from p4conform.campaign.reports import publish, sendable_entries
from p4conform.campaign.results import sum_up
from p4conform.campaign.store import FILE, read_store, refuse_links
from p4conform.cli import campaigns, options, output
from p4conform.cli.status import Exit
from p4conform.report.comparison import changes_between
from p4conform.report.folder import REPORT, finding_folders, refresh_finding
from p4conform.report.junit import write_junit

EXAMPLE = "p4conform report results"

_READ_ONLY = (errno.EACCES, errno.EPERM, errno.EROFS)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", type=Path, help="the --out folder of a campaign")
    parser.add_argument(
        "--compare", metavar="DIR", type=Path, help="show only what changed since this earlier run"
    )
    options.add_playground(parser)
    options.add_force(parser)
    options.add_json(parser)
    options.add_junit(parser)


def run(args: argparse.Namespace) -> Exit:
    if args.compare:
        with read_store(args.compare) as before, read_store(args.folder) as after:
            changes = list(changes_between(sum_up(before), sum_up(after)))
        for change in changes:
            if args.json:
                output.emit_json({"path": str(args.folder), **change})
            else:
                output.say_status(change["status"], change["message"])
        if not changes and not args.json:
            output.say("The two runs have the same findings, and no rule stands otherwise.")
        return Exit.CLEAN
    if not (args.folder / FILE).exists() and (folders := finding_folders(args.folder)):
        refuse_links(args.folder, *(str(folder.relative_to(args.folder)) for folder in folders))
        for folder in folders:
            _rewrite(folder, args)
        return Exit.CLEAN
    with read_store(args.folder) as store:
        results = sum_up(store)
        try:
            warnings = publish(store, results, args.playground, args.force)
        except OSError as error:
            if not args.json or error.errno not in _READ_ONLY:
                raise
            warnings = [f"{args.folder} is read-only, so no report is written"]
        if args.junit:
            write_junit(args.junit, sendable_entries(store, results))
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
    for problem in (*results.account.problems, *warnings):
        output.warn(f"p4conform: warning: {problem}")
    return Exit.CLEAN


def _rewrite(folder: Path, args: argparse.Namespace) -> None:
    finding, warnings = refresh_finding(folder, None, args.playground, args.force)
    for warning in warnings:
        output.warn(f"p4conform: warning: {warning}")
    if args.json:
        record = {"path": str(folder), "status": finding.verdict.value, "finding": finding.key}
        output.emit_json(record | {"title": finding.title, "count": finding.count})
    else:
        output.say_status(finding.verdict.value, str(folder / REPORT))
