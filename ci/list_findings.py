"""Write corpora/findings/README.md, the list of the shipped findings, from their records."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from p4conform.findings.finding import Finding, Origin
from p4conform.oracle.verdicts import Verdict
from p4conform.report.folder import finding_folders, read_finding
from p4conform.report.markup import table, text
from p4conform.report.reproduction import reaches_a_switch

FINDINGS = Path(__file__).parents[1] / "corpora" / "findings"
KINDS = {
    Verdict.VIOLATION: "Wrong packets",
    Verdict.CRASH: "Crashes",
    Verdict.TIMEOUT: "Hangs",
    Verdict.REJECTS_VALID: "Valid programs refused",
    Verdict.ACCEPTS_INVALID: "Invalid programs accepted",
}
IN_ORDINARY_CODE = (
    "value-from-switch-case-not-taken",
    "header-literal-reads-its-target",
    "range-wildcard-of-32-bits",
    "select-wildcard-loses-its-place",
    "loop-outside-action-runs-once",
    "saved-stack-last-follows-extract",
    "lpm-key-of-part-of-a-byte",
    "signed-action-data-read-unsigned",
    "extern-result-into-slice",
    "psa-slice-key",
    "loop-with-no-iteration",
    "extern-result-in-loop-is-stale",
    "select-negative-second-key",
    "varbit-extracted-twice",
    "payload-checksum-after-truncate",
)
"""The wrong packets that a program is likeliest to meet, the likeliest first. Model-labelled."""
OPENING = """# The shipped findings

`python ci/list_findings.py` writes this page. [The manual](../../docs/findings.md) explains it.
Each table is in the order in which to send its reports.
"""


def page() -> str:
    findings = {folder.name: read_finding(folder) for folder in finding_folders(FINDINGS)}
    names = sorted(findings, key=lambda name: turn(name, findings[name]))
    bugs = [name for name in names if not findings[name].question]
    kinds = {KINDS[kind]: [n for n in bugs if findings[n].verdict is kind] for kind in KINDS}
    head = ("Kind", "Bugs", "Generated", "Mutant", "Aimed", "Not recorded", "Of all, in P4_14")
    counts = (
        (kind, *map(str, counted([findings[name] for name in listed])))
        for kind, listed in {**kinds, "All": bugs}.items()
    )
    parts = [OPENING.rstrip(), table(head, counts)]
    for kind, listed in kinds.items():
        head_of_bugs = ("Bug", "Target", "Pass", "Public report", "Origin")
        parts += [f"## {kind}", table(head_of_bugs, (row(name, findings[name]) for name in listed))]
    questions = ((link(n, findings[n]), public(findings[n])) for n in names if n not in bugs)
    parts += ["## Questions for the specification", table(("Question", "Comment on"), questions)]
    return "\n\n".join(parts) + "\n"


def turn(name: str, finding: Finding) -> tuple[int | bool, ...]:
    place = IN_ORDINARY_CODE.index(name) if name in IN_ORDINARY_CODE else len(IN_ORDINARY_CODE)
    is_public = finding.public_report.startswith("https:")
    return place, is_p4_14(finding), is_public, not reaches_a_switch(finding)


def is_p4_14(finding: Finding) -> bool:
    return finding.case.options.std == "p4-14"


def counted(findings: Sequence[Finding]) -> Iterator[int]:
    yield len(findings)
    for origin in (*Origin, None):
        yield sum(finding.origin is origin for finding in findings)
    yield sum(map(is_p4_14, findings))


def row(name: str, finding: Finding) -> tuple[str, ...]:
    origin = finding.origin.value if finding.origin else "not recorded"
    if finding.seed is not None:
        origin += f", seed {finding.seed}"
    elif finding.origin is Origin.GENERATED:
        origin += ", seed not kept"
    blamed = finding.blame.pass_name if finding.blame else ""
    searched = public(finding) or ("none found" if finding.public_report else "not searched")
    return link(name, finding), ", ".join(finding.targets), blamed, searched, origin


def link(name: str, finding: Finding) -> str:
    return f"[{text(finding.title)}]({name}/report.md)"


def public(finding: Finding) -> str:
    if not finding.public_report.startswith("https://github.com/"):
        return ""
    *_, repository, _, number = finding.public_report.split("/")
    return f"[{repository} {number}]({finding.public_report})"


if __name__ == "__main__":
    (FINDINGS / "README.md").write_text(page(), encoding="utf-8")
