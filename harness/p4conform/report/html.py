"""One HTML page for a campaign. It needs no other file and no network."""

from __future__ import annotations

import base64
import hashlib
import re
import shlex
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

import p4stf
from p4conform.findings.finding import Finding
from p4conform.quantities import counted, share
from p4conform.report import summary
from p4conform.report.byte_diff import byte_diff
from p4conform.report.links import rule_url, section_url
from p4conform.report.matrix import tally
from p4conform.report.reproduction import own_command
from p4conform.report.results import Found, Results
from p4conform.report.rule_coverage import chapters
from p4interp.rules import Rule

_SHOWN_CHARACTERS = 20_000
_COPY = "getSelection().selectAllChildren(this.previousElementSibling);document.execCommand(`copy`)"
"""The only script that the page's policy lets run. Without it, a click selects the command."""
_WIDTH, _HEIGHT = 640, 180


@dataclass(frozen=True, slots=True)
class Card:
    """What the page shows of a finding's folder."""

    finding: Finding | None = None
    files: tuple[str, ...] = ()
    texts: Mapping[str, str] = field(default_factory=dict)
    """By name, the files of a folder that has no record, as that of a test which only fails."""
    problems: tuple[str, ...] = ()
    """Why its record cannot be read, or its report is not written again."""
    playground: str = ""
    """The address of its case there."""


class _Conformance(NamedTuple):
    tone: str
    judged: int
    lawful: int
    detail: str


def render_page(results: Results, cards: Mapping[str, Card], rules: Sequence[Rule]) -> str:
    """`cards` has one for each finding, by its key."""
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"clipped": _clipped, "stf": p4stf.render, "segment": quote}
    environment.filters |= {"first_block": _first_block, "markdown": _markdown}
    return environment.get_template("campaign.html").render(
        results=results,
        cards=cards,
        command=_command,
        copy=_COPY,
        copy_digest=base64.b64encode(hashlib.sha256(_COPY.encode()).digest()).decode(),
        rules={rule.id: rule for rule in rules},
        chapters=chapters(rules),
        matrix_chapters=chapters([rule for rule in rules if rule.id in results.matrix]),
        tally=partial(tally, results.matrix),
        features=_features(results),
        curve=_curve(results, len(rules)),
        size=(_WIDTH, _HEIGHT),
        extent=summary.extent(results, rules),
        cautions=list(summary.cautions(results)),
        verdict_rows=summary.verdict_rows(results),
        labels=summary.labels,
        byte_diff=byte_diff,
        section_url=section_url,
        rule_url=rule_url,
        counted=counted,
        share=share,
    )


def _clipped(text: str) -> str:
    if len(text) <= _SHOWN_CHARACTERS:
        return text.rstrip()
    return f"{text[:_SHOWN_CHARACTERS]}\n[the rest is in the finding's folder]"


def _first_block(markdown: str, language: str = "text") -> str:
    """The report of a case that has no record opens with what failed, and with its command."""
    found = re.search(rf"^(`{{3,}}){language}\n(.*?)^\1$", markdown, re.M | re.S)
    return found[2].rstrip() if found else ""


def _markdown(text: str) -> str:
    """A note. HTML in it stays text, and it shows no picture."""
    from markdown_it import MarkdownIt

    rendered: str = MarkdownIt("js-default").disable("image").render(text)
    return rendered


def _command(found: Found, card: Card) -> str:
    """For a shell in the campaign's folder."""
    report = card.texts.get("report.md", "")
    line = own_command(card.finding) if card.finding else _first_block(report, "sh")
    return line and f"cd {shlex.quote(f'findings/{found.folder.name}')} && {line}"


def _features(results: Results) -> list[tuple[str, list[_Conformance]]]:
    """Those with the lowest share on some target first."""
    rows = [
        (feature, [_conformance(results.features[feature, target]) for target in results.targets])
        for feature in sorted({feature for feature, _ in results.features})
    ]
    return sorted(rows, key=lambda row: min(c.lawful / c.judged if c.judged else 2 for c in row[1]))


def _conformance(statuses: Counter[str]) -> _Conformance:
    judged = statuses.total() - statuses["unsupported"] - statuses["inconclusive"]
    lawful = statuses["agree"] + statuses["portability"]
    tone = "none" if not judged else "good" if lawful == judged else "bad"
    others = (f"{count:,} {status}" for status, count in statuses.items() if status != "agree")
    return _Conformance(tone, judged, lawful, ", ".join(others))


def _curve(results: Results, rule_count: int) -> str:
    """The SVG path of the rules reached, as a staircase over the cases."""
    steps = [
        f"H{cases / results.cases * _WIDTH:.1f}V{(1 - min(reached / rule_count, 1)) * _HEIGHT:.1f}"
        for cases, reached in results.growth
    ]
    return f"M0,{_HEIGHT}{''.join(steps)}H{_WIDTH}"
