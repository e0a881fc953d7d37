#include <v1model.p4>

header H { }
struct S { H[2] s; }
struct M { }

parser P(packet_in pkt, out S hdr, inout M m, inout standard_metadata_t sm) {
    state start {
        transition accept;
    }
}

control In(inout S hdr, inout M m, inout standard_metadata_t sm) {
    apply {
        if (hdr.s != { {}, {} });
    }
}

control Eg(inout S hdr, inout M m, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout M m) { apply { } }
control D(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), Eg(), C(), D()) main;
