#include <v1model.p4>

struct S { }
struct M { }
enum bit<8> E { A = 1 }

parser P(packet_in pkt, out S hdr, inout M m, inout standard_metadata_t sm) {
    state start {
        transition select(8w1) {
            E.A .. 1: accept;
        }
    }
}

control In(inout S hdr, inout M m, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout M m) { apply { } }
control D(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), In(), C(), D()) main;
