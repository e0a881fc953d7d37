"""A script means the same on the reference, on the Tofino model and on bmv2."""

from contextlib import closing
from dataclasses import replace

import pytest

import p4stf
from p4conform.oracle.expectations import run_test
from p4conform.oracle.judge import judge
from p4conform.oracle.verdicts import Status, Verdict
from p4conform.reference import Reference, Undefined, predict
from p4conform.targets import open_target

DECLARATIONS = """
    direct_counter(CounterType.packets) hits;
    direct_counter(CounterType.packets) spread;
    register<bit<8>>(1) cell;
    action set(@name("value") bit<8> v) { hdr.h.b = v; }
    table by_mask { key = { hdr.h.b: ternary; } actions = { set; } }
    table by_value { key = { hdr.h.b: exact; } actions = { set; } counters = hits; }
    table by_part { key = { hdr.h.b & 0x0F: exact; } actions = { set; } }
    table by_hash {
        key = { hdr.h.a: exact; hdr.h.b: selector; }
        actions = { set; }
        implementation = action_selector(HashAlgorithm.crc16, 8, 8);
        counters = spread;
    }
"""
INGRESS = """
    s.egress_spec = 1;
    if (hdr.h.a == 1) { by_mask.apply(); }
    else if (hdr.h.a == 2) { by_value.apply(); }
    else if (hdr.h.a == 3) { by_part.apply(); }
    else if (hdr.h.a == 4) { by_hash.apply(); }
    else { cell.read(hdr.h.b, 0); }
"""


@pytest.fixture(scope="module", params=["reference", "tofino", "recorded", "bmv2:native"])
def target(request):
    if request.param in ("reference", "recorded"):
        yield request.getfixturevalue("recorded_bmv2") if request.param == "recorded" else None
        return
    if request.param != "tofino":
        request.getfixturevalue("bmv2")
    with closing(open_target(request.param)) as target:
        yield target


@pytest.mark.parametrize(
    "script",
    [
        pytest.param(
            "add by_mask 1 b:0x01 set(value:7); add by_mask 2 b:0x01 set(value:8);"
            "add by_mask 3 b:0x01 set(value:9); remove by_mask 3 b:0x01;"
            "packet 0 0101; expect 1 0108; remove by_mask b:0x01; packet 0 0101; expect 1 0101",
            id="remove with no priority takes them all",
        ),
        pytest.param(
            "add by_value 3 b:1 set(value:7); remove by_value 4 b:1; packet 0 0201; expect 1 0201",
            id="an exact table has no priorities",
        ),
        pytest.param(
            "add by_value b:1 set(value:7); add by_value b:2 set(value:7); remove by_value b:1;"
            "add by_value b:3 set(value:7); counter_write hits 2 10 0;"
            "packet 0 0203; expect 1 0207;"
            "check_counter hits(1) packets == 0; check_counter hits(2) packets == 11",
            id="entries keep their numbers after a removal",
        ),
        pytest.param(
            'add by_part "hdr.h.b & 0xF":1 set(value:7);'
            'add by_part "hdr.h.b & 0xf":2 set(value:8);'
            'add by_part "b&15":3 set(value:9); packet 0 0301; expect 1 0307; packet 0 0302;'
            "expect 1 0308; packet 0 0303; expect 1 0309",
            id="any spelling of a mask names its key",
        ),
        pytest.param(
            "add by_hash a:4 set(value:0x71) = A; packet 0 0400; expect 1 0471;"
            "add by_hash a:4 set(value:0x72); packet 0 0400; expect 1 047*;"
            "check_counter spread($A) packets == 2; check_counter spread(0) packets == 2;"
            "remove by_hash a:4; packet 0 0400; expect 1 0400",
            id="a group is one entry",
        ),
        pytest.param(
            "register_write cell 0 0x1FE; packet 0 0000; expect 1 00FE",
            id="a value is cut to its register",
        ),
    ],
)
def test_scripts(target, v1model, script):
    result = run_test(v1model(INGRESS, script, DECLARATIONS), target, strict=True)
    assert result.status is Status.PASS, result.message


