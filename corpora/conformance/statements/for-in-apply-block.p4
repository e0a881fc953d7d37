// The body runs for as long as the condition holds, which may be never.
// rule: statement.for
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        for (bit<8> i = 0; i < h.data.a; i = i + 1) {
            h.data.b = h.data.b + 2;
        }
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
