"""Proofs that follow a packet through a second parser, and round again."""

import pytest

PSA = """#include <core.p4>
#include <bmv2/psa.p4>
header data_t { bit<8> size; bit<8> v; }
struct headers_t { data_t data; }
struct none_t { }
parser InParser(packet_in pkt, out headers_t h, inout none_t m,
    in psa_ingress_parser_input_metadata_t i, in none_t a, in none_t b) {
    state start { pkt.extract(h.data); %(parse)s transition accept; }
}
control In(inout headers_t h, inout none_t m, in psa_ingress_input_metadata_t i,
    inout psa_ingress_output_metadata_t o) {
    Counter<bit<32>, bit<8>>(16, PSA_CounterType_t.PACKETS) counts;
    Register<bit<8>, bit<8>>(16, %(first)s) cells;
    Meter<bit<8>>(16, PSA_MeterType_t.PACKETS) rate;
    action go(PortId_t port) { send_to_port(o, port); }
    table t { key = { h.data.v : exact; } actions = { go; } }
    apply { if (h.data.isValid()) { %(ingress)s } }
}
control InDeparser(packet_out pkt, out none_t a, out none_t b, out none_t c, inout headers_t h,
    in none_t m, in psa_ingress_output_metadata_t o) { apply { pkt.emit(h); } }
parser OutParser(packet_in pkt, out headers_t h, inout none_t m,
    in psa_egress_parser_input_metadata_t i, in none_t a, in none_t b, in none_t c) {
    state start { pkt.extract(h.data); transition accept; }
}
control Out(inout headers_t h, inout none_t m, in psa_egress_input_metadata_t i,
    inout psa_egress_output_metadata_t o) { apply { %(egress)s } }
control OutDeparser(packet_out pkt, out none_t a, out none_t b, inout headers_t h, in none_t m,
    in psa_egress_output_metadata_t o, in psa_egress_deparser_input_metadata_t d) {
    apply { pkt.emit(h); }
}
PSA_Switch(IngressPipeline(InParser(), In(), InDeparser()), PacketReplicationEngine(),
    EgressPipeline(OutParser(), Out(), OutDeparser()), BufferingQueueingEngine()) main;
"""
SEND = "send_to_port(o, (PortId_t) 1);"
SKIP = "pkt.advance((bit<32>) h.data.size * 64);"
AGAIN = "i.packet_path == PSA_PacketPath_t.RECIRCULATE"


@pytest.fixture
def psa(tmp_path):
    def write(name="a", **parts):
        path = tmp_path / f"{name}.p4"
        path.write_text(PSA % ({"parse": "", "ingress": SEND, "egress": "", "first": 0} | parts))
        return path

    return write


@pytest.mark.parametrize(
    ("check", "parts", "status"),
    [
        ("assertions", {"ingress": "assert(h.data.v != 3);"}, "refuted"),
        ("assertions", {"ingress": "assume(h.data.v > 3); assert(h.data.v != 3);"}, "proved"),
        ("assertions", {"ingress": "assert((PortIdUint_t) i.ingress_port != 600);"}, "refuted"),
        ("bounds", {"ingress": "counts.count(h.data.v);"}, "refuted"),
        ("bounds", {"ingress": "cells.write(h.data.v, 1);"}, "refuted"),
        ("bounds", {"ingress": "h.data.v = cells.read(h.data.v);"}, "refuted"),
        ("bounds", {"ingress": "counts.count(h.data.v & 15);"}, "proved"),
        (
            "assertions",
            {"ingress": "multicast(o, (MulticastGroup_t) 1);", "egress": "assert(false);"},
            "refuted",
        ),
        (
            "assertions",
            {"ingress": "h.data.v = 7;" + SEND, "egress": "assert(h.data.v == 7);"},
            "proved",
        ),
        ("header-validity", {"ingress": "t.apply();"}, "proved"),
        ("assertions", {"ingress": f"t.apply(); assert(!({AGAIN}));"}, "refuted"),
    ],
)
def test_check_on_psa(check, parts, status, prove, psa):
    assert prove("verify", psa(**parts), "--check", check)["status"] == status


