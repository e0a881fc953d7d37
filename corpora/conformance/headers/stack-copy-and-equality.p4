// A stack is copied and compared element by element.
// rule: equal.stack
#define MORE_HEADERS byte_t[3] stack;
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        byte_t[3] other;
        other[0] = { h.data.a };
        other[2] = { 0x12 };
        h.stack[1] = { 0xEE };
        h.data.b = h.stack == other ? 8w1 : 8w0;
        h.stack = other;
        h.data.c = h.stack == other ? 8w1 : 8w0;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
