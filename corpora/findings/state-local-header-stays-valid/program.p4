#include <v1model.p4>

header h_t { bit<8> f; }
header H1 { bit<8> d; }
struct S { H1 data; }

parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.data);
        transition s;
    }
    state s {
        h_t h;
        if (h.isValid()) hdr.data.d = 0xEE;
        pkt.extract(h);
        transition s;
    }
}

control In(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout S meta) { apply { } }

control C1(packet_out pkt, in S hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(P(), C(), In(), In(), C(), C1()) main;
