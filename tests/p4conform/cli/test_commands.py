"""The contract of the commands that work on a user's own files."""

import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import p4stf
from p4conform.cli import COMMANDS

PASSING = "packet 0 0102\nexpect 1 0202\n"
RARE = "h.data.a += 1; h.data.b += 1; if (h.data.a == 0xba && h.data.b == 0xee) { h.data.a = 1; }"
WRAPS = "h.data.a = h.data.a |+| h.data.b;"


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_every_help_has_an_example(cli, command):
    ran = cli(f"{command} --help")
    assert ran.status == 0
    assert f"example:\n  p4conform {command}" in ran.out


def test_version_and_completion(cli):
    assert cli("--version").out.startswith("p4conform 0.")
    script = cli("--show-completion bash").out
    assert "--fail-under" in script
    subprocess.run(["bash", "-n"], input=script, text=True, check=True)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "usage"),
        ("fuz", "did you mean `fuzz`"),
        ("check absent.p4", "absent.p4: there is no such file"),
        ("check ok.p4 -I absent", "-I absent"),
        ("run ok.p4 absent.stf", "absent.stf"),
        ("diff absent.p4", "absent.p4"),
        ("test ok.p4", "has no test beside it"),
        ("fuzz --target bmv3", "did you mean `bmv2`"),
        ("fuzz --target absent.yaml", "absent.yaml"),
        ("fuzz --time soon", "30s, 10m or 1h30m"),
        ("fuzz --shard 3/2", "K from 1 to N"),
        ("fuzz --jobs 0", "at least 1"),
        ("fuzz --seed 99999999999999999999", "whole number"),
        ("fuzz --arch psa --count 1", "not PSA"),
        ("fuzz --baseline absent.yaml", "--update-baseline starts one"),
        ("generate --out ok.p4", "ok.p4"),
        ("report .", "holds no campaign"),
        ("coverage ok.p4 --fail-under 101", "0 to 100"),
    ],
)
def test_bad_usage_says_what_is_wrong(cli, write, line, message):
    write("ok")
    ran = cli(line)
    assert (ran.status, ran.out) == (2, "")
    assert message in ran.err
    assert not Path("p4conform-out").exists()


@pytest.mark.parametrize("jobs", [1, 2])
def test_check_reports_each_file_in_order(cli, write, jobs):
    write("a/bad", "h.data.a = 16w1;")
    write("a/b/good")
    ran = cli(f"check ./a --json -j {jobs} --junit out/check.xml")
    assert ran.status == 1
    assert [line["path"] for line in ran.lines] == ["./a/bad.p4", "./a/b/good.p4"]
    assert ran.statuses == ["error", "ok"]
    (diagnostic,) = ran.lines[0]["diagnostics"]
    assert diagnostic.keys() == {"file", "line", "column", "rule", "message"}
    assert diagnostic["line"] == 10
    assert ElementTree.parse("out/check.xml").getroot().get("failures") == "1"


def test_check_takes_options_among_its_paths(cli, write):
    write("a", "h.data.a = ONE;")
    write("b")
    assert cli("check a.p4 -DONE=1 b.p4 -j1").out == "2 programs: 2 ok\n"


def test_check_loads_nothing_that_it_does_not_need(write, tmp_path):
    write("ok")
    script = "import sys, p4conform.cli as c; c.main(['check', 'ok.p4']); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    heavy = {"z3", "scapy", "rich", "yaml", "docker", "jinja2", "hypothesis", "p4interp.semantics"}
    assert "1 ok" in loaded
    assert not heavy & set(loaded.split())


def test_a_fault_in_one_file_is_no_pass_and_does_not_stop_the_rest(cli, write, monkeypatch):
    from p4conform.cli import check

    real = check.load_file
    monkeypatch.setattr(check, "load_file", lambda f, o: 1 / 0 if f.stem == "a" else real(f, o))
    write("a")
    write("b")
    ran = cli("check . --json -j1")
    assert (ran.status, ran.statuses) == (1, ["unsupported", "ok"])
    assert "internal error" in ran.lines[0]["message"]


def test_test_pairs_tests_with_programs(cli, write):
    write("café au lait/x", test=PASSING)
    Path("café au lait/x__other.stf").write_text("packet 0 0102\nexpect 1 0102\n")
    ran = cli("test --json -j1 --junit t.xml", "café au lait/x.p4")
    assert (ran.status, ran.statuses) == (1, ["pass", "fail"])
    assert ran.lines[1]["path"] == "café au lait/x__other.stf"
    assert len(ElementTree.parse("t.xml").findall(".//failure")) == 1
    assert cli("test . -j1 --shard 1/2 --target tofino").out == "1 test: 1 pass\n"


