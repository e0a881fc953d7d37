// Arguments are evaluated from left to right, and each value is saved before the next.
// rule: call.copy-in
#include "../prelude.h"

bit<8> bump(inout bit<8> v) { v = v + 1; return v; }
void store(in bit<8> p, in bit<8> q, in bit<8> r, out bit<8> x, out bit<8> y, out bit<8> z) {
    x = p; y = q; z = r;
}

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        store(h.data.a, bump(h.data.a), h.data.a, h.data.b, h.data.c, h.data.d);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
