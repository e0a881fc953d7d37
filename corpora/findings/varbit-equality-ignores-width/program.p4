#include <v1model.p4>

header v_t { varbit<32> v; bit<8> d; }
struct S { v_t x; v_t y; }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.x, 8);
        pkt.extract(hdr.y, 16);
        transition accept;
    }
}

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
    apply {
        if (hdr.x.v == hdr.y.v) hdr.x.d = 0xEE;
    }
}

control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout M meta) { apply { } }

control C1(packet_out pkt, in S hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(P(), C(), In(), Out(), C(), C1()) main;
