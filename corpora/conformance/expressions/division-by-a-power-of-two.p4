// Division and remainder of unsigned values.
// rule: operator.divide
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.data.b = h.data.a / 16;
        h.data.c = h.data.a % 16;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
