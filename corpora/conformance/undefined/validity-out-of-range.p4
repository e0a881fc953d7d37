// isValid() of an element that a stack does not have is true or false.
// rule: unspecified.index
#define MORE_HEADERS byte_t[3] stack;
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.data.b = (bit<8>) (bit<1>) h.stack[h.data.a].isValid();
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
