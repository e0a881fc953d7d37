// Unsigned numbers are ordered with the highest bit as the largest.
// rule: operator.order
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.x = { 0 };
        h.y = { 0 };
        if (h.data.a < h.data.b) { h.data.c = 1; }
        if (h.data.a <= h.data.b) { h.data.d = 1; }
        if (h.data.a > h.data.b) { h.x.v = 1; }
        if (h.data.a >= h.data.b) { h.y.v = 1; }
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
