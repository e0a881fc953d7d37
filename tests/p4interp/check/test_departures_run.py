"""What is accepted because p4c accepts it also runs, on the reference and on the Tofino model."""

import p4stf
from p4conform.case import Case
from p4conform.reference import Reference
from p4conform.targets.tofino import TofinoTarget

PROGRAM = """
#include <v1model.p4>
header X { bit<8> a; bit<8> b; }
struct H { X x; }
struct M { bool f; }
void take<T>(packet_in p, out T x) { p.extract(x); }
parser P(packet_in p, out H h, inout M m, inout standard_metadata_t s) {
    state start { take(p, h.x); verify(h.x.b == 0, error.Late); transition accept; }
}
error { Late }
control V(inout H h, inout M m) { apply { } }
control I(inout H h, inout M m, inout standard_metadata_t s) {
    action set(bit<8> v) { h.x.b = v; }
    table t { key = { m.f : lpm; } actions = { set; } }
    apply {
        s.egress_spec = 1;
        m.f = h.x.a == 1;
        t.apply();
        if (s.parser_error == error.Late) { h.x.a = 0xee; }
    }
}
control E(inout H h, inout M m, inout standard_metadata_t s) { apply { } }
control D(packet_out p, in H h) { apply { p.emit(h); } }
V1Switch(P(), V(), I(), E(), V(), D()) main;
"""
SCRIPT = """
add t m.f:0/0 set(v:6)
add t m.f:1/1 set(v:5)
packet 0 0100
packet 0 0000
packet 0 0001
"""


def test_a_late_error_extract_in_a_function_and_lpm_on_a_bool():
    case = Case("test", PROGRAM, p4stf.parse(SCRIPT, "test.stf"))
    wanted = ["0105", "0006", "ee06"]
    assert [only.outputs[0].data.hex() for _, (only,) in Reference(case).steps()] == wanted
    assert [each.sent[0].data.hex() for each in TofinoTarget().run(case).responses] == wanted
