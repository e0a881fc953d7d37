#include <v1model.p4>

header h_t { bit<8> a; }
header g_t { bit<8> c; }
header_union u_t { h_t x; g_t y; }
struct S { u_t u; }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.u.x);
        pkt.extract(hdr.u.y);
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
