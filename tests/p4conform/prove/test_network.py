import json
import shutil

import pytest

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


ROUTE = """
action forward(bit<9> port) { sm.egress_spec = port; }
table route {
    key = { h.data.destination : exact; }
    actions = { forward; }
    default_action = forward(511);
}
"""


@pytest.mark.parametrize(
    ("change", "way_out", "status"),
    [
        ("h.data.ttl = h.data.ttl - 1;", "", "proved"),
        ("", "add route destination:2 forward(port:3)", "proved"),
        (
            "if (sm.ingress_port == 2) { h.data.destination = 2; }",
            "add route destination:2 forward(port:3)",
            "refuted",
        ),
    ],
)
def test_a_forwarding_loop(change, way_out, status, prove, program, tmp_path):
    """Only destination 1 gets from `a` to `b`, which sends it back."""
    program(
        f"if (h.data.isValid()) {{ route.apply(); {change} }} else {{ mark_to_drop(sm); }}", ROUTE
    )
    onward = "add route destination:1 forward(port:1)\n"
    (tmp_path / "a.stf").write_text(onward)
    (tmp_path / "b.stf").write_text(onward + way_out)
    topology = tmp_path / "ring.yaml"
    topology.write_text(
        "version: 1\nswitches:\n"
        "  a: {program: program.p4, entries: a.stf}\n  b: {program: program.p4, entries: b.stf}\n"
        "links: [[a:1, b:0], [b:1, a:2]]\n"
    )
    assert prove("network", topology, "--isolated", "a:0", "b:3")["status"] == status


@pytest.mark.parametrize(("port", "status"), [(2, "refuted"), (3, "proved")])
def test_each_state_in_which_a_script_sends_counts(port, status, prove, program, tmp_path):
    program("if (h.data.isValid()) { route.apply(); } else { mark_to_drop(sm); }", ROUTE)
    script = "add route destination:1 forward(port:2)\npacket 0 01020304\nremove route\n"
    (tmp_path / "s.stf").write_text(script)
    topology = tmp_path / "one.yaml"
    topology.write_text("version: 1\nswitches: {s: {program: program.p4, entries: s.stf}}\n")
    assert prove("network", topology, "--isolated", "s:0", f"s:{port}")["status"] == status
    assert prove("network", topology, "--send", "s:0", "01020304")["sent"] == []
    assert main(["network", str(topology), "--send", "s:600", "01020304"]) == 2
