// A generic function is specialised at each call, and overloads are told apart by their arity.
// rule: call.function
#include "../prelude.h"

T second<T>(in T p, in T q) { return q; }
bit<8> sum(in bit<8> p) { return p + 1; }
bit<8> sum(in bit<8> p, in bit<8> q) { return p + q; }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.data.c = second(sum(h.data.a), sum(h.data.a, h.data.b));
        h.data.d[3:0] = second<bit<4>>(1, 9);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
