"""The campaign's page, summary and JUnit file, with text that tries to be markup."""

import os
import re
import shutil
import subprocess
from collections import Counter
from html import unescape
from xml.etree import ElementTree

import pytest

import p4stf
from p4conform.case import Case
from p4conform.findings.finding import Evidence, Finding, Frame
from p4conform.oracle.verdicts import Verdict
from p4conform.report.byte_diff import byte_diff
from p4conform.report.html import Card, render_page
from p4conform.report.junit import Entry, Mark, write_junit
from p4conform.report.results import Found, Results
from p4conform.report.summary import render_markdown
from p4interp.catalog import all_rules

MARKUP = '</pre></title>"><script>document.title="ran"</script><img src=x> | *b* ]]>'
RULES = list(all_rules().values())


@pytest.fixture
def results(tmp_path):
    found = Found("k", MARKUP, "violation", (MARKUP,), tmp_path / "f", MARKUP, 2, True, "", True)
    summed = Results(tmp_path, (MARKUP,), {MARKUP: {MARKUP: MARKUP}}, cases=3, findings=[found])
    summed.statuses = {"violation": Counter({MARKUP: 2}), "agree": Counter({MARKUP: 1})}
    summed.rules.update(rule.id for rule in RULES[:5])
    summed.growth = [(1, 5)]
    summed.features["slice", MARKUP].update(agree=1, violation=2)
    return summed


@pytest.fixture
def page(results):
    evidence = Evidence(
        MARKUP,
        message=MARKUP,
        packet=Frame(0, "00"),
        allowed=((Frame(1, "aa*bcc"),),),
        observed=(Frame(1, "aa7bcdee"),),
        rules=(RULES[0].id,),
    )
    case = Case("program", f"bit<8> x; // {MARKUP}", p4stf.Script())
    notes = f"- one\n- [two](javascript:alert(1)) ![three](https://example.org/x.png)\n\n{MARKUP}"
    finding = Finding("k", MARKUP, Verdict.VIOLATION, (MARKUP,), case, evidence, notes=notes)
    return render_page(results, {"k": Card(finding, ("program.p4",))}, RULES)


def test_the_page_marks_the_bytes_that_differ_and_maps_every_rule(page):
    assert re.findall("<mark>(.*?)</mark>", page) == ["cc", "cd", "ee"]
    assert len(re.findall('class="rule hit" title', page)) == 5
    assert len(re.findall('class="rule[^"]*" title', page)) == len(RULES)
    assert "33.3%</span>" in page


def marked(allowed, observed):
    evidence = Evidence("", packet=Frame(0, "00"), allowed=(allowed,), observed=observed)
    return [[text for text, differs in row.bytes if differs] for row in byte_diff(evidence)[1:]]


def test_a_difference_late_in_a_packet_is_shown():
    one, other = (Frame(1, f"{'00' * 900}{byte}{'00' * 99}") for byte in ("aa", "bb"))
    assert marked((one,), (other,)) == [["aa"], ["bb"]]


def test_the_copies_of_a_multicast_are_paired_by_likeness():
    one, two, three = Frame(1, "01"), Frame(2, "02"), Frame(2, "03")
    assert marked((one, two, three), (three, Frame(2, "ff"), one)) == [[]] * 4 + [["02"], ["ff"]]


def test_the_top_of_the_page_leads_to_the_command_of_a_new_finding(page):
    top, rest = page.split("</header>")
    assert '<a href="#f">' in top
    card = re.search('<details class="finding" id="f" open>.*?</details>', rest, re.S)[0]
    assert "cd findings/f &amp;&amp; p4conform diff program.p4 --target" in card
    assert 'href="findings/f/program.p4"' in card


def test_a_browser_shows_text_as_text_and_needs_no_other_file(page, tmp_path):
    if not (browser := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("not on PATH: chromium")
    (tmp_path / "index.html").write_text(page, encoding="utf-8")
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking"
    flags += " disable-component-update disable-sync dump-dom" + " no-sandbox" * (os.geteuid() == 0)
    command = [browser, *(f"--{flag}" for flag in flags.split()), f"--user-data-dir={tmp_path}/u"]
    dom = subprocess.run(
        [*command, (tmp_path / "index.html").as_uri()],
        capture_output=True,
        encoding="utf-8",
        timeout=120,
        check=True,
    ).stdout
    assert not re.search(r"<(script|img|link|iframe|object)\b|url\(|@import", dom)
    assert f"bit<8> x; // {MARKUP}" in map(unescape, re.findall("<pre[^>]*>(.*?)</pre>", dom))
    sections = re.findall('<section id="(.*?)"', dom)
    assert sections == ["verdicts", "growth", "findings", "coverage", "features", "versions"]


def test_the_summary_keeps_text_as_text(results):
    from markdown_it import MarkdownIt

    html = MarkdownIt().enable("table").render(render_markdown(results, RULES))
    assert not re.search("<(script|img|em)", html)
    assert MARKUP in map(unescape, re.findall("<td>(.*?)</td>", html))


def test_junit_holds_any_text(tmp_path):
    entries = [
        Entry("s", "a\udcff", Mark.FAILED, "fail", f"{MARKUP}\0"),
        Entry("s", "b", Mark.PASSED),
    ]
    write_junit(tmp_path / "j.xml", entries)
    root = ElementTree.parse(tmp_path / "j.xml").getroot()
    assert (root.get("tests"), root.get("failures")) == ("2", "1")
    assert root.find(".//failure").text == f"{MARKUP}\\x00"


def test_a_note_keeps_its_layout_and_loads_nothing(page):
    assert "<li>one</li>" in page
    assert 'href="javascript' not in page
    assert "<img" not in page
