// Elements that a push or a pop frees are invalid.
// rule: stack.push-front
// rule: stack.pop-front
#define MORE_HEADERS byte_t[3] stack;
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.stack[0] = { 0x10 };
        h.stack[1] = { 0x11 };
        h.stack[2] = { 0x12 };
        if (h.data.a == 1) { h.stack.push_front(1); }
        if (h.data.a == 2) { h.stack.pop_front(2); }
        if (h.data.a == 3) { h.stack.push_front(3); }
        h.data.b = h.stack[0].isValid() ? 8w1 : 8w0;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
