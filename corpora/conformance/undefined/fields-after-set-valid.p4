// setValid leaves the fields of an invalid header unspecified.
// rule: unspecified.uninitialized
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.x = { 0x55 };
        h.x.setInvalid();
        h.x.setValid();
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
