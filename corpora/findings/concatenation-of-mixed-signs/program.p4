#include <v1model.p4>

header H1 { bit<4> a; bit<4> b; int<8> d; }
struct S { H1 data; }

parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
    state start { }
}

control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
    apply {
        hdr.data.d = 4s1 ++ hdr.data.b;
    }
}

control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout S meta) { apply { } }
control C1(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), Out(), C(), C1()) main;
