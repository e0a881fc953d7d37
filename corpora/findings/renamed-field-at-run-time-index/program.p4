#include <v1model.p4>

header h_t { @name("other") bit<8> e; }
header H1 { bit<8> a; bit<8> d; }
struct S { H1 data; h_t[1] o; }

parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
    state start { }
}

control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
    apply {
        hdr.data.d = hdr.o[hdr.data.a].e;
    }
}

control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout S meta) { apply { } }
control C1(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), Out(), C(), C1()) main;
