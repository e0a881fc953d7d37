#include <v1model.p4>

struct s_t { bit<8> y; }
header H1 { bit<8> b; bit<8> d; }
struct S { H1 data; }

parser P(packet_in pkt, out S hdr, inout s_t meta, inout standard_metadata_t sm) {
    state start {
        transition accept;
    }
}

control In(inout S hdr, inout s_t meta, inout standard_metadata_t sm) {
    apply {
        hdr.data.d = ((s_t){ hdr.data.b }).y;
    }
}

control Out(inout S hdr, inout s_t meta, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout s_t meta) { apply { } }
control C1(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), Out(), C(), C1()) main;
