// An `@atomic` block keeps the copies of a packet apart: each reads what another wrote, or 0.
// rule: concurrency.atomic
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply { sm.mcast_grp = 1; }
}
control TestEgress(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    register<bit<8>>(1) count;
    apply {
        @atomic {
            count.read(h.data.a, 0);
            count.write(0, h.data.a + 1);
        }
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), TestEgress(), NoChecksum(), EmitAll()) main;
