import os
import re
import shutil
from contextlib import closing
from dataclasses import replace

import pytest
import yaml

import p4stf
from p4conform import Verdict, diff
from p4conform.case import Case
from p4conform.shipped import corpora_folder
from p4conform.targets import open_target
from p4conform.targets.protocol import Accepted, Crashed, Ran, Refused, Stage, TimedOut, Unsupported
from p4conform.targets.staging import stage
from p4interp.frontend import SourceOptions

DECLARATIONS = """
    counter(4, CounterType.packets_and_bytes) seen;
    direct_counter(CounterType.packets) hits;
    register<int<8>>(4) cells;
    meter(2, MeterType.packets) rate;
    action set(bit<8> value) { hdr.h.b = value; }
    table by_mask { key = { hdr.h.b: ternary; } actions = { set; } counters = hits; }
    table by_prefix { key = { hdr.h.b: lpm; } actions = { set; } }
    table by_range { key = { hdr.h.b: range; hdr.h.isValid(): optional; } actions = { set; } }
    table by_member {
        key = { hdr.h.b: exact; } actions = { set; } implementation = action_profile(4);
    }
    table dead { key = { hdr.h.b: exact; } actions = { set; } }
"""
INGRESS = """
    s.egress_spec = 1;
    seen.count(2);
    if (false) { dead.apply(); }
    switch (hdr.h.a) {
        1: { by_mask.apply(); }
        2: { by_prefix.apply(); }
        3: { by_range.apply(); }
        4: { by_member.apply(); }
        5: { int<8> old; cells.read(old, 1); cells.write(1, old - 1); hdr.h.b = (bit<8>) old; }
        6: { s.mcast_grp = 7; }
        7: { clone(CloneType.I2E, 5); }
        8: { mark_to_drop(s); }
        9: { rate.execute_meter(1, hdr.h.b); }
        10: { hdr.h.setInvalid(); }
        11: { assert(hdr.h.b == 0); }
        12: { resubmit_preserving_field_list(0); }
    }
"""
EGRESS = """
    if (hdr.h.a == 13 && hdr.h.b != 0) {
        hdr.h.b = hdr.h.b - 1;
        recirculate_preserving_field_list(0);
    }
"""


@pytest.fixture(scope="module", params=["recorded", "native", "docker"])
def target(request):
    if request.param == "recorded":
        yield request.getfixturevalue("recorded_bmv2")
        return
    if request.param == "native":
        request.getfixturevalue("bmv2")
        name = "bmv2:native"
    else:
        name = f"bmv2:docker={request.getfixturevalue('container_image')}"
    with closing(open_target(name)) as target:
        yield target


@pytest.fixture
def play(target, v1model):
    return lambda script: target.run(v1model(INGRESS, script, DECLARATIONS, EGRESS))


def answers(observation):
    assert isinstance(observation, Ran), observation
    return [
        " ".join(sorted(f"{sent.port}:{sent.data.hex()}" for sent in response.sent))
        if response.reading is None
        else response.reading
        for response in observation.responses
    ]


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("packet 0 0800; packet 0 0000; packet 0 0800", ["", "1:0000", ""]),
        ("packet 0 0dff; packet 0 0001", ["1:0d00", "1:0001"]),
        ("packet 0 0a00", [""]),
        (
            "add by_mask 1 b:0x** set(value:1); add by_mask 20000 b:0x1* set(value:2);"
            "packet 0 0111; packet 0 0121",
            ["1:0102", "1:0101"],
        ),
        (
            "add by_prefix b:0x1* set(value:1); add by_prefix b:0x18/5 set(value:2);"
            "packet 0 0217; packet 0 0219; setdefault by_prefix set(value:3); packet 0 0220",
            ["1:0201", "1:0202", "1:0203"],
        ),
        (
            "add by_range 1 b:3->5 h:1 set(value:9); packet 0 0305; packet 0 0306",
            ["1:0309", "1:0306"],
        ),
        (
            "add by_member b:1 set(value:7); add by_member b:2 set(value:8); remove by_member b:1;"
            "packet 0 0401; packet 0 0402; remove all; packet 0 0402",
            ["1:0401", "1:0408", "1:0402"],
        ),
        ("add dead b:1 set(value:7); packet 0 0001", ["1:0001"]),
        (
            "add by_mask 1 b:0x00 set(value:0) = A; counter_write seen 2 10 100; packet 0 010000;"
            "check_counter seen(2) bytes == 0; check_counter seen(2) packets == 0;"
            "check_counter hits($A) packets == 0",
            ["1:010000", 103, 11, 1],
        ),
        (
            "register_write cells 1 -2; packet 0 0500; check_register cells(1) == 0;"
            "register_reset cells; packet 0 05ff",
            ["1:05fe", 0xFD, "1:0500"],
        ),
        (
            "mc_mgrp_create 7; mc_node_create 0 2 300; mc_node_associate 7 0; packet 0 0600;"
            "mc_node_update 0 4; packet 0 0600; mirroring_add_mc 5 7; packet 0 0700",
            ["2:0600 300:0600", "4:0600", "1:0700 4:0700"],
        ),
        (
            "mirroring_add 5 3; packet 0 0700; mirroring_delete 5; packet 0 0700",
            ["1:0700 3:0700", "1:0700"],
        ),
        (
            "meter_set_rates rate 1 0.000000001:1 0.000000002:2;" + "packet 0 09ff;" * 3,
            ["1:0900", "1:0901", "1:0902"],
        ),
    ],
)
def test_scripts(play, script, expected):
    assert answers(play(script)) == expected


