"""Rules arranged as the specification is, and reports of those that were reached."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from p4conform.phrases import aligned
from p4conform.quantities import share
from p4conform.report.links import anchors, rule_url
from p4interp.rules import Document, Phase, Rule

_CHAPTERS = {
    "Scope",
    "Overview",
    "Architecture Model",
    "P4 language definition",
    "P4 data types",
    "Expressions",
    "Compile-time size determination",
    "Function declarations",
    "Constants and variable declarations",
    "Statements",
    "Packet parsing",
    "Control blocks",
    "Parameterization",
    "Deparsing",
    "Architecture description",
    "P4 abstract machine: Evaluation",
    "Static assertions",
    "Annotations",
    "P4 reserved keywords",
    "P4 reserved annotations",
    "Checksums",
    "Restrictions on compile time and run time calls",
    "P4 grammar",
}


class Section(NamedTuple):
    document: Document
    title: str
    rules: list[Rule]


class Chapter(NamedTuple):
    """A chapter of the P4_16 specification, or the whole of another document."""

    title: str
    sections: list[Section]

    @property
    def rules(self) -> list[Rule]:
        return [rule for section in self.sections for rule in section.rules]


def chapters(rules: Sequence[Rule]) -> list[Chapter]:
    found: defaultdict[str, dict[str, Section]] = defaultdict(dict)
    for rule in sorted(rules, key=lambda rule: (_place(rule), rule.section, rule.id)):
        sections = found[_place(rule)[2]]
        sections.setdefault(rule.section, Section(rule.document, rule.section, []))
        sections[rule.section].rules.append(rule)
    return [Chapter(title, list(sections.values())) for title, sections in found.items()]


def render_json_lines(
    rules: Sequence[Rule],
    reached: Mapping[str, int],
    before: Mapping[str, int] | None = None,
    more: Mapping[str, Mapping[str, object]] | None = None,
) -> str:
    """`more` has further keys, by rule."""

    def status(rule: Rule, counts: Mapping[str, int]) -> str:
        return "reached" if rule.id in counts else "missed"

    records = (
        {
            "rule": rule.id,
            "status": status(rule, reached),
            "count": reached.get(rule.id, 0),
            "phase": rule.phase.value,
            "document": rule.document.value,
            "section": rule.section,
            "sentence": rule.sentence,
            "link": rule_url(rule),
            **(more or {}).get(rule.id, {}),
            **({} if before is None else {"before": status(rule, before)}),
        }
        for chapter in chapters(rules)
        for rule in chapter.rules
    )
    return "".join(f"{json.dumps(record)}\n" for record in records)


def render_text(
    rules: Sequence[Rule], reached: Mapping[str, int], before: Mapping[str, int] | None = None
) -> str:
    """Each section with the rules that it misses, or only what changed since `before`."""
    if before is None:
        return "\n".join(_by_section(rules, reached))
    changed = [rule for rule in rules if (rule.id in reached) != (rule.id in before)]
    gained = sum(rule.id in reached for rule in changed)
    lines = [
        f"{'gained' if rule.id in reached else 'lost':<8}{rule.id} ({rule.section})"
        for chapter in chapters(changed)
        for rule in chapter.rules
    ]
    return "\n".join([*lines, f"Rules: {gained} gained, {len(changed) - gained} lost"])


def render_totals(rules: Sequence[Rule], reached: Mapping[str, int]) -> str:
    groups = {phase.value: [rule for rule in rules if rule.phase is phase] for phase in Phase}
    rows = [["rules", "reached", "of", ""]]
    for name, members in (groups | {"all": list(rules)}).items():
        if members:
            count = sum(rule.id in reached for rule in members)
            rows.append([name, str(count), str(len(members)), share(count, len(members))])
    return "\n".join(aligned(rows))


def _by_section(rules: Sequence[Rule], reached: Mapping[str, int]) -> Iterator[str]:
    def fraction(members: list[Rule]) -> str:
        return f"{sum(rule.id in reached for rule in members):>4}/{len(members):<4}"

    touched = {rule.document for rule in rules if rule.id in reached}
    for chapter in chapters(rules):
        yield f"{fraction(chapter.rules)}{chapter.title}"
        # Tests for one architecture miss all the rules of the others, which is no news.
        if touched and chapter.sections[0].document not in touched:
            continue
        for section in chapter.sections:
            yield f"  {fraction(section.rules)}{section.title}"
            for rule in (rule for rule in section.rules if rule.id not in reached):
                yield f"{'':13}missed {rule.id}\n{'':15}{rule.sentence}\n{'':15}{rule_url(rule)}"


def _place(rule: Rule) -> tuple[int, int, str]:
    """The document's number, the section's number, and the chapter."""
    number, chapter = len(_outline()), rule.document.value
    if rule.document is Document.P4_16:
        number, chapter = _outline().get(rule.section, (number, chapter))
    return list(Document).index(rule.document), number, chapter


@cache
def _outline() -> dict[str, tuple[int, str]]:
    outline = {}
    chapter = ""
    for number, title in enumerate(anchors()):
        chapter = title if title in _CHAPTERS else chapter
        outline[title] = number, chapter
    return outline
