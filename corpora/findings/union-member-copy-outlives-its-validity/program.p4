#include <v1model.p4>

header h_t { bit<8> f; }
header_union U { h_t x; h_t y; }
header H { bit<8> a; }
struct S { H data; U u; }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.data);
        transition accept;
    }
}

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
    apply {
        hdr.u.y = { 1 };
        hdr.u = hdr.u;
        hdr.u.x = { 2 };
        U copy = hdr.u;
        if (copy.y.isValid()) hdr.data.a = 1;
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