def test_no_output_is_ever_given_to_the_wrong_input(play):
    inputs = [(kind, n) for n in range(60) for kind in (13, 8, 0)]
    sent = {13: "1:0d00", 8: "", 0: "1:00{:02x}"}
    script = "".join(f"packet 0 {kind:02x}{n:02x}\n" for kind, n in inputs)
    assert answers(play(script)) == [sent[kind].format(n) for kind, n in inputs]


def test_a_switch_that_aborts_keeps_its_earlier_answers(play):
    observation = play("packet 0 0b00; packet 0 0b01; packet 0 0000")
    assert isinstance(observation, Crashed)
    assert (observation.stage, len(observation.responses)) == (Stage.SWITCH, 1)
    assert answers(play("packet 0 0b00")) == ["1:0b00"]


@pytest.mark.parametrize(
    ("script", "complaint"),
    [
        ("add by_msak b:1 set(value:1)", r"case\.stf:1: there is no table .*`I\.by_mask`"),
        ("add by_mask b:1 set(value:256)", "does not fit in 8 bits"),
        ("add by_prefix b:1 set(value:1)\n" * 2, r"case\.stf:2: .*already has an entry"),
        ("register_write cells 4 0", "past the end"),
    ],
)
def test_a_script_that_does_not_fit_its_program(play, script, complaint):
    with pytest.raises(p4stf.StfError, match=complaint):
        play(script)


@pytest.mark.parametrize(
    "script",
    [
        "$(touch x)",
        "mc_node_create 0 512",
        "mirroring_add 32768 1",
        "add by_mask b:1 set(value:1) = A; remove all; check_counter hits($A) packets == 0",
    ],
)
def test_commands_that_bmv2_cannot_follow(play, script):
    assert isinstance(play(script), Unsupported)


def test_versions(target):
    versions = target.versions()
    assert versions["p4c-bm2-ss"][0].isdigit() and versions["simple_switch"]
    assert ("image" in versions) == ("docker" in target.name)


def test_a_packet_that_never_finishes_is_stopped(bmv2, opened, v1model, monkeypatch):
    monkeypatch.setenv("P4CONFORM_PACKET_SECONDS", "0.5")
    case = v1model(INGRESS, "packet 0 0000; packet 0 0c00", DECLARATIONS)
    observation = opened("bmv2").run(case)
    assert isinstance(observation, TimedOut)
    assert (observation.stage, len(observation.responses)) == (Stage.SWITCH, 1)


def test_a_limit_is_no_refusal(bmv2, opened, v1model):
    target = opened("bmv2")
    assert isinstance(target.run(v1model("hdr.h.a = true;")), Refused)
    assert isinstance(
        target.run(v1model("t.apply(); t.apply();", "", "table t { actions = {} }")), Unsupported
    )
    assert isinstance(target.run(replace(v1model(), source="#include <pna.p4>")), Unsupported)


