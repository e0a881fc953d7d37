#include <v1model.p4>

header H { bit<8> a; }
struct S { H data; H p; H q; }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.data);
        pkt.extract(hdr.p);
        pkt.extract(hdr.q);
        transition accept;
    }
}

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
    apply {
        if (hdr.data == (hdr.data.a == 1 ? hdr.p : hdr.q)) hdr.data.a = 2;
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
