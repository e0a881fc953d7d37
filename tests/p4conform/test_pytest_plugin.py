from pathlib import Path

import pytest

PROGRAM = (Path(__file__).parent / "targets/witness.p4").read_text()


@pytest.fixture
def run(pytester, monkeypatch):
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    pytester.makefile(".p4", a=PROGRAM)
    pytester.makefile(
        ".stf",
        a="packet 0 020502\nexpect 0 0203",
        a__wrong="packet 0 020502\nexpect 0 020402",
        a__shell="$(touch never)",
    )
    return lambda *words: pytester.runpytest_subprocess("-p", "p4conform.pytest_plugin", *words)


def test_a_project_that_did_not_ask_is_left_alone(run, pytester):
    pytester.makepyfile("import sys\ndef test_quiet(): assert 'p4interp' not in sys.modules")
    run().assert_outcomes(passed=1)


def test_each_file_is_a_test_whose_failure_names_the_field(run):
    result = run("--stf")
    result.assert_outcomes(passed=1, failed=1, skipped=1)
    result.stdout.fnmatch_lines(["*a__wrong.stf on reference*", "*h.a*"])


def test_settings_come_from_the_ini_file(run, pytester):
    pytester.makeini("[pytest]\nstf = true\nstf_strict = true")
    run("a.stf").assert_outcomes(failed=1)


def test_targets_under_xdist(run, bmv2):
    pytest.importorskip("xdist")
    targets = ["--stf-target=reference", "--stf-target=bmv2"]
    run("-p", "xdist.plugin", "-n2", *targets).assert_outcomes(passed=2, failed=2, skipped=2)


def test_a_missing_target_ends_the_run(run, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    result = run("--stf-target=p4c")
    assert result.ret == 3
    assert "p4test is not on PATH" in result.stdout.str() + result.stderr.str()
    assert run("--stf-target=p5c").ret == pytest.ExitCode.USAGE_ERROR


@pytest.mark.parametrize("workers", [(), ("-p", "xdist.plugin", "-n1")])
def test_a_run_that_judged_nothing_is_no_pass(run, pytester, workers):
    pytester.makepyfile(test_other="def test_passes(): pass")
    result = run("--stf", "a__shell.stf", "test_other.py", *workers)
    assert result.ret == 3
    assert "nothing was judged" in result.stderr.str()


def test_skipped_tests_beside_a_judged_one_fail_nothing(run):
    assert run("--stf", "a__shell.stf", "a.stf").ret == 0


def test_include_folders_are_relative_to_the_ini_file(run, pytester, monkeypatch):
    pytester.mkdir("headers").joinpath("mine.h").write_text("")
    pytester.makefile(".p4", a=f'#include "mine.h"\n{PROGRAM}')
    pytester.makeini("[pytest]\nstf = true\nstf_include = headers")
    monkeypatch.chdir("headers")
    run("../a.stf").assert_outcomes(passed=1)


def test_programs_with_no_test_and_expected_failures(run, pytester):
    pytester.makefile(".p4", b=f'#include "part.p4"\n{PROGRAM}', part="// No main.", bad="bit<8>")
    listed = "# Known.\na__wrong.stf::reference  # A typo.\nba*.p4\nb.p4::bmv2\n"
    pytester.makefile(".txt", known=listed)
    result = run("--stf-programs", "--stf-xfail=known.txt")
    result.assert_outcomes(passed=2, xfailed=2, skipped=1)
    assert result.ret == 0
    pytester.makefile(".txt", known="a.stf")
    run("--stf-xfail=known.txt", "a.stf").assert_outcomes(failed=1)
