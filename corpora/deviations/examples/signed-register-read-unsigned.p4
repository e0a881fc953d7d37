#include <v1model.p4>

header H1 { int<16> d; }
struct S { H1 data; }

parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.data);
        transition accept;
    }
}

control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
    register<int<8>>(1) r;
    apply {
        int<8> v;
        r.write(0, -1);
        r.read(v, 0);
        hdr.data.d = (int<16>)v;
    }
}

control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout S meta) { apply { } }

control C1(packet_out pkt, in S hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(P(), C(), In(), Out(), C(), C1()) main;
