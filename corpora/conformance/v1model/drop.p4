// The drop port drops a packet after ingress or after egress, and a later port undoes it.
// rule: v1model.mark-to-drop
// rule: v1model.drop.ingress
// rule: v1model.latitude.drop-is-final
// rule: v1model.drop.egress
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        if (h.data.a == 1 || h.data.a == 2) { mark_to_drop(sm); }
        if (h.data.a == 2) { sm.egress_spec = 0; }
    }
}
control TestEgress(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply { if (h.data.a == 3) { mark_to_drop(sm); } }
}

V1Switch(ParseData(), NoChecksum(), Test(), TestEgress(), NoChecksum(), EmitAll()) main;
