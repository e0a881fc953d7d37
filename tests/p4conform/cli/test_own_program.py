"""A user's own program, under the control plane that they have."""

import ast
import shutil
from pathlib import Path

import pytest

import p4stf

DATA = Path(__file__).parents[2] / "data/entries"
GIVEN = "--entries gateway.txt"
ROUTED = "000a0001050000000000000000" + "00" * 50


@pytest.fixture(autouse=True)
def files(tmp_path):
    shutil.copytree(DATA, tmp_path, dirs_exist_ok=True)
    (tmp_path / "gateway.stf").rename(tmp_path / "elsewhere.stf")


def test_a_suite_follows_its_program_and_takes_other_entries(cli):
    made = cli(f"testgen gateway.p4 {GIVEN} --out t --reach route --json")
    assert {(line["kind"], line["status"]) for line in made.lines} == {
        ("entry", "reached"),
        ("table action", "reached"),
        ("table action", "unreachable"),
    }
    assert {line["line"] for line in made.lines if line["kind"] == "entry"} == {4, 6}
    assert cli("test t -j1").status == cli(f"test t -j1 {GIVEN}").status == 0
    Path("other.txt").write_text(Path("gateway.txt").read_text().replace("0x33 3", "0x33 4"))
    assert cli("test t -j1 --entries other.txt").status == 1
    program = Path("gateway.p4")
    program.write_text(program.read_text().replace("h.data.mac = mac;", ""))
    assert cli("test t -j1").status == 1


def test_an_edited_test_is_not_replaced_and_a_stale_one_goes(cli):
    assert cli("testgen sketch.p4 --out t").status == 0
    test = Path("t/sketch__testgen1.stf")
    assert "\n#p4conform: check_register " in test.read_text()
    assert any(isinstance(each, p4stf.CheckRegister) for each in p4stf.parse_file(test).commands)
    test.write_text("# Mine.\n")
    assert cli("testgen sketch.p4 --out t").status == 2 and test.read_text() == "# Mine.\n"


def test_assume_restricts_the_packets(cli):
    made = cli("testgen sketch.p4 --out t --assume", "h.data.key == 0x42")
    packets = p4stf.parse_file("t/sketch__testgen1.stf").packets
    assert made.status == 0 and {packet.data[0] for packet in packets} == {0x42}
    assert cli("testgen sketch.p4 --out u --assume false").status == 1
    assert "h.data.key" in cli("testgen sketch.p4 --out u --assume", "h.data.kye == 1").err
    assert "`Gateway.route`" in cli("testgen gateway.p4 --out u --reach ruote").err


def test_captures_and_ptf(cli):
    assert cli("testgen sketch.p4 --out t --format pcap").status == 0
    sent = p4stf.read_pcap("t/sketch__testgen1_1_out.pcap").packets
    assert 3 in {packet.data[1] for packet in sent}
    assert cli(f"testgen gateway.p4 {GIVEN} --out t --format ptf --reach acl").status == 0
    module = ast.parse(Path("t/gateway__testgen.py").read_text())
    assert "Test1" in {node.name for node in module.body if isinstance(node, ast.ClassDef)}


def test_tests_may_lie_elsewhere(cli):
    assert "--program" in cli("test elsewhere.stf").out
    ran = cli(f"test --program gateway.p4 elsewhere.stf {GIVEN} --json")
    assert ran.statuses == ["pass"] and "gateway.txt:34: warning" in ran.err


def test_a_wrong_entry_is_named_in_its_own_file(cli):
    Path("mine.rules").write_text("\nadd ruote drop()")
    for command in ("run sketch.p4", "test --program sketch.p4"):
        ran = cli(f"{command} elsewhere.stf --entries mine.rules")
        assert ran.status and "mine.rules:2: there is no table" in ran.err + ran.out


def test_entries_with_no_packet_get_packets(cli):
    Path("only.stf").write_text("register_write counts 0 7")
    assert cli("diff sketch.p4 only.stf --save saved --solver-time 0").status == 0
    script = p4stf.parse_file(next(Path("saved").glob("*.stf")))
    assert script.packets and script.commands[0] == p4stf.RegisterWrite("counts", 0, 7)
    assert cli("coverage --program sketch.p4 only.stf --program-fail-under 100").status == 0


def test_coverage_of_a_capture_leads_with_the_program(cli):
    p4stf.write_pcap("in.pcap", [bytes.fromhex(ROUTED)])
    line = f"coverage gateway.p4 in.pcap {GIVEN}"
    first = cli(f"{line} --json").lines[0]
    assert first["program"] == "gateway.p4" and first["entries"] == {"reached": 1, "total": 7}
    assert {each["line"] for each in first["missed"] if each["kind"] == "entry"} >= {6, 10, 11}
    ran = cli(f"{line} --program-fail-under 90")
    assert (
        ran.status == 1 and ran.out.startswith("program ") and "gateway.txt:6:1: missed" in ran.out
    )
    assert cli("coverage sketch.p4 --program-fail-under 1").status == 1


def test_run_shows_the_state(cli):
    Path("in.stf").write_text("packet 0 0600\n" * 3)
    (line,) = cli("run sketch.p4 in.stf --state --json -o sketch.stf").lines
    assert line["registers"] == {"Count.counts": {"2": 3}}
    assert line["counters"] == {"Count.seen": {"0": {"packets": 3, "bytes": 6}}}
    assert [(each["packet"], each["fields"]["key"]) for each in line["digests"]] == [(3, 6)]
    assert "check_register Count.counts(2) == 0x3" in line["stf"]
    assert cli("test sketch.stf").status == 0


def test_the_gate_counts_no_packets_but_those_of_the_tests(cli):
    Path("none").mkdir()
    assert cli(f"coverage gateway.p4 none {GIVEN} --program-fail-under 1 -j1").status == 1


def test_packets_meet_every_assumption(cli):
    cli("testgen gateway.p4 --out t --reach route --assume h.data.word==7 --assume h.data.mac==0")
    packets = p4stf.parse_file("t/gateway__testgen1.stf").packets
    assert {each.data[5:13].hex() for each in packets} == {"0000000000000007"}


def test_every_property_is_claimed(cli):
    verify = f"verify gateway.p4 {GIVEN} --assume h.data.op==0 --property"
    assert cli(f"{verify} true").status == 0
    assert cli(f"{verify} out.port==1 --property true").status == 1
