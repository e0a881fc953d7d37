#include <v1model.p4>

header h_t { }
header H1 { bit<8> a; }
struct S { H1 data; h_t o; h_t p; h_t q; }

parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
    state start {
        transition accept;
    }
}

control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
    apply {
        if (hdr.o == (hdr.data.a == 1 ? hdr.p : hdr.q)) hdr.data.a = 1;
    }
}

control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout S meta) { apply { } }
control C1(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), Out(), C(), C1()) main;
