"""Baselines, deviations and `accept`, from the command line."""

import shutil
from pathlib import Path

import pytest
import yaml

RELEASED = Path(__file__).parents[2] / "data" / "2a98ec3" / "known"
NIGHT = "nightly night.yaml -j1"
WRAPS = "tofino:fault=wrapping-saturation"
ADDS = "h.data.a = h.data.a |+| h.data.b;"
SUBTRACTS = "h.data.a = h.data.a |-| h.data.b;"


@pytest.fixture
def night(write, cli):
    write("tests/adds", ADDS, "packet 0 f0f0\n")
    write("tests/subtracts", SUBTRACTS, "packet 0 0503\n")
    Path("night.yaml").write_text(f"targets: ['{WRAPS}']\ncorpora: tests\nminimize_runs: 0\n")


def test_a_test_that_agreed_and_now_fails_is_new_until_it_is_accepted(cli, write, night):
    assert cli(f"{NIGHT} --baseline b.yaml --update-baseline").status == 0
    assert yaml.safe_load(Path("b.yaml").read_text())["agreed"] == {
        "tofino": ["tests/subtracts.stf"]
    }
    write("tests/subtracts", SUBTRACTS, "packet 0 0305\n")
    ran = cli(f"{NIGHT} --baseline b.yaml --out two --json")
    (new,) = [line for line in ran.lines if not line["known"]]
    assert (ran.status, new["case"]) == (1, "tests/subtracts.stf")
    assert cli("accept two --baseline b.yaml", new["path"]).status == 0
    assert "0 new, 2 known" in cli(f"{NIGHT} --baseline b.yaml").out


@pytest.mark.parametrize("command", ["diff", "minimize --out small"])
def test_one_program_is_decided_by_the_records_that_are_given(cli, night, command):
    assert cli(f"{NIGHT} --baseline b.yaml --update-baseline").status == 0
    line = f"{command} tests/adds.p4 tests/adds.stf --target {WRAPS} -j1"
    said = cli(f"{line} --deviations b.yaml").out
    said += "".join(report.read_text() for report in Path().glob("small/report.md"))
    assert "This is in the baseline" in said
    assert cli(f"{line} --deviations missing.yaml").status == 2


def test_merge_calls_a_test_that_agreed_new_though_its_finding_is_accepted(cli, night):
    assert cli(f"{NIGHT} --out a --baseline b.yaml --update-baseline").status == 0
    assert cli("merge a --out same --baseline b.yaml").status == 0
    text = Path("b.yaml").read_text()
    Path("b.yaml").write_text(text.replace("- tests/subtracts.stf", "- tests/adds.stf"))
    assert cli("merge a --out other --baseline b.yaml").status == 1


def test_a_finding_that_is_accepted_twice_is_one_deviation_and_keeps_its_comments(cli, night):
    (line,) = [each for each in cli(f"{NIGHT} --out a --json").lines if "finding" in each]
    Path("d.yaml").write_text("deviations: []\n")
    assert cli("accept a --baseline d.yaml", line["path"]).status == 0
    text = Path("d.yaml").read_text()
    Path("d.yaml").write_text(text.replace("  targets:", "  note: >  # why\n    old\n  targets:"))
    assert cli("accept a --baseline d.yaml --note new", line["path"]).status == 0
    text = Path("d.yaml").read_text()
    assert [each["note"] for each in yaml.safe_load(text)["deviations"]] == ["new"]
    assert "# why" in text


def test_an_unminimized_finding_that_was_accepted_is_known_on_resuming(cli, night):
    assert cli(f"{NIGHT} --out a --baseline b.yaml --update-baseline").status == 0
    resumed = cli(f"{NIGHT} --out a --baseline b.yaml")
    assert (resumed.status, "0 new, 1 known, 0 fixed" in resumed.out) == (0, True)


def test_accept_reads_a_copied_folder_and_keeps_comments_and_a_link(cli, night, contents):
    (line,) = [each for each in cli(f"{NIGHT} --out a --json").lines if "finding" in each]
    shutil.move("a", "download")
    before = contents("download")
    Path("real.yaml").write_text("# Ask Kim first.\nversion: 1\nfindings: []\n")
    Path("b.yaml").symlink_to("real.yaml")
    for name, note in [(line["finding"], "first"), (Path(line["path"]).name, "bug #12")]:
        assert cli("accept download --baseline b.yaml", name, "--note", note).status == 0
    text = Path("real.yaml").read_text()
    assert [each["note"] for each in yaml.safe_load(text)["findings"]] == ["bug #12"]
    assert text.startswith("# Ask Kim first.\n") and Path("b.yaml").is_symlink()
    assert contents("download") == before
    assert yaml.safe_load(text)["agreed"] == {"tofino": ["tests/subtracts.stf"]}
    assert cli(f"{NIGHT} --baseline b.yaml").status == 0
    wrong = cli("accept download tofino-violation-not-minimized --baseline b.yaml")
    assert (wrong.status, "did you mean" in wrong.err) == (2, True)


def test_accept_gives_a_released_deviation_its_example(cli, write, night):
    Path("d.yaml").write_text(
        "version: 1\ndeviations:\n- {id: sat, targets: tofino, why: w, # old\n"
        "   match: {verdict: violation, program: ['\\|\\+\\|']}}"
    )
    with open("night.yaml", "a") as file:
        file.write("deviations: d.yaml\n")
    ran = cli(f"{NIGHT} --out a --json")
    (line,) = [each for each in ran.lines if "finding" in each]
    assert ran.status == 1
    assert "resembles the deviation `sat`" in Path(line["path"], "report.md").read_text()
    assert "`sat` now has" in cli("accept a --baseline d.yaml", line["path"]).out
    assert "# old" in Path("d.yaml").read_text()
    write("tests/adds", "h.data.b = h.data.b |+| 0x80;", "packet 0 00f0\n")
    again = cli(NIGHT)
    assert (again.status, "deviation sat" in again.out) == (0, True)