@pytest.mark.parametrize(
    ("a", "b", "status"),
    [
        ({"ingress": "t.apply();"}, {"ingress": "t.apply(); h.data.v = ~~h.data.v;"}, "proved"),
        (
            {"parse": SKIP, "ingress": "h.data.v = 1;" + SEND},
            {"parse": SKIP, "ingress": "h.data.v = 2;" + SEND},
            "refuted",
        ),
        ({"first": 1}, {"first": 2}, "refuted"),
    ],
)
def test_two_psa_programs(a, b, status, prove, psa):
    assert prove("equiv", psa("a", **a), psa("b", **b))["status"] == status


COUNT_DOWN = """
if (h.data.isValid() && h.data.ttl > 0) {
    h.data.ttl = h.data.ttl - 1;
    %s
    resubmit_preserving_field_list(0);
}"""


def test_a_packet_that_comes_back_for_ever(prove, program):
    a = program(COUNT_DOWN % "", name="a")
    assert prove("verify", a, "--check", "header-validity")["status"] == "proved"
    assert (
        prove("equiv", a, program(COUNT_DOWN % "h.data.count = 1;", name="b"))["status"] == "proved"
    )


def test_a_difference_in_the_second_pass(prove, program):
    body = "if (sm.instance_type == 0) { resubmit_preserving_field_list(0); } sm.egress_spec = %d;"
    assert (
        prove("equiv", program(body % 1, name="a"), program(body % 2, name="b"))["status"]
        == "refuted"
    )


DIRECT = """#include "%s"
INGRESS(Main) {
    DirectRegister<bit<8>>(0) cells;
    DirectRegisterAction<bit<8>, bit<8>>(cells) step = {
        void apply(inout bit<8> cell, out bit<8> old) { old = cell; cell = %s; }
    };
    action go() { h.data.b = step.execute(); }
    table t {
        key = { h.data.a : exact; }
        actions = { go; @defaultonly NoAction; }
        const default_action = NoAction;
        registers = cells;
    }
    apply { if (h.data.isValid()) { tm.ucast_egress_port = 1; t.apply(); } }
}
Switch(Pipeline(ParseData(), Main(), EmitAll(), ParseEgress(), Pass(), EmitAgain())) main;
"""


@pytest.mark.parametrize(("other", "status"), [("cell - 255", "proved"), ("cell + 2", "refuted")])
def test_direct_registers_are_compared(other, status, prove, proofs, tmp_path):
    paths = [tmp_path / "a.p4", tmp_path / "b.p4"]
    for path, value in zip(paths, ("cell + 1", other), strict=True):
        path.write_text(DIRECT % (proofs.parent / "conformance/tna/prelude.h", value))
    assert prove("equiv", *paths)["status"] == status


def test_a_fault_behind_a_value_set_says_so(prove, psa):
    path = psa(ingress="assert(false);")
    states = """value_set<bit<8>>(2) known;
    state start { transition select(pkt.lookahead<bit<8>>()) { known: next; default: accept; } }
    state next {"""
    path.write_text(path.read_text().replace("state start {", states, 1))
    record = prove("verify", path, "--check", "assertions")
    assert record["status"] == "refuted"
    assert "value set" in record["message"]


@pytest.mark.parametrize(("colour", "status"), [("GREEN", "proved"), ("RED", "refuted")])
def test_the_colour_that_a_meter_is_given_counts(colour, status, prove, psa):
    use = SEND + "if (rate.execute(0%s) == PSA_MeterColor_t.RED) { ingress_drop(o); }"
    blind, aware = (
        psa("a", ingress=use % ""),
        psa("b", ingress=use % f", PSA_MeterColor_t.{colour}"),
    )
    assert prove("equiv", blind, aware)["status"] == status


def test_parsers_alone_get_any_path(prove, psa):
    marking = psa("b", parse=f"if ({AGAIN}) {{ h.data.v = 0; }}")
    assert prove("equiv", psa(), marking, "--parsers")["status"] == "refuted"
