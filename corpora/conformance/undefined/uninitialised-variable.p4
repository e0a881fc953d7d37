// A variable holds an unspecified value until it is written, bit by bit.
// rule: unspecified.uninitialized
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        bit<8> never;
        bit<8> half;
        half[3:0] = 0x5;
        h.data.a = never;
        h.data.b = half;
        h.data.c = half << 4;
        h.data.d = never & 0x0F;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
