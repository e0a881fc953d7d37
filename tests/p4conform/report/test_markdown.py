import re
from dataclasses import replace

import pytest
from markdown_it import MarkdownIt

from p4conform.findings.evidence import gather_evidence
from p4conform.findings.finding import Behaviour, Blame, Evidence, FieldComparison
from p4conform.minimize.loop import Budget
from p4conform.minimize.subject import Subject
from p4conform.oracle.verdicts import Judgement, Mismatch, Verdict
from p4conform.reference import Undefined
from p4conform.report.links import anchors, rule_url, section_url
from p4conform.report.markdown import render_report
from p4conform.targets import open_target
from p4conform.triage.conclusions import conclude
from p4conform.triage.experiments import Experiments
from p4conform.triage.hits import judge_targets
from p4conform.triage.wording import question_for
from p4interp.catalog import all_rules
from p4interp.rules import Document
from p4stf import Sent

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


def test_a_report_has_all_that_a_maintainer_needs_and_says_it_once(finding):
    report = render_report(finding)
    assert report.startswith("# The Tofino model gives hdr.data.b = 0x01 instead of 0xff")
    for part in (
        "a model built from public documents",
        "Tools: p4conform `",
        finding.case.source,
        "dst=10.0.0.2",
        "| `hdr.data.b` | `0xff` | `0x01` |",
        "At a guess, the rule at stake is `operator.saturating-add`",
        "P4-16-spec-v1.2.5.html#sec-bit-ops",
        "p4conform diff program.p4 program.stf --target tofino:fault=wrapping-saturation",
    ):
        assert report.count(part) == 1, part
    assert "| `hdr.data.a` |" not in report
    # Once in the `packet` line of the test, and once in its `expect`.
    assert report.lower().replace(" ", "").count("0035003500080000") == 2


def test_a_long_value_is_shown_from_its_first_wrong_byte(finding):
    field = FieldComparison("payload", "0x**" + "00" * 1499, f"0x{'00' * 900}ab{'00' * 599}", True)
    report = render_report(replace(finding, evidence=replace(finding.evidence, fields=(field,))))
    assert f"| `from byte 900: {'00' * 16}...` | `from byte 900: ab{'00' * 15}...` |" in report


def test_a_long_trace_is_folded_and_a_short_one_is_not(finding):
    long = replace(finding.evidence, trace=("line 1   x = 1",) * 20)
    assert "<details>" not in as_html(finding)
    html = as_html(replace(finding, evidence=long))
    assert re.search(r"<details>.*<pre><code.*x = 1.*</pre>\n</details>\n<p>To rep", html, re.S)


VERSIONS = {"p4c-bm2-ss": "1 (SHA: abc)", "simple_switch": "2", "psa_switch": "3"}


def test_a_report_names_the_tools_that_ran_and_where_it_goes(finding):
    warned = replace(finding.evidence, warnings=("program.p4(3): [--Wwarn=unused] x",))
    wrong = replace(finding, targets=("bmv2",), versions=VERSIONS, evidence=warned)
    report = render_report(wrong)
    assert "Tools: p4c-bm2-ss `1 (SHA: abc)`, simple_switch `2`.\n" in report
    assert "[--Wwarn=unused] x" in report and "p4lang/behavioral-model" in report

    blamed = render_report(replace(wrong, blame=Blame("It.", "Pass", "a\nb", "a\nc")))
    assert "```diff\n a\n-b\n+c\n```" in blamed
    assert "p4lang/p4c" in blamed and "behavioral-model" not in blamed

    crash = replace(wrong, verdict=Verdict.CRASH, evidence=Evidence("the compiler crashed", "x"))
    report = render_report(crash)
    assert "No switch ran." in report and "simple_switch" not in report


def test_two_outcomes_of_a_legal_difference_stay_apart(small_case):
    case = small_case("bit<8> x; if (x == 0) { hdr.data.b = 1; }", "packet 0 0102030405060708")
    subject = Subject(case)
    other = (Sent(0, bytes(8)),)
    judgement = Judgement(Verdict.PORTABILITY, "", mismatch=Mismatch(0, (), (), other=other))
    evidence = gather_evidence(subject, judgement, ())
    assert question_for(["tofino"], judgement, evidence).behaviours == (
        Behaviour("tofino", "sends 0 packets"),
        Behaviour("a target that reads open values as zero", "sends 1 packet"),
    )
    trace = evidence.trace
    (parting,) = (place for place, line in enumerate(trace) if line.startswith("or, after "))
    assert sum("extract" in line for line in trace) == 1
    assert {"sent to" in trace[parting - 1], "sent to" in trace[-1]} == {True}


@pytest.mark.parametrize(
    ("rule", "text"),
    [
        ("statement.for", "working-spec"),
        ("statement.compound-assign", "working-spec"),
        ("statement.assign", "v1.2.5"),
    ],
)
def test_a_link_leads_to_a_version_that_has_the_construct(rule, text):
    assert f"{text}.html#sec-" in rule_url(all_rules()[rule])


def test_text_from_programs_and_tools_stays_text(finding):
    def filled(words):
        evidence = replace(
            finding.evidence,
            summary=words, message=words, diagnostic=words, trace=(words,), rules=(words,),
            warnings=(words,),
            fields=(FieldComparison(words, words, words, True),),
        )  # fmt: skip
        return replace(
            finding,
            title=words, targets=(words,), versions={words: words}, public_report=words,
            case=replace(finding.case, source=words), evidence=evidence,
            blame=Blame(words, words, "", words), repository=words,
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


def test_only_the_copy_that_is_wrong_is_named(small_case):
    script = "mc_mgrp_create 1\nmc_node_create 0 1 2 3\nmc_node_associate 1 0\npacket 0 01020304"
    subject = Subject(small_case("sm.mcast_grp = 1;", script))
    (outcome,) = subject.execution.packets[0].outcomes
    sent = tuple(Sent(port, bytes([9 if port == 2 else 1, 2, 3, 4])) for port in (3, 2, 1))
    mismatch = Mismatch(3, sent, (outcome.outputs,), ("hdr.data.a",))
    evidence = gather_evidence(subject, Judgement(Verdict.VIOLATION, "", None, mismatch), ())
    assert [field.name for field in evidence.fields if field.differs] == ["copy 2: hdr.data.a"]