def test_a_selector_takes_every_member_and_no_other(target, v1model):
    adds = "".join(f"add by_hash a:4 set(value:{n})\n" for n in (1, 2, 3))
    packets = "".join(f"packet 0 04{n:02x}\n" for n in range(32 if target else 1))
    case = v1model(INGRESS, adds + packets, DECLARATIONS)
    if target:
        sent = {each.data for response in target.run(case).responses for each in response.sent}
    else:
        sent = {each.outputs[0].data for _, all_ in Reference(case).steps() for each in all_}
    assert sent == {bytes([4, n]) for n in (1, 2, 3)}


def test_removing_what_is_not_there_is_an_error(target, v1model):
    case = v1model(INGRESS, "remove by_value b:1; packet 0 0000", DECLARATIONS)
    with pytest.raises(p4stf.StfError, match=r"no (such|added) entry"):
        target.run(case) if target else predict(case)


def test_a_node_is_in_one_group(target, v1model):
    script = "mc_mgrp_create 1; mc_mgrp_create 2; mc_node_create 0 1; mc_node_associate 1 0\n"
    case = v1model(INGRESS, script + "mc_node_associate 2 0; packet 0 0000", DECLARATIONS)
    with pytest.raises(p4stf.StfError, match=r"case\.stf:2: .*node"):
        target.run(case) if target else predict(case)


def test_a_label_of_another_table_is_an_error(v1model):
    script = "add by_mask b:1 set(value:1) = A; check_counter hits($A) packets == 0"
    with pytest.raises(p4stf.StfError, match=r"entry of I\.by_mask"):
        reference = Reference(v1model(INGRESS, script, DECLARATIONS))
        list(reference.steps())
        reference.control.reading(reference.case.script.commands[1], reference.states[0])


def test_a_prefix_does_not_rank_the_entries_of_a_ternary_table(v1model):
    table = """action set(bit<8> v) { hdr.h.a = v; }
        table t { key = { hdr.h.a: ternary; hdr.h.b: lpm; } actions = { set; } }"""
    script = "add t b:0x1* set(v:1); add t b:0x11 set(v:2); packet 0 0011"
    [(_, outcomes)] = Reference(v1model("t.apply();", script, table)).steps()
    assert {each.outputs[0].data.hex() for each in outcomes} == {"0111", "0211"}


def test_a_multicast_copy_may_or_may_not_be_truncated(v1model):
    script = "mc_mgrp_create 1; mc_node_create 0 2; mc_node_associate 1 0; packet 0 01020304"
    [(_, outcomes)] = Reference(v1model("truncate(3); s.mcast_grp = 1;", script)).steps()
    assert [each.outputs[0].data.hex() for each in outcomes] == ["01020304", "010203"]


def test_as_on_bmv2_a_checksum_in_an_invalid_header_is_not_verified(v1model):
    case = v1model("s.egress_spec = (bit<9>) s.checksum_error;", "packet 0 00; packet 0 0000")
    verify = "verify_checksum(true, { 8w1 }, hdr.h.b, HashAlgorithm.identity);"
    checking = f"control V(inout H hdr, inout M m) {{ apply {{ {verify} }} }}\nV1Switch(P(), V()"
    case = replace(case, source=case.source.replace("V1Switch(P(), None()", checking))
    assert [each.port for each in predict(case, undefined=Undefined.ZERO).expectations] == [0, 1]


def test_only_bmv2_must_write_the_colour_for_an_action_that_does_not_read_it(opened, v1model):
    table = """direct_meter<bit<8>>(MeterType.packets) rate;
        action mark() { rate.read(hdr.h.b); }
        table t { key = { hdr.h.a: exact; } actions = { mark; NoAction; } meters = rate; }"""
    case = v1model("s.egress_spec = 1; t.apply();", "add t a:1 NoAction(); packet 0 01FF", table)
    tofino = opened("tofino")
    observed = tofino.run(case)
    assert judge(case, observed, latitude=tofino.latitude).verdict is Verdict.PORTABILITY
    assert judge(case, observed).verdict is Verdict.VIOLATION
