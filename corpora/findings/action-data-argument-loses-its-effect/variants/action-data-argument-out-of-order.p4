#include <v1model.p4>

header h_t { bit<8> a; }
struct S { h_t h; }
struct M { }

bit<8> step(inout bit<8> x) {
    x = 31;
    return x;
}

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.h);
        transition accept;
    }
}

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
    action act(inout bit<8> p, bit<8> d) { }
    apply {
        act(d = step(hdr.h.a), p = hdr.h.a);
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
