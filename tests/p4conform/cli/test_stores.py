"""Results folders that are old, read-only, damaged, or from elsewhere."""

import errno
import json
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from p4conform.campaign import reports
from p4conform.files import Writer
from p4conform.report import folder as finding_folder

RELEASED = Path(__file__).parents[2] / "data/2a98ec3/campaign"
SATURATION = "tofino-violation-saturation-d981b373"
READERS = ("report whole --json", "replay whole 6", "coverage whole", "merge whole --out again")


@pytest.fixture(autouse=True)
def released(tmp_path):
    shutil.copytree(RELEASED, tmp_path, dirs_exist_ok=True)


def files(folder):
    return {file: file.read_bytes() for file in Path(folder).rglob("*") if file.is_file()}


def change(folder, statement, *values):
    with closing(sqlite3.connect(f"{folder}/campaign.sqlite")) as database, database:
        return database.execute(statement, values).fetchall()


def test_a_released_store_reports_merges_and_replays(cli):
    found = [(line["status"], line["count"]) for line in cli("report whole --json").lines]
    assert found == [("violation", 2), ("portability", 1)]
    assert "h.t.v" in Path("whole/index.html").read_text()
    merged = cli("merge shard-2 shard-1 --out again --json")
    assert (merged.status, merged.statuses) == (1, ["violation", "violation", "portability"])
    assert Path("again/summary.md").read_text() == Path("whole/summary.md").read_text()
    assert cli("merge shard-2 --out again").status == 3
    replayed = cli("replay whole 6 --json")
    assert replayed.lines[0]["earlier"] == "portability"
    assert "another release ran this seed" in replayed.err


def test_a_run_with_bad_input_leaves_no_earlier_verdict_to_merge(cli):
    Path("bad.yaml").write_text("findings: [")
    assert cli("nightly campaign.yaml --out shard-1 --shard 1/2 --baseline bad.yaml").status == 2
    merged = cli("merge shard-1 shard-2 --out again")
    assert "could not start" in merged.out + merged.err


def test_a_released_store_resumes(cli):
    ran = cli("nightly campaign.yaml --out whole --count 3 --minimize-runs 2 -j1 --json")
    told = [(line["case"], line.get("resumed", False)) for line in ran.lines]
    assert told == [("tests/sat.stf", False), ("seed-5", True), ("seed-6", True), ("seed-7", False)]
    assert (ran.status, ran.statuses[:3]) == (1, ["violation", "violation", "portability"])
    assert Path(ran.lines[1]["path"]).name == SATURATION
    assert change("whole", "PRAGMA user_version") == [(2,)]


def test_reading_writes_nothing(cli, monkeypatch):
    def refuse(path, _):
        raise OSError(errno.EROFS, "Read-only file system", path)

    # The tests may run as root, whom no permission stops.
    for writer in reports, finding_folder:
        monkeypatch.setattr(writer, "write_whole", refuse)
    before = files("whole")
    with monkeypatch.context() as patch:
        patch.setattr(Writer, "write", lambda _, files: refuse(*next(iter(files.items()))))
        assert len(cli("report whole --json").lines) == 2
    for writer in reports, finding_folder:
        monkeypatch.setattr(writer, "write_whole", lambda *_: None)
    for line in READERS[1:]:
        assert cli(line).status in (0, 1)
    assert files("whole") == before


def test_the_last_cases_of_a_killed_run_are_read_with_no_shared_memory(cli):
    killed = (
        "import os, pathlib, p4conform.campaign.store as s\n"
        "with s.open_store(pathlib.Path('whole')) as store:\n"
        "    store.drop_cases(['seed-5']); os._exit(0)"
    )
    subprocess.run([sys.executable, "-c", killed], check=True)
    assert sorted(file.name for file in Path("whole").glob("*sqlite-*")) == ["campaign.sqlite-wal"]
    assert "1 planned case did not run: seed-5" in cli("report whole").err


