#include <v1model.p4>

struct S { bool f0; }
header h1_t { S f1; bit<7> pad; }
struct S1 { h1_t full; h1_t opt; }

parser P(in h1_t[4] p4) {
    state start {
        if (p4[0].isValid());
        transition accept;
    }
}

parser P1(in h1_t[4] p1, in h1_t[2] p2) {
    state start {
        P.apply({ p2[0], p2[1], { { true }, 1 }, p1[3] });
        transition accept;
    }
}

struct S2 { }

parser P2(packet_in pkt, out S1 hdr, inout S2 meta, inout standard_metadata_t sm) {
    P1() sub2;
    state start {
        pkt.extract(hdr.full);
        pkt.extract(hdr.opt);
        sub2.apply({ hdr.opt, hdr.opt, hdr.opt, { { f0 = true }, 0 } }, { { f1 = { true }, pad = 1 }, hdr.full });
        transition accept;
    }
}

control C(inout S1 hdr, inout S2 meta) { apply { } }
control In(inout S1 hdr, inout S2 meta, inout standard_metadata_t sm) { apply { } }
control C1(packet_out pkt, in S1 hdr) { apply { } }
V1Switch(P2(), C(), In(), In(), C(), C1()) main;
