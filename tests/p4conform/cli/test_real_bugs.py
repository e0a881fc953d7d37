"""The commands against the real p4c and bmv2: known bugs, their controls, and seeded faults."""

import pytest
import yaml

pytestmark = pytest.mark.slow


def test_diff_gives_each_known_bug_its_verdict(cli, shared, p4c, bmv2):
    required, given = {}, {}
    for folder in sorted((shared / "suites" / "known-bugs").iterdir()):
        case = yaml.safe_load((folder / "case.yaml").read_text())
        files = [file for name in ("program.p4", "program.stf") if (file := folder / name).exists()]
        required[folder.name] = [case["verdict"]]
        given[folder.name] = cli(f"diff --json --target {case['target']}", *files).statuses
    assert len(required) == 36
    assert given == required


def test_fuzz_reports_a_seeded_fault_as_new(cli, faulty_bmv2, json_fault):
    fuzz = f"fuzz --target {faulty_bmv2(json_fault)} --out run --minimize-runs 0 --json --count"
    # The campaign resumes, so it stops soon after the first hit.
    lines = (line for count in range(4, 44, 4) for line in cli(fuzz, count).lines)
    assert any(line["status"] == "violation" and not line["known"] for line in lines)
