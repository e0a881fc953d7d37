"""fuzz, nightly, merge, replay and report, end to end."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path
from xml.etree import ElementTree

import pytest

from p4conform.campaign import generation, investigate_task, judge_task

FUZZ = "fuzz --minimize-runs 0 -j1 --json"
PASSING = "packet 0 0102\nexpect 1 0202\n"
CRASHES = """\
compile: [sh, -c, 'if grep -qF "{}" {{program}}; then echo "Compiler Bug: {}"; exit 1; fi']
"""


def crash_on(text):
    Path("cc.yaml").write_text(CRASHES.format(text, f"cannot lower {text}"))


@pytest.fixture
def campaign(write, tmp_path):
    write("tests/saturating", "h.data.a = h.data.a |+| 1;", PASSING)
    write("tests/plain", test=PASSING)
    (tmp_path / "night.yaml").write_text("targets: [cc.yaml]\ncorpora: [tests]\nminimize_runs: 0\n")
    return "nightly night.yaml -j1"


def test_fuzz_resumes_and_reports_again(cli, contents):
    first = cli(f"{FUZZ} --seed 3 --count 2 --out a")
    assert (first.status, [line["seed"] for line in first.lines]) == (0, [3, 4])
    second = cli(f"{FUZZ} --seed 3 --count 3 --out a")
    assert [line.get("resumed") for line in second.lines] == [True, True, None]
    before = contents("a")
    Path("a/index.html").unlink()
    assert "3 cases (seeds 3 to 5)" in cli("report a").out
    assert contents("a") == before
    assert Path("a/index.html").exists()
    saved = map(json.loads, Path("a/coverage.jsonl").read_text().splitlines())
    for line, stored in zip(cli("coverage a --json").lines, saved, strict=True):
        assert line == stored | {"tests": line["tests"]}
        assert len(line["tests"]) == stored["count"]

    refused = cli(f"{FUZZ} --seed 4 --count 3 --out a")
    assert refused.status == 2
    assert "`seed` is 3 there, and 4 here" in refused.err


def test_replay_and_generate_give_the_case_that_fuzz_ran(cli):
    (line,) = cli(f"{FUZZ} --seed 9 --count 1 --out a").lines
    assert cli("replay a 9 --json --save again").statuses == [line["status"]]
    cli("generate --seed 9 --target tofino --out made")
    assert Path("again/seed-9.p4").read_text() == Path("made/seed-9.p4").read_text()
    assert cli("replay a 10").status == 2


def test_shards_and_jobs_give_the_same_store(cli, contents, monkeypatch):
    monkeypatch.setattr(generation, "LEAN_AFTER", 2)
    monkeypatch.setattr(generation, "_SURVEY_SEEDS", 1)
    Path("cc.yaml").write_text(
        "profile: tofino\n" + CRASHES.format("main", "cannot lower anything")
    )
    line = f"{FUZZ} --count 4 --target cc.yaml"
    whole = cli(f"{line} --out whole -j2")
    assert (whole.status, whole.statuses) == (1, ["crash"] * 4)
    assert Path(whole.lines[3]["path"], "original").is_dir()
    for shard in (1, 2):
        cli(f"{line} --shard {shard}/2 --out part{shard}")
    partial = cli("merge part2 --out joined")
    assert partial.status == 3
    assert "these shards are missing: 1/2" in partial.err
    joined = cli("merge part2 part1 --out joined")
    assert joined.status == 1
    assert "4 hits" in joined.out
    assert contents("joined") == contents("whole")


THREE_FAULTS = "tofino:fault=wrapping-saturation,stale-validity,lost-sign"
SATURATES = "h.data.a = h.data.a |+| 0xF0;"
SHIFTS = "h.data.b = (bit<8>)((int<8>)h.data.b >> 1);"


def test_a_program_with_two_bugs_counts_under_the_same_one_in_every_mode(cli, write, contents):
    # Each shard meets one of the bugs alone before it meets both together.
    for n, body in enumerate([SATURATES, SHIFTS, SATURATES + SHIFTS, SATURATES + SHIFTS]):
        write(f"tests/{n}", body, "packet 0 8080\n")
    Path("night.yaml").write_text(f"targets: ['{THREE_FAULTS}']\ncorpora: tests")
    keys = [line["finding"] for line in cli("nightly night.yaml -j2 --json --out whole").lines]
    assert keys[0] != keys[1] and keys[2] == keys[3] and keys[2] in keys[:2]
    for shard in (1, 2):
        cli(f"nightly night.yaml -j1 --shard {shard}/2 --out part{shard}")
    cli("merge part1 part2 --out joined")
    assert contents("joined") == contents("whole")


@pytest.mark.slow
def test_three_faults_are_three_findings_in_every_mode(cli, contents):
    line = "fuzz --count 12 --target tofino:fault=wrapping-saturation,stale-validity,ignored-exit"
    lines = cli(f"{line} -j2 --json --out whole").lines
    assert len({each["finding"] for each in lines if each["status"] == "violation"}) == 3
    for shard in (1, 2):
        cli(f"{line} -j1 --shard {shard}/2 --out part{shard}")
    cli("merge part1 part2 --out joined")
    assert contents("joined") == contents("whole")


def test_a_baseline_tells_new_from_known_from_fixed(cli, campaign, monkeypatch):
    campaign += " --baseline base.yaml"
    crash_on("|+|")
    assert cli(f"{campaign} --update-baseline").status == 0
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", "step.md")
    known = cli(campaign)
    assert known.status == 0
    assert "0 new, 1 known, 0 fixed" in known.out
    assert Path("step.md").read_text().startswith("## p4conform: passed")

    Path("tests/saturating.stf").unlink()
    Path("cc.yaml").write_text(CRASHES.format("a + 1", "the adder is on fire"))
    changed = cli(f"{campaign} --junit j.xml")
    assert changed.status == 1
    assert "1 new, 0 known, 1 fixed" in changed.out
    assert ElementTree.parse("j.xml").find(".//testcase[failure]").get("name") == "tests/plain.stf"
    cli(f"{campaign} --update-baseline")
    assert Path("base.yaml").read_text().count("- key:") == 1


def test_a_wrong_packet_stays_known_though_it_now_minimizes_further(cli, write):
    write("tests/x", "h.data.b = h.data.b ^ 1; h.data.a = h.data.a |+| 1;", "packet 0 ff00\n")
    Path("night.yaml").write_text("targets: tofino:fault=wrapping-saturation\ncorpora: tests")
    cli("nightly night.yaml -j1 --baseline b.yaml --update-baseline --minimize-runs 0")
    Path("tests/x.stf").write_text("packet 0 0000\n")
    assert "0 new, 1 known, 0 fixed" in cli("nightly night.yaml -j1 --baseline b.yaml").out
    assert "0 known, 1 fixed" in cli("nightly night.yaml --baseline b.yaml --target tofino").out


@pytest.mark.parametrize("include", ["", '#include "local.h"\n'])
def test_a_finding_that_was_not_minimized_excuses_no_other_bug(cli, write, include):
    def program(body):
        write("tests/x", body, "packet 0 ff00\n")
        Path("tests/local.h").write_text("")
        Path("tests/x.p4").write_text(include + Path("tests/x.p4").read_text())

    Path("night.yaml").write_text(f"targets: ['{THREE_FAULTS}']\ncorpora: tests")
    night = "nightly night.yaml -j1 --baseline b.yaml --minimize-runs 0"
    program("h.data.b = h.data.b ^ 1; h.data.a = h.data.a |+| 1;")
    cli(f"{night} --update-baseline")
    assert "0 new, 1 known, 0 fixed" in cli(night).out
    program("h.data.b = h.data.b ^ 1; h.data.a = (bit<8>)((int<8>)h.data.a >> 1);")
    assert "1 new, 1 known, 0 fixed" in cli(night).out


def test_a_deviation_excuses_only_what_it_matches(cli, campaign):
    with open("night.yaml", "a") as file:
        file.write("deviations: [known.yaml]\n")
    Path("known.yaml").write_text(
        "deviations:\n- {id: sat, targets: cc, why: w,\n"
        "   match: {verdict: crash, message: saturation is never lowered}}"
    )
    Path("cc.yaml").write_text(CRASHES.format("|+|", "saturation is never lowered"))
    ran = cli(campaign)
    assert ran.status == 0
    assert "deviation sat" in ran.out
    crash_on("a + 1")
    assert cli(campaign).status == 1


def test_a_finding_that_does_not_come_again_is_flaky(cli, campaign, tmp_path):
    Path("cc.yaml").write_text(
        "compile: [sh, -c, 'if mkdir {here}/once; then echo Compiler Bug: once; exit 1; fi']"
    )
    (flaky,) = [line for line in cli(f"{campaign} --json").lines if line["status"] == "crash"]
    assert flaky["flaky"]


def test_failed_and_unreadable_tests_fail_the_night(cli, campaign, write):
    write("tests/wrong", test="packet 0 0102\nexpect 1 9999\n")
    write("tests/odd", test="packet 0 010\n")
    crash_on("nothing")
    ran = cli(f"{campaign} --target tofino --json")
    assert (ran.status, ran.statuses) == (1, ["error", "agree", "agree", "fail"])
    assert "odd.stf:1" in Path(ran.lines[0]["path"], "report.md").read_text()
    report = Path(ran.lines[3]["path"], "report.md").read_text()
    assert "p4conform test program.stf --target tofino" in report
    assert "V1Switch" in report
    assert str(Path.cwd()) not in report


def test_a_changed_corpus_is_not_resumed(cli, campaign, write):
    crash_on("nothing")
    assert cli(f"{campaign} --out a").status == 0
    write("tests/plain", "h.data.a = 0;")
    assert "`corpora`" in cli(f"{campaign} --out a").err


def test_nightly_imports_a_folder(cli, write):
    write("suite/x", test=PASSING)
    Path("night.yaml").write_text("targets: tofino")
    ran = cli("nightly night.yaml --import suite --json -j1")
    assert (ran.status, ran.statuses) == (0, ["agree"])
    Path("suite/orphan.stf").write_text(PASSING)
    ran = cli("nightly night.yaml --import suite -j1")
    assert "1 test could not be imported: suite/orphan.stf" in ran.out


@pytest.mark.parametrize(
    "target",
    [
        "compile: [no-such-compiler]",
        "compile: [sh, -c, 'echo too big; exit 1']\nunsupported: [too big]",
    ],
)
def test_a_broken_environment_is_neither_finding_nor_pass(cli, campaign, target):
    Path("cc.yaml").write_text(target)
    assert cli(f"{campaign} --out a").status == 3
    assert not Path("a/findings").exists()


def test_a_full_disk_is_the_environment(cli, campaign, monkeypatch):
    crash_on("main")
    monkeypatch.setattr(judge_task, "_LEAST_FREE_BYTES", 2**70)
    ran = cli(campaign)
    assert ran.status == 3
    assert "disk" in ran.err


def test_an_internal_error_is_counted_and_the_run_goes_on(cli, monkeypatch):
    real = judge_task.generate
    monkeypatch.setattr(judge_task, "generate", lambda s, o: real(s, o) if s else 1 / 0)
    ran = cli(f"{FUZZ} --count 2 --out a")
    assert ran.statuses[0] == "inconclusive"
    assert [line.get("internal_error") for line in ran.lines] == [True, None]
    assert "p4conform itself failed on 1 case" in cli("report a").out
    assert ran.status == 3
    monkeypatch.setattr(judge_task, "generate", real)
    assert cli(f"{FUZZ} --count 2 --out a").status == 0


def test_a_fault_in_the_minimizer_does_not_lose_the_finding(cli, campaign, monkeypatch):
    crash_on("|+|")
    monkeypatch.setattr(investigate_task, "conclude", lambda *_, **__: 1 / 0)
    ran = cli(f"{campaign} --json")
    assert (ran.status, ran.statuses) == (1, ["agree", "crash"])
    assert "|+|" in Path(ran.lines[1]["path"], "program.p4").read_text()


def test_a_newer_or_damaged_store_is_refused(cli):
    Path("a").mkdir()
    with closing(sqlite3.connect("a/campaign.sqlite")) as database:
        database.execute("PRAGMA user_version = 3")
    assert "upgrade p4conform" in cli("report a").err
    Path("a/campaign.sqlite").write_text("not a database" * 100)
    ran = cli(f"{FUZZ} --count 1 --out a")
    assert ran.status == 2
    assert "damaged" in ran.err


def test_merge_misses_no_seed_and_no_difference(cli):
    crash_on("nothing at all")
    line = "fuzz -j1 --target cc.yaml"
    cli(f"{line} --count 1 --shard 1/2 --out a")
    cli(f"{line} --count 4 --shard 2/2 --out b")
    ran = cli("merge a b --out whole")
    assert ran.status == 3
    assert "1 planned case did not run: seed-2" in ran.err
    cli(f"{line} --count 4 --shard 1/2 --out a --strict")
    for order in ("a b", "b a"):
        ran = cli(f"merge {order} --out whole")
        assert (ran.status, "`strict`" in ran.err) == (2, True)
    cli(f"{line} --count 4 --shard 1/2 --out a")
    assert cli("merge a b --out whole").status == 0
    assert cli("merge a --out whole").status == 3
    cli(f"{line} --count 1 --out own")
    assert "holds another campaign" in cli("merge a b --out own").err


def test_an_edited_finding_is_not_replaced(cli, campaign):
    crash_on("|+|")
    program = Path(cli(f"{campaign} --json --out a").lines[1]["path"], "program.p4")
    assert cli("merge a --out whole").status == 1
    merged = Path("whole", *program.parts[1:])
    for file in (program, merged):
        file.write_text("// mine")
    Path("cc.yaml").write_text(Path("cc.yaml").read_text() + "# judge it again")
    assert cli(f"{campaign} --json --out a").lines[1]["path"] == f"{program.parent}-2"
    Path("cc.yaml").write_text(Path("cc.yaml").read_text() + ", and again")
    assert (program.read_text(), merged.read_text()) == ("// mine", "// mine")
    cli(f"{campaign} --out a --force")
    assert "|+|" in program.read_text()
    assert (cli("merge a --out whole").status, merged.read_text()) == (2, "// mine")
    assert cli("merge a --out whole --force").status == 1
    assert "|+|" in merged.read_text()


def test_generate_replaces_only_its_own_files(cli):
    for arch in ("v1model", "tna"):
        assert cli(f"generate -j1 --out made --arch {arch}").status == 0
    Path("made/seed-0.p4").write_text("// mine")
    assert cli("generate -j1 --out made").status == 2
    assert Path("made/seed-0.p4").read_text() == "// mine"
    assert cli("generate -j1 --out made --force").status == 0


def test_saved_cases_hold_their_includes_and_run_after_a_move(cli, write):
    write("tests/x", "h.data.a = h.data.a |+| STEP + MORE;", "packet 0 ff00\n")
    Path("tests/x.p4").write_text('#include "step.h"\n' + Path("tests/x.p4").read_text())
    Path("headers").mkdir()
    Path("headers/step.h").write_text("#define STEP 1")
    target = "tofino:fault=wrapping-saturation"
    Path("night.yaml").write_text(
        f"targets: {target}\ncorpora: [{{path: tests, include: headers, define: MORE=1}}]"
    )
    cli(f"diff tests/x.p4 tests/x.stf -I headers -D MORE=1 --target {target} --save out/saved")
    cli("nightly night.yaml -j1 --minimize-runs 0 --out out/night")
    shutil.rmtree("headers")
    programs = list(Path("out").rename("moved").rglob("*.p4"))
    assert len(programs) == 3
    for program in programs:
        ran = cli(f"diff --json --target {target}", program, program.with_suffix(".stf"))
        assert ran.statuses == ["violation"]


def test_a_finding_names_every_target_that_met_it(cli, write):
    write("tests/wrong", "h.data.a = h.data.a |+| 0xF0;", "packet 0 F002\n")
    targets = ["tofino:fault=wrapping-saturation", "tofino:fault=wrapping-saturation,lost-carry"]
    Path("night.yaml").write_text(
        f"targets: {json.dumps(['tofino', *targets])}\ncorpora: [tests]\n"
    )
    cli("nightly night.yaml -j1 --out a")
    (report,) = Path("a/findings").glob("*/report.md")
    assert f"Also met on: `{targets[1]}`." in report.read_text()
    assert f"{', '.join(targets)}; 1 hit" in Path("a/index.html").read_text()
    assert cli("report a").err == ""


def test_the_report_of_a_test_that_cannot_be_read_shows_it_again(cli, write, monkeypatch):
    write("tests/garbled", "h.data.a = N;", "pakket 0 0102\n")
    Path("night.yaml").write_text("targets: [tofino]\ncorpora: [{path: tests, define: [N=4]}]\n")
    cli("nightly night.yaml -j1 --out a")
    (report,) = Path("a/findings").glob("*/report.md")
    (command,) = (n for n in report.read_text().splitlines() if n.startswith("p4conform "))
    monkeypatch.chdir(report.parent)
    again = cli(command.removeprefix("p4conform "))
    assert "`pakket` is not an STF command" in again.out + again.err
    assert cli("check program.p4").status == 0


def test_minimizing_again_with_less_time_keeps_the_smaller_result(cli, write):
    write("big", "h.data.b = 7; h.data.a = h.data.a |+| 0xF0;", "packet 0 F002\n")
    line = "minimize big.p4 --target tofino:fault=wrapping-saturation --out small"
    cli(line)
    before = {file: file.read_text() for file in Path("small").glob("*.*")}
    assert "= 7" not in before[Path("small/program.p4")]
    assert "stays as an earlier run left it" in cli(f"{line} --runs 0").err
    assert {
        file: file.read_text() for file in before if file.name[0] != "."
    }.items() <= before.items()
