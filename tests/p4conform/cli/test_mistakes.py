"""The slips that users make cost them no work, and never read as a result."""

from pathlib import Path

import pytest

import p4conform
from p4conform.campaign.externs import extern_files
from p4interp.arch import user_externs

SATURATES = "h.data.a = h.data.a |+| 1;"
FAULTY = "--target tofino:fault=wrapping-saturation"


@pytest.mark.parametrize(
    "line",
    [
        "check --junit x.p4 x.p4",
        "test x.stf --junit x.stf",
        "coverage x.stf --lcov x.p4",
        "coverage x.stf --subset x.stf",
    ],
)
def test_a_report_never_replaces_a_program_or_a_test(cli, write, line):
    write("x", "", "packet 0 0102\n")
    before = Path("x.p4").read_text(), Path("x.stf").read_text()
    ran = cli(line)
    assert ran.status == 2 and "would overwrite x." in ran.err
    assert (Path("x.p4").read_text(), Path("x.stf").read_text()) == before


@pytest.mark.parametrize(
    "line", ["diff x.p4 --out", "diff x.p4 --save", "verify x.p4 --out", "fuzz --out"]
)
@pytest.mark.parametrize("folder", ["x.stf", "x.stf/deeper"])
def test_a_file_for_a_folder_is_refused_before_the_work(cli, write, line, folder):
    write("x", "", "packet 0 0102\n")
    ran = cli(line, folder)
    assert (ran.status, ran.out) == (2, "") and "x.stf is a file, not a folder" in ran.err


@pytest.mark.parametrize("command", ["diff", "minimize -j1"])
def test_notes_on_a_finding_outlast_its_rewriting(cli, write, command):
    write("x", SATURATES, "packet 0 ff00\n")
    line = f"{command} x.p4 x.stf {FAULTY} --out o"
    cli(line)
    (record,) = Path("o").rglob("finding.yaml")
    record.write_text(f"{record.read_text()}notes: seen on Tuesday\n")
    cli(line)
    assert "seen on Tuesday" in record.with_name("report.md").read_text()


def test_minimize_leaves_a_report_that_is_not_its_own(cli, write):
    write("x", SATURATES, "packet 0 ff00\n")
    Path("report.md").write_text("mine")
    assert cli(f"minimize x.p4 {FAULTY} --out .").status == 2
    assert Path("report.md").read_text() == "mine"


def test_a_test_is_not_judged_as_a_program(cli, write):
    write("x", "", "packet 0 0102\n")
    ran = cli("diff x.stf")
    assert ran.status == 2 and "name the P4 program first" in ran.err


def test_an_option_with_no_effect_is_refused(cli, write):
    write("x", "", "packet 0 0102\n")
    assert "--port is for a capture" in cli("run x.p4 x.stf --port 3").err


def test_a_campaign_with_nothing_to_run_says_so(cli):
    Path("night.yaml").write_text("targets: tofino\nfuzz:\n")
    ran = cli("nightly night.yaml")
    assert ran.status == 2 and "night.yaml gives nothing to run" in ran.err


def test_the_reference_runs_beside_a_target(cli, write):
    write("x", SATURATES, "packet 0 ff00\nexpect 1 ff00\n")
    lines = cli(f"test x.stf --target reference {FAULTY} --json").lines
    assert [(line["target"][:9], line["status"]) for line in lines] == [
        ("reference", "pass"),
        ("tofino:fa", "fail"),
    ]


def test_nothing_is_proved_from_a_refuted_invariant(cli, write):
    write("x", "assert(h.data.a == 1);", "")
    (line,) = cli("verify x.p4 --check assertions --invariant false --json").lines
    assert [check["status"] for check in line["checks"]] == ["inconclusive", "refuted"]


def test_a_target_finds_its_script_and_is_told_that_there_is_no_shell(cli, write):
    write("x", "", "")
    Path("t").mkdir()
    Path("t/cc.sh").write_text('test -f "$1"')
    Path("t/cc.yaml").write_text("compile: sh cc.sh {program} '>'")
    assert cli("diff x.p4 x.stf --target t/cc.yaml --json").statuses == ["agree"]
    Path("t/cc.yaml").write_text("compile: sh cc.sh {program} >log")
    ran = cli("diff x.p4 x.stf --target t/cc.yaml")
    assert ran.status == 2 and "cc.yaml:1: error: `compile`: no shell is started" in ran.err


def test_a_deviation_names_a_rule_that_exists(cli):
    Path("d.yaml").write_text(
        "deviations:\n- {id: a, targets: p4c, why: w, match: {verdict: crash, rule: table.hti}}"
    )
    assert "did you mean `table.hit`" in cli("fuzz --count 1 --deviations d.yaml").err


def test_the_api_takes_strings_and_makes_packets(cli, write):
    write("x", SATURATES, "packet 0 ff00\n")
    case = p4conform.Case.read("x.p4")
    assert case.write("copy") == Path("copy/x.p4")
    assert p4conform.diff(case, FAULTY.split()[1]).verdict is p4conform.Verdict.VIOLATION
    with pytest.raises(TypeError, match=r"p4stf\.parse"):
        p4conform.Case("x", case.source, "packet 0 00")


@pytest.fixture
def mine(write):
    """Writes a program that calls the extern `mine`, and its code."""

    def with_body(body):
        body_p4 = "if (h.data.isValid()) { assert(mine(h.data.b) == h.data.b); }"
        write("x", body_p4, "packet 0 0102\n")
        source = Path("x.p4").read_text()
        Path("x.p4").write_text(f"extern bit<8> mine(in bit<8> x);\n{source}")
        Path("e.py").write_text(
            f"import p4interp\n@p4interp.extern('mine', pure=True)\ndef mine(call):\n    {body}\n"
        )

    yield with_body
    user_externs.USER_EXTERNS.pop("mine", None)
    extern_files.clear()


def test_a_mistake_in_an_extern_is_placed_in_its_file(cli, mine):
    mine("return call['y']")
    out = cli("test x.stf --externs e.py").out
    assert "e.py:4: error in `mine`: KeyError: 'y'" in out and "report it" not in out


def test_an_extern_that_returns_nothing_is_named(cli, mine):
    mine("pass")
    assert "the code of extern `mine` returns no value" in cli("test x.stf --externs e.py").out


def test_the_prover_takes_externs(cli, mine):
    mine("return call['x']")
    line = "verify x.p4 --check assertions --json"
    assert cli(line).statuses != ["proved"]
    assert cli(f"{line} --externs e.py").statuses == ["proved"]
