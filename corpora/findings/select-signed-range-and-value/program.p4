#include <v1model.p4>

header H1 { int<8> a; }
struct S { H1 data; }

parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
    state start {
        transition select(hdr.data.a) {
            5: accept;
            1 .. 3: accept;
            default: accept;
        }
    }
}

control In(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout S meta) { apply { } }
control C1(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), In(), C(), C1()) main;
