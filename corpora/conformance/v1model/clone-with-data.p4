// The deprecated `clone3` keeps the metadata that its last argument names.
// rule: v1model.field-list
#define META bit<8> kept; bit<8> lost;
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        m = { 0x11, 0x22 };
        clone3(CloneType.I2E, 5, { m.kept, sm.ingress_port });
        mark_to_drop(sm);
    }
}
control TestEgress(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply { h.data = { m.kept, m.lost, (bit<8>) sm.ingress_port, 4 }; }
}

V1Switch(ParseData(), NoChecksum(), Test(), TestEgress(), NoChecksum(), EmitAll()) main;