def test_a_campaign_resumes_after_its_finding_became_a_deviation(cli, night):
    Path("d.yaml").write_text("deviations: []\n")
    Path("night.yaml").write_text(f"targets: ['{WRAPS}']\ncorpora: tests\ndeviations: d.yaml\n")
    (line,) = [each for each in cli(f"{NIGHT} --out a --json").lines if "finding" in each]
    assert cli("accept a --baseline d.yaml", line["path"]).status == 0
    resumed = cli(f"{NIGHT} --out a")
    assert (resumed.status, "0 new, 1 known" in resumed.out) == (0, True)


def test_a_cut_baseline_is_an_error_and_not_a_fix(cli, night):
    text = (RELEASED / "baseline.yaml").read_text()
    Path("b.yaml").write_text(text[: text.rindex("control")])
    ran = cli(f"{NIGHT} --baseline b.yaml")
    assert (ran.status, "b.yaml:" in ran.err, "fixed" in ran.out) == (2, True, False)


def test_a_released_crash_whose_program_does_not_check_is_not_fixed(cli, night):
    entry = {"key": "tofino crash: x", "status": "crash", "program": "const bit a = b;"}
    Path("b.yaml").write_text(yaml.safe_dump({"version": 1, "findings": [entry]}))
    ran = cli(f"{NIGHT} --baseline b.yaml --target tofino")
    assert (ran.status, "b.yaml:2" in ran.err, "0 fixed" in ran.out) == (3, True, True)


def test_a_seed_is_never_fixed_and_a_misspelt_target_is_reported(cli):
    entries = [{"key": "k", "status": "crash", "case": "seed-0"}, {"key": "m", "targets": "tofnio"}]
    Path("b.yaml").write_text(yaml.safe_dump({"version": 1, "findings": entries}))
    ran = cli("fuzz --count 1 -j1 --minimize-runs 0 --baseline b.yaml")
    assert "0 fixed" in ran.out
    assert "did you mean `tofino`" in ran.err


def test_diff_and_minimize_know_a_shipped_bug(cli, bmv2):
    case = [RELEASED / "finding" / f"program.{suffix}" for suffix in ("p4", "stf")]
    for command in ("diff", "minimize --runs 0 -j1 --out small"):
        said = cli(f"{command} --target bmv2:native", *case).out
        assert "known deviation `lpm-key-of-part-of-a-byte`" in said


@pytest.mark.slow
def test_a_released_baseline_knows_its_bug_in_generated_programs(cli):
    ran = cli(f"fuzz --count 30 -j1 --json --target {WRAPS} --baseline", RELEASED / "baseline.yaml")
    seeds = [line for line in ran.lines if line["status"] == "violation" and line["seed"]]
    assert len(seeds) >= 3 and all(line["known"] for line in seeds)


@pytest.mark.parametrize(
    ("status", "targets", "running", "fixed"),
    [
        ("violation", ["tofino"], "tofino", 1),
        ("portability", ["tofino", "bmv2"], "tofino", 0),
        ("violation", ["p4c:passes"], "p4c", 0),
    ],
)
def test_only_the_targets_that_showed_a_finding_can_fix_it(
    cli, night, request, status, targets, running, fixed
):
    if running == "p4c":
        request.getfixturevalue("p4c")
    entry = {"key": "k", "status": status, "targets": targets, "case": "tests/adds.stf"}
    Path("b.yaml").write_text(yaml.safe_dump({"findings": [entry]}))
    assert f"{fixed} fixed" in cli(f"{NIGHT} --baseline b.yaml --target {running}").out


def test_a_target_that_only_compiles_fixes_no_wrong_packet(cli, night):
    assert cli(f"{NIGHT} --baseline b.yaml --update-baseline").status == 0
    Path("b.yaml").write_text(Path("b.yaml").read_text().replace(WRAPS, "acme.yaml"))
    Path("acme.yaml").write_text("compile: 'true {program}'\n")
    ran = cli(f"{NIGHT} --baseline b.yaml --target acme.yaml --update-baseline")
    assert "0 fixed" in ran.out
    assert len(yaml.safe_load(Path("b.yaml").read_text())["findings"]) == 1


def test_a_released_crash_at_run_time_that_lost_its_test_is_not_fixed(cli, night):
    entry = {"key": "tofino crash: x", "status": "crash", "title": "tofino crashes at run time: x"}
    entry["program"] = Path("tests/adds.p4").read_text()
    Path("b.yaml").write_text(yaml.safe_dump({"findings": [entry]}))
    ran = cli(f"{NIGHT} --baseline b.yaml --target tofino")
    assert ran.status != 0 and "has no `test`" in ran.out + ran.err and "0 fixed" in ran.out


def test_a_baseline_that_is_a_hard_link_stays_one(cli, night):
    Path("real.yaml").write_bytes(b"  version: 1\r  findings: []\r")
    Path("b.yaml").hardlink_to("real.yaml")
    assert cli(f"{NIGHT} --baseline b.yaml --update-baseline").status == 0
    assert len(yaml.safe_load(Path("real.yaml").read_text())["findings"]) == 1
