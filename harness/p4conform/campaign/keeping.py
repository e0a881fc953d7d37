"""Write what a campaign finds into its folder."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from p4conform.campaign.deviations import Deviation
from p4conform.campaign.excusing import deviation_of
from p4conform.campaign.investigating import Conclusion
from p4conform.campaign.records import FindingRecord
from p4conform.campaign.store import Store
from p4conform.campaign.tasks import InternalError, attempt
from p4conform.campaign.triage import Lead
from p4conform.files import write_whole
from p4conform.findings.finding import Finding, slug_of
from p4conform.report.folder import PROGRAM, REPORT, write_finding
from p4conform.report.markup import block


def keep_finding(
    store: Store, deviations: Sequence[Deviation], lead: Lead, key: str, conclusion: Conclusion
) -> FindingRecord:
    """The folder is written before the row, so a finding in the store always has its folder."""
    hit, case = lead.hit, lead.record
    finding = conclusion if isinstance(conclusion, Finding) else None
    deviation = deviation_of(deviations, hit, key, finding)
    if finding:
        finding = replace(finding, key=key, seed=case.seed, targets=hit.targets)
        if deviation:
            notes = f"This matches the known deviation `{deviation.id}`: {deviation.why}"
            link = deviation.link if deviation.link.startswith("https://") else ""
            finding = replace(finding, notes=notes, public_report=link)
    record = FindingRecord(
        key=key,
        folder=slug_of(key),
        status=hit.status,
        title=finding.title if finding else hit.text.partition("\n")[0],
        targets=hit.targets,
        case=case.name,
        place=case.place,
        flaky=finding is not None and finding.flaky,
        deviation=deviation.id if deviation else "",
    )
    folder = store.finding_folder(record)
    written = attempt(partial(write_finding, finding, folder)) if finding else conclusion
    if not isinstance(written, Path):
        _write_plain(lead, written if isinstance(written, InternalError) else None, folder)
    store.put_finding(record)
    return record


def _write_plain(lead: Lead, fault: InternalError | None, folder: Path) -> None:
    """The case as it is, with what is known of it."""
    folder.mkdir(parents=True, exist_ok=True)
    if lead.hit.case:
        lead.hit.case.write(folder, PROGRAM)
    text = lead.hit.text + (f"\n\n{fault.summary}\n{fault.details}" if fault else "")
    report = f"# A case that ends in `{lead.hit.status}`\n\nIt is not minimized.\n\n{block(text)}\n"
    write_whole(folder / REPORT, report)
