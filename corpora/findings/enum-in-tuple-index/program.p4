#include <v1model.p4>

header H { bit<8> a; }
struct S { H h; }
struct M { }
enum bit E { A = 1 }

parser P(packet_in pkt, out S hdr, inout M m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.h);
        transition accept;
    }
}

control In(inout S hdr, inout M m, inout standard_metadata_t sm) {
    apply {
        hdr.h.a = { 1, 1 }[(bit)E.A];
    }
}

control Eg(inout S hdr, inout M m, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout M m) { apply { } }
control D(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), Eg(), C(), D()) main;
