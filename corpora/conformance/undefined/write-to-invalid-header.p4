// A write to a field of an invalid header changes nothing defined, and need not be kept.
// rule: header.write-invalid
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.x.v = 0x55;
        h.data.a = h.x.isValid() ? 8w1 : 8w0;
        h.y.v = 0x66;
        h.y.setValid();
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
