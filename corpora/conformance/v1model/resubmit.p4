// A resubmitted packet is parsed again as it arrived.
// rule: v1model.resubmit
#define META @field_list(1) bit<8> kept; bit<8> lost;
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        if (sm.instance_type == 0) {
            m.kept = 0x11;
            m.lost = 0x22;
            h.data.a = 0xEE;
            resubmit_preserving_field_list(1);
        } else {
            h.data.b = m.kept;
            h.data.c = m.lost;
            h.data.d = (bit<8>) sm.instance_type;
        }
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
