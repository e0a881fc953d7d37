// The collection is evaluated once, before the first iteration.
// rule: statement.for-elements
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        for (bit<8> v in (list<bit<8>>) { 8w1, 8w2, 8w4 }) {
            h.data.a = (h.data.a << 1) + v;
        }
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
