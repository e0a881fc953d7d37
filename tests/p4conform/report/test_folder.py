from dataclasses import replace
from pathlib import Path

import pytest

from p4conform.findings.finding import (
    Behaviour,
    Blame,
    Evidence,
    Finding,
    FindingError,
    Frame,
    Question,
)
from p4conform.oracle.verdicts import Verdict
from p4conform.report.folder import finding_folders, read_finding, write_finding
from p4interp.frontend import SourceOptions


@pytest.fixture
def finding(small_case):
    case = replace(small_case("exit;"), options=SourceOptions((Path("inc"),), ("A=1",)))
    evidence = Evidence(
        "yes: no",
        "line\n  two\x1b",
        packet=Frame(0, "0102"),
        allowed=((Frame(None, "0*"),), ()),
        other=(),
    )
    return Finding(
        "bmv2 violation: exit", "1e3", Verdict.VIOLATION, ("bmv2",), case, evidence,
        original=replace(case, source=case.source + "// more\n"), versions={"p4c": "1.10"},
        count=1000, seed=0, blame=Blame("why", "Pass", "a", "b"), public_report="none",
        question=Question("?", behaviours=(Behaviour("bmv2", "drops"),)),
    )  # fmt: skip


def test_what_is_written_is_read_back(finding, tmp_path):
    report = write_finding(finding, tmp_path / finding.slug)
    read = read_finding(report.parent)

    def named(case):
        return replace(case, name="small", path=None)

    assert replace(read, case=named(read.case), original=named(read.original)) == finding
    assert finding_folders(tmp_path) == [report.parent]
    files = {path.name for path in report.parent.iterdir()}
    assert files == {"finding.yaml", "original", "program.p4", "program.stf", "report.md"}


def test_keys_that_differ_only_in_signs_get_different_folders(finding):
    assert replace(finding, key="a: +").slug != replace(finding, key="a: ^").slug
    assert "/" not in replace(finding, key="../../x").slug


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("format: 1", "format: 2", "newer than this p4conform"),
        ("format: 1", "", "no `format`"),
        ("count: 1000", "cuont: 1", "unknown key `cuont`"),
        ("count: 1000", "count: many", "count: 'many' is not"),
        ("verdict: violation", "verdict: bad", "verdict: 'bad' is not"),
        ("verdict: violation", "", "verdict"),
        ("count: 1000", "count: [", "not valid YAML"),
    ],
)
def test_a_damaged_record_is_refused_with_its_name(finding, tmp_path, old, new, said):
    write_finding(finding, tmp_path)
    record = tmp_path / "finding.yaml"
    record.write_text(record.read_text().replace(old, new))
    with pytest.raises(FindingError, match=r"finding\.yaml") as refusal:
        read_finding(tmp_path)
    assert said in str(refusal.value)
