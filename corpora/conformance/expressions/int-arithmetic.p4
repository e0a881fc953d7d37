// int has no width: it is exact until it is cast.
// rule: type.literal.integer
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        const int big = 1 << 100;
        h.data.a = (bit<8>) (big / (big >> 3));
        h.data.b = (bit<8>) (1000 % 7);
        h.data.c = (bit<8>) (-7 >> 1);
        h.data.d = (bit<8>) (int<8>) (200 - 500);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
