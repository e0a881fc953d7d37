#include <v1model.p4>

header h_t { bit<8> a; }
struct S { h_t h; }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.h);
        transition select(hdr.h.a) {
            1: mark;
            1: mark;
        }
    }
    state mark {
        hdr.h.a = 7;
        transition accept;
    }
}

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }
control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }
control V(inout S hdr, inout M meta) { apply { } }

control D(packet_out pkt, in S hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(P(), V(), In(), Out(), V(), D()) main;
