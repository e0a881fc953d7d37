"""Write the reports of a campaign into its folder."""

from functools import partial

from p4conform.campaign.results import junit_entries
from p4conform.campaign.store import Store
from p4conform.campaign.tasks import attempt
from p4conform.files import write_whole
from p4conform.findings.finding import Finding
from p4conform.report.folder import RECORD, refresh_finding
from p4conform.report.html import render_page
from p4conform.report.junit import render_junit
from p4conform.report.results import Found, Results
from p4conform.report.rule_coverage import render_json_lines
from p4conform.report.summary import render_markdown
from p4interp.catalog import all_rules

PAGE = "index.html"
SUMMARY = "summary.md"


def publish(store: Store, results: Results) -> None:
    findings = {}
    for found in results.findings:
        # A folder that was edited or removed costs its own details, and not the whole report.
        if isinstance(finding := attempt(partial(_refreshed, found)), Finding):
            findings[found.key] = finding
    rules = list(all_rules().values())
    texts = {
        PAGE: render_page(results, findings, rules),
        SUMMARY: render_markdown(results, rules),
        "coverage.jsonl": render_json_lines(rules, results.rules),
    }
    for name, text in texts.items():
        write_whole(store.folder / name, text.encode(errors="backslashreplace"))
    write_whole(store.folder / "junit.xml", render_junit(junit_entries(store, results)))


def _refreshed(found: Found) -> Finding | None:
    if not (found.folder / RECORD).exists():
        return None
    return refresh_finding(found.folder, found.count)
