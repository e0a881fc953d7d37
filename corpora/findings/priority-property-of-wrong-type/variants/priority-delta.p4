#include <v1model.p4>

struct S { }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        transition accept;
    }
}

control C(inout S hdr, inout M meta) {
    table t {
        actions = { }
        priority_delta = 0;
    }
    apply { }
}

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }
control D(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), In(), C(), D()) main;
