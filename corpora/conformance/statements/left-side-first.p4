// An assignment finds its l-value before it evaluates its right side.
// rule: stack.run-time-index
#define MORE_HEADERS byte_t[3] stack;
#include "../prelude.h"

bit<8> bump(inout bit<8> v) { v = v + 1; return 0xAA; }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.stack[0] = { 0x10 };
        h.stack[1] = { 0x11 };
        h.stack[h.data.a].v = bump(h.data.a);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
