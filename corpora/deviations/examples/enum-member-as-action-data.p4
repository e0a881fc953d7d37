#include <v1model.p4>

header H { bit<8> a; }
enum bit<8> E { A = 1 }
struct S { H h; }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.h);
        transition accept;
    }
}

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
    action add(bit<8> p) {
        hdr.h.a = hdr.h.a + p;
    }
    action outer() {
        add(E.A);
    }
    apply {
        outer();
    }
}

control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout M meta) { apply { } }

control D(packet_out pkt, in S hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(P(), C(), In(), Out(), C(), D()) main;
