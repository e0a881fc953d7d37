#include <v1model.p4>

header h2_t { bit<1> f0; bit<7> f1; }
struct S { h2_t full; }
struct S1 { }

parser P1(packet_in pkt, out S hdr, inout S1 x, inout standard_metadata_t q) {
    state start {
        pkt.extract(hdr.full);
        transition accept;
    }
}

control C(inout S hdr, inout S1 x) { apply { } }

control In(inout S hdr, inout S1 x, inout standard_metadata_t q) {
    apply {
        hdr.full = true ? { f1 = 0, f0 = hdr.full.f0 } : { f0 = 1, f1 = 1 };
    }
}

control Out(inout S hdr, inout S1 x, inout standard_metadata_t q) { apply { } }

control C1(packet_out pkt, in S hdr) {
    apply {
        pkt.emit(hdr.full);
    }
}

V1Switch(P1(), C(), In(), Out(), C(), C1()) main;
