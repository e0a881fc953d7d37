// A sum wraps before it is used, also within a larger expression.
// rule: operator.add
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.data.c = (h.data.a + h.data.b) >> 1;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
