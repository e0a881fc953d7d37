// The fields of a structure-valued expression are evaluated as written.
// rule: expression.header
#include "../prelude.h"

bit<8> bump(inout bit<8> v) { v = v + 1; return v; }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        bit<8> n = h.data.a;
        h.data = { d = bump(n), b = bump(n), c = bump(n), a = bump(n) };
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
