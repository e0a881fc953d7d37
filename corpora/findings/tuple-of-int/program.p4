#include <v1model.p4>

const tuple<int, bit<1>> z = { 1, 1 };
struct S { }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        transition accept;
    }
}

control C(inout S hdr, inout M meta) { apply { } }

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
    apply {
        sm.egress_spec = (bit<9>)z[1];
    }
}

control D(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), In(), C(), D()) main;
