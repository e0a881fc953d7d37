// A packet that is cut to no bytes is dropped.
// rule: v1model.truncate
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply { truncate((bit<32>) h.data.a); }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
