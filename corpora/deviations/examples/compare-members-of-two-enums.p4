#include <v1model.p4>

header H { bit<8> a; }
enum bit<8> E { A = 0 }
enum bit<8> F { A = 0 }
struct S { H h; }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.h);
        transition accept;
    }
}

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
    apply {
        if (E.A == F.A) hdr.h.a = 1;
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
