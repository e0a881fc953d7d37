#include <v1model.p4>

header h_t { }
struct S { h_t[1] s; }

parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
    state start {
        transition accept;
    }
}

control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
    apply {
        hdr.s = { {} };
    }
}

control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout S meta) { apply { } }
control C1(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), Out(), C(), C1()) main;
