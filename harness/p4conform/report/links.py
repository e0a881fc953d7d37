"""Addresses of the sections that rules cite."""

import json
import re
from functools import cache
from pathlib import Path
from urllib.parse import quote

from p4interp.rules import Document, Rule

_P4_ORG = "https://p4.org/wp-content/uploads/sites/53"
_INCLUDES = "https://github.com/p4lang/p4c/blob/main"
_ADDRESSES = {
    Document.P4_16: f"{_P4_ORG}/2024/10/P4-16-spec-v1.2.5.html",
    Document.P4_14: "https://p4.org/specifications",
    Document.V1MODEL: "https://github.com/p4lang/behavioral-model/blob/main/docs/simple_switch.md",
    Document.PSA: f"{_P4_ORG}/p4-spec/docs/PSA-v1.2.html",
    Document.PNA: "https://p4.org/specifications",
    Document.EBPF: f"{_INCLUDES}/backends/ebpf/README.md",
    Document.UBPF: f"{_INCLUDES}/backends/ubpf/README.md",
    Document.TNA: "https://github.com/barefootnetworks/Open-Tofino",
}
_DRAFT = "https://p4lang.github.io/p4-spec/docs/P4-16-working-spec.html"
_SECTIONS_OF_DRAFT = (
    "Arrays",
    "Branch prediction annotations",
    "For statement",
    "Operations on arrays",
    "Operations on strings",
)
_RULES_OF_DRAFT = (
    "statement.compound-assign",
    "type.assignment.compound",
    "type.nesting.array",
    "type.slice.offset",
)
"""Version 1.2.5 has their sections, but not their constructs."""


def rule_url(rule: Rule) -> str:
    """A link into the latest release of the text, or into its draft if only that has the rule."""
    if rule.id in _RULES_OF_DRAFT:
        return f"{_DRAFT}#{anchors()[rule.section]}"
    return section_url(rule.document, rule.section)


def section_url(document: Document, title: str) -> str:
    """A link to the section, or as near to it as the document allows."""
    address = _ADDRESSES[document]
    if document is Document.P4_16 and title in anchors():
        return f"{_DRAFT if title in _SECTIONS_OF_DRAFT else address}#{anchors()[title]}"
    if document is Document.V1MODEL:
        return f"{address}#{re.sub(r'[^a-z0-9_ -]', '', title.lower()).replace(' ', '-')}"
    if document in (Document.P4_16, Document.PSA):
        return f"{address}#:~:text={quote(title.replace('`', ''), safe='').replace('-', '%2D')}"
    return address


@cache
def anchors() -> dict[str, str]:
    """For each title in the P4_16 specification, its anchor or that of the section around it."""
    anchors: dict[str, str] = json.loads(Path(__file__).with_name("anchors.json").read_bytes())
    return anchors
