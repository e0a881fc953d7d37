// An egress clone has the headers as egress left them, and goes through egress itself.
// rule: v1model.clone.egress
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply { h.data.a = 0xAA; }
}
control TestEgress(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.data.b = h.data.b + 1;
        h.data.d = (bit<8>) sm.instance_type;
        if (sm.instance_type == 0) { clone(CloneType.E2E, 5); }
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), TestEgress(), NoChecksum(), EmitAll()) main;
