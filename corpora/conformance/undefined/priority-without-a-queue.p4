// A packet is dropped if the switch has no queue of its priority; one of priority 0 never is.
// rule: v1model.unspecified.priority
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        sm.priority = h.data.a[2:0];
        sm.egress_spec = (bit<9>) h.data.a;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
