import json
import shutil

import pytest

import p4stf
from p4conform.documents import DocumentError
from p4conform.entries import EntriesFile, read_together
from p4conform.entries.topology import read_exercise
from p4interp.frontend import SourceOptions


def entry(table, action, match, priority=None, **data):
    named = {"table": f"Gateway.{table}", "action_name": action, "action_params": data}
    return {**named, "match": match, "priority": priority, "default_action": not match}


RUNTIME = {
    "target": "bmv2",
    "bmv2_json": "build/gateway.json",
    "_comment": "a { in a string",
    "table_entries": [
        entry("route", "drop", None),
        entry("route", "forward", {"h.data.ip": ["10.0.1.0", 24]}, mac="08:00:00:00:01:11", port=2),
        entry("acl", "mark", {"h.data.ip": ["10.0.0.0", "255.0.0.0"]}, 1, value=1),
        entry("acl", "mark", {"h.data.word": [80, 90], "s.ingress_port": 2}, 2, value=-2),
        entry("station", "mark", {"h.data.mac": [170], "h.data.$valid$": 1}, value=7),
    ],
    "multicast_group_entries": [
        {"multicast_group_id": 1, "replicas": [{"egress_port": 4, "instance": 9}]}
    ],
    "clone_session_entries": [
        {"clone_session_id": 5, "replicas": [{"egress_port": p, "instance": 1} for p in (6, 7)]}
    ],
}


def test_a_runtime_file(read, failure):
    test = """
        packet 0 00 0a000105 000000000000 0000 00; expect 2 00 0a000105 080000000111 0000 00
        packet 0 00 0b000105 000000000000 0000 00
        packet 2 01 0a000001 000000000000 0055 00; expect 1 01 0a000001 000000000000 0055 fe
        packet 3 01 0a000001 000000000000 0055 00; expect 1 01 0a000001 000000000000 0055 01
        packet 0 02 00000000 0000000000aa 0000 00; expect 1 02 00000000 0000000000aa 0000 07
        packet 0 04 00000000 000000000000 0001 00; expect 4 04 00000000 000000000000 0009 00
        packet 0 05 00000000 000000000000 0005 00; expect 1; expect 6; expect 7
    """
    assert failure(read("s1-runtime.json", json.dumps(RUNTIME, indent="\t")), test) == ""


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        (entry("rout", "drop", None), "did you mean `Gateway.route`?"),
        (entry("route", "drop", {"h.data.pi": [0, 0]}), "did you mean `h.data.ip`?"),
        (entry("route", "forward", None, mac=1, prot=1), "did you mean `port`?"),
        (entry("route", "forward", None, mac=1, port=512), "`port`: 0x200 does not fit"),
        (entry("route", "drop", {"h.data.ip": "10.0.0.0"}), "write [VALUE, LENGTH]"),
        (entry("acl", "drop", {"h.data.ip": [0, 0]}), 'needs a "priority"'),
        (entry("station", "mark", {"h.data.mac": 1}, value=1), "needs a value"),
        ({"table": "route", "action_name": "drop", "default_actoin": True}, '"default_action"?'),
        ({"table": 3}, "must be a string"),
    ],
)
def test_an_entry_that_does_not_fit_is_named(read, wrong, message):
    text = (
        f'{{"table_entries": [\n{json.dumps(entry("route", "drop", None))},\n{json.dumps(wrong)}]}}'
    )
    with pytest.raises(p4stf.StfError) as caught:
        read("a.json", text)
    assert "a.json:3: " in str(caught.value) and message in str(caught.value)


@pytest.mark.parametrize("text", ['{\n"a": [1,]}', "[" * 100_000, "[]", '{"pipelines": []}', ""])
def test_other_json_is_refused(read, text):
    with pytest.raises(p4stf.StfError, match=r"a\.json"):
        read("a.json", text)


def test_text_of_the_right_length_is_its_bytes(read):
    entries = [entry("route", "forward", {"h.data.ip": ["1234", 32]}, mac="P4\0lan", port="7")]
    (added,) = read("a.json", json.dumps({"table_entries": entries})).script.commands
    assert added.keys[0].match.value == 0x31323334
    assert {each.name: each.value for each in added.action.arguments} == {
        "mac": 0x5034006C616E,
        "port": 7,
    }


def test_another_ending_that_is_not_stf_gets_advice(read):
    with pytest.raises(p4stf.StfError, match=r"s1\.cli:1: .* --entries-format cli"):
        read("s1.cli", "table_add route drop 0/0 =>")


def test_links_without_ports_are_numbered_as_the_older_tutorials_do(gateway, tmp_path):
    shutil.copy(gateway.path, tmp_path)
    links = [["s3", "s1"], ["s1", "s2", "0", 0.5], ["s1", "h2"], ["h11", "s1"], ["s2", "s3"]]
    switches = {"s1": {}, "s2": {}, "s3": {}}
    path = tmp_path / "topology.json"
    path.write_text(json.dumps({"hosts": ["h2", "h11"], "switches": switches, "links": links}))
    exercise = read_exercise(path, SourceOptions())
    assert exercise.hosts == {"h11": ("s1", 1), "h2": ("s1", 2)}
    ends = [exercise.links[each] for each in (("s1", 3), ("s1", 4), ("s2", 2))]
    assert ends == [("s2", 1), ("s3", 1), ("s3", 2)]


def test_a_runtime_file_loads_the_program_anew_after_the_commands(gateway, tmp_path):
    (tmp_path / "s.txt").write_text("mirroring_add 1 2\ntable_add route drop 0/0 =>")
    (tmp_path / "s.json").write_text("{}")
    entries = read_together(map(EntriesFile, (tmp_path / "s.txt", tmp_path / "s.json")), gateway)
    assert entries.script.commands == (p4stf.MirroringAdd(1, 2),)
    assert "s.txt:2: warning: the entries" in entries.warnings[0]


def test_a_topology_finds_its_files_from_the_folder_of_the_exercise(gateway, tmp_path):
    shutil.copy(gateway.path, tmp_path)
    (tmp_path / "topo").mkdir()
    (tmp_path / "topo/s1.json").write_text(json.dumps(RUNTIME))
    (tmp_path / "topo/s1.txt").write_text("mirroring_add 1 2")
    switches = {"s1": {"runtime_json": "topo/s1.json", "cli_input": "topo/s1.txt"}, "s2": {}}
    links = [["h1", "s1-p1"], ["s1-p2", "s2-p3", "5ms", 10]]
    path = tmp_path / "topo/topology.json"
    path.write_text(json.dumps({"switches": switches, "links": links}))
    exercise = read_exercise(path, SourceOptions())
    assert exercise.hosts == {"h1": ("s1", 1)}
    assert exercise.links == {("s1", 2): ("s2", 3), ("s2", 3): ("s1", 2)}
    commands = exercise.switches["s1"].script.commands
    assert p4stf.MirroringAdd(1, 2) in commands and p4stf.McGroupCreate(1) in commands
    path.write_text(json.dumps({"switches": switches, "links": [["h1", "s3-p1"]]}))
    with pytest.raises(DocumentError, match="there is no switch `s3`"):
        read_exercise(path, SourceOptions())
