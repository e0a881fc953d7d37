// When the right side exits, no assignment occurs.
// rule: statement.exit
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action leave() { exit; }
    table t {
        key = { h.data.a : exact; }
        actions = { leave; NoAction; }
        const entries = { 1 : leave(); }
    }
    apply { h.data.b = t.apply().hit ? 8w0xEE : 8w0x22; }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
