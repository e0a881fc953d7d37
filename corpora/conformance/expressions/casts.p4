// Narrowing keeps the low bits, and widening an unsigned number adds zeros.
// rule: cast.keep-bits
// rule: cast.truncate
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        bit<4> low = (bit<4>) h.data.a;
        h.data.b = (bit<8>) low;
        h.data.d = (bool) h.data.a[0:0] ? 8w0x11 : 8w0x22;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
