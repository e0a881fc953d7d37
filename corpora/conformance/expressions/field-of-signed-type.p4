// A field of type int<W> is read with its sign.
// rule: operator.order-signed
header signed_t { int<8> v; }
#define MORE_HEADERS signed_t s;
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.s.setValid();
        h.s.v = (int<8>) h.data.a;
        if (h.data.d == 1) { h.s.v = 0; }
        if (h.s.v < 0) { h.data.b = 1; }
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
