#include <v1model.p4>

struct S { }
struct M { }
enum bit E { A = 1 }

parser P(packet_in pkt, out S hdr, inout M m, inout standard_metadata_t sm) {
    state start {
        transition select((E)1) {
            E.A: accept;
        }
    }
}

control In(inout S hdr, inout M m, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout M m) { apply { } }
control D(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), In(), C(), D()) main;
