// The shortest of several truncates counts, and none cuts a packet that recirculates.
// rule: v1model.truncate
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        if (sm.instance_type == 0) {
            truncate((bit<32>) h.data.a);
            truncate((bit<32>) h.data.b);
        }
    }
}
control TestEgress(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        if (h.data.d == 1) {
            h.data.d = 2;
            recirculate_preserving_field_list(0);
        } else {
            truncate((bit<32>) h.data.c);
        }
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), TestEgress(), NoChecksum(), EmitAll()) main;
