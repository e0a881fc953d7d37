// A write to an element that a stack does not have changes nothing that is defined.
// rule: unspecified.index
#define MORE_HEADERS byte_t[3] stack;
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.stack[0] = { 0x10 };
        h.stack[1] = { 0x11 };
        h.stack[2] = { 0x12 };
        h.stack[h.data.a].v = 0xAA;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
