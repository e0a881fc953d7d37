// `setValid` on a header that is valid may keep its fields, or leave them unspecified.
// rule: unspecified.set-valid-again
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.data.setValid();
        h.data.a = 0x11;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
