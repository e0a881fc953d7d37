// An out parameter that the callee does not write overwrites its argument with an unspecified value.
// rule: unspecified.uninitialized
#include "../prelude.h"

void forget(out bit<8> v) { }
void peek(out bit<8> v, out bit<8> seen) { seen = v; v = 0x33; }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        forget(h.data.a);
        peek(h.data.c, h.data.b);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
