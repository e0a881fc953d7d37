#include <v1model.p4>

header H { bit<8> a; }
struct S { H h; }
struct M { }

parser Q(inout bit<8> p, bit q) {
    state start {
        transition select(q) {
            0: one;
            default: accept;
        }
    }
    state one {
        p = 1;
        transition accept;
    }
}

parser P(packet_in pkt, out S hdr, inout M m, inout standard_metadata_t sm) {
    Q() q;
    state start {
        pkt.extract(hdr.h);
        q.apply(hdr.h.a, 1);
        transition accept;
    }
}

control In(inout S hdr, inout M m, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout M m) { apply { } }
control D(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), In(), C(), D()) main;
