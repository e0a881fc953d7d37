// Either branch may run, but exactly one does.
// rule: statement.if
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        bool never;
        if (never) { h.data.a = 0x11; h.data.b = h.data.b + 1; }
        else { h.data.a = 0x12; h.data.b = h.data.b + 1; }
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
