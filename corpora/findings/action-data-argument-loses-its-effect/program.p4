#include <v1model.p4>

header H1 { bit<8> f4; }
struct S { H1 data; }

bit<8> f1(inout bit<8> p6) {
    p6 = 0xF2;
    return 0;
}

parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.data);
        transition accept;
    }
}

control C(inout S hdr, inout S meta) { apply { } }
control In(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply { } }

control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) {
    action act1(bit<8> d3) { }
    action act2() {
        act1(f1(hdr.data.f4));
    }
    apply {
        act2();
    }
}

control C1(packet_out pkt, in S hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(P(), C(), In(), Out(), C(), C1()) main;