@pytest.mark.parametrize(
    "damage",
    [
        "UPDATE cases SET reached = x'00'",
        "UPDATE facts SET json = '{' WHERE name = 'strict'",
        "UPDATE facts SET json = '[]' WHERE name = 'identity'",
        "UPDATE results SET status = 'odd'",
        "DELETE FROM results",
        "DELETE FROM findings",
        "DROP TABLE results",
        "cut",
    ],
)
def test_a_damaged_store_gets_one_message(cli, damage):
    if damage == "cut":
        Path("whole/campaign.sqlite").write_bytes(Path("whole/campaign.sqlite").read_bytes()[:9000])
    else:
        change("whole", damage)
    for line in READERS:
        ran = cli(line)
        assert (ran.status, ran.err.count("\n")) == (2, 1)
        assert "whole/campaign.sqlite is damaged" in ran.err


def test_a_missing_finding_gets_one_message(cli):
    shutil.rmtree(f"whole/findings/{SATURATION}")
    for line, status in (("report whole --force", 0), ("merge whole --out again", 2)):
        ran = cli(line)
        assert (ran.status, ran.err.count("\n")) == (status, 1)
        assert f"{SATURATION}, is missing" in ran.err


def test_report_carries_a_note_and_warns_of_a_record_that_it_cannot_read(cli):
    record = Path("whole/findings", SATURATION, "finding.yaml")
    record.write_text(record.read_text() + "notes: Seen by the night shift.\n")
    assert not cli("report whole --force").err
    assert "Seen by the night shift." in record.with_name("report.md").read_text()
    record.write_text(record.read_text() + "owner: me\n")
    assert "`owner`" in cli("report whole").err
    page = Path("whole/index.html").read_text()
    assert "`owner`" in page
    assert "|+|" in page
    assert "Seen by the night shift." in page
    assert "`owner`" in cli("report whole/findings").err
    assert cli("merge whole --out again").status != 2
    assert "owner: me" in Path("again", *record.parts[1:]).read_text()


def test_an_edited_summary_stays(cli):
    cli("report whole")
    Path("whole/summary.md").write_text("mine")
    assert "summary.new.md" in cli("report whole").err
    assert Path("whole/summary.md").read_text() == "mine"
    assert not cli("report whole --force").err
    assert Path("whole/summary.md").read_text() == Path("whole/summary.new.md").read_text()


@pytest.mark.parametrize("name", ["junit.xml", "index.html", "summary.md", ".lock"])
def test_no_report_is_written_through_a_link(cli, name):
    Path("mine").write_text("precious")
    Path("whole", name).symlink_to("../mine")
    assert cli("report whole").status == 0
    assert Path("mine").read_text() == "precious"


@pytest.mark.parametrize(
    "name",
    [
        "campaign.sqlite",
        "findings",
        f"findings/{SATURATION}",
        f"findings/{SATURATION}/original",
        f"findings/{SATURATION}/program.p4",
    ],
)
def test_no_link_is_followed_out_of_the_folder(cli, name):
    Path("whole", name).rename("outside")
    Path("whole", name).symlink_to(Path("outside").absolute())
    for line in (*READERS, "nightly campaign.yaml --out whole -j1"):
        ran = cli(line)
        assert ran.status == 2
        assert f"whole/{name} leads out of whole" in ran.err


@pytest.mark.parametrize("target", ["whole/theirs.yaml", "bmv2:docker=theirs", "p4c=whole"])
def test_replay_runs_no_command_of_the_folder(cli, target):
    Path("whole/theirs.yaml").write_text("compile: [touch, '{here}/ran']")
    ((text,),) = change("whole", "SELECT json FROM facts WHERE name = 'identity'")
    identity = json.dumps(json.loads(text) | {"targets": [target]})
    change("whole", "UPDATE facts SET json = ? WHERE name = 'identity'", identity)
    ran = cli("replay whole 5")
    assert (ran.status, Path("whole/ran").exists()) == (2, False)
    assert "name it with --target" in ran.err
    assert cli("replay whole 5 --target whole/theirs.yaml").status == 0
    assert Path("whole/ran").exists()
