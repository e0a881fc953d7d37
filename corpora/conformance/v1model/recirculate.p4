// A recirculated packet is parsed again as it was deparsed.
// rule: v1model.recirculate
#define META @field_list(1) bit<8> passes;
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply { h.data.d = (bit<8>) sm.instance_type; }
}
control TestEgress(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.data.a = h.data.a + 0x10;
        m.passes = m.passes + 1;
        h.data.b = m.passes;
        if (m.passes < 3) { recirculate_preserving_field_list(1); }
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), TestEgress(), NoChecksum(), EmitAll()) main;
