// Widening follows the signedness of the source, and narrowing keeps the low bits.
// rule: cast.keep-bits
// rule: cast.sign-extend
// rule: cast.truncate
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        bit<4> low = (bit<4>) h.data.a;
        h.data.b = (bit<8>) low;
        h.data.c = (bit<8>) (int<8>) (int<4>) low;
        h.data.d = (bool) h.data.a[0:0] ? 8w0x11 : 8w0x22;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
