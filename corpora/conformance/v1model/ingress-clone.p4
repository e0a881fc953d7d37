// An ingress clone is the packet as it arrived, with the metadata of its field list.
// rule: v1model.clone.ingress
// rule: v1model.field-list
#define META @field_list(1) bit<8> kept; bit<8> lost;
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        m.kept = 0x11;
        m.lost = 0x22;
        h.data.a = 0xAA;
        clone_preserving_field_list(CloneType.I2E, 5, 1);
    }
}
control TestEgress(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.data.b = m.kept;
        h.data.c = m.lost;
        h.data.d = (bit<8>) sm.instance_type;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), TestEgress(), NoChecksum(), EmitAll()) main;
