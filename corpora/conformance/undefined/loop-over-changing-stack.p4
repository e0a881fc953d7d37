// A loop over a stack may see what its body writes to a later element, or not.
// rule: unspecified.loop-over-changing-stack
#define MORE_HEADERS byte_t[2] stack;
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.stack[0] = { 0x11 };
        h.stack[1] = { 0x22 };
        for (byte_t each in h.stack) {
            h.data.a = each.v;
            h.stack[1].v = 0x23;
        }
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
