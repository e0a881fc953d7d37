#include <v1model.p4>

header H1 { bit<8> a; }
struct S { H1 data; }
struct S1 { }

parser P(packet_in pkt, out S hdr, inout S1 meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.data);
        transition select(hdr.data.a, 8w1) {
            (1, 1): accept;
        }
    }
}

control In(inout S hdr, inout S1 meta, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout S1 meta) { apply { } }

control C1(packet_out pkt, in S hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(P(), C(), In(), In(), C(), C1()) main;
