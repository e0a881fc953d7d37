#include <v1model.p4>

header h_t { bit<8> a; bit<8> b; }
struct S { h_t h; }
struct M { }

bit<8> bump(inout bit<8> v) {
    v = 2;
    return v;
}

bit<8> f(in bit<8> x, in bit<8> y, in bit<8> z = 0) {
    return x;
}

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.h);
        transition accept;
    }
}

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
    apply {
        hdr.h.b = f(y = bump(hdr.h.a), x = hdr.h.a);
    }
}

control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }
control V(inout S hdr, inout M meta) { apply { } }

control D(packet_out pkt, in S hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(P(), V(), In(), Out(), V(), D()) main;
