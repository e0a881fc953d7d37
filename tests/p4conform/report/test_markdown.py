import re
from dataclasses import replace

import pytest
from markdown_it import MarkdownIt

from p4conform.findings.finding import Blame, FieldComparison
from p4conform.minimize.loop import Budget
from p4conform.reference import Undefined
from p4conform.report.links import anchors, section_url
from p4conform.report.markdown import render_report
from p4conform.targets import open_target
from p4conform.triage.conclusions import conclude
from p4conform.triage.experiments import Experiments
from p4conform.triage.hits import judge_targets
from p4interp.catalog import all_rules
from p4interp.rules import Document

UDP = "020000000001 020000000002 0800 4500001c00000000401100000a0000010a000002 0035003500080000"
HOSTILE = (
    "x\n```\n# h\n<script>a</script> [l](http://e.x) ![i](j) *b* _c_ | d `e` @who \\| \x1b[31m"
)


@pytest.fixture(scope="module")
def finding(small_case):
    case = small_case("hdr.data.b = hdr.data.a |+| 0xFF;", f"packet 3 {UDP.replace(' ', '')}")
    target = open_target("tofino:fault=wrapping-saturation")
    _, (hit,) = judge_targets(case, {target.name: target}, Undefined.ANY)
    return conclude(hit, Experiments((), [target], budget=Budget(runs=0))).finding


def as_html(finding):
    return MarkdownIt("commonmark").enable("table").render(render_report(finding))


@pytest.mark.parametrize("name", ["tofino.yaml", "lab/bmv2.yaml", "p4c.yml"])
def test_a_target_in_a_file_is_not_taken_for_a_built_in_one(finding, name):
    report = render_report(replace(finding, targets=(name,)))
    for borrowed in ("says nothing about the chip", "simple_switch", "p4test"):
        assert borrowed not in report


def test_a_report_has_all_that_a_maintainer_needs(finding):
    report = render_report(finding)
    assert report.startswith("# The Tofino model gives hdr.data.b = 0x01 instead of 0xff")
    for part in (
        "a model built from public documents",
        "| p4conform | `",
        finding.case.source,
        "| `hdr.data.a` | `0x02` |",
        "dst=10.0.0.2",
        "| `hdr.data.b` | `0xff` | `0x01` | **differs** |",
        "| `hdr.data.a` | `0x02` | `0x02` |  |",
        "hdr.data.b = 0xff",
        "`operator.saturating-add`",
        "P4-16-spec-v1.2.5.html#sec-bit-ops",
        "p4conform diff program.p4 program.stf --target tofino:fault=wrapping-saturation",
    ):
        assert part in report


def test_text_from_programs_and_tools_stays_text(finding):
    def filled(words):
        evidence = replace(
            finding.evidence,
            summary=words, message=words, diagnostic=words, trace=(words,), rules=(words,),
            fields=(FieldComparison(words, words, words, True),),
        )  # fmt: skip
        return replace(
            finding,
            title=words, targets=(words,), versions={words: words}, public_report=words,
            case=replace(finding.case, source=words), evidence=evidence,
            blame=Blame(words, words, words, words),
        )  # fmt: skip

    def tags(html):
        return [tag for tag in re.findall(r"<(\w+)", html) if tag != "code"]

    html = as_html(filled(HOSTILE))
    assert tags(html) == tags(as_html(filled("plain")))
    assert "\x1b" not in html
    assert "@who" not in re.sub(r"<code.*?</code>", "", html, flags=re.DOTALL)


def test_every_section_that_a_rule_cites_has_an_anchor():
    cited = {rule.section for rule in all_rules().values() if rule.document is Document.P4_16}
    assert {title for title in cited if "#sec" not in section_url(Document.P4_16, title)} == set()


def test_the_anchors_are_those_of_the_specification(shared):
    specification = (shared / "reference" / "P4-16-spec.adoc").read_text()
    for title, anchor in anchors().items():
        assert f"= {title}" in specification and f"{anchor}]" in specification
