// Directional arguments come from the action list when the action runs; the rest is action data.
// rule: table.bound-argument
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action add(inout bit<8> sum, in bit<8> more, bit<8> data) { sum = sum + more + data; }
    table t {
        key = { h.data.a : exact; }
        actions = { add(h.data.b, h.data.c); }
        const entries = { 1 : add(h.data.b, h.data.c, 0x40); }
        default_action = add(h.data.b, h.data.c, 0);
    }
    apply {
        h.data.c = h.data.c + 1;
        t.apply();
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
