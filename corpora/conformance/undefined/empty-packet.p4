// Nothing is said of a packet with no bytes, so nothing is required on the branch that makes one.
// rule: v1model.unspecified.empty-packet
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        bit<1> never;
        if (never == 1) { h.data.setInvalid(); }
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
