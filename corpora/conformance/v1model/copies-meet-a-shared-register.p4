// Copies meet a register in any order, also through a function that ingress calls too.
// rule: v1model.unspecified.copy-order
#include "../prelude.h"

register<bit<8>>(1) count;

void take(out bit<8> number) {
    count.read(number, 0);
    count.write(0, number + 1);
}

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        take(h.data.a);
        sm.mcast_grp = 1;
    }
}
control TestEgress(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply { take(h.data.b); }
}

V1Switch(ParseData(), NoChecksum(), Test(), TestEgress(), NoChecksum(), EmitAll()) main;
