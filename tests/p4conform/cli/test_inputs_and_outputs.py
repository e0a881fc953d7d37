import os
import shutil
from pathlib import Path

import pytest

RELEASED = Path(__file__).parents[2] / "data/2a98ec3/imported"


@pytest.fixture
def piped():
    """The path of a pipe that holds a text, as the shell's `<(...)` gives it."""
    reader, writer = os.pipe()

    def path(text):
        os.write(writer, text.encode())
        os.close(writer)
        return f"/dev/fd/{reader}"

    yield path
    os.close(reader)


def test_a_piped_test_is_whole_on_every_target(cli, write, piped):
    write("a")
    test = piped("packet 0 0102\nexpect 7 0102\n")
    ran = cli(f"test {test} --program a.p4 --target tofino --target reference -j2 --json")
    assert ran.statuses == ["fail", "fail"]


def test_piped_entries_are_set_before_every_test(cli, write, piped):
    write("a", test="packet 0 0102\n")
    Path("a__more.stf").write_text("packet 0 0102\n")
    entries = piped("add absent a:1 go()\n")
    assert cli(f"test a.p4 --entries {entries} -j1 --json").statuses == ["error", "error"]


def test_coverage_compares_with_a_pipe(cli, write, piped):
    write("a", test="packet 0 0102\n")
    before = piped('{"status": "reached", "rule": "type.member.field", "count": 7}\n')
    lines = cli(f"coverage a.stf --compare {before} -j1 --json").lines
    assert [line["rule"] for line in lines if line["before"] == "reached"] == ["type.member.field"]


def test_a_program_that_does_not_run_is_not_left_out_of_the_share(cli, write):
    write("t/good", test="packet 0 0102\n")
    write("t/misspelt", "h.data.c = 1;", test="packet 0 0102\n")
    ran = cli("coverage t --program-fail-under 50 -j1")
    assert ran.status == 3 and "did not run: t/misspelt.stf" in ran.err


@pytest.mark.parametrize("option", ["--subset", "--lcov"])
@pytest.mark.parametrize("name", ["commands.txt", "defs.inc", "a.nap", "s1.json", "link.info"])
def test_a_report_replaces_only_a_report(cli, write, option, name):
    write("a", test="packet 0 0102\n")
    Path("link.info").symlink_to("mine")
    Path(name).write_text("precious\n")
    assert cli(f"coverage a.stf -j1 {option} {name}").status == 2
    assert Path(name).read_text() == "precious\n"


@pytest.mark.parametrize(
    "line", ["coverage a.stf --subset", "coverage a.stf --lcov", "test a.stf --junit"]
)
def test_a_report_is_written_twice_under_any_name(cli, write, line):
    write("a", test="packet 0 0102\nexpect 1 0202\n")
    assert [cli(f"{line} out.txt -j1").status for _ in range(2)] == [0, 0]


def test_a_corpus_and_a_command_target_of_the_first_release_still_work(cli):
    shutil.copytree(RELEASED, "old")
    ran = cli("test old/corpus/suite/p4_14 --target old/target.yaml -j1 --json")
    assert ran.statuses == ["pass"]
    shutil.copytree("old/corpus/suite", "new")
    manifest = Path("old/corpus/manifest.json")
    manifest.write_text(manifest.read_text().replace("/tmp/suite", str(Path("new").resolve())))
    assert cli("import new --into old/corpus --json").statuses == ["unchanged"] * 4


def test_the_reports_of_a_campaign_name_no_folder(cli, write, tmp_path):
    write("acme corp/t/a", test="packet 0 0102\n")
    folder = tmp_path / "acme corp"
    (folder / "cc.sh").write_text('echo "Compiler Bug: cpp -I/srv/acme/inc"; exit 1')
    (folder / "cc.yaml").write_text("compile: sh cc.sh")
    (folder / "c.yaml").write_text("targets: [tofino]\ncorpora: [t]\nminimize_runs: 0")
    places = folder / "c.yaml", "--target", folder / "cc.yaml", "--out", folder / "out"
    assert cli("nightly -j1", *places).status == 1
    reports = [file for file in (folder / "out").rglob("[!.]*.*") if file.suffix != ".sqlite"]
    assert [file.name for file in reports if "acme" in file.read_text()] == []
    assert "--target &#34;${TARGET:-cc.yaml}&#34;" in (folder / "out/index.html").read_text()
