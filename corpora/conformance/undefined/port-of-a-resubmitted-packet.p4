// v1model does not say whether a resubmitted packet keeps its ingress_port.
// rule: v1model.unspecified.copy-metadata
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        if (sm.instance_type == 0) { resubmit_preserving_field_list(1); }
        h.data.a = (bit<8>) sm.ingress_port;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
