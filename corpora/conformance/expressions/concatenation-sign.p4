// A concatenation has the signedness of its left operand.
// rule: operator.concatenate
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        int<4> s = (int<4>) h.data.a[3:0];
        bit<2> u = h.data.b[1:0];
        h.data.c = (bit<8>) (int<8>) (s ++ u);
        h.data.d = (bit<8>) (u ++ s);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
