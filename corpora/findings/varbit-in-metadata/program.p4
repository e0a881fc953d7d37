#include <v1model.p4>

header v_t { varbit<32> v; }
struct S { v_t y; }
struct S1 { varbit<32> t; }

parser P(packet_in pkt, out S hdr, inout S1 meta, inout standard_metadata_t sm) {
    state start {
        transition accept;
    }
}

control In(inout S hdr, inout S1 meta, inout standard_metadata_t sm) { apply { } }

control Out(inout S hdr, inout S1 meta, inout standard_metadata_t sm) {
    apply {
        hdr.y.v = meta.t;
    }
}

control C(inout S hdr, inout S1 meta) { apply { } }
control C1(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), Out(), C(), C1()) main;
