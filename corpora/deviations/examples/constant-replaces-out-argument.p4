#include <v1model.p4>

header H { bit<8> a; bit<8> b; }
struct S { H h; }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.h);
        transition accept;
    }
}

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
    register<bit<8>>(1) r;
    action act() {
        if (hdr.h.b == 0) r.read(hdr.h.a, 0);
        hdr.h.b = hdr.h.a;
    }
    apply {
        hdr.h.a = 1;
        act();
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
