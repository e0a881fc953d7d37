#include <v1model.p4>

header h_t { bit a; bit<8> d; }
struct S { h_t o; h_t p; }

parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
    state start { }
}

control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
    apply {
        hdr.o.d = (bit<8>)(bit)((hdr.o != hdr.p) == (hdr.o.a == 1));
    }
}

control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout S meta) { apply { } }
control C1(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), Out(), C(), C1()) main;
