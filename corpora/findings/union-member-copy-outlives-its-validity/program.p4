#include <v1model.p4>

header h1_t { }
header h2_t { bool f0; bit<4> f1; bit<3> pad; }
header_union U { h1_t x; h2_t y; }
header H1 { bit<8> r5; }
struct S { H1 res; U a; }

parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.res);
        transition accept;
    }
}

control C(inout S hdr, inout S meta) { apply { } }

control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
    apply {
        hdr.a.y = { f0 = false, f1 = 1, pad = 7 };
        hdr.a = hdr.a;
        hdr.a.x = {};
        U v4 = hdr.a;
        if (v4.y.isValid()) hdr.res.r5 = 1;
    }
}

control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply { } }

control C1(packet_out pkt, in S hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(P(), C(), In(), Out(), C(), C1()) main;
