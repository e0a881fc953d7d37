#include <v1model.p4>

header H { }
struct S { H[1] s; }
struct M { }

parser P(packet_in pkt, out S hdr, inout M m, inout standard_metadata_t sm) {
    state start {
        hdr.s.pop_front(1);
        transition accept;
    }
}

control In(inout S hdr, inout M m, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout M m) { apply { } }
control D(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), In(), C(), D()) main;
