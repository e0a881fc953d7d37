#include <v1model.p4>

struct S { }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        transition accept;
    }
}

control C(inout S hdr, inout M meta) { apply { } }
control In(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }

control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) {
    apply {
        int<4> n;
        bit<4> y = ((bit)1)[n +: 4];
    }
}

control D(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), Out(), C(), D()) main;
