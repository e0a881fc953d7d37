// Assignment copies validity, a list makes a header valid, and only valid headers are emitted.
// rule: header.is-valid
// rule: header.set-valid
// rule: header.set-invalid
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        byte_t local;
        h.data.b = local.isValid() ? 8w1 : 8w0;
        h.x = { 0x55 };
        h.y = { 0x66 };
        if (h.data.a == 1) { h.x = local; }
        if (h.data.a == 2) { h.y.setInvalid(); }
        if (h.data.a == 3) { h.x = {#}; h.y = {#}; h.x.setValid(); h.x.v = 0x55; }
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
