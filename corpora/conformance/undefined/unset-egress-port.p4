// A packet whose port no block sets leaves on port 0 in v1model.
// rule: v1model.default-port
// rule: v1model.latitude.unwritten-port
#define NO_PORT
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.data.a = (bit<8>) sm.egress_spec;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
