#include <v1model.p4>

header H { bit<8> a; }
struct S { H h; H[2] s; }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.h);
        pkt.extract(hdr.s.next);
        pkt.extract(hdr.s.next);
        transition accept;
    }
}

control C(inout S hdr, inout M meta) { apply { } }

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
    action mark(out bit<8> x) {
        hdr.s[1].a = 32;
        x = 7;
    }
    apply {
        mark(hdr.s[hdr.h.a].a);
    }
}

control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }

control D(packet_out pkt, in S hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(P(), C(), In(), Out(), C(), D()) main;
