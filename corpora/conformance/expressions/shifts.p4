// A shift of an unsigned number brings in zeros.
// rule: operator.shift-left
// rule: operator.shift-right
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.data.c = h.data.a << h.data.b;
        h.data.d = h.data.a >> h.data.b;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
