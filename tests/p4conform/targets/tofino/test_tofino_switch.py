"""Packet paths, externs and control-plane commands."""

import re
import zlib
from dataclasses import replace

import pytest

import p4conform
from p4conform.oracle.judge import judge
from p4conform.targets.protocol import Unsupported
from p4conform.targets.tofino import TofinoTarget
from p4stf import StfError

PACKET = "packet 0 01020304\n"
GROUP = "mc_mgrp_create 5\nmc_node_create 9 2 3\nmc_node_associate 5 0\n"


@pytest.mark.parametrize(
    "body",
    ["invalidate(tm.ucast_egress_port);", "dp.drop_ctl = 1;", "tm.ucast_egress_port = 100;"],
)
def test_nothing_is_sent_without_a_valid_destination(tna, body):
    assert tna(body).sends(PACKET) == []


def test_bypass_skips_egress(tna):
    assert tna(egress="hdr.h.a = 9;").sends(PACKET) == ["1:09020304"]
    assert tna("tm.bypass_egress = 1;", egress="hdr.h.a = 9;").sends(PACKET) == ["1:01020304"]


def test_multicast_goes_beside_unicast(tna):
    program = tna("tm.mcast_grp_b = 5;", egress="hdr.h.a = (bit<8>)eg.egress_rid;")
    assert program.sends(GROUP + PACKET) == ["1:00020304", "2:09020304", "3:09020304"]


def test_an_ingress_mirror_has_the_frame_as_received_and_survives_a_drop(tna):
    program = tna(
        "hdr.h.a = 0xee; dp.mirror_type = 1; dp.drop_ctl = 1;",
        deparser="if (dp.mirror_type == 1) { mirror.emit<extra_t>(7, { hdr.h.a }); }",
    )
    assert program.sends("mirroring_add 7 4\n" + PACKET) == ["4:ee01020304"]


def test_resubmit_carries_data_and_works_once(tna):
    parts = {
        "prefix": "pkt.extract(m.kept); pkt.advance(56);",
        "meta": "extra_t kept;",
        "deparser": "if (dp.resubmit_type == 2) { resubmit.emit(m.kept); }",
    }
    once = """if (ig.resubmit_flag == 0) { dp.resubmit_type = 2; m.kept.v = 0x55; hdr.h.b = 0; }
              else { hdr.h.a = m.kept.v; }"""
    assert tna(once, **parts).sends(PACKET) == ["1:55020304"]
    assert tna("dp.resubmit_type = 2;", **parts).sends(PACKET) == []


def test_a_loopback_port_recirculates(tna):
    body = "if (hdr.h.a != 3) { tm.ucast_egress_port = 68; hdr.h.a = hdr.h.a + 1; }"
    assert tna(body).sends(PACKET) == ["1:03020304"]
    endless = TofinoTarget().run(tna("tm.ucast_egress_port = 68;").case(PACKET))
    assert isinstance(endless, Unsupported)


def test_a_short_packet_is_dropped_unless_ingress_looks_at_the_error(tna):
    short = "pkt.extract(hdr.x); transition accept;"
    assert tna(parser=short).sends(PACKET) == []
    looks = tna("hdr.h.a = (bit<8>)pr.parser_err;", parser=short)
    assert looks.sends(PACKET) == ["1:22020304"]


def test_a_full_stack_ends_parsing_without_an_error(tna):
    loop = "transition more; } state more { pkt.extract(hdr.s.next); transition more;"
    program = tna("hdr.s[1].setInvalid();", parser=loop)
    assert program.sends("packet 0 01020304 aabbcc") == ["1:01020304aacc"]


def test_a_residual_takes_in_what_is_extracted_later(tna):
    parser = """c.subtract(hdr.h.a); c.subtract_all_and_deposit(m.rest);
                pkt.extract(hdr.x); transition accept;"""
    program = tna(
        "hdr.h.a = m.rest;",
        fields="bit<16> a;",
        meta="bit<16> rest;",
        parser=parser,
        parser_locals="Checksum() c;",
    )
    assert program.sends("packet 0 0102 10") == [f"1:{0x1102 ^ 0xFFFF:04x}10"]


def hashed(tna, declared, fields="bit<32> a; bit<32> b;", data="{ hdr.h.b }"):
    program = tna(f"hdr.h.a = h.get({data});", fields=fields, locals=declared)
    return program.sends("packet 0 00000001 31323334")[0][2:10]


