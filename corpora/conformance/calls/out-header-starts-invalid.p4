// An out parameter of header type is invalid on entry, and is copied out so.
// rule: call.out-parameter
#include "../prelude.h"

void look(out byte_t header_, out bit<8> seen) { seen = header_.isValid() ? 8w1 : 8w0; }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.x = { 0x55 };
        look(h.x, h.data.a);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
