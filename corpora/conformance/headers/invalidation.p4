// setInvalid, {#} and a copy of an invalid header each make a header invalid.
// rule: header.set-invalid
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        byte_t local;
        h.x = { 0x55 };
        h.y = { 0x66 };
        if (h.data.a == 1) { h.x = local; }
        if (h.data.a == 2) { h.y.setInvalid(); }
        if (h.data.a == 3) { h.x = {#}; h.y = {#}; h.x.setValid(); h.x.v = 0x55; }
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