def test_hashes(tna):
    crc = f"{zlib.crc32(b'1234'):08x}"
    assert hashed(tna, "Hash<bit<32>>(HashAlgorithm_t.CRC32) h;") == crc
    custom = """CRCPolynomial<bit<32>>(0x04C11DB7, true, false, false, 0xFFFFFFFF, 0xFFFFFFFF) p;
                Hash<bit<32>>(HashAlgorithm_t.CUSTOM, p) h;"""
    assert hashed(tna, custom) == crc
    assert hashed(tna, "Hash<bit<32>>(HashAlgorithm_t.CRC16) h;") == "14ba14ba"
    symmetric = '@symmetric("hdr.h.a", "hdr.h.b") Hash<bit<32>>(HashAlgorithm_t.CRC32) h;'
    both = f"{zlib.crc32(b'12351235'):08x}"
    assert hashed(tna, symmetric, data="{ hdr.h.a, hdr.h.b }") == both


def test_in_hash_lifts_the_limit_of_two_sources(tna):
    action = "action f() { @in_hash { hdr.h.a = hdr.h.b ^ hdr.h.c ^ hdr.h.d; } }"
    assert tna("f();", locals=action).sends(PACKET) == ["1:05020304"]


TABLE = """
    DirectCounter<bit<32>>(CounterType_t.PACKETS_AND_BYTES) hits;
    action set(bit<8> v) { hdr.h.b = v; hits.count(); }
    table t { key = { hdr.h.a : %s; } actions = { set; } counters = hits; }
"""


def test_entries_win_by_priority_or_by_prefix(tna):
    ternary = tna("t.apply();", locals=TABLE % "ternary")
    entries = "add t 1 a:0x01 set(v:0xaa)\nadd t 2 a:0x0* set(v:0xbb)\n"
    assert ternary.sends(entries + PACKET) == ["1:01bb0304"]
    prefix = tna("t.apply();", locals=TABLE % "lpm")
    entries = "add t a:0x00/4 set(v:0xaa)\nadd t a:0x00/7 set(v:0xbb)\n"
    assert prefix.sends(f"{entries}{PACKET}remove t a:0x00/7\n{PACKET}") == [
        "1:01bb0304",
        "1:01aa0304",
    ]


def test_a_direct_counter_counts_the_frame_check_sequence(tna):
    script = f"add t a:1 set(v:0) = A\n{PACKET}{PACKET}check_counter hits($A) bytes == 16"
    assert tna("t.apply();", locals=TABLE % "exact").responses(script)[-1].reading == 16


def test_a_script_that_names_nothing_is_an_error_at_its_line(tna):
    with pytest.raises(StfError, match=r"test.stf:2: there is no table named `nope`"):
        tna("t.apply();", locals=TABLE % "exact").responses(PACKET + "add nope a:1 set(v:0)")


def test_a_selector_picks_a_member_of_its_group(tna):
    declared = """
        Hash<bit<16>>(HashAlgorithm_t.CRC16) h; ActionProfile(16) ap;
        ActionSelector(ap, h, SelectorMode_t.FAIR, 4, 4) sel;
        action set(bit<8> v) { hdr.h.b = v; }
        table t { key = { hdr.h.a : exact; hdr.h.d : selector; } actions = { set; }
                  implementation = sel; }"""
    script = "add t a:1 set(meter_addr:0x80, meter_pfe:1, action_addr:0)\nselector sel 1 add 2 3\n"
    script += "".join(f"add ap {i} set(v:{0xA0 + i})\n" for i in range(4))
    script += "".join(f"packet 0 010000{i:02x}\n" for i in range(8))
    assert {sent[4:6] for sent in tna("t.apply();", locals=declared).sends(script)} == {"a2", "a3"}


def test_a_shell_substitution_is_never_run(tna, tmp_path):
    observed = TofinoTarget().run(tna().case(f"$(touch {tmp_path}/ran)\n{PACKET}"))
    assert isinstance(observed, Unsupported)
    assert not (tmp_path / "ran").exists()


def test_v1model_bridges_headers_and_metadata_to_egress(v1model):
    program = v1model(
        "m.kept = hdr.h.d + 1; hdr.y = { 0x77 };",
        meta="bit<8> kept; bit<8> unset;",
        egress="hdr.h.a = m.kept; hdr.h.b = m.unset; hdr.h.c = hdr.y.v;",
    )
    assert program.sends(PACKET) == ["1:0500770477"]


