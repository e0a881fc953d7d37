// Copy-out goes "from left to right": along the call, or along the parameters.
// rule: unspecified.copy-out.named
#include "../prelude.h"

void both(out bit<4> first, out bit<4> second) {
    first = 1;
    second = 2;
}

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        both(second = h.data.a[3:0], first = h.data.a[3:0]);
        both(second = h.data.b[7:4], first = h.data.b[3:0]);
        both(first = h.data.c[3:0], second = h.data.c[3:0]);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
