// The left operand is evaluated, and its value kept, before the right one.
// rule: call.function
#include "../prelude.h"

bit<8> bump(inout bit<8> v) { v = v + 1; return v; }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.data.b = h.data.a - bump(h.data.a);
        h.data.c = bump(h.data.a) - h.data.a;
        h.data.d = bump(h.data.a)[3:0] ++ bump(h.data.a)[3:0];
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
