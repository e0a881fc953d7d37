// A shift by the width or more is defined.
// rule: operator.shift.past-width
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.data.c = h.data.a << h.data.b;
        h.data.d = h.data.a >> h.data.b;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
