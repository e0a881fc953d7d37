import pytest

import p4stf
from p4conform.case import Case
from p4conform.oracle.expectations import run_test
from p4conform.oracle.verdicts import Status
from p4conform.shipped import corpora_folder
from p4conform.targets.tofino import TofinoTarget
from p4interp.frontend import SourceOptions

PROGRAM = """
#include <ebpf_model.p4>
header data_t { bit<8> a; bit<8> b; }
struct headers_t { data_t data; }
parser Parse(packet_in pkt, out headers_t h) {
    state start { pkt.extract(h.data); transition accept; }
}
control pipe(inout headers_t h, out bool pass) {
    action decide(bit<8> drops) { pass = drops == 0; }
    table t {
        key = { h.data.a & 0xF0 : exact @name("h.data.a"); h.data.b[3:0] : exact; }
        actions = { decide; }
        default_action = decide(1);
    }
    apply { t.apply(); }
}
ebpfFilter(Parse(), pipe()) main;
"""


def test_loose_entries():
    script = """
        # The mask and the slice apply to the entry, and the missing argument is 0.
        add pipe_t data.a:0x1F data.b:0xF2 pipe_decide()
        packet 0 1002
        expect 0 1002
        packet 0 1003
        no_packet
        # The same key replaces the entry, and a wide argument is cut.
        add pipe_t data.a:0x10 data.b:0x02 pipe_decide(drops:0x101)
        packet 0 1002
        no_packet
    """
    result = run_test(Case("t", PROGRAM, p4stf.parse(script, "t.stf")), strict=True)
    assert result.status is Status.PASS, result.message


@pytest.mark.parametrize("target", [None, TofinoTarget()], ids=["reference", "tofino"])
def test_a_short_ternary_key_of_tna_has_zeros_in_front(target):
    source = """#include "prelude.h"
    INGRESS(Test) {
        action send() { tm.ucast_egress_port = 1; }
        table t { key = { h.data.a : ternary; } actions = { send; } }
        apply { t.apply(); }
    }
    Pipeline(ParseData(), Test(), EmitAll(), ParseEgress(), Pass(), EmitAgain()) pipe;
    Switch(pipe) main;"""
    script = """
        add t 1 h.data.a:0x1 send()
        packet 0 01000000
        expect 1 01000000
        packet 0 F1000000
        no_packet
    """
    options = SourceOptions((corpora_folder() / "conformance" / "tna",))
    result = run_test(Case("t", source, p4stf.parse(script), options), target, strict=True)
    assert result.status is Status.PASS, result.message
