"""A run passes only if everything that it was given was judged."""

import sys
from pathlib import Path

import pytest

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


def test_a_compiler_that_refuses_everything_earns_no_pass(cli, write):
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


def test_the_controls_are_valid_programs(cli):
    controls = Path(__file__).parents[3] / "harness/p4conform/campaign/controls"
    for file in controls.iterdir():
        assert cli("check --std", "p4-14" if file.stem == "p4-14" else "p4-16", file).status == 0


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