def test_the_switch_may_be_behind_a_wrapper(bmv2, tool, opened, v1model, monkeypatch):
    real = shutil.which("simple_switch")
    wrapper = tool("simple_switch", f"sys.exit(os.spawnv(os.P_WAIT, {real!r}, sys.argv))")
    monkeypatch.setenv("PATH", str(wrapper.parent), prepend=os.pathsep)
    case = v1model(INGRESS, "mirroring_add 5 3; packet 0 0dff", DECLARATIONS, EGRESS)
    assert answers(opened("bmv2").run(case)) == ["1:0d00"]


def passes(target, test):
    case = Case.read(test.with_suffix(".p4"), test)
    observation = target.run(case)
    if not isinstance(observation, Ran):
        return False
    packets = [r for r in observation.responses if r.reading is None]
    outputs = [[p4stf.Sent(sent.port, sent.data) for sent in r.sent] for r in packets]
    return p4stf.match(case.script, outputs).passed


def test_psa(bmv2_psa, shared, opened):
    test = shared / "suites/p4c/p4_16_samples/psa-i2e-cloning-basic-bmv2.stf"
    assert passes(opened("bmv2"), test)


P4_14 = """
header_type h_t { fields { a: 8; } }
header h_t h;
register unused { width: 8; instance_count: 2; }
parser start { extract(h); return ingress; }
action set(dead, live) { modify_field(h.a, dead); modify_field(h.a, live); }
table t { actions { set; } }
control ingress { apply(t); }
"""


def test_p4_14_with_what_the_compiler_deletes_as_dead(bmv2, opened):
    script = p4stf.parse("register_write unused 0 1; setdefault t set(dead:1, live:2); packet 0 00")
    observation = opened("bmv2").run(Case("old", P4_14, script, SourceOptions(std="p4-14")))
    if isinstance(observation, Unsupported) and "built without P4_14" in observation.message:
        pytest.skip(observation.message)
    assert answers(observation) == ["0:02"]


@pytest.mark.slow
@pytest.mark.parametrize("target", ["native", "docker"], indirect=True)
def test_p4c_suite(target, shared):
    tests = sorted((shared / "suites/p4c/p4_16_samples").rglob("*.stf"))
    staged = {test: stage(Case.read(test.with_suffix(".p4"))) for test in tests}
    ours = [test for test in tests if staged[test].mentions("(V1Switch|PSA_Switch)")]
    assert len(ours) == 230
    listed = yaml.safe_load((corpora_folder() / "exclusions.yaml").read_text())["test-bmv2"]
    failed = [test for test in ours if not passes(target, test)]
    assert [str(test.relative_to(shared / "suites")) for test in failed] == list(listed)


def test_entries_that_the_switch_cannot_take_are_unsupported(bmv2):
    test = corpora_folder() / "conformance/undefined/added-against-initial-priority.stf"
    assert (
        diff(Case.read(test.with_suffix(".p4"), test), "bmv2:native").verdict is Verdict.UNSUPPORTED
    )


def test_a_departure_with_no_architecture_is_still_put_to_the_compiler(bmv2, opened):
    case = Case.read(corpora_folder() / "typing/expressions/cast.new-type.p4")
    assert isinstance(opened("bmv2:native").run(case), Accepted | Refused)


def test_entries_that_differ_only_outside_the_mask_of_a_key_are_no_error(bmv2, v1model):
    table = """action set(bit<8> value) { hdr.h.b = value; }
        table t { key = { hdr.h.a & 0x0F: exact @name("k"); } actions = { set; } }"""
    script = "add t k:0x01 set(value:7)\nadd t k:0x11 set(value:8)\npacket 0 0100"
    with closing(open_target("bmv2:native")) as target:
        assert answers(target.run(v1model("t.apply();", script, table))) == ["0:0107"]


def test_a_control_with_a_constructor_argument_keeps_the_names_of_its_tables(bmv2, small_case):
    table = """action set(bit<8> v) { hdr.data.b = v; } table t {
        key = { hdr.data.a: exact @name("k"); hdr.data.c: selector; } actions = { set; }
        implementation = action_selector(HashAlgorithm.crc16, 8, 4); }"""
    script = "add Ingr.t k:1 Ingr.set(v:7)\n" * 2 + "packet 0 01020304"
    case = small_case("t.apply();", script, locals=table)
    source = re.sub(r"(control Ingr\(.*?\))", r"\1(bit<8> k)", case.source)
    case = replace(case, source=source.replace("Ingr()", "Ingr(1)"))
    with closing(open_target("bmv2:native")) as target:
        assert answers(target.run(case)) == ["1:01070304"]
