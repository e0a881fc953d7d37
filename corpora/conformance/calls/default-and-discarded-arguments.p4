// A missing argument takes its default, and an out argument may be discarded.
// rule: call.dont-care
#include "../prelude.h"

bit<8> add(in bit<8> v, in bit<8> step = 5) { return v + step; }
void halves(in bit<8> v, out bit<4> high, out bit<4> low) { high = v[7:4]; low = v[3:0]; }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.data.b = add(h.data.a);
        h.data.c = add(h.data.a, 1);
        halves(h.data.a, _, h.data.d[7:4]);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
