#include <v1model.p4>

header H { bit<8> a; }

parser Sub(packet_in pkt, out H h) {
    state start {
        pkt.extract(h);
        transition accept;
    }
}

struct S { H h; H[2] s; }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        Sub.apply(pkt, hdr.s.next);
        transition accept;
    }
}

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }
control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout M meta) { apply { } }

control D(packet_out pkt, in S hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(P(), C(), In(), Out(), C(), D()) main;
