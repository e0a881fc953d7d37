// The whole right side is evaluated before any field is written.
// rule: statement.assign-compound-value
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.data = { h.data.d, h.data.c, h.data.b, h.data.a };
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
