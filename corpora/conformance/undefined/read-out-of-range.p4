// A field of an element that a stack does not have is unspecified.
// rule: unspecified.index
#define MORE_HEADERS byte_t[3] stack;
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.stack[2] = { 0x12 };
        h.data.b = h.stack[h.data.a].v;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
