// Copy-out follows a return, from a function, an action and a control.
// rule: statement.return
#include "../prelude.h"

bit<8> early(inout bit<8> v) {
    v = v + 1;
    if (v != 0) { return 0x77; }
    v = 0xEE;
    return 0x88;
}
control Inner(inout bit<8> v) {
    apply { v = 0x33; return; v = 0xEE; }
}

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action act(inout bit<8> v) { v = 0x44; return; v = 0xEE; }
    apply {
        h.data.b = early(h.data.a);
        Inner.apply(h.data.c);
        act(h.data.d);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
