// Keys are evaluated in order, and each is saved before the next.
// rule: table.apply
#include "../prelude.h"

bit<8> bump(inout bit<8> v) { v = v + 1; return v; }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action set(bit<8> v) { h.data.b = v; }
    table t {
        key = {
            h.data.a : exact @name("before");
            bump(h.data.a) : exact @name("during");
            h.data.a : exact @name("after");
        }
        actions = { set; }
        const entries = { (1, 2, 2) : set(0x11); (2, 2, 2) : set(0xEE); }
    }
    apply { t.apply(); }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
