"""The folders of a campaign's findings."""

import itertools
from contextlib import suppress
from dataclasses import replace

from p4conform.campaign.leads import Lead
from p4conform.campaign.records import FindingRecord
from p4conform.campaign.store import Store
from p4conform.campaign.tasks import InternalError
from p4conform.files import Writer, WriteRefused, inside
from p4conform.findings.finding import Finding, slug_of
from p4conform.oracle.verdicts import Status
from p4conform.report.folder import (
    PROGRAM,
    RECORD,
    REPORT,
    check_record,
    read_finding,
    write_finding,
)
from p4conform.report.markup import block, code, text
from p4conform.report.reproduction import target_options
from p4conform.report.sendable import cleaner
from p4conform.triage.conclusions import Conclusion


def keep_finding(
    store: Store, force: bool, lead: Lead, key: str, conclusion: Conclusion | InternalError
) -> FindingRecord:
    """The folder is written before the row, so a finding in the store always has its folder.

    If the folder of that key was edited, it stays, and the finding gets another beside it.
    """
    hit, case = lead.hit, lead.record
    finding = conclusion.finding if isinstance(conclusion, Conclusion) else None
    record = FindingRecord(
        key=key,
        folder=slug_of(key),
        status=hit.status.value,
        title=finding.title if finding else hit.text.partition("\n")[0],
        targets=hit.targets,
        case=case.name,
        place=case.place,
        flaky=finding is not None and finding.flaky,
        deviation=conclusion.known_as if isinstance(conclusion, Conclusion) else "",
    )
    if finding:
        # What is left of a hit after a known bug is rewritten may have another verdict.
        record = replace(record, status=finding.verdict.value)
    shown = replace(finding, seed=case.seed, targets=hit.targets) if finding else conclusion
    for number in itertools.count(2):
        with suppress(WriteRefused):
            _write(lead, shown, store, record, _writer(key, force))
            break
        record = replace(record, folder=f"{slug_of(key)}-{number}")
    store.put_finding(record)
    return record


def copy_finding(finding: FindingRecord, part: Store, whole: Store, force: bool) -> None:
    """Raises `WriteRefused` if the folder in `whole` was edited in more than its notes."""
    source, folder = part.finding_folder(finding), whole.finding_folder(finding)
    writer = _writer(finding.key, force)
    unknown_keys: list[str] = []
    read = read_finding(source, unknown_keys) if (source / RECORD).exists() else None
    if read and not unknown_keys:
        write_finding(read, folder, writer)
    else:
        files = (inside(source, file) for file in source.rglob("[!.]*") if file.is_file())
        writer.write({folder / file.relative_to(source): file.read_bytes() for file in files})


def _writer(key: str, force: bool) -> Writer:
    return Writer(f"finding {key}", force)


def _write(
    lead: Lead,
    shown: Finding | Conclusion | InternalError,
    store: Store,
    record: FindingRecord,
    writer: Writer,
) -> None:
    folder = store.finding_folder(record)
    check_record(folder, writer)
    if isinstance(shown, Finding):
        try:
            write_finding(shown, folder, writer)
            return
        except (WriteRefused, OSError):
            raise
        except Exception as error:  # A fault in a report must not cost the finding.
            shown = InternalError.of(error)
    hit, fault = lead.hit, shown if isinstance(shown, InternalError) else None
    said = hit.text + (f"\n\n{fault.summary}\n{fault.details}" if fault else "")
    versions = store.fact("identity")["versions"]
    tools = {
        k: v for name in (*hit.targets, "p4conform") for k, v in versions.get(name, {}).items()
    }
    said, targets, tools = cleaner(hit.targets, ())((said, hit.targets, tools))
    title, _, details = said.partition("\n")
    parts = [f"# {text(title)}", *[block(details)] * bool(details), "It is not minimized."]
    files = {folder / f"{PROGRAM}{suffix}": content for suffix, content in hit.unread}
    for path, source in (hit.case.files(folder, PROGRAM) if hit.case else {}).items():
        files[path] = source.encode(errors="replace")
    if files:
        verb = "test" if hit.status in (Status.FAIL, Status.ERROR) else "diff program.p4"
        std = " --std p4-14" * (hit.case is not None and hit.case.options.std == "p4-14")
        command = f"p4conform {verb} program.stf{std} {target_options(targets)}"
        parts += ["To see it, in this folder:", block(command, "sh")]
    for path, content in files.items():
        parts += [f"`{path.name}`:", block(content.decode(errors="replace"))]
    parts.append(f"- Tools: {', '.join(f'{text(k)} {code(v)}' for k, v in tools.items())}.")
    writer.write({**files, folder / REPORT: "\n\n".join(parts) + "\n"})
