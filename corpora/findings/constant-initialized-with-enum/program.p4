#include <v1model.p4>

header H { bit<8> a; }
enum bit<8> E { V = 1 }
const bit<8> MASK = E.V;
struct S { H h; }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.h);
        transition accept;
    }
}

control C(inout S hdr, inout M meta) { apply { } }

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
    apply {
        hdr.h.a = hdr.h.a & MASK;
    }
}

control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }
control D(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), Out(), C(), D()) main;
