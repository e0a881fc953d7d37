// Structs and tuples are equal when all their fields are, and a tuple may be indexed.
// rule: equal.struct
#include "../prelude.h"

struct pair_t { bit<8> p; bit<8> q; }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        pair_t pair = { h.data.a, h.data.b };
        tuple<bit<8>, bool> t = { h.data.a, h.data.b == 2 };
        tuple<bit<8>, bool> wanted = { 1, true };
        h.data.c = pair == { p = 1, q = 2 } ? 8w1 : 8w0;
        h.data.d = t != wanted ? t[0] : 8w0xAA;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
