#include <v1model.p4>

struct S { }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        pkt.lookahead<bool>();
        transition accept;
    }
}

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }
control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout M meta) { apply { } }
control C1(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), Out(), C(), C1()) main;