@pytest.mark.parametrize(
    ("parts", "sent"),
    [
        ({"body": "mark_to_drop(sm); sm.egress_spec = 2;"}, []),
        ({"forward": ""}, []),
        ({"parser": "pkt.extract(hdr.x); transition accept;"}, []),
        ({"body": "sm.egress_spec = 80;"}, []),
        ({"body": "sm.mcast_grp = 5;"}, ["1:01020304", "2:01020304", "3:01020304"]),
    ],
)
def test_v1model_departs_from_simple_switch_only_where_the_oracle_allows(v1model, parts, sent):
    program, target = v1model(**parts), TofinoTarget()
    assert program.sends(GROUP + PACKET) == sent
    case = program.case(GROUP + PACKET)
    assert judge(case, target.run(case), latitude=target.latitude).verdict.value == "portability"
    assert judge(case, target.run(case)).verdict.value == "violation"


def test_v1model_reports_no_error_even_if_the_program_declares_one_first(v1model):
    program = v1model("if (sm.parser_error == error.NoError) { hdr.h.a = 9; }")
    program.source = "error { Early }\n" + program.source
    assert program.sends(PACKET) == ["1:09020304"]


def test_v1model_read_and_write_become_one_register_action(v1model):
    body = "bit<8> n; r.read(n, 0); if (n < 2) { n = n + 1; } r.write(0, n); hdr.h.a = n;"
    program = v1model(body, locals="register<bit<8>>(1) r;")
    assert [sent[2:4] for sent in program.sends(PACKET * 3)] == ["01", "02", "02"]


def test_the_control_plane_reaches_what_no_packet_uses(v1model):
    declared = (
        "register<bit<8>>(2) r; table t { key = { hdr.h.a : exact; } actions = { NoAction; } }"
    )
    script = "add t a:1 NoAction()\nregister_write r 1 7\ncheck_register r(1) == 7"
    assert v1model(locals=declared).responses(script)[-1].reading == 7


@pytest.mark.parametrize(
    ("cell", "written", "lo", "hi", "unnamed"),
    [
        ("bit<16>", 0x201, 0x201, 0, 0x201),
        ("bit<64>", 0x2_0000_0001, 1, 2, 0x2_0000_0001),
        ("pair_t", 0x201, 1, 2, 1),
    ],
)
def test_the_model_and_the_reference_read_the_same_words(tna, cell, written, lo, hi, unnamed):
    pair = "struct pair_t { bit<8> first; bit<8> second; }"
    program = tna(top=pair, locals=f"Register<{cell}, bit<1>>(2) r;")
    checks = "".join(f"check_register r(0) {part} == 0\n" for part in ("lo", "hi", ""))
    case = program.case(f"register_write r 0 {written}\n{checks}")
    ran = TofinoTarget().run(case)
    assert [response.reading for response in ran.responses] == [lo, hi, unnamed]
    assert judge(case, ran).verdict.value == "agree"


def test_a_parser_checksum_fills_its_byte_lanes_in_the_order_of_the_calls(tna):
    parser = "c.subtract(hdr.h.b); c.subtract({ hdr.h.a, hdr.h.d }); m.rest = c.get();"
    program = tna(
        "hdr.h.c = m.rest[15:8]; hdr.h.d = m.rest[7:0];",
        meta="bit<16> rest;",
        parser=f"{parser} transition accept;",
        parser_locals="Checksum() c;",
    )
    assert program.sends(PACKET) == [f"1:0102{(0x0201 + 0x0400) ^ 0xFFFF:04x}"]


def test_a_parameter_that_the_architecture_does_not_pass_takes_its_default(small_case):
    case = small_case("hdr.data.a = extra;")
    source = re.sub(r"(control Ingr\([^)]*)\)", r"\1, in bit<8> extra = 3)", case.source)
    (expected,) = p4conform.expected(case := replace(case, source=source)).expectations
    assert expected.data[0] == 3
    assert p4conform.diff(case, "tofino").verdict is p4conform.Verdict.AGREE


def test_mark_to_drop_needs_no_argument(v1model):
    program = v1model("if (hdr.h.a == 2) { mark_to_drop(); }")
    assert program.sends("packet 0 01020304\npacket 0 02020304") == ["1:01020304"]


def test_the_length_in_egress_is_that_of_the_arrival_with_its_fcs(tna, v1model):
    grow = "hdr.x = {9};"
    native = tna(grow, egress="hdr.h.a = (bit<8>)eg.pkt_length;")
    assert native.sends("packet 0 01020304") == ["1:0802030409"]
    rewritten = v1model(grow, egress="hdr.h.a = (bit<8>)sm.packet_length;")
    assert rewritten.sends("packet 0 01020304") == ["1:0802030409"]


def test_v1model_counts_microseconds(v1model):
    program = v1model("hdr.h.a = (bit<8>)sm.ingress_global_timestamp;")
    assert program.sends("clock 7999\npacket 0 01020304") == ["1:07020304"]
