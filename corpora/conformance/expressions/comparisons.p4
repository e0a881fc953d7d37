// Order depends on the signedness of the type.
// rule: operator.order
// rule: operator.order-signed
#include "../prelude.h"

bit<1> flag(in bool b) { return (bit<1>) b; }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        bit<8> a = h.data.a;
        bit<8> b = h.data.b;
        int<8> p = (int<8>) a;
        int<8> q = (int<8>) b;
        h.data.c = 2w0 ++ flag(a == b) ++ flag(a != b) ++ flag(a < b) ++ flag(a <= b) ++ flag(a > b) ++ flag(a >= b);
        h.data.d = 4w0 ++ flag(p < q) ++ flag(p <= q) ++ flag(p > q) ++ flag(p >= q);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
