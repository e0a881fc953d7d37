#include <v1model.p4>

enum bit<8> e_t { P = 1, Q = 1 }
header H1 { bit<8> d; }
struct S { H1 data; }
struct M { }

parser P1(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.data);
        transition accept;
    }
}

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
    apply {
        if (e_t.P == e_t.Q) hdr.data.d = 0xEE;
    }
}

control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout M meta) { apply { } }

control C1(packet_out pkt, in S hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(P1(), C(), In(), Out(), C(), C1()) main;
