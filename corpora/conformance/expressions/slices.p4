// A slice is unsigned, even of a signed value or an int, and may be assigned.
// rule: slice.read
// rule: slice.write
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        int<8> s = (int<8>) h.data.a;
        h.data.b = (bit<8>) s[7:4];
        h.data.c = (-2)[11:4];
        h.data.d[5:2][2:1] = 0b11;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
