#include <v1model.p4>

header H { bit<8> a; bit<8> b; }
struct Pair { tuple<bit<1>, bit<8>> both; }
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
        Pair p = { { 1, hdr.h.a } };
        if (p == (Pair){ { 1, hdr.h.b } }) hdr.h.a = 1;
    }
}

control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }
control D(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), Out(), C(), D()) main;
