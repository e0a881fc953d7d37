"""Write the reports of a campaign into its folder."""

import json
from collections.abc import Iterator
from pathlib import Path

from p4conform.campaign.results import junit_entries
from p4conform.campaign.store import Store, missing_folder
from p4conform.campaign.tasks import InternalError
from p4conform.files import LEDGER, Writer, WriteRefused, write_beside, write_whole
from p4conform.findings.finding import FindingError
from p4conform.playground.links import link_to
from p4conform.report import matrix
from p4conform.report.folder import RECORD, refresh_finding
from p4conform.report.html import Card, render_page
from p4conform.report.junit import Entry, render_junit
from p4conform.report.results import Found, Results
from p4conform.report.rule_coverage import render_json_lines
from p4conform.report.sendable import cleaner
from p4conform.report.summary import render_markdown
from p4interp.catalog import all_rules
from p4stf import StfError

PAGE = "index.html"
SUMMARY = "summary.md"
_FILES = (
    "report.md",
    "program.p4",
    "program.stf",
    RECORD,
    "original/program.p4",
    "original/program.stf",
)


def publish(store: Store, results: Results, playground: str = "", force: bool = False) -> list[str]:
    """Returns a warning for each folder that cannot be read, and each edited file that stays."""
    entries = sendable_entries(store, results)
    results = cleaner(results.targets, [store.folder])(results)
    cards = {found.key: _card(found, playground, force) for found in results.findings}
    rules = list(all_rules().values())
    texts = {
        PAGE: render_page(results, cards, rules),
        "coverage.jsonl": render_json_lines(rules, results.rules),
    }
    if results.matrix:
        cells = matrix.records(results.matrix, all_rules())
        texts["conformance.jsonl"] = "".join(f"{json.dumps(cell)}\n" for cell in cells)
    for name, text in texts.items():
        write_whole(store.folder / name, text.encode(errors="backslashreplace"))
    write_whole(store.folder / "junit.xml", render_junit(entries))
    warnings = [problem for card in cards.values() for problem in card.problems]
    return warnings + _write_summary(store.folder / SUMMARY, render_markdown(results, rules), force)


def _write_summary(path: Path, text: str, force: bool) -> list[str]:
    """People add to it before they pass it on. With no ledger, it would be left out of date."""
    text = text.encode(errors="backslashreplace").decode()
    try:
        Writer("report", force or not path.with_name(LEDGER).exists()).write({path: text})
    except WriteRefused:
        return [write_beside(path, text)]
    return []


def sendable_entries(store: Store, results: Results) -> Iterator[Entry]:
    return map(cleaner(results.targets, [store.folder]), junit_entries(store, results))


def _card(found: Found, playground: str, force: bool) -> Card:
    """A folder that was edited or removed costs its own details, and not the whole report."""
    if not found.folder.is_dir():
        return Card(problems=(missing_folder(found.folder),))
    finding, problems = None, list[str]()
    try:
        if _has(found, RECORD):
            finding, problems = refresh_finding(
                found.folder, found.count, playground, force, found.targets
            )
    except (FindingError, StfError, FileNotFoundError) as error:
        problems = [str(error)]
    except OSError:
        raise
    except Exception as error:
        problems = [f"{found.folder}: {InternalError.of(error).summary}"]
    files = tuple(name for name in _FILES if _has(found, name))
    shown = () if finding else (name for name in files if name in _FILES[:3])
    texts = {name: (found.folder / name).read_text("utf-8", "replace") for name in shown}
    link = link_to(finding.case, playground) if finding and playground else ""
    return Card(finding, files, texts, tuple(problems), link)


def _has(found: Found, name: str) -> bool:
    return (found.folder / name).is_file()
