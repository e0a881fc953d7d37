// Widening a signed number copies its sign.
// rule: cast.sign-extend
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.data.c = (bit<8>) (int<8>) (int<4>) h.data.a[3:0];
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
