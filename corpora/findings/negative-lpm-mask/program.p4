#include <v1model.p4>

struct S { }

parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
    state start {
        transition accept;
    }
}

control C(inout S hdr, inout S meta) { apply { } }

control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
    action act3() { }
    table t2 {
        key = { 8s1: lpm; }
        actions = { act3; }
        entries = {
            -1 &&& -1: act3;
        }
    }
    apply {
        t2.apply();
    }
}

control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply { } }
control C1(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), Out(), C(), C1()) main;
