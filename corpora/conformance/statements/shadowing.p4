// An inner declaration hides an outer one from that point on, and a dot names the top level.
// rule: statement.declare
#include "../prelude.h"

const bit<8> n = 0x30;

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        bit<8> n = 0x10;
        {
            h.data.a = n;
            bit<8> n = 0x20;
            h.data.b = n;
            h.data.c = .n;
        }
        h.data.d = n;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
