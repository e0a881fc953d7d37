from pathlib import Path

import pytest

from p4interp.catalog import all_rules

BRANCHES = "if (h.data.a == 1) {\nh.data.b = h.data.b |+| 1;\n} else {\nh.data.b = 3;\n}\n"


def reached(ran):
    return {line["rule"] for line in ran.lines if line["status"] == "reached"}


@pytest.fixture
def corpus(write):
    write("t/x", BRANCHES, "packet 0 0002\n")


def test_json_has_a_line_for_every_rule(cli, corpus):
    ran = cli("coverage t --json")
    assert sorted(line["rule"] for line in ran.lines) == sorted(all_rules())
    assert set(ran.statuses) == {"reached", "missed"}
    assert {all_rules()[rule].phase.value for rule in reached(ran)} >= {"typing", "execution"}


def test_code_that_no_packet_runs_counts_for_typing_only(cli, corpus):
    Path("before.jsonl").write_text(cli("coverage t --json").out)
    Path("t/x__then.stf").write_text("packet 0 0102\n")
    ran = cli("coverage t --json -j1 --compare before.jsonl")
    gained = [line for line in ran.lines if line["status"] != line["before"]]
    assert any("saturat" in line["rule"] for line in gained)
    assert {(line["phase"], line["status"]) for line in gained} == {("execution", "reached")}
    assert f"0 gained, {len(gained)} lost" in cli("coverage t/x.stf --compare t -j1").out


def test_a_refused_program_reaches_the_rule_that_refuses_it(cli, write):
    write("bad", "h.data.a = 16w1;")
    (diagnostic,) = cli("check bad.p4 --json").lines[0]["diagnostics"]
    assert reached(cli("coverage bad.p4 --json")) == {diagnostic["rule"]}


def test_lcov_and_the_list_of_missed_parts(cli, corpus):
    ran = cli("coverage t --lcov out/lcov.info --programs")
    assert "t/x.p4:11:1: missed statement" in ran.out
    lines = Path("out/lcov.info").read_text().splitlines()
    assert {f"SF:{Path('t/x.p4').absolute()}", "DA:11,0", "DA:13,1", "end_of_record"} <= set(lines)
    assert sorted(line[-1] for line in lines if line.startswith("BRDA:10,")) == ["0", "1"]


def test_fail_under(cli, corpus):
    assert cli("coverage t --fail-under 1").status == 0
    assert cli("coverage t --fail-under 99").status == 1


def test_the_subset_drops_what_adds_nothing(cli, corpus):
    Path("t/x__then.stf").write_text("packet 0 0102\n")
    Path("t/x__both.stf").write_text("packet 0 0102\npacket 0 0002\n")
    cli("coverage t -j1 --subset few.txt --subset-keeps parts")
    assert Path("few.txt").read_text() == "t/x__both.stf\n"


def test_a_file_of_another_kind_is_refused(cli):
    Path("notes.txt").write_text("[1]")
    assert cli("coverage notes.txt").status == 2
