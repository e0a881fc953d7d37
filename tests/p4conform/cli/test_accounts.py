"""A run passes only if everything that it was given was judged."""

import sys
import time
from pathlib import Path

import pytest

from p4conform.campaign.clock import Clock
from p4conform.campaign.investigate_task import InvestigateTask
from p4conform.campaign.runner import Runner

PASSING = "packet 0 0102\nexpect 1 0202\n"
FAILING = "packet 0 0102\nexpect 1 9999\n"
NIGHT = "nightly night.yaml -j1 --json"
MISSPELT = "h.data.c = 1;"


@pytest.fixture(autouse=True)
def night(tmp_path):
    (tmp_path / "night.yaml").write_text("targets: tofino\ncorpora: tests\nminimize_runs: 0")


def prepend(line, path):
    Path(path).write_text(f"{line}\n{Path(path).read_text()}")


@pytest.mark.parametrize("line", [NIGHT, "test tests --json", "diff tests/x.p4 tests/x.stf --json"])
def test_a_test_whose_program_is_refused_is_an_error(cli, write, line):
    write("tests/x", MISSPELT, PASSING)
    ran = cli(line)
    assert (ran.status, ran.statuses) == (1, ["error"])


def test_a_failed_assert_fails_the_night(cli, write):
    write("tests/x", "assert(h.data.a == 0);", PASSING)
    Path("sw.yaml").write_text("run: [sh, -c, 'echo assertion failed; kill -ABRT $$']")
    ran = cli(f"{NIGHT} --target sw.yaml")
    assert (ran.status, ran.statuses) == (1, ["fail"])


def test_an_invalid_program_with_no_packets_is_rightly_refused(cli, write):
    write("tests/x", MISSPELT, "")
    for line in (NIGHT, "diff tests/x.p4 --json"):
        ran = cli(line)
        assert (ran.status, ran.statuses) == (0, ["agree"])


@pytest.mark.parametrize("test", [PASSING, ""])
def test_a_missing_include_is_bad_input(cli, write, test):
    write("tests/x", test=test)
    prepend('#include "lost.h"', "tests/x.p4")
    for line in ("diff tests/x.p4", "diff tests/x.p4 tests/x.stf", "test tests"):
        ran = cli(line)
        assert ran.status == 2
        assert "cannot find the included file lost.h" in ran.out + ran.err
    assert cli("test tests --target tofino").status == 2
    ran = cli(NIGHT)
    assert (ran.status, ran.statuses) == (1, ["error"])


def test_a_compiler_that_refuses_everything_earns_no_pass(cli, write, unprobed):
    write("x", MISSPELT)
    Path("blind.yaml").write_text("compile: [sh, -c, 'echo error: no; exit 1']")
    for line in ("diff x.p4", "fuzz --ill-typed --count 2 -j1"):
        ran = cli(f"{line} --target blind.yaml --json")
        assert (ran.status, set(ran.statuses)) == (3, {"inconclusive"})
    Path("checks.yaml").write_text(
        f"compile: [{sys.executable}, -m, p4conform, check, '{{program}}']"
    )
    ran = cli("diff x.p4 --target checks.yaml --json")
    assert (ran.status, ran.statuses) == (0, ["agree"])


@pytest.mark.parametrize("line", [NIGHT, "test tests --json -j1"])
def test_no_test_is_left_out(cli, write, line):
    write("tests/a", test=PASSING)
    write("tests/original/b", test=FAILING)
    write("elsewhere/c", test=FAILING)
    Path("tests/linked").symlink_to("../elsewhere")
    Path("tests/loop").symlink_to("..")
    Path("elsewhere/back").symlink_to("../tests")
    Path("tests/twice").symlink_to("original")
    assert cli(line).statuses[1:] == ["fail", "fail"]
    Path("tests/lost").symlink_to("../gone")
    assert cli(line).statuses.count("error") == 1


def test_the_unminimized_case_of_a_finding_is_not_a_second_test(cli, write):
    write("tests/bug/program", test=PASSING)
    write("tests/bug/original/program", test=PASSING)
    Path("tests/bug/finding.yaml").touch()
    assert cli(NIGHT).statuses == ["agree"]


