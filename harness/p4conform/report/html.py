"""One HTML page for a campaign. It needs no other file, no network and no script."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

import p4stf
from p4conform.findings.finding import Evidence, Finding, Frame
from p4conform.quantities import counted, share
from p4conform.report import summary
from p4conform.report.links import section_url
from p4conform.report.results import Results
from p4conform.report.rule_coverage import chapters
from p4interp.rules import Rule

_SHOWN_CHARACTERS = 20_000
_SHOWN_BYTES = 512
_WIDTH, _HEIGHT = 640, 180


class _Packet(NamedTuple):
    """One side of a byte diff. Each text comes with whether it differs from the other side."""

    label: str
    port: tuple[str, bool] | None
    bytes: list[tuple[str, bool]]
    cut: bool = False


class _Conformance(NamedTuple):
    tone: str
    judged: int
    lawful: int
    detail: str


def render_page(results: Results, findings: Mapping[str, Finding], rules: Sequence[Rule]) -> str:
    """`findings` has the details, by key, of those findings that have any."""
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"clipped": _clipped, "stf": p4stf.render, "segment": quote}
    return environment.get_template("campaign.html").render(
        results=results,
        findings=findings,
        rules={rule.id: rule for rule in rules},
        chapters=chapters(rules),
        features=_features(results),
        curve=_curve(results, len(rules)),
        size=(_WIDTH, _HEIGHT),
        extent=summary.extent(results, rules),
        cautions=list(summary.cautions(results)),
        verdict_rows=summary.verdict_rows(results),
        labels=summary.labels,
        byte_diff=_byte_diff,
        section_url=section_url,
        counted=counted,
        share=share,
    )


def _clipped(text: str) -> str:
    if len(text) <= _SHOWN_CHARACTERS:
        return text.rstrip()
    return f"{text[:_SHOWN_CHARACTERS]}\n[the rest is in the finding's folder]"


def _byte_diff(evidence: Evidence) -> list[_Packet]:
    if evidence.packet is None:
        return []
    if evidence.other is not None:
        label, expected = "also allowed", evidence.other
    else:
        label, expected = "allowed", evidence.allowed[0] if evidence.allowed else ()
    rows = [_marked("input", evidence.packet, evidence.packet)]
    if expected or evidence.observed:
        for one, other in zip_longest(expected, evidence.observed):
            rows += [_marked(label, one, other), _marked("observed", other, one)]
    return rows


def _marked(label: str, frame: Frame | None, other: Frame | None) -> _Packet:
    if frame is None:
        return _Packet(label, None, [])
    port_differs = other is None or (
        frame.port != other.port and None not in (frame.port, other.port)
    )
    ours, theirs = _pairs(frame), _pairs(other) if other else []
    marked = [
        (pair, place >= len(theirs) or _differ(pair, theirs[place]))
        for place, pair in enumerate(ours[:_SHOWN_BYTES])
    ]
    port = "any" if frame.port is None else str(frame.port)
    return _Packet(label, (port, port_differs), marked, len(ours) > _SHOWN_BYTES)


def _pairs(frame: Frame) -> list[str]:
    digits = "".join(frame.data.lower().split())
    return [digits[start : start + 2] for start in range(0, len(digits), 2)]


def _differ(one: str, other: str) -> bool:
    return any(a != b and "*" not in (a, b) for a, b in zip(one, other, strict=False))


def _features(results: Results) -> dict[str, list[_Conformance]]:
    return {
        feature: [_conformance(results.features[feature, target]) for target in results.targets]
        for feature in sorted({feature for feature, _ in results.features})
    }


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
