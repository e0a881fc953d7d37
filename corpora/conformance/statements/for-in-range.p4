// A range includes both of its ends.
// rule: statement.for-range
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        for (bit<8> i in 1 .. 4) {
            h.data.b = h.data.b + h.data.a * i;
        }
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
