// Sizes are known at compile time, whatever the validity.
// rule: statement.assign
#define MORE_HEADERS byte_t[3] stack;
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.data.a = h.data.minSizeInBits();
        h.data.b = h.x.maxSizeInBytes();
        h.data.c = (bit<8>) h.stack.size;
        h.data.d = h.stack.minSizeInBytes();
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
