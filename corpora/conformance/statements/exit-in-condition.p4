// When a table's action exits inside a condition, neither branch runs.
// rule: statement.exit
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action leave() { h.data.b = 0x11; exit; }
    table t {
        key = { h.data.a : exact; }
        actions = { leave; NoAction; }
        const entries = { 1 : leave(); }
    }
    apply {
        if (t.apply().hit) { h.data.c = 0xEE; } else { h.data.c = 0x22; }
        h.data.d = 0x33;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