def test_strict_sees_trailing_bytes(cli, write):
    write("x", test="packet 0 0102\nexpect 1 02\n")
    assert (cli("test x.stf").status, cli("test x.stf --strict").status) == (0, 1)


def test_a_pass_says_when_it_rests_on_something_unspecified(cli, write):
    write("x", "bit<8> u; h.data.a = u;", "packet 0 0102\nexpect 1 7702\n")
    assert cli("test x.stf --json").lines[0]["unspecified"][0]["line"] == 10
    assert cli("test x.stf --undefined zero").status == 1


def test_a_malformed_test_is_unreadable_input_and_the_others_still_run(cli, write):
    write("a", test="packet 0 01\npacket 0 012\n")
    write("b", test=PASSING)
    ran = cli("test . --json -j1")
    assert (ran.status, ran.statuses) == (2, ["error", "pass"])
    assert "a.stf:2" in ran.lines[0]["message"]


def test_judging_nothing_is_not_a_pass(cli):
    assert cli("test .").status == 3
    assert cli("fuzz --count 0 --out none").status == 3


@pytest.mark.parametrize("line", ["test x.stf", "diff x.p4", "fuzz --count 1", "doctor"])
def test_a_missing_compiler_is_the_environment(cli, write, monkeypatch, line):
    write("x", test=PASSING)
    monkeypatch.setenv("PATH", "")
    ran = cli(f"{line} --target bmv2:native")
    assert ran.status == 3
    assert "not on PATH. Install p4c" in ran.err + ran.out


def test_validating_passes_without_p4c_is_the_environment_too(cli, write, monkeypatch, tmp_path):
    write("x", test=PASSING)
    monkeypatch.setenv("PATH", str(tmp_path))
    for line in ("run x.p4 x.stf", "minimize x.p4 --out small"):
        ran = cli(f"{line} --target p4c:passes")
        assert (ran.status, "p4test is not on PATH" in ran.err) == (3, True)


