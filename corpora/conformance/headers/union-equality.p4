// Unions are equal when the same member is valid with the same fields, or none is.
// rule: equal.union
#include "../prelude.h"

header one_t { bit<8> v; }
header_union either_t { one_t first; one_t second; }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        either_t p;
        either_t q;
        h.data.b = p == q ? 8w1 : 8w0;
        p.first = { 5 };
        q.second = { 5 };
        h.data.c = p == q ? 8w1 : 8w0;
        q.first = { h.data.a };
        h.data.d = p == q ? 8w1 : 8w0;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
