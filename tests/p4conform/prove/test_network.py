import json
import shutil

from p4conform.cli import main


def test_a_packet_crosses_two_switches(prove, proofs):
    record = prove("network", proofs / "network/line.yaml", "--send", "left:0", "02000009")
    assert record["sent"] == [{"port": "right:1", "data": "02000007", "route": "left:0 -> right:0"}]


def test_a_way_is_found_and_replayed(prove, proofs):
    record = prove("network", proofs / "network/line.yaml", "--isolated", "left:0", "right:1")
    assert record["message"] == "this packet goes left:0 -> right:0 -> right:1"
    assert record["counterexamples"][0].startswith("packet 0 02")


def test_no_way_is_proved(prove, proofs):
    record = prove("network", proofs / "network/line.yaml", "--isolated", "left:0", "right:2")
    assert record["status"] == "proved"


def test_every_outcome_is_listed(program, tmp_path, capsys):
    program("bit<1> coin; sm.egress_spec = 2 + (bit<9>) coin;")
    topology = tmp_path / "one.yaml"
    topology.write_text("version: 1\nswitches: {s: {program: program.p4}}\n")
    assert main(["network", str(topology), "--send", "s:0", "01020304", "--json"]) == 0
    lines = map(json.loads, capsys.readouterr().out.splitlines())
    assert [line["sent"][0]["port"] for line in lines] == ["s:2", "s:3"]


def test_a_link_to_nowhere_names_its_line(proofs, tmp_path, capsys):
    shutil.copytree(proofs, tmp_path / "proofs")
    topology = tmp_path / "proofs/network/line.yaml"
    topology.write_text(topology.read_text().replace("right:0]", "rihgt:0]"))
    assert main(["network", str(topology), "--send", "left:0", "00"]) == 2
    assert "line.yaml:7: error" in capsys.readouterr().err


def test_a_port_on_a_link_can_be_the_goal(prove, proofs):
    record = prove("network", proofs / "network/line.yaml", "--isolated", "left:0", "left:1")
    assert record["message"] == "this packet goes left:0 -> left:1"
