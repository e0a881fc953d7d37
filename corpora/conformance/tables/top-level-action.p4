// A leading dot names the top-level action that a local one hides.
// rule: call.action
#include "../prelude.h"

action mark(out bit<8> v) { v = 0x11; }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action mark(out bit<8> v) { v = 0x22; }
    table t {
        actions = { .mark(h.data.a); }
        default_action = .mark(h.data.a);
    }
    apply {
        t.apply();
        mark(h.data.b);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
