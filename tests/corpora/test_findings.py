"""The shipped bugs and deviations agree with one another, with the reference and with the tools."""

from contextlib import closing
from pathlib import Path

import pytest

from p4conform.campaign.deviations import Evidence, first_match, load_deviations, shipped_files
from p4conform.campaign.open_targets import open_named
from p4conform.findings.triage import first_hit
from p4conform.oracle.expectations import run_test
from p4conform.oracle.verdicts import Status, Verdict
from p4conform.reference import Undefined
from p4conform.report.folder import finding_folders, read_finding
from p4conform.shipped import corpora_folder

FINDINGS = corpora_folder() / "findings"
BUGS = [f.name for f in finding_folders(FINDINGS) if not f.name.startswith("spec-")]
DEVIATIONS = [deviation for path in shipped_files() for deviation in load_deviations(path)]
LINKED = [deviation for deviation in DEVIATIONS if deviation.link.startswith("findings/")]

INNOCENT = """
header h_t { bit<8> a; bit<8> b; }
struct headers_t { h_t h; }
parser P(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.h);
        transition select(hdr.h.a) {
            1: accept;
            default: accept;
        }
    }
}
control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
    action set(bit<8> d) {
        hdr.h.b = d;
    }
    table t {
        key = { hdr.h.a: ternary; }
        actions = { set; }
    }
    apply {
        if (hdr.h.a < 3) {
            exit;
        }
        t.apply();
        hdr.h.a = hdr.h.a ^ hdr.h.b << 1;
    }
}
"""


def evidence_of(finding):
    said = finding.evidence
    return Evidence(
        finding.targets[0],
        finding.verdict,
        f"{said.summary}\n{said.message}",
        frozenset(said.rules),
        finding.case.source,
        finding.blame.pass_name if finding.blame else None,
    )


@pytest.mark.parametrize("deviation", LINKED, ids=lambda deviation: deviation.id)
def test_a_deviation_matches_the_finding_that_it_links_to(deviation):
    assert deviation.matches(evidence_of(read_finding(corpora_folder() / deviation.link)))


@pytest.mark.parametrize("verdict", [Verdict.VIOLATION, Verdict.CRASH, Verdict.REJECTS_VALID])
def test_no_deviation_hides_a_fault_in_an_ordinary_program(verdict):
    evidence = Evidence("bmv2", verdict, "something new", frozenset(), INNOCENT)
    assert first_match(DEVIATIONS, evidence) is None


def test_the_reference_sends_what_each_finding_expects():
    cases = {name: read_finding(FINDINGS / name).case for name in BUGS}
    tested = {name: case for name, case in cases.items() if case.script.expectations}
    assert len(tested) >= 20
    assert [n for n, case in tested.items() if run_test(case).status is not Status.PASS] == []


def test_the_manual_lists_every_bug():
    page = (Path(__file__).parents[2] / "docs" / "findings.md").read_text()
    assert [name for name in BUGS if f"findings/{name}/" not in page] == []


@pytest.mark.slow
@pytest.mark.parametrize("name", BUGS)
def test_the_real_tools_still_have_the_bug(name, p4c, bmv2):
    finding = read_finding(FINDINGS / name)
    with closing(open_named(finding.targets[0])) as target:
        _, judgement = first_hit(finding.case, [target], Undefined.ANY)
    if finding.case.options.std == "p4-14" and judgement.verdict is Verdict.UNSUPPORTED:
        pytest.skip("this p4c was built without P4_14")
    assert judgement.verdict is finding.verdict