def test_doctor_does_not_fail_on_what_was_not_asked_for(cli, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setenv("DOCKER_HOST", f"unix://{tmp_path}/absent")
    ran = cli("doctor --json")
    assert (ran.status, ran.statuses) == (0, ["ok", *["missing"] * 4])


def test_run_prints_a_test_of_the_program_even_with_a_trace(cli, write):
    write("x", "bit<8> u; h.data.a = u; h.data.b = 7;", "packet 0 0102\nexpect 5 00\n")
    ran = cli("run x.p4 x.stf --trace")
    assert "x.p4:10: h.data.b = 0x7" in ran.out
    assert p4stf.parse(ran.out) == p4stf.parse("packet 0 0102\nexpect 1 **07$")


@pytest.mark.parametrize("target", ["", "--target tofino"])
def test_run_reads_and_writes_captures(cli, write, target):
    write("x")
    p4stf.write_pcap("in.pcap", [b"\x01\x02\x03"])
    assert cli(f"run x.p4 in.pcap -o out.pcap {target}").status == 0
    assert p4stf.read_pcap("out.pcap").packets[0].data == b"\x02\x02\x03"


@pytest.mark.parametrize("name", ["x.p4", "x.stf"])
def test_run_overwrites_no_input(cli, write, name):
    write("x", test=PASSING)
    before = Path(name).read_text()
    assert cli(f"run x.p4 x.stf -o ./{name}").status == 2
    assert Path(name).read_text() == before


def test_run_shows_a_syntax_error_in_place(cli, write):
    write("x", "h.data.a = ;", PASSING)
    ran = cli("run x.p4 x.stf")
    assert ran.status == 1
    assert ran.err.startswith("x.p4:10:20: error")


def test_generated_cases_are_tests_that_pass_and_do_not_depend_on_jobs(cli):
    one = cli("generate --seed 7 --count 2 --out one -j1 --json")
    assert [line["path"] for line in one.lines] == ["one/seed-7.p4", "one/seed-8.p4"]
    cli("generate --seed 7 --count 2 --out two -j2")
    for file in Path("one").iterdir():
        assert file.read_bytes() == Path("two", file.name).read_bytes()
    assert cli("test one/seed-7.stf --strict").status == 0


def test_ill_typed_cases_are_refused(cli):
    assert cli("generate --ill-typed --out bad --json").lines[0]["rule"]
    assert cli("check bad --json").statuses == ["error"]


def test_diff_makes_packets_if_none_are_given(cli, write):
    write("x", RARE)
    ran = cli("diff x.p4 --json --save made")
    assert (ran.status, ran.statuses) == (0, ["agree"])
    assert b"\xb9\xed" in {packet.data[:2] for packet in p4stf.parse_file("made/x.stf").packets}


def test_diff_shows_and_keeps_a_violation(cli, write):
    write("x", WRAPS, "packet 0 ff02\n")
    ran = cli("diff x.p4 x.stf --target tofino --target tofino:fault=wrapping-saturation --out f")
    assert ran.status == 1
    assert "allowed:  port 1  FF02" in ran.out
    assert "observed: port 1  0102" in ran.out
    (folder,) = Path("f").iterdir()
    assert "|+|" in (folder / "program.p4").read_text()
    assert "\x1b" not in ran.out + ran.err
    (folder / "report.md").unlink()
    assert cli("report f --json").statuses == ["violation"]
    assert "|+|" in (folder / "report.md").read_text()


def test_targets_that_differ_lawfully_fail_only_a_strict_run(cli, write):
    write("x", "bit<8> u; h.data.a = u;", "packet 0 0102\n")
    for name, byte in (("one", "11"), ("two", "22")):
        Path(f"{name}.yaml").write_text(f"run: [printf, 'packet 0 0102\\nexpect 1 {byte}02\\n']")
    line = "diff x.p4 x.stf --target one.yaml --target two.yaml"
    ran = cli(line)
    assert ran.status == 0
    assert "portability     one.yaml and two.yaml" in ran.out
    assert cli(f"{line} --strict").status == 1


def test_junit_gives_each_target_its_own_verdict(cli, write):
    write("x", WRAPS, "packet 0 ff02\n")
    Path("dies.yaml").write_text("run: [sh, -c, 'exit 1']")
    faulty = "tofino:fault=wrapping-saturation"
    cli(f"diff x.p4 x.stf --target dies.yaml --target {faulty} --junit out.xml")
    cases = ElementTree.parse("out.xml").iter("testcase")
    verdicts = {case.get("classname"): case.find("failure").get("type") for case in cases}
    assert verdicts == {"dies.yaml": "crash", faulty: "violation"}


def test_a_target_in_a_file_gets_packets_whatever_the_file_is_called(cli, write):
    write("x")
    Path("p4c.yaml").write_text("compile: ['true']")
    cli("diff x.p4 --target p4c.yaml --solver-time 0 --save made")
    assert p4stf.parse_file("made/x.stf").packets


def test_validating_passes_needs_no_packet(cli, write, p4c):
    write("right")
    line = "--target p4c --validate-passes --json"
    (proved,) = cli(f"diff right.p4 {line}").lines
    assert (proved["status"], "all packets" in proved["message"]) == ("agree", True)
    assert cli("diff right.p4 --validate-passes").status == 2


@pytest.mark.slow
def test_validating_passes_shows_the_packet_that_it_found(cli, p4c, shared):
    cases = (shared / "suites/known-bugs").glob("*/case.yaml")
    folder = next(case.parent for case in cases if "issues/5303" in case.read_text())
    ran = cli("diff --target p4c --validate-passes", folder / "program.p4")
    assert (ran.status, ran.out.split()[0]) == (1, "violation")
    assert "input:    packet" in ran.out


@pytest.mark.slow
def test_blame_by_validation_needs_no_packet_that_shows_the_fault(cli, p4c, shared):
    Path("harmless.stf").write_text("wait\n")
    program = shared / "suites/known-bugs/constant-conditional-loses-width/program.p4"
    line = "minimize --target p4c --runs 0 --json --out small"
    assert cli(line, program, "harmless.stf").status == 2
    ran = cli(f"{line} --validate-passes", program, "harmless.stf")
    assert ran.statuses == ["violation"]
    assert "ConstantFolding" in Path(ran.lines[0]["report"]).read_text()


def test_a_users_files_are_not_overwritten(cli, write):
    write("x", test=PASSING)
    Path("index.html").write_text("mine")
    assert cli("diff x.p4 --solver-time 0 --save .").status == 2
    assert cli("fuzz --count 1 --out .").status == 2
    assert (Path("x.stf").read_text(), Path("index.html").read_text()) == (PASSING, "mine")


def test_placement_takes_the_language_from_a_manifest(cli):
    Path("manifest.json").write_text('{"format": "p4conform-corpus", "version": 1, "std": "p4-14"}')
    Path("old.p4").write_text("parser start { return ingress; }\ncontrol ingress { }\n")
    assert cli("placement old.p4 --json").statuses == ["ok"]
