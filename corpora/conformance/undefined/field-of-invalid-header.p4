// A field of an invalid header is unspecified, whatever it held before.
// rule: unspecified.invalid-header
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.x = { 0x55 };
        h.x.setInvalid();
        h.data.a = h.x.v;
        h.data.b = h.y.v;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
