// Assignment copies validity, a list makes a header valid, and only valid headers are emitted.
// rule: header.is-valid
// rule: header.set-valid
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.data.b = h.y.isValid() ? 8w1 : 8w0;
        if (h.data.a == 1) { h.x = { 0x55 }; }
        if (h.data.a == 2) { h.x.setValid(); h.x.v = 0x66; }
        h.y = h.x;
        h.data.c = h.y.isValid() ? 8w1 : 8w0;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
