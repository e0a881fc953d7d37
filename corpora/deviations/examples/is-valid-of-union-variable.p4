#include <v1model.p4>

header_union u_t { }
header H1 { bit<8> d; }
struct S { H1 data; u_t[1] u; }

parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
    state start {
        transition accept;
    }
}

control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
    apply {
        if (hdr.u[0].isValid()) hdr.data.d = 0xEE;
    }
}

control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout S meta) { apply { } }
control C1(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), Out(), C(), C1()) main;
