"""The shipped spec-issue reports are whole, and say what the real tools do."""

import re
from contextlib import closing

import pytest

from p4conform.report.folder import REPORT, read_finding
from p4conform.report.links import anchors
from p4conform.report.markdown import render_report
from p4conform.shipped import corpora_folder
from p4conform.targets import open_target
from p4conform.targets.protocol import Ran

FOLDERS = sorted((corpora_folder() / "findings").glob("spec-*"))
each_folder = pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)


@each_folder
def test_a_report_is_whole_and_up_to_date(folder):
    finding = read_finding(folder)
    question = finding.question
    assert len(question.readings) > 1 and question.affected
    assert {"p4c", "bmv2"} <= {row.target for row in question.behaviours}
    assert question.sections and set(question.sections) <= anchors().keys()
    assert (folder / REPORT).read_text() == render_report(finding)


@each_folder
def test_quotations_are_in_the_specification(shared, folder):
    def plain(text):
        return " ".join(text.replace("`", "").lower().split())

    specification = plain((shared / "reference" / "P4-16-spec.adoc").read_text())
    quoted = re.findall(r'"([^"]+)"', plain(read_finding(folder).question.text))
    assert [words for words in quoted if words not in specification] == []


@pytest.mark.slow
@each_folder
def test_bmv2_sends_what_the_report_says(bmv2, folder):
    finding = read_finding(folder)
    (said,) = (row.does for row in finding.question.behaviours if row.target == "bmv2")
    with closing(open_target("bmv2:native")) as target:
        seen = target.run(finding.case)
    assert isinstance(seen, Ran) == said.startswith("sends")
    for sent in seen.responses[0].sent if isinstance(seen, Ran) else ():
        assert f" {sent.data.hex()} on port {sent.port}" in said
