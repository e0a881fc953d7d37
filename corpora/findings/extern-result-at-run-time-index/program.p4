#include <v1model.p4>

header H1 { bit<8> f0; }
struct S { H1[2] full; }
struct S1 { }

parser P(packet_in pkt, out S hdr, inout S1 meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.full[1]);
        transition accept;
    }
}

control C(inout S hdr, inout S1 meta) { apply { } }

control In(inout S hdr, inout S1 meta, inout standard_metadata_t sm) {
    register<bit<8>>(2) reg2;
    apply {
        reg2.read(hdr.full[hdr.full[1].f0].f0, 1);
    }
}

control Out(inout S hdr, inout S1 meta, inout standard_metadata_t sm) { apply { } }
control C1(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), Out(), C(), C1()) main;
