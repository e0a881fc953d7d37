// A negative number is less than any other.
// rule: operator.order-signed
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        int<8> p = (int<8>) h.data.a;
        int<8> q = (int<8>) h.data.b;
        h.x = { 0 };
        h.y = { 0 };
        if (p < q) { h.data.c = 1; }
        if (p <= q) { h.data.d = 1; }
        if (p > q) { h.x.v = 1; }
        if (p >= q) { h.y.v = 1; }
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
