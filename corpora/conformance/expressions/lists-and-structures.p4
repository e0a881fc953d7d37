// A list or a structure-valued expression becomes a struct or a header, nested too, by a cast or by
// its context, and may be compared with one.
// rule: expression.struct
#include "../prelude.h"

struct inner_t { bit<8> p; bit<8> q; }
struct outer_t { inner_t inner; byte_t tail; }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        outer_t outer = { { h.data.a, 2 }, { 3 } };
        inner_t cast = (inner_t) { q = 2, p = 1 };
        h.data.b = outer.inner == cast ? 8w1 : 8w0;
        h.data.c = outer.inner != { 1, 2 } ? 8w1 : 8w0;
        h.x = outer.tail;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
