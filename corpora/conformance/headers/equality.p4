// Two invalid headers are equal whatever they held, and a valid one never equals an invalid one.
// rule: equal.header
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        byte_t p = { h.data.a };
        byte_t q = { h.data.b };
        h.data.c[7:4] = p == q ? 4w1 : 4w0;
        p.setInvalid();
        h.data.c[3:0] = p == q ? 4w1 : 4w0;
        q.setInvalid();
        h.data.d = p == q ? 8w1 : 8w0;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
