// Among constant entries of ternary, range and optional keys, the first that matches wins.
// rule: table.constant-entry
// rule: table.match.optional
// rule: table.match.range
// rule: table.match.ternary
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action set(bit<8> v) { h.data.d = v; }
    table t {
        key = { h.data.a : ternary; h.data.b : range; h.data.c : optional; }
        actions = { set; }
        const entries = {
            (0x01 &&& 0x0F, 2 .. 4, _) : set(1);
            (_, 0 .. 9, 7) : set(2);
            (0x11, _, _) : set(3);
        }
    }
    apply { t.apply(); }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