def test_an_edited_include_is_not_resumed(cli, write):
    write("tests/x", "h.data.a = h.data.a + STEP;", PASSING)
    prepend('#include "../step.h"', "tests/x.p4")
    Path("step.h").write_text("#define STEP 1")
    assert cli(f"{NIGHT} --out a").status == 0
    Path("step.h").write_text("#define STEP 2")
    ran = cli(f"{NIGHT} --out a")
    assert ran.status == 2
    assert "`programs with their includes`" in ran.err


@pytest.mark.parametrize(
    "command", ["sh cc.sh", "[sh, -c, 'echo >> {here}/calls; sh \"{here}/cc.sh\"']"]
)
def test_an_edited_target_is_judged_again(cli, write, command):
    write("tests/x", test=PASSING)
    Path("cc.yaml").write_text(f"compile: {command}")
    Path("cc.sh").write_text("true")
    line = f"{NIGHT} --target cc.yaml --out a"
    assert cli(line).status == 0
    assert cli(line).lines[0]["resumed"]
    Path("cc.sh").write_text("echo Compiler Bug: it is all wrong; exit 1")
    assert cli(line).statuses == ["crash"]
    Path("cc.yaml").write_text("compile: 'true'")
    assert cli(line).status == 0
    assert cli("report a --json").lines == []


def test_a_finding_is_new_again_once_its_deviation_is_gone(cli, write):
    write("tests/x", test=PASSING)
    Path("cc.yaml").write_text(
        "compile: [sh, -c, 'echo Compiler Bug: the adder caught fire; false']"
    )
    Path("night.yaml").write_text("targets: cc.yaml\ncorpora: tests\ndeviations: known.yaml")
    Path("known.yaml").write_text(
        "deviations:\n- {id: fire, targets: cc, why: w,\n"
        "   match: {verdict: crash, message: the adder caught fire}}"
    )
    assert cli(f"{NIGHT} --out a").status == 0
    Path("known.yaml").write_text("deviations: []")
    assert cli(f"{NIGHT} --out a --minimize-runs 0").status == 1


@pytest.fixture
def clock_stops():
    """The time of a run ends as soon as it begins to investigate a hit."""
    monkeypatch = pytest.MonkeyPatch()

    def investigate(runner, lead, real=Runner._investigate):
        real(runner, lead)
        monkeypatch.setattr(Clock, "has_expired", lambda *_: True)
        monkeypatch.setattr(Clock, "seconds_for_hits", lambda _: 0)
        monkeypatch.setattr(Clock, "fraction", lambda _: 1)

    monkeypatch.setattr(Runner, "_investigate", investigate)
    monkeypatch.setattr(InvestigateTask, "__call__", lambda _: time.sleep(600))
    yield monkeypatch
    monkeypatch.undo()


def test_a_hit_in_no_finding_is_listed_and_is_no_pass(cli, clock_stops, unprobed):
    Path("cc.yaml").write_text("profile: tofino\ncompile: [sh, -c, 'kill -SEGV $$']")
    line = "fuzz -j1 --seed 7 --minimize-runs 0 --target cc.yaml --out a --baseline b.yaml"
    ran = cli(f"{line} --time 1h --update-baseline")
    assert ran.status == 1
    for text in (ran.out, Path("a/index.html").read_text(), Path("a/summary.md").read_text()):
        assert "this run is not a pass: seed-7" in text
    assert "p4conform: failed" in Path("a/summary.md").read_text()
    assert 'failures="1"' in Path("a/junit.xml").read_text()
    clock_stops.undo()
    assert "finding" in cli(f"{line} --count 1 --json").lines[0]


def test_a_hit_that_names_its_cause_is_kept_when_the_time_ends(cli, clock_stops, unprobed):
    Path("cc.yaml").write_text("profile: tofino\ncompile: sleep 600\ncompile-time: 0.1s")
    ran = cli("fuzz -j1 --time 1h --target cc.yaml --out a --json")
    assert (ran.status, ran.statuses) == (1, ["timeout"])
    assert Path(ran.lines[0]["path"], "program.p4").is_file()


def test_a_tool_that_hangs_is_stopped_with_the_run(cli, monkeypatch, unprobed):
    Path("cc.yaml").write_text(
        "profile: tofino\ncompile: [sh, -c, 'touch {here}/began; sleep 600']\ncompile-time: 10m"
    )
    monkeypatch.setattr(Clock, "_seconds_to_stop", lambda *_: 60 * (not Path("began").exists()))
    ran = cli("fuzz -j1 --time 1h --target cc.yaml --out a")
    assert ran.status == 3
    assert "The time ended during 1 case" in ran.out
