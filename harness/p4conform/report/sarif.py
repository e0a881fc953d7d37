"""The results of `verify` as SARIF 2.1.0, which code review tools show beside the program."""

from __future__ import annotations

import json
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote

import p4stf
from p4conform.prove.results import Conclusion, Result


def sarif(results: Sequence[Result], program: str) -> str:
    """One result for each site, and one for each check that fails with none."""
    found = [site for each in results for site in each.sites or ([] if each.is_proved else [each])]
    driver = {"name": "p4conform", "rules": [{"id": each.claim} for each in results]}
    log = {
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{"tool": {"driver": driver}, "results": [_result(s, program) for s in found]}],
    }
    return json.dumps(log, indent=2) + "\n"


def _result(site: Result, program: str) -> dict[str, object]:
    at = site.position
    place: dict[str, object] = {"artifactLocation": {"uri": _uri(Path(at.file or program))}}
    if at.line:
        place["region"] = {"startLine": at.line, "startColumn": max(at.column, 1)}
    scripts = (f"\n\nCounterexample:\n{p4stf.render(each)}" for each in site.counterexamples)
    return {
        "ruleId": site.claim,
        "level": "error" if site.conclusion is Conclusion.REFUTED else "warning",
        "message": {"text": f"{site.conclusion.value}: {site.message}{''.join(scripts)}"},
        "locations": [{"physicalLocation": place}],
        "suppressions": [{"kind": "inSource", "justification": site.waiver}] * bool(site.waiver),
    }


def _uri(path: Path) -> str:
    """Relative to the working folder where it can be, since that is the repository in a review."""
    whole, here = path.resolve(), Path.cwd().resolve()
    return (
        quote(whole.relative_to(here).as_posix()) if whole.is_relative_to(here) else whole.as_uri()
    )
