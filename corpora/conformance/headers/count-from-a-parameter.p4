// The count of a push or a pop may be a constructor parameter, since those are compile-time known.
// rule: stack.push-front
// rule: stack.pop-front
#define MORE_HEADERS byte_t[3] stack;
#include "../prelude.h"

control Shift(inout headers_t h)(int count) {
    apply {
        if (h.data.b == 0) { h.stack.push_front(count); } else { h.stack.pop_front(count + 1); }
    }
}

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    Shift(1) by_one;
    Shift(2) by_two;
    apply {
        h.stack[0] = { 0x10 };
        h.stack[1] = { 0x11 };
        h.stack[2] = { 0x12 };
        if (h.data.a == 1) { by_one.apply(h); } else { by_two.apply(h); }
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
