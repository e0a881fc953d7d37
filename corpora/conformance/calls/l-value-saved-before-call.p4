// The index of an inout argument is fixed before the call changes it.
// rule: call.copy-out
#define MORE_HEADERS byte_t[3] stack;
#include "../prelude.h"

void move_on(inout bit<8> element, inout bit<8> index) { index = 2; element = 0xAA; }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.stack[0] = { 0x10 };
        h.stack[1] = { 0x11 };
        h.stack[2] = { 0x12 };
        move_on(h.stack[h.data.a].v, h.data.a);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
