#include <v1model.p4>

struct I { bit<8> f; }
header N { I i; }
struct S { N[1] n; }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        transition accept;
    }
}

control C(inout S hdr, inout M meta) { apply { } }

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
    apply {
        hdr.n = { { { 1 } } };
    }
}

control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }
control D(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), Out(), C(), D()) main;
