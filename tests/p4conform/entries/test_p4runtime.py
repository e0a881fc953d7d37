from dataclasses import replace

import pytest

import p4stf
from p4conform.entries import EntriesFile
from p4conform.entries.protos import read_message

pytest.importorskip("p4", reason="the extra `p4runtime` is not installed")

P4INFO = """
tables { preamble { id: 1 name: "Gateway.route" } match_fields { id: 1 name: "h.data.ip" } }
tables {
  preamble { id: 2 name: "Gateway.acl" }
  match_fields { id: 1 name: "h.data.ip" }
  match_fields { id: 2 name: "h.data.word" }
  match_fields { id: 3 name: "s.ingress_port" type_name { name: "port_t" } }
}
tables {
  preamble { id: 3 name: "Gateway.spread" }
  match_fields { id: 1 name: "h.data.word" } implementation_id: 30
}
actions {
  preamble { id: 10 name: "Gateway.forward" }
  params { id: 1 name: "mac" } params { id: 2 name: "port" }
}
actions { preamble { id: 11 name: "Gateway.mark" } params { id: 1 name: "value" } }
actions { preamble { id: 12 name: "Gateway.drop" } a_field_of_a_later_version: 1 }
action_profiles { preamble { id: 30 name: "Gateway.hops" } }
registers { preamble { id: 40 name: "Gateway.levels" } }
type_info { new_types { key: "port_t" value { translated_type { sdn_string {} } } } }
"""


def update(entity, change="INSERT"):
    return f"updates {{ type: {change} entity {{ {entity} }} }}\n"


def forward(port):
    data = rf'params {{ param_id: 1 value: "\x11" }} params {{ param_id: 2 value: "\x0{port}" }}'
    return f"action {{ action_id: 10 {data} }}"


def route(first, action=""):
    match = rf'match {{ field_id: 1 lpm {{ value: "\x{first}\0\0\0" prefix_len: 8 }} }}'
    return f"table_entry {{ table_id: 1 {match} {action and f'action {{ {action} }}'} }}"


def acl(match, priority, value):
    action = rf'action {{ action {{ action_id: 11 params {{ param_id: 1 value: "\{value}" }} }} }}'
    return f"table_entry {{ table_id: 2 {match} priority: {priority} {action} }}"


MEMBER = "action_profile_member {{ action_profile_id: 30 member_id: 9 {} }}"
REQUESTS = "".join(
    [
        "# One request.\ndevice_id: 1\n",
        update(route("0a", forward(2))),
        update(route("0b", forward(2))),
        update(route("0a", forward(3)), "MODIFY"),
        update(route("0b"), "DELETE"),
        "# And another.\ndevice_id: 1\n",
        update(acl("", 1, 1)),
        update(acl('match { field_id: 3 optional { value: "2" } }', 2, 2)),
        update(MEMBER.format(forward(4))),
        update("action_profile_group { action_profile_id: 30 group_id: 1 members {member_id: 9} }"),
        update(
            r'table_entry { table_id: 3 match { field_id: 1 exact { value: "\1" } } '
            "action { action_profile_group_id: 1 } }"
        ),
        update(MEMBER.format(forward(5)), "MODIFY"),
        update(
            "packet_replication_engine_entry { multicast_group_entry { multicast_group_id: 1 "
            'replicas { egress_port: 4 instance: 9 } replicas { port: "6" instance: 1 } } }'
        ),
        update(r'register_entry { register_id: 40 data { bitstring: "\x4d" } }', "MODIFY"),
    ]
)
TEST = """
    packet 0 00 0a000105 000000000000 0000 00; expect 3 00 0a000105 000000000011 0000 00
    packet 0 00 0b000105 000000000000 0000 00; expect 1 00 0b000105 000000000000 0000 00
    packet 2 01 0a000001 000000000000 0055 00; expect 1 01 0a000001 000000000000 0055 02
    packet 3 01 0a000001 000000000000 0055 00; expect 1 01 0a000001 000000000000 0055 01
    packet 0 03 00000000 000000000000 0001 00; expect 5 03 00000000 000000000011 0001 00
    packet 0 04 00000000 000000000000 0001 00; expect 4 04 00000000 000000000000 0009 00; expect 6
    packet 0 06 00000000 000000000000 0003 00; expect 1 06 00000000 000000000000 0003 4d
"""


@pytest.fixture
def p4info(tmp_path):
    (path := tmp_path / "p4info.txtpb").write_text(P4INFO)
    return path


def test_text_and_binary_requests_give_the_same_commands(read, failure, p4info, tmp_path):
    entries = read("a.txtpb", REQUESTS, p4info=p4info)
    assert failure(entries, TEST) == ""
    binary = read_message("WriteRequest", tmp_path / "a.txtpb", False).SerializeToString()
    assert read("a.binpb", binary, p4info=p4info).script == entries.script
    assert read("a.txt", REQUESTS, format="p4runtime", p4info=p4info).script == entries.script


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        (update("table_entry { table_id: 7 }"), "none of its tables with the id 7"),
        (update(route("0a", forward(2))), "line 3 has already given Gateway.route these keys"),
        (update(route("0c"), "DELETE"), "has no entry with these keys"),
        (update(acl("", 0, 1)), "needs a `priority`"),
        (update(acl('match { field_id: 1 exact { value: "" } }', 1, 1)), "is matched as ternary"),
        (update("tabel_entry { }"), 'no field named "tabel_entry"'),
        (update("extern_entry { }"), "is not supported"),
    ],
)
def test_an_update_that_does_not_fit_is_named(read, p4info, wrong, message):
    with pytest.raises(p4stf.StfError) as caught:
        read("a.txtpb", REQUESTS + wrong, p4info=p4info)
    assert "a.txtpb:17: " in str(caught.value) and message in str(caught.value)


def test_only_a_copy_of_an_entry_of_the_program_is_skipped(gateway, p4info, tmp_path):
    own = "actions = { mark; drop; } entries = { (_, _, _): mark(1); }"
    case = replace(gateway, source=gateway.source.replace("actions = { mark; drop; }", own))
    (path := tmp_path / "a.txtpb").write_text(update(acl("", 1, 1)) + update(acl("", 5, 2)))
    (added,) = EntriesFile(path, p4info=p4info).read(case).script.commands
    assert (added.priority, added.action.arguments[0].value) == (5, 2)


def test_what_is_no_request_is_refused(read, p4info):
    with pytest.raises(p4stf.StfError, match="--p4info"):
        read("a.txtpb", REQUESTS)
    with pytest.raises(p4stf.StfError, match="this is no WriteRequest"):
        read("a.binpb", REQUESTS, p4info=p4info)


def test_requests_in_a_txt_file_get_advice(read):
    with pytest.raises(p4stf.StfError, match=r"entries\.pb\.txt:3: .* --entries-format p4runtime"):
        read("entries.pb.txt", REQUESTS)


def test_the_log_of_the_tutorials_controller_is_read_with_its_lines(read, tmp_path):
    (tmp_path / "p4info.txt").write_text(P4INFO)
    calls = {
        "SetForwardingPipelineConfig": "Message too long (9000 bytes)! Skipping log...\n",
        "Write": update(route("0a", forward(2))),
        "Read": "entities { }\n",
    }
    log = "".join(
        f"\n[2024-01-01 10:00:00.000] /p4.v1.P4Runtime/{call}\n---\n{body}---\n"
        for call, body in calls.items()
    )
    options = {"format": "p4runtime", "p4info": tmp_path / "p4info.txt"}
    (added,) = read("s1-p4runtime-requests.txt", log, **options).script.commands
    assert (added.table, added.line) == ("Gateway.route", 9)
