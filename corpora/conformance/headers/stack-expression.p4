// A stack expression gives the elements in order, and may leave some invalid.
// rule: expression.stack
#define MORE_HEADERS byte_t[3] stack;
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.stack = (byte_t[3]) { (byte_t) { h.data.a }, (byte_t) {#}, (byte_t) { h.data.b } };
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
