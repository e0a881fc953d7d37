#include <v1model.p4>

header H1 { bit<8> d; }
struct S { H1 data; }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.data);
        transition accept;
    }
}

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
    register<bit<8>>(1) r;
    action go() {
        bit<8> x = 1;
        for (bit<8> i = 0; i < 2; i = i + 1) {
            hdr.data.d = x;
            r.read(x, 0);
        }
    }
    apply {
        go();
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
