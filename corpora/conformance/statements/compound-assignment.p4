// A compound assignment evaluates its left side once.
// rule: statement.compound-assign
#define MORE_HEADERS byte_t[3] stack;
#include "../prelude.h"

bit<8> next(inout bit<8> v) { v = v + 1; return v - 1; }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.stack[0] = { 0x10 };
        h.stack[1] = { 0x20 };
        h.stack[next(h.data.a)].v += 3;
        h.data.b <<= 4;
        h.data.c |-|= 5;
        h.data.d ^= 0xFF;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
